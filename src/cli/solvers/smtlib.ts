import { seal } from "../../certificate/envelope.js";
import type { JsonObject } from "../../certificate/json.js";
import { ExpressionReader } from "../../formats/smtlib/expression.js";
import { describeAnswer } from "../../formats/smtlib/responses.js";
import { errorAt, Session } from "../../formats/smtlib/session.js";
import { decodeText } from "../../formats/text.js";
import { Exhausted } from "../../lp/budget.js";
import { formatDecimal } from "../../lp/decimal.js";
import { InputError } from "../../lp/input-error.js";
import type { Rational } from "../../lp/rational.js";
import type { Solver } from "../commands/solve.js";
import { EXIT } from "../exit.js";
import { writeWhole } from "../files.js";
import { budgetOf } from "../options.js";
import { readPiece } from "../standard-input.js";

interface Input {
  readonly reader: ExpressionReader;
  /** All of it, also what follows an `(exit)`. */
  text(): string;
}

export const solve: Solver = (path, options, head, text) => {
  const { json, decimals, certificate } = options;
  const input = text === undefined ? standardInput(head) : fileInput(path, text);
  const showNumber = (value: Rational): string =>
    decimals === undefined || value.isInteger() ? `${value}` : formatDecimal(value, decimals);
  const responses: string[] = [];
  const emit = (response: string): unknown =>
    json ? responses.push(response) : console.log(response);
  let last: JsonObject = { status: "unknown", reason: "the script has no check-sat" };
  const session = new Session(budgetOf(options), (answer, script) => {
    last = json ? describeAnswer(script, answer, showNumber) : { status: answer.status };
    if (!json && "reason" in answer) console.error(`heddle: ${answer.reason}`);
  });
  try {
    session.run(input.reader, emit);
    if (certificate && session.certificates.some(({ status }) => status !== "unknown")) {
      writeWhole(certificate, seal("smtlib", input.text(), { answers: session.certificates }));
    }
  } catch (error) {
    // A program at the other end of a pipe is waiting for a response.
    if (error instanceof InputError && path === "-") emit(errorAt(error.position, error.reason));
    if (!(error instanceof Exhausted)) throw error;
    last = { status: "unknown", reason: error.message };
    emit("unknown");
  }
  if (json) console.log(JSON.stringify({ ...last, responses }));
  return last.status === "unknown" ? EXIT.unknown : EXIT.yes;
};

function fileInput(path: string, text: string): Input {
  return { reader: new ExpressionReader(path, text), text: () => text };
}

function standardInput(head: Uint8Array = new Uint8Array()): Input {
  const pieces = [head];
  const decoder = new TextDecoder();
  const more = (): string | undefined => {
    const piece = readPiece();
    pieces.push(piece);
    return piece.length > 0 ? decoder.decode(piece, { stream: true }) : undefined;
  };
  return {
    reader: new ExpressionReader("-", decoder.decode(head, { stream: true }), more),
    text(): string {
      while (more() !== undefined);
      return decodeText(Buffer.concat(pieces));
    },
  };
}

import { seal } from "../../certificate/envelope.js";
import type { JsonObject } from "../../certificate/json.js";
import { ExpressionReader } from "../../formats/smtlib/expression.js";
import { describeAnswer } from "../../formats/smtlib/responses.js";
import { errorAt, Session } from "../../formats/smtlib/session.js";
import { decodeEightBit, decodeText } from "../../formats/text.js";
import type { Budget } from "../../lp/budget.js";
import { formatDecimal } from "../../lp/decimal.js";
import { InputError } from "../../lp/input-error.js";
import type { Rational } from "../../lp/rational.js";
import type { SolveOptions } from "../commands/solve.js";
import { EXIT } from "../exit.js";
import { readStandardInput } from "../files.js";
import { withinLimits } from "../limits.js";
import { writeWhole } from "../output.js";
import { print, printOrStop } from "../terminal.js";
import { VERSION } from "../version.js";

interface Input {
  readonly reader: ExpressionReader;
  /** All of it, also what follows an `(exit)`. */
  text(): string;
}

/** Prints the responses and returns the exit code. */
export function solveScript(path: string, text: string, options: SolveOptions): number {
  return respond({ reader: new ExpressionReader(path, text), text: () => text }, options);
}

/** Answers each command on standard input before it reads the next. `head` has been read. */
export function converse(head: Uint8Array, options: SolveOptions): number {
  const pieces = [head];
  const more = (): string | undefined => {
    const piece = readStandardInput();
    if (options.certificate) pieces.push(piece);
    return piece.length > 0 ? decodeEightBit(piece) : undefined;
  };
  const text = (): string => {
    while (more() !== undefined);
    return decodeText(Buffer.concat(pieces));
  };
  try {
    return respond(
      { reader: new ExpressionReader("-", decodeEightBit(head), more), text },
      options,
    );
  } catch (error) {
    // The program at the other end is waiting for a response.
    if (error instanceof InputError && !options.json) print(errorAt(error.position, error.reason));
    throw error;
  }
}

function respond(input: Input, { json, decimals, certificate, timeout }: SolveOptions): number {
  const showNumber = (value: Rational): string =>
    decimals === undefined || value.isInteger() ? `${value}` : formatDecimal(value, decimals);
  const responses: string[] = [];
  const show = certificate ? print : printOrStop;
  const emit = (response: string): unknown => (json ? responses.push(response) : show(response));
  let last: JsonObject | undefined;
  const giveUp = (reason: string): void => {
    last = { status: "unknown", reason };
    if (!json) console.error(`heddle: ${reason}`);
  };
  const run = (budget: Budget): JsonObject[] => {
    const session = new Session(
      budget,
      (answer, script) => {
        if ("reason" in answer) giveUp(answer.reason);
        else last = json ? describeAnswer(script, answer, showNumber) : { status: answer.status };
      },
      VERSION,
    );
    session.run(input.reader, emit);
    return session.certificates;
  };

  const answers = withinLimits(timeout, run, (reason) => {
    giveUp(reason);
    emit("unknown");
    return [];
  });
  if (!last) giveUp("the script has no check-sat");
  if (certificate && answers.some(({ status }) => status !== "unknown")) {
    writeWhole(certificate, seal("smtlib", input.text(), { answers }));
  }
  if (json) print(JSON.stringify({ ...last, responses }));
  return last?.status === "unknown" ? EXIT.unknown : EXIT.yes;
}

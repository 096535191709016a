import type { Command } from "commander";
import { isSmtLib } from "../../formats/smtlib/detect.js";
import { decodeEightBit } from "../../formats/text.js";
import { readStandardInput, readText } from "../files.js";
import { type AnswerOptions, wholeNumber, withAnswerOptions } from "../options.js";
import { requireWritable } from "../output.js";

export interface SolveOptions extends AnswerOptions {
  readonly decimals?: number;
}

const MAX_PLACES = 10_000;
const LONGEST_HEAD = 2 ** 20;
const TOO_SHORT_TO_TELL = /^\s*(\(\s*[\w-]*)?$/;

const EXAMPLES = `
The format is told from the content: constraints as text, MPS, CPLEX LP, a JSON
model of javascript-lp-solver, SMT-LIB or Horn clauses. A file may be gzipped.

Examples:
  echo 'maximize x + y, 2x + y <= 3/4, x >= 0' | heddle solve -
  heddle solve examples/lp/diet.mps --decimals 2 --certificate proof.json`;

export function define(command: Command): void {
  withAnswerOptions(command)
    .description("solve constraints, a linear program, an SMT-LIB script or Horn clauses")
    .argument("<file>", "the problem, or - for standard input")
    .option(
      "--decimals <n>",
      "print values rounded to this many places",
      wholeNumber(MAX_PLACES, 0),
    )
    .addHelpText("after", EXAMPLES)
    .action(async (path: string, options: SolveOptions) => {
      requireWritable(options.certificate, [path]);
      process.exitCode = await solve(path, options);
    });
}

async function solve(path: string, options: SolveOptions): Promise<number> {
  const head = path === "-" ? readHead() : undefined;
  // No program converses in UTF-16, which has zero bytes.
  if (head && !head.includes(0) && isSmtLib(path, decodeEightBit(head))) {
    return (await import("../solvers/smtlib.js")).converse(head, options);
  }
  const text = readText(path, head);
  return isSmtLib(path, text)
    ? (await import("../solvers/smtlib.js")).solveScript(path, text, options)
    : (await import("../solvers/lp.js")).solveLinear(path, text, options);
}

/** Reads no more than it takes to know the format, for a program may be waiting on the pipe. */
function readHead(): Uint8Array {
  let head: Uint8Array = new Uint8Array();
  for (;;) {
    const piece = readStandardInput();
    head = Buffer.concat([head, piece]);
    const isLast = piece.length === 0 || head.length > LONGEST_HEAD;
    if (isLast || !TOO_SHORT_TO_TELL.test(decodeEightBit(head))) return head;
  }
}

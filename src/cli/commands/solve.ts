import { type Command, InvalidArgumentError } from "commander";
import { isSmtLib } from "../../formats/smtlib/detect.js";
import { readText } from "../files.js";
import { type AnswerOptions, withAnswerOptions } from "../options.js";
import { readPiece } from "../standard-input.js";

export interface SolveOptions extends AnswerOptions {
  readonly decimals?: number;
}

/**
 * Prints the answer and returns the exit code. `head` is what has been read of standard input, and
 * `text` is the whole of any other file.
 */
export type Solver = (
  path: string,
  options: SolveOptions,
  head?: Uint8Array,
  text?: string,
) => number | Promise<number>;

const MAX_PLACES = 10_000;
const TOO_SHORT_TO_TELL = /^\s*(\(\s*[\w-]*)?$/;

const EXAMPLES = `
The format is told from the content: constraints as text, MPS, CPLEX LP, a JSON
model of javascript-lp-solver, SMT-LIB or Horn clauses. A file may be gzipped.

Examples:
  echo 'maximize x + y, 2x + y <= 3/4, x >= 0' | heddle solve -
  heddle solve examples/lp/diet.mps --decimals 2 --certificate proof.json`;

function places(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_PLACES) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${MAX_PLACES}.`);
}

/** Reads no more than it takes to know the format, for a program may be waiting on the pipe. */
function readHead(): Uint8Array {
  let head: Uint8Array = new Uint8Array();
  for (;;) {
    const piece = readPiece();
    head = Buffer.concat([head, piece]);
    if (piece.length === 0 || !TOO_SHORT_TO_TELL.test(new TextDecoder().decode(head))) return head;
  }
}

export function define(command: Command): void {
  withAnswerOptions(command)
    .description("solve constraints, a linear program, an SMT-LIB script or Horn clauses")
    .argument("<file>", "the problem, or - for standard input")
    .option("--decimals <n>", "print values rounded to this many places", places)
    .addHelpText("after", EXAMPLES)
    .action(async (path: string, options: SolveOptions) => {
      const head = path === "-" ? readHead() : undefined;
      const text = path === "-" ? undefined : readText(path);
      const script = isSmtLib(path, text ?? new TextDecoder().decode(head));
      const module: { solve: Solver } = script
        ? await import("../solvers/smtlib.js")
        : await import("../solvers/lp.js");
      process.exitCode = await module.solve(path, options, head, text);
    });
}

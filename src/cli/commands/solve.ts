import type { Command } from "commander";
import { type AnswerOptions, withAnswerOptions } from "../options.js";

export interface SolveOptions extends AnswerOptions {
  readonly decimals?: number;
}

/** Reads the input (`-` is standard input), prints the answer and returns the exit code. */
export type Solver = (path: string, options: SolveOptions) => number | Promise<number>;

export function define(command: Command): void {
  withAnswerOptions(command)
    .description("solve constraints, a linear program, an SMT-LIB script or Horn clauses")
    .argument("<file>", "the problem, or - for standard input")
    .action(async (path: string, options: SolveOptions) => {
      const family = /\.smt2(\.gz)?$/i.test(path) ? "smtlib" : "lp";
      const module: { solve: Solver } = await import(`../solvers/${family}.ts`);
      process.exitCode = await module.solve(path, options);
    });
}

/** From a sequence of paths to a run with inputs, if the integers allow one. */

import type { Budget } from "../../lp/budget.js";
import { integerFeasibility } from "../../lp/integer.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { type Run, replay } from "../../program/interpret.js";
import type { Program } from "../../program/program.js";
import { SymbolicState } from "../../program/symbolic.js";
import { followPath, type Path } from "../abstraction/paths.js";

export type Realisation =
  | { status: "real"; run: Run }
  | { status: "infeasible" }
  /** The model has such a run, but it could not be confirmed. */
  | { status: "unconfirmed"; reason: string };

/** `afterStep` sees the state after each path that is not plainly infeasible. */
export function realise(
  program: Program,
  paths: readonly Path[],
  budget: Budget,
  afterStep?: (path: Path, state: SymbolicState) => void,
): Realisation {
  const state = new SymbolicState(program.variables.map(({ range }) => range));
  for (const [variable, { initial }] of program.variables.entries()) state.set(variable, initial);
  const moves: { thread: number; inputs: Linear[] }[] = [];
  for (const path of paths) {
    const inputs: Linear[] = [];
    const { step } = program.threads[path.thread].locations[path.from];
    const exit = followPath(step, path.ways, state, (instruction, way) => {
      if (instruction.kind === "input") inputs.push(state.value(instruction.target));
      if (instruction.kind === "either") inputs.push(Linear.constant(1 - way));
    });
    if (!exit) return { status: "infeasible" };
    afterStep?.(path, state);
    moves.push({ thread: path.thread, inputs });
  }
  const result = integerFeasibility(state.facts, budget);
  if (result.status === "unsat") return { status: "infeasible" };
  if (result.status === "unknown") {
    return { status: "unconfirmed", reason: "the search for integer inputs reached its limit" };
  }
  const valueFor = (symbol: number): Rational => result.model.get(symbol) ?? Rational.ZERO;
  const run = moves.map(({ thread, inputs }) => ({
    thread,
    inputs: inputs.map((input) => input.evaluate(valueFor)),
  }));
  const outcome = replay(program, run);
  if (outcome.status === "replayed" && outcome.steps.at(-1)?.exit === paths.at(-1)?.exit) {
    return { status: "real", run };
  }
  return { status: "unconfirmed", reason: approximationOn(program, paths) };
}

/** The first place on the paths where the symbolic reading is coarser than the interpreter. */
function approximationOn(program: Program, paths: readonly Path[]): string {
  const reasons: string[] = [];
  for (const { thread, from, ways } of paths) {
    const state = new SymbolicState(program.variables.map(() => ({})));
    followPath(program.threads[thread].locations[from].step, ways, state, (instruction) => {
      const where = `line ${instruction.source.line}`;
      if (instruction.kind === "approximate") reasons.unshift(`${instruction.reason} (${where})`);
      if (instruction.kind === "compute" && !instruction.right.isConstant()) {
        reasons.push(`non-linear arithmetic is over-approximated (${where})`);
      }
    });
  }
  return reasons[0] ?? "bit operations are over-approximated";
}

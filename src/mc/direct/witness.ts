/** From a path with symbols to a run on numbers that the checker's replay accepts. */

import { renumbered } from "../../certificate/execution/forks.js";
import type { History } from "../../certificate/execution/transaction.js";
import type { Json } from "../../certificate/json.js";
import { nearestToZero } from "../../ir/execute.js";
import type { Machine } from "../../ir/machine.js";
import type { Run } from "../../ir/run.js";
import type { Value } from "../../ir/value.js";
import type { Budget } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import { integerFeasibility } from "../../lp/integer.js";
import { Linear } from "../../lp/linear.js";
import { writeRefutation } from "../certify/hints.js";

/** The run of a history, with a value for each input that makes its facts true, if one is found. */
export function runOf({ path }: Machine, last: History, budget: Budget): Run | undefined {
  const turns: History[] = [];
  for (let turn: History | undefined = last; turn; turn = turn.earlier) turns.push(turn);
  turns.reverse();
  const { facts, symbols } = renumbered(
    turns.flatMap((turn) => turn.facts),
    path.symbols,
  );
  const solution = integerFeasibility(facts, budget);
  if (solution.status !== "sat") return undefined;
  const values = new Map(symbols.map((symbol, index) => [symbol, solution.model.get(index)]));
  const numberFor = (input: Value): bigint => {
    if (!(input instanceof Linear)) return BigInt(input);
    const [symbol] = input.variables;
    const { min = 0, max = 0 } = path.symbols.sortOf(symbol);
    return values.get(symbol)?.numerator ?? nearestToZero({ min: BigInt(min), max: BigInt(max) });
  };
  return turns.map(({ thread, steps, inputs }) => ({
    thread,
    steps,
    inputs: inputs.map(numberFor),
  }));
}

/** A hint for the exploration: why the facts have no solution, or 0. */
export function refutationOf(budget: Budget, facts: readonly Constraint[]): Json {
  const result = integerFeasibility(facts, budget);
  return result.status === "unsat" ? writeRefutation(result.refutation, [...facts]) : 0;
}

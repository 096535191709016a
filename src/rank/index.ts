/** `heddle/rank`: ranking functions and recurrent sets for loops over the integers. */

import { Exhausted, timeLimit, UNLIMITED } from "../lp/budget.js";
import { checkOptions } from "../lp/options.js";
import { analyseLoop } from "./loop.js";
import { parseLoop } from "./parse.js";
import { type RankResult, resultOf } from "./result.js";

export { InputError } from "../lp/input-error.js";
export type { LinearResult, Multiplier, RankingFunction, RankResult, Values } from "./result.js";

export interface RankOptions {
  /** In seconds. When they are up, the verdict is `unknown`. */
  readonly timeout?: number;
}

/**
 * Decides whether a loop such as `x > 0, x' = x - y, y' = y + 1` ends from every state. Paths are
 * separated by `or`. Text that cannot be read throws an `InputError`.
 */
export function rank(loop: string, options: RankOptions = {}): RankResult {
  if (typeof loop !== "string") throw new TypeError("the loop must be a string of constraints");
  checkOptions(options, { timeout: "a positive number of seconds" });
  const { timeout } = options;
  const budget = timeout === undefined ? UNLIMITED : timeLimit(timeout);
  const parsed = parseLoop(loop, "loop");
  try {
    return resultOf(parsed, analyseLoop(parsed, budget));
  } catch (error) {
    if (error instanceof Exhausted) return { verdict: "unknown", reason: error.message, notes: [] };
    throw error;
  }
}

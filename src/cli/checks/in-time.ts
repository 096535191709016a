import { unfinished } from "../../certificate/json.js";
import type { Budget } from "../../lp/budget.js";
import { withinLimits } from "../limits.js";

/** A certificate that cannot be checked within the limits is rejected. */
export function inTime<Result>(
  seconds: number | undefined,
  work: (budget: Budget) => Result,
): Result {
  return withinLimits(seconds, work, unfinished);
}

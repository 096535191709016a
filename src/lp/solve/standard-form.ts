/**
 * A linear program as the revised simplex takes it. Each distinct sum of several variables is a row
 * with a slack, numbered after the variables, and every constraint is a bound on one of these.
 */
import { type Bound, boundsOf, crossedBounds, falsehood } from "../bounds.js";
import type { Budget } from "../budget.js";
import type { Constraint, FarkasCertificate } from "../constraint.js";
import type { Linear } from "../linear.js";

/** A basis gives each variable one of these. On a bound, it is the direction that is open. */
export const BASIC = 0;
export const AT_LOWER = 1;
export const AT_UPPER = -1;
export const AT_ZERO = 2;

/** The basis of the `height` slacks, which are the last of `width` variables. */
export function slackBasis(width: number, height: number): Int8Array {
  return new Int8Array(width).fill(AT_LOWER).fill(BASIC, width - height);
}

export interface Box {
  readonly lower: (Bound | undefined)[];
  readonly upper: (Bound | undefined)[];
}

export interface StandardForm {
  /** Without the slacks. */
  readonly variableCount: number;
  /** What each slack stands for, with integer coefficients. */
  readonly rows: readonly Linear[];
  readonly box: Box;
  /** Set if the constraints contradict each other at sight. */
  readonly clash: FarkasCertificate | undefined;
}

export function standardForm(
  constraints: readonly Constraint[],
  variableCount: number,
  budget: Budget,
): StandardForm {
  const rows: Linear[] = [];
  const slacks = new Map<string, number>();
  const slackFor = (sum: Linear): number => {
    const key = sum.key();
    if (!slacks.has(key)) slacks.set(key, variableCount + rows.push(sum) - 1);
    return slacks.get(key) as number;
  };
  const unbounded = (): undefined[] => Array(variableCount + constraints.length).fill(undefined);
  const box: Box = { lower: unbounded(), upper: unbounded() };
  let clash: FarkasCertificate | undefined;
  for (const constraint of constraints) {
    budget.check();
    if (constraint.term.isConstant()) {
      clash ??= falsehood(constraint);
    } else {
      const { sum, lower, upper } = boundsOf(constraint);
      const variable = sum.variables.length === 1 ? sum.variables[0] : slackFor(sum);
      const crossed = narrow(box, variable, lower, upper);
      clash ??= crossed;
    }
  }
  box.lower.length = variableCount + rows.length;
  box.upper.length = variableCount + rows.length;
  return { variableCount, rows, box, clash };
}

/** Keeps the tighter bound on each side. Returns a certificate if no value is left between them. */
export function narrow(
  { lower, upper }: Box,
  variable: number,
  from: Bound | undefined,
  to: Bound | undefined,
): FarkasCertificate | undefined {
  let [low, high] = [lower[variable], upper[variable]];
  if (from && (!low || from.value.compare(low.value) > 0)) low = from;
  if (to && (!high || to.value.compare(high.value) < 0)) high = to;
  lower[variable] = low;
  upper[variable] = high;
  return low && high && low.value.compare(high.value) > 0 ? crossedBounds(low, high) : undefined;
}

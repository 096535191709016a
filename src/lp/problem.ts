import type { Constraint, Refutation } from "./constraint.js";
import { Linear, type Variable } from "./linear.js";
import type { Rational } from "./rational.js";

export interface NamedConstraint extends Constraint {
  /** The label that the input gives it, if any. The two sides of a range share theirs. */
  readonly name?: string;
  /** Whether it was written with the negated term on the left, as `x ≥ 3` is. */
  readonly reversed?: boolean;
}

export interface Objective {
  readonly sense: "minimize" | "maximize";
  readonly term: Linear;
}

/** Linear constraints, with or without an objective. A bound is a constraint like any other. */
export interface Problem {
  /** The name of each variable. */
  readonly names: readonly string[];
  readonly integers: ReadonlySet<Variable>;
  readonly constraints: readonly NamedConstraint[];
  readonly objective?: Objective;
}

/**
 * A value for each variable: its integer numerator over one positive denominator. The values at a
 * vertex can have thousands of digits, and in this form they add up without a gcd.
 */
export interface Point {
  readonly numerators: readonly Rational[];
  readonly denominator: Rational;
}

/** What is known about a problem, with the evidence. */
export type Answer =
  | { readonly status: "sat"; readonly point: Point }
  | { readonly status: "unsat" | "infeasible"; readonly refutation: Refutation }
  | {
      readonly status: "optimal";
      readonly point: Point;
      readonly value: Rational;
      /** `betterThan` the value. The refutation is of this together with the constraints. */
      readonly better: Constraint;
      readonly refutation: Refutation;
    }
  /** Each step along the ray, whose entries are integers, gives a better solution. */
  | { readonly status: "unbounded"; readonly point: Point; readonly ray: readonly Rational[] }
  | Unfinished;

/** A search that was stopped, with what it had found by then. */
export interface Unfinished {
  readonly status: "unknown";
  readonly reason: string;
  readonly best?: { readonly point: Point; readonly value: Rational };
  /** No solution has a better value. It is computed exactly, but no proof of it is kept. */
  readonly bound?: Rational;
}

/** `lower ≤ term ≤ upper`, as an equation if the two are equal. Either may be missing. */
export function between(
  lower: Rational | undefined,
  term: Linear,
  upper: Rational | undefined,
  name?: string,
): NamedConstraint[] {
  const equation = lower !== undefined && upper?.equals(lower);
  const sides: NamedConstraint[] = [];
  if (lower !== undefined && !equation) {
    sides.push({ term: term.negate().shift(lower), relation: "<=", name, reversed: true });
  }
  if (upper !== undefined) {
    sides.push({ term: term.shift(upper.negate()), relation: equation ? "=" : "<=", name });
  }
  return sides;
}

/** The term whose decrease improves the objective. */
export function costOf({ sense, term }: Objective): Linear {
  return sense === "minimize" ? term : term.negate();
}

/** "The objective is better than `value`". To refute this is to prove that `value` is optimal. */
export function betterThan(objective: Objective, value: Rational): Constraint {
  const term = costOf({ sense: objective.sense, term: objective.term.shift(value.negate()) });
  return { term, relation: "<" };
}

/** The value of a term at a point, times the point's denominator. */
export function scaledValue(term: Linear, { numerators, denominator }: Point): Rational {
  const scaled = new Linear(term.variables, term.coefficients, term.constant.multiply(denominator));
  return scaled.evaluate((variable) => numerators[variable]);
}

export function isIntegerAt(variable: Variable, { numerators, denominator }: Point): boolean {
  return numerators[variable].numerator % denominator.numerator === 0n;
}

export function valueAt(term: Linear, point: Point): Rational {
  return scaledValue(term, point).divide(point.denominator);
}

/** Hands out variables for names, in order of first use. */
export class Names {
  readonly list: string[] = [];
  private readonly variables = new Map<string, Variable>();

  find(name: string): Variable | undefined {
    return this.variables.get(name);
  }

  variable(name: string): Variable {
    let variable = this.variables.get(name);
    if (variable === undefined) {
      variable = this.list.push(name) - 1;
      this.variables.set(name, variable);
    }
    return variable;
  }
}

/** The parts of a refutation, each split followed by its first case and then its second. */
export function preorder(refutation: Refutation): Refutation[] {
  const parts: Refutation[] = [];
  const pending = [refutation];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    parts.push(part);
    if (part.kind === "split") pending.push(part.above.refutation, part.below.refutation);
  }
  return parts;
}

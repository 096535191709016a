/** The formulas that solve Horn clauses: constraints under `and` and `or`. */

import { type Constraint, constraintKey, relates } from "../lp/constraint.js";

export type Condition =
  | { readonly kind: "atom"; readonly constraint: Constraint }
  | { readonly kind: "and" | "or"; readonly parts: readonly Condition[] };

export const ALWAYS: Condition = { kind: "and", parts: [] };
export const NEVER: Condition = { kind: "or", parts: [] };

export function atom(constraint: Constraint): Condition {
  if (!constraint.term.isConstant()) return { kind: "atom", constraint };
  return relates(constraint.term.constant, constraint.relation) ? ALWAYS : NEVER;
}

/** A flat conjunction or disjunction without constants and without repeats. */
export function junction(kind: "and" | "or", conditions: readonly Condition[]): Condition {
  if (conditions.length === 1) return conditions[0];
  const parts = new Map<string, Condition>();
  for (const condition of conditions) {
    if (condition === (kind === "and" ? NEVER : ALWAYS)) return condition;
    for (const part of condition.kind === kind ? condition.parts : [condition]) {
      parts.set(keyOf(part), part);
    }
  }
  if (parts.size === 0) return kind === "and" ? ALWAYS : NEVER;
  return parts.size === 1 ? [...parts.values()][0] : { kind, parts: [...parts.values()] };
}

function keyOf(condition: Condition): string {
  return condition.kind === "atom"
    ? constraintKey(condition.constraint)
    : `${condition.kind}(${condition.parts.map(keyOf).join()})`;
}

/** The constraints in a condition. None is constant. */
export function atomsOf(condition: Condition): Constraint[] {
  return condition.kind === "atom" ? [condition.constraint] : condition.parts.flatMap(atomsOf);
}

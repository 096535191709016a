import type { Constraint, FarkasCertificate } from "./constraint.js";
import { Linear } from "./linear.js";
import { Rational } from "./rational.js";

/** A node of a tree that is listed with each node before its children. */
export interface Part {
  /** No constraint object occurs twice in the tree. */
  readonly constraints: readonly Constraint[];
  readonly children: readonly number[];
}

export interface PartialSum {
  /** One for each constraint of the node. */
  readonly weights: readonly Rational[];
  /** The weighted sum of all constraints in the subtree. At the root it is false. */
  readonly partialSum: Constraint;
}

/**
 * Adds up a Farkas certificate subtree by subtree (POPL, Figure 13). Each partial sum is an
 * interpolant: it follows from its subtree, contradicts the rest, and has only variables of both,
 * since all variables cancel in the end.
 */
export function partialSums(tree: readonly Part[], certificate: FarkasCertificate): PartialSum[] {
  const totals = totalWeights(certificate);
  const sums = new Array<PartialSum>(tree.length);
  for (let index = tree.length - 1; index >= 0; index--) {
    const { constraints, children } = tree[index];
    const weights = constraints.map((constraint) => totals.get(constraint) ?? Rational.ZERO);
    let term = Linear.ZERO;
    let strict = false;
    const add = (constraint: Constraint, weight: Rational): void => {
      term = term.add(constraint.term, weight);
      strict ||= constraint.relation === "<" && !weight.isZero();
    };
    for (const [position, constraint] of constraints.entries()) add(constraint, weights[position]);
    for (const child of children) add(sums[child].partialSum, Rational.ONE);
    sums[index] = { weights, partialSum: { term, relation: strict ? "<" : "<=" } };
  }
  if (sums[0].partialSum.term.constant.sign >= 0) return sums;
  // Equations alone may add up to -1 = 0, which is false only when read from right to left.
  return partialSums(
    tree,
    certificate.map(({ constraint, weight }) => ({ constraint, weight: weight.negate() })),
  );
}

/** A certificate may name a constraint more than once. */
export function totalWeights(certificate: FarkasCertificate): Map<Constraint, Rational> {
  const totals = new Map<Constraint, Rational>();
  for (const { constraint, weight } of certificate) {
    totals.set(constraint, weight.add(totals.get(constraint) ?? Rational.ZERO));
  }
  return totals;
}

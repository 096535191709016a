/** Builds refutations from splits on integer terms. */
import {
  atMost,
  type Constraint,
  type FarkasCertificate,
  type Model,
  type Refutation,
} from "../constraint.js";
import { Linear } from "../linear.js";
import { preorder } from "../problem.js";
import { Rational } from "../rational.js";

/** The cases `term ≤ 0` and `term ≥ 1`. */
export interface Split {
  readonly below: Constraint;
  readonly above: Constraint;
}

/** A refutation, with the constraints that it takes from outside. */
export interface Proof {
  readonly refutation: Refutation;
  readonly premises: ReadonlySet<Constraint>;
}

/** What a search for an integer solution ends with. */
export type Outcome =
  { status: "sat"; model: Model } | { status: "unsat"; proof: Proof } | { status: "unknown" };

/** The split that has `below` as its first case. */
export function splitFrom(below: Constraint): Split {
  return { below, above: atMost(Linear.constant(Rational.ONE), below.term) };
}

/** The split on an integer term whose second case starts just above `value`. */
export function splitAround(term: Linear, value: Rational): Split {
  return splitFrom(atMost(term, Linear.constant(value.floor())));
}

export function farkasProof(certificate: FarkasCertificate): Proof {
  const premises = new Set(certificate.map(({ constraint }) => constraint));
  return { refutation: { kind: "farkas", certificate }, premises };
}

/** Joins the proofs of both cases. One that does not need its case is a proof by itself. */
export function joinCases(split: Split, below: Proof, above: Proof): Proof {
  if (!below.premises.has(split.below)) return below;
  if (!above.premises.has(split.above)) return above;
  const premises = new Set([...below.premises, ...above.premises]);
  premises.delete(split.below);
  premises.delete(split.above);
  const refutation: Refutation = {
    kind: "split",
    below: { constraint: split.below, refutation: below.refutation },
    above: { constraint: split.above, refutation: above.refutation },
  };
  return { refutation, premises };
}

/**
 * Turns a proof that uses `rounded`, which is `tighten(source)`, into one that uses `source`: the
 * rounded inequality is one case of a split, and the other case contradicts the source.
 */
export function byRounding(source: Constraint, rounded: Constraint, proof: Proof): Proof {
  const split = splitFrom(rounded);
  const absurd = farkasProof([
    { constraint: source, weight: Rational.ONE },
    { constraint: split.above, weight: source.term.content() },
  ]);
  return joinCases(split, proof, absurd);
}

/** Rebuilds a refutation with each of its sums changed. It can be too deep for recursion. */
export function proofOf(
  refutation: Refutation,
  change: (sum: FarkasCertificate) => FarkasCertificate,
): Proof {
  const proofs: Proof[] = [];
  for (const step of preorder(refutation).reverse()) {
    if (step.kind === "farkas") {
      proofs.push(farkasProof(change(step.certificate)));
    } else {
      const split = { below: step.below.constraint, above: step.above.constraint };
      proofs.push(joinCases(split, proofs.pop() as Proof, proofs.pop() as Proof));
    }
  }
  return proofs[0];
}

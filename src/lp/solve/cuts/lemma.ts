/** Inequalities that every integer solution meets, and how a proof that uses them accounts for it. */
import { atMost, type Constraint, lessThan, tighten } from "../../constraint.js";
import { byRounding, joinCases, type Proof } from "../../integer/split.js";
import type { Linear, Variable } from "../../linear.js";

export interface Lemma {
  readonly constraint: Constraint;
  /** Turns a proof that may use the constraint into one that uses what it follows from. */
  justify(proof: Proof): Proof;
}

/**
 * `term ≤ 0`, rounded if all its variables are integers. `refute` is given `term > 0`, and is called
 * only if the final proof needs the lemma.
 */
export function lemmaFrom(
  term: Linear,
  integers: ReadonlySet<Variable>,
  refute: (opposite: Constraint) => Proof,
): Lemma {
  const plain = atMost(term);
  const constraint = term.variables.every((each) => integers.has(each)) ? tighten(plain) : plain;
  return {
    constraint,
    justify(proof: Proof): Proof {
      if (!proof.premises.has(constraint)) return proof;
      const opposite = lessThan(term.negate());
      const rest = constraint === plain ? proof : byRounding(plain, constraint, proof);
      return joinCases({ below: opposite, above: plain }, refute(opposite), rest);
    },
  };
}

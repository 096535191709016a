/** What the solver for recursive clauses reports as it works. */

import type { Formula } from "../../logic/formula.js";
import type { Constraint } from "../../lp/constraint.js";
import type { Rational } from "../../lp/rational.js";
import type { RuleSystem } from "../system.js";

/** Inequalities whose weighted sum is a contradiction. */
export interface FarkasSum {
  /** The rule whose variables the inequalities are over. */
  readonly rule: number;
  readonly summands: readonly {
    readonly constraint: Constraint;
    readonly weight: Rational;
    /** Whether it says that the head is in the region. The others come from the body. */
    readonly fromRegion: boolean;
  }[];
}

/**
 * A region is a conjunction over the parameters of a relation, and an undefined relation is `false`.
 * A lemma of level k holds of the tuples that have a derivation of height at most k, where a rule
 * without calls has height 0. An invariant has the level `Infinity`.
 */
export type RecursiveEvent =
  /** The first event. The formulas and rules of the others belong to this system. */
  | { readonly kind: "start"; readonly system: RuleSystem }
  /** The search asks whether `false` has a derivation of this height. */
  | { readonly kind: "level"; readonly level: number }
  /** A tuple in the region would help to derive `false`. */
  | {
      readonly kind: "goal";
      readonly relation: number;
      readonly level: number;
      readonly region: readonly Formula[];
    }
  /** The lemma shuts the region out. Each sum refutes one way into what the lemma denies. */
  | {
      readonly kind: "lemma";
      readonly relation: number;
      readonly level: number;
      readonly region: readonly Formula[];
      readonly lemma: Formula;
      readonly sums: readonly FarkasSum[];
    }
  /** An earlier lemma holds at a higher level too. */
  | {
      readonly kind: "push";
      readonly relation: number;
      readonly level: number;
      readonly lemma: Formula;
    }
  /** Every tuple in the region has a derivation that ends with the rule. */
  | {
      readonly kind: "fact";
      readonly relation: number | undefined;
      readonly rule: number;
      readonly region: readonly Formula[];
    };

export type RecursiveObserver = (event: RecursiveEvent) => void;

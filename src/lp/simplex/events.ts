import type { Constraint, FarkasCertificate } from "../constraint.js";
import type { Delta } from "../delta.js";
import type { Linear } from "../linear.js";

/** One unknown of the tableau at one moment. Events name an unknown by its place in the list. */
export interface UnknownView {
  /** What it stands for over the problem's variables: one variable, or a sum for a slack. */
  readonly term: Linear;
  readonly value: Delta;
  readonly lower: { readonly value: Delta; readonly constraint: Constraint } | undefined;
  readonly upper: { readonly value: Delta; readonly constraint: Constraint } | undefined;
  /** If it is basic, its row: a sum whose variables are the places of non-basic unknowns. */
  readonly row: Linear | undefined;
}

/**
 * Why the entering unknown was chosen among those that can move the right way: no other could, it
 * occurs in the fewest rows, it wins the dual simplex's ratio test for a made-up cost (which ends
 * wandering in a long check), or it comes first (Bland's rule, which cannot cycle).
 */
export type PivotReason = "only-candidate" | "fewest-rows" | "least-ratio" | "bland";

export type SimplexEvent =
  | {
      readonly kind: "pivot";
      /** The basic unknown that is out of bounds. It is set to the bound that it violates. */
      readonly leaving: number;
      readonly violated: "lower" | "upper";
      readonly entering: number;
      readonly reason: PivotReason;
      /** The tableau before the pivot. */
      readonly tableau: readonly UnknownView[];
    }
  | { readonly kind: "feasible"; readonly tableau: readonly UnknownView[] }
  | {
      readonly kind: "conflict";
      /** The basic unknown that nothing can repair; none if the bounds clash without any row. */
      readonly row: number | undefined;
      readonly certificate: FarkasCertificate;
      readonly tableau: readonly UnknownView[];
    };

export type SimplexObserver = (event: SimplexEvent) => void;

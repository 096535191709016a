import type { Solution } from "../../horn/solve.js";
import type { Counters } from "../../program/assertion.js";
import type { HornProblem } from "./clauses.js";
import type { DistinguishedLocations } from "./control.js";
import type { Predicate } from "./learn.js";
import type { Phase } from "./phases.js";
import type { Reachability } from "./reach.js";
import type { Edge } from "./trees.js";

export type RelyGuaranteeEvent =
  /** The search starts afresh, with no predicates but those that the counters bring. */
  | { kind: "phase"; phase: Phase; counters: Counters }
  /** Rounds count from 1. Without errors, the trees are the proof. */
  | ({ kind: "round"; round: number } & Reachability)
  /** The error is spurious: its clauses have a solution. */
  | {
      kind: "refinement";
      error: Edge;
      problem: HornProblem;
      solution: Solution;
      predicates: readonly Predicate[];
    }
  /** The error is spurious: another thread's steps on it do not follow its control flow. */
  | { kind: "control-refinement"; error: Edge; distinguished: readonly DistinguishedLocations[] };

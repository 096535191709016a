import type { ReplayedLasso } from "../../certificate/termination/lasso.js";
import type { WellFounded } from "../../certificate/termination/monitor.js";
import type { WellFoundedProblem, WellFoundedResult } from "../../horn/well-founded.js";
import type { Program } from "../../program/program.js";
import type { GraphRanking } from "../../rank/lexicographic.js";
import type { TerminationEvidence } from "../certify/termination.js";
import type { Unknown } from "../engine.js";
import type { RelyGuaranteeEvent } from "../safety/events.js";
import type { Candidate } from "./candidate.js";
import type { Graph, GraphEdge } from "./graph.js";

export type TerminationAnswer =
  | TerminationEvidence
  /** `lasso` is a run whose cycle was neither ranked nor shown to recur. */
  | (Unknown & { readonly lasso?: ReplayedLasso | undefined });

export type TerminationEvent =
  /** The search engine has built a graph and ranked as much of it as it could. */
  | { kind: "graph"; round: number; graph: Graph; ranking: GraphRanking<GraphEdge> }
  /** Transition invariants are computed afresh, as the R_i of this program. */
  | { kind: "monitor"; program: Program; relations: readonly WellFounded[] }
  | { kind: "safety"; event: RelyGuaranteeEvent }
  /** SolveHC^WF on a lasso that no relation covers. */
  | { kind: "lasso"; lasso: Candidate; problem: WellFoundedProblem; result: WellFoundedResult };

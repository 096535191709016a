/** `heddle/testing`: problems with known answers, for fast-check. `docs/testing.md` is its manual. */

export type { LinearConstraint } from "./constraints.js";
export {
  type HornAnswer,
  type HornCase,
  type HornClause,
  type HornOptions,
  type HornSolution,
  type HornSystem,
  hornClauses,
  solvesHornClauses,
} from "./horn.js";
export { type LitmusCase, litmusTests } from "./litmus/litmus.js";
export {
  decidesTermination,
  type Loop,
  type LoopCase,
  type LoopOptions,
  loops,
  type TerminationAnswer,
} from "./loops.js";
export { type Fraction, rationals } from "./numbers.js";
export {
  findsOptimum,
  type LinearProgram,
  type LinearProgramCase,
  type LinearProgramOptions,
  linearPrograms,
  type OptimumAnswer,
} from "./optimisation.js";
export {
  type ProgramCase,
  type ProgramOptions,
  programs,
  verifiesPrograms,
} from "./programs/programs.js";
export {
  decidesFeasibility,
  type FeasibilityAnswer,
  type LinearSystem,
  linearSystems,
  type SystemCase,
  type SystemOptions,
} from "./systems.js";

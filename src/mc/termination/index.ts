/** The two engines for termination. Each proves, or finds a lasso with a recurrent set. */

export type { TerminationAnswer, TerminationEvent } from "./answer.js";
export { searchTermination } from "./search.js";
export { transitionInvariants } from "./transition-invariants.js";

import type { Program } from "../../program/program.js";

export interface TerminationQuestion {
  /** Only the steps of threads that start in this function must come to an end. */
  readonly thread?: string | undefined;
  /** Only weakly fair runs count. */
  readonly fair: boolean;
}

/** The threads that must not take infinitely many steps. */
export function countedThreads({ threads }: Program, { thread }: TerminationQuestion): number[] {
  return [...threads.keys()].filter((i) => thread === undefined || threads[i].entry === thread);
}

/** The rule of the TACAS paper that answers the question. */
export function ruleFor({ thread }: TerminationQuestion): "ProgTerm" | "ThreadTerm" {
  return thread === undefined ? "ProgTerm" : "ThreadTerm";
}

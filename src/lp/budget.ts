/** Thrown by a budget that has run out. Whoever set the budget turns it into `unknown`. */
export class Exhausted extends Error {}

export const OUT_OF_TIME = "the time limit was reached";
export const OUT_OF_MEMORY = "the memory limit was reached";

/** What long computations consult so that they can be stopped. */
export interface Budget {
  /** Throws `Exhausted` when the work must stop. Cheap enough for an inner loop. */
  check(): void;
}

export const UNLIMITED: Budget = { check: () => {} };

const CHECKS_PER_CLOCK_READING = 16;

/** A budget that ends after `seconds`, or when `parent` does. Node is slow to load `performance`. */
export function timeLimit(seconds: number, parent: Budget = UNLIMITED): Budget {
  const deadline = Date.now() + seconds * 1000;
  let checks = 0;
  return {
    check(): void {
      parent.check();
      if (checks++ % CHECKS_PER_CLOCK_READING === 0 && Date.now() >= deadline) {
        checks = 0;
        throw new Exhausted(OUT_OF_TIME);
      }
    },
  };
}

/** Work that pauses every few milliseconds, so that several pieces can share one thread. */
export type Task<Result> = Generator<void, Result, void>;

/** Runs a task to its end. */
export function complete<Result>(task: Task<Result>): Result {
  for (;;) {
    const next = task.next();
    if (next.done) return next.value;
  }
}

/** Follows a run on numbers to its end. A violation counts only if this finds it. */

import { violates } from "../../ir/checks.js";
import type { Ending } from "../../ir/ending.js";
import { follow, type Run, type Runner, type Visit } from "../../ir/run.js";
import type { Budget } from "../../lp/budget.js";
import { deadlockIn } from "./deadlock.js";
import { Forks } from "./forks.js";
import { Keys } from "./keys.js";

export interface Replay {
  /** Undefined if the program could go on. */
  readonly ending: Ending | undefined;
  readonly isViolation: boolean;
}

/** Afterwards the runner is only good for its `run`. */
export function replay(runner: Runner, run: Run, budget: Budget, visit?: Visit): Replay {
  follow(runner, run, budget, visit);
  const { machine } = runner;
  let { ending } = runner;
  if (!ending && machine.checks.deadlocks) {
    const forks = new Forks(() => 0);
    forks.machine = machine;
    machine.path.oracle = forks;
    const state = machine.save(true);
    ending = deadlockIn({ machine, forks, keys: new Keys(machine.path.symbols) }, state);
    machine.resume(state);
  }
  return { ending, isViolation: ending !== undefined && violates(ending, machine.checks) };
}

/** What the functions of POSIX threads do, as instructions of the machine. */

import { type Action, addressOf, type Step, type Stop } from "./machine.js";
import type { Lock } from "./syntax.js";

const [WRITER, READERS, SEMAPHORE, ONCE] = (["write", "read", "semaphore", "once"] as const).map(
  addressOf,
);

/** To wait for a lock that one holds is undefined, but to try it only fails. */
export function acquire(step: Step, lock: Lock): Stop | undefined {
  const { state, self, thread } = step;
  const { memory } = state;
  const isShared = lock === "read" || lock === "write";
  const owner = isShared ? WRITER : addressOf(lock);
  const isMine = memory[owner] === thread + 1;
  if (isMine && lock !== "recursive") return "undefined";
  if (memory[owner] !== 0 && !isMine) return step.waitFor([memory[owner] - 1]);
  if (lock === "write" && memory[READERS] > 0)
    return step.waitFor(state.threads.flatMap(({ reading }, index) => (reading ? [index] : [])));
  if (lock === "read") self.reading = (self.reading ?? 0) + 1;
  else memory[owner] = thread + 1;
  if (lock !== "write") memory[owner + 1]++;
  return undefined;
}

export function release({ state: { memory }, self }: Step, lock: Lock): undefined {
  if (lock === "read") {
    memory[READERS]--;
    self.reading = (self.reading ?? 0) - 1;
  } else if (lock === "write" || --memory[addressOf(lock) + 1] === 0) memory[addressOf(lock)] = 0;
}

/** A timed wait needs no signal to end. */
export function conditionWait(timed: boolean): Action[] {
  const sleep: Action = (step) => {
    step.self.waitsFor = "signal";
    return release(step, "mutex");
  };
  const wake: Action = (step) => {
    step.spurious = !timed && step.self.waitsFor === "signal";
    step.self.waitsFor = "nothing";
    return acquire(step, "mutex");
  };
  return [sleep, wake];
}

export function barrierWait(companions: number): Action[] {
  const arrive: Action = (step) => {
    const arrived = step.waiting("barrier");
    if (arrived.length === companions) return step.wake(arrived);
    step.self.waitsFor = "barrier";
    return undefined;
  };
  return [arrive, ({ self }) => (self.waitsFor === "barrier" ? "blocked" : undefined)];
}

export function signal(step: Step): undefined {
  const waiting = step.waiting("signal");
  if (waiting.length > 0) step.wake([waiting[step.choose(waiting.length)]]);
}

export function broadcast(step: Step): undefined {
  step.wake(step.waiting("signal"));
}

export function post({ state }: Step): undefined {
  state.memory[SEMAPHORE]++;
}

export function takePermit({ state: { memory } }: Step): Stop | undefined {
  if (memory[SEMAPHORE] === 0) return "blocked";
  memory[SEMAPHORE]--;
  return undefined;
}

/** In between, it is the number of the thread that runs the routine, plus one. */
const [UNTOUCHED, DONE] = [0, -1];

/** Pushes whether this thread is the one to run the routine. */
export function enterOnce(step: Step): Stop | undefined {
  const { memory } = step.state;
  if (memory[ONCE] > 0) return step.waitFor([memory[ONCE] - 1]);
  step.push(Number(memory[ONCE] === UNTOUCHED));
  memory[ONCE] ||= step.thread + 1;
  return undefined;
}

export function leaveOnce({ state }: Step): undefined {
  state.memory[ONCE] = DONE;
}

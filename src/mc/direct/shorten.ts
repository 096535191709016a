/** Cuts a violating run down to fewer turns. Each shorter run is replayed before it is kept. */

import { type CheckedRun, tryRun } from "../../certificate/execution/check.js";
import type { Checks } from "../../ir/checks.js";
import type { Image } from "../../ir/image.js";
import { follow, type Run, Runner } from "../../ir/run.js";
import { type Budget, Exhausted } from "../../lp/budget.js";

/** The instructions that all replays together may take. */
const WORK = 750_000;

export function shorten(
  image: Image,
  checks: Checks,
  given: CheckedRun,
  budget: Budget,
): CheckedRun {
  let best = given;
  let work = 0;
  const improves = (candidate: Run): boolean => {
    work += stepsOf(candidate) + 500;
    const found = work > WORK ? undefined : tryRun(image, checks, candidate, budget).violation;
    if (!found) return false;
    if (found.run.length >= best.run.length && stepsOf(found.run) >= stepsOf(best.run))
      return false;
    best = found;
    return true;
  };
  try {
    improves(withoutSpins(image, checks, given.run, budget));
    for (const thread of new Set(given.run.map((turn) => turn.thread))) {
      improves(best.run.filter((turn) => turn.thread !== thread));
    }
    for (let index = best.run.length - 2; index >= 0 && work <= WORK; index--) {
      const { run } = best;
      const turn = run[index];
      if (!turn) continue;
      const next = run.findIndex((later, at) => at > index && later.thread === turn.thread);
      const without = run.toSpliced(index, 1);
      if (next < 0) improves(without);
      else if (!improves(without.toSpliced(next - 1, 0, turn))) {
        improves(run.toSpliced(next, 1).toSpliced(index + 1, 0, run[next]));
      }
    }
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
  }
  return best;
}

/** Leaves out the rounds of a loop that bring a thread back to where it was, with nothing written. */
function withoutSpins(image: Image, checks: Checks, run: Run, budget: Budget): Run {
  if (stepsOf(run) > WORK) return run;
  const runner = new Runner(image, checks);
  const { machine } = runner;
  return run.map((turn) => {
    const seen = new Map<string, number>();
    let [idle, taken] = [0, machine.path.taken];
    machine.looped = (position) => {
      const { frame, thread, path } = machine;
      if (machine.hasWritten || path.taken > taken) seen.clear();
      machine.hasWritten = false;
      taken = path.taken;
      const values = frame.code.liveAt(position).map((register) => frame.registers[register]);
      const key = `${frame.depth} ${frame.code.firstId + position} ${values}`;
      const before = seen.get(key);
      if (before !== undefined) {
        idle += thread.steps - before;
        seen.clear();
      }
      seen.set(key, thread.steps);
    };
    follow(runner, [turn], budget);
    return { ...turn, steps: turn.steps - idle };
  });
}

function stepsOf(run: Run): number {
  return run.reduce((total, { steps }) => total + steps, 0);
}

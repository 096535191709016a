/**
 * Refinement of control locations (POPL, Section 8). They stay out of the simplex: the steps of
 * another thread on a counterexample either follow its control flow or they do not.
 */

import { type Path, targetOf } from "../abstraction/paths.js";
import { closure } from "../abstraction/survey.js";
import type { Precision } from "./precision.js";

/** The paths that start where their thread is not. */
export function jumps(paths: readonly Path[]): Path[] {
  const locations = new Map<number, number>();
  return paths.filter((path) => {
    const expected = locations.get(path.thread) ?? 0;
    locations.set(path.thread, targetOf(path));
    return path.from !== expected;
  });
}

export interface DistinguishedLocations {
  readonly thread: number;
  readonly actor: number;
  readonly locations: readonly number[];
}

/**
 * Lets `thread` tell apart every location from which the jumping thread can get to the path. The
 * locations that stay lumped together cannot lead there, so the jump is gone for good.
 */
export function refineControl(
  precision: Precision,
  thread: number,
  { thread: actor, from }: Path,
): DistinguishedLocations {
  const { successors } = precision.survey.threads[actor];
  const all = [...successors.keys()];
  const known = precision.locations[thread][actor];
  const needed = closure([from], (to) => all.filter((each) => successors[each].includes(to)));
  const locations = [...needed].filter((location) => !known.has(location));
  for (const location of locations) known.add(location);
  return { thread, actor, locations };
}

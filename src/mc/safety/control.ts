/**
 * Refinement of control locations (POPL, Section 8). They stay out of the simplex: the steps of
 * another thread on a counterexample either follow its control flow or they do not.
 */

import { type Path, targetOf } from "../abstraction/paths.js";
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
  const known = precision.locations[thread][actor];
  const needed = new Set([from]);
  for (const to of needed) {
    for (const [each, next] of successors.entries()) if (next.includes(to)) needed.add(each);
  }
  const locations = [...needed].filter((location) => !known.has(location));
  for (const location of locations) known.add(location);
  return { thread, actor, locations };
}

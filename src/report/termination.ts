/** What the checker established about termination, in the source's names. */

import type { CheckedTermination } from "../certificate/termination/check.js";
import type { WellFounded } from "../certificate/termination/monitor.js";
import type { Rank } from "../certificate/termination/ranking.js";
import { formatLinear } from "../lp/format.js";
import type { Linear } from "../lp/linear.js";
import type { StateSet } from "../program/assertion.js";
import type { Program } from "../program/program.js";
import { AssertionWriter, describeInvariant, namingOf } from "./assertion.js";
import type { ProofSection } from "./verify-result.js";

const MOST_CASES = 6;

type Proved = CheckedTermination & { verdict: "holds" };

/** The ranking functions, each with where it applies. There are none if no loop needs one. */
export function describeRanking(proved: Proved): string[] {
  const { program, invariant } = proved;
  if (proved.rule !== "Ranking") return relationLines(program, proved.relations);
  if (invariant.kind !== "global") return [];
  return [
    ...tupleLines(program, invariant.states, proved.ranks),
    ...fairnessLines(program, proved.ranks),
  ];
}

/** One line for each cube of the recurrent set. */
export function describeRecurrentSet(program: Program, recurrent: StateSet): string[] {
  const writer = new AssertionWriter(program);
  return recurrent.cubes.map((cube) => writer.cube(recurrent, cube));
}

/** The whole proof, for `--show-proof`. */
export function describeTerminationProof(proved: Proved): ProofSection[] {
  const { program, invariant } = proved;
  if (proved.rule !== "Ranking" || invariant.kind !== "global") {
    return describeInvariant(program, invariant).map(({ title, lines }) => ({
      title: title.replace(/^Invariant/, "Transition invariant"),
      lines,
    }));
  }
  const writer = new AssertionWriter(program);
  const nameOf = namingOf(program);
  const lines = invariant.states.cubes.flatMap((cube, index) => {
    const { tuple, helpful } = proved.ranks[index];
    const waiting = helpful === undefined ? "" : `, until ${program.threads[helpful].name} moves`;
    const rank = tuple.map((term) => formatLinear(term, nameOf)).join(", ");
    return [writer.cube(invariant.states, cube), `  rank (${rank})${waiting}`];
  });
  return [{ title: "Every run stays within these states, and its rank falls", lines }];
}

function placeOf({ threads }: Program, thread: number, location: number): string {
  const { name, locations } = threads[thread];
  const line = `line ${locations[location].source.line}`;
  return threads.length > 1 ? `${name}, ${line}` : line;
}

function relationLines(program: Program, relations: readonly WellFounded[]): string[] {
  const byPlace = new Map<string, Set<string>>();
  for (const { thread, cutpoint, term } of relations) {
    const place = placeOf(program, thread, cutpoint);
    const text = formatLinear(term, namingOf(program, thread));
    byPlace.set(place, (byPlace.get(place) ?? new Set()).add(text));
  }
  return [...byPlace].map(([place, texts]) => `${place}: ${[...texts].join(" or ")}`);
}

/** Cubes often differ only in constants and factors, which are left to `--show-proof`. */
function tupleLines(program: Program, { cubes }: StateSet, ranks: readonly Rank[]): string[] {
  const byPlace = new Map<string, Map<string, string>>();
  const namings = program.threads.map((_, thread) => namingOf(program, thread));
  for (const [index, { tuple, edges }] of ranks.entries()) {
    const functions = tuple.filter((term) => !term.isConstant()).map(reduced);
    const key = functions.map((term) => term.shift(term.constant.negate()).key()).join();
    for (const { thread, place } of edges) {
      if (place === undefined || tuple[place].isConstant()) continue;
      const where = placeOf(program, thread, cubes[index].locations[thread] as number);
      const known = byPlace.get(where) ?? new Map<string, string>();
      if (known.has(key)) continue;
      const texts = functions.map((term) => formatLinear(term, namings[thread]));
      byPlace.set(where, known.set(key, texts.length > 1 ? `(${texts.join(", ")})` : texts[0]));
    }
  }
  return [...byPlace].map(([place, known]) => {
    const texts = [...known.values()];
    if (texts.length === 1) return `${place}: ${texts[0]}`;
    const more = texts.length > MOST_CASES ? `; and ${texts.length - MOST_CASES} more` : "";
    return `${place}, by cases: ${texts.slice(0, MOST_CASES).join("; ")}${more}`;
  });
}

/** `3x - 1` as `x`. */
function reduced(term: Linear): Linear {
  const scaled = term.scale(term.content().invert());
  return scaled.shift(scaled.constant.ceil().subtract(scaled.constant));
}

function fairnessLines({ threads }: Program, ranks: readonly Rank[]): string[] {
  const helpful = new Set(ranks.flatMap((rank) => rank.helpful ?? []));
  return [...helpful].map(
    (thread) => `by fairness: ${threads[thread].name} stays enabled until it moves`,
  );
}

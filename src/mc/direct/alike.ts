/**
 * Guesses which threads are alike, and which numbers stand for their identities. The walk tests the
 * guess, so a wrong one costs time, never soundness.
 */

import type { Cell, Holding } from "../../certificate/execution/cells.js";
import type { Exploration } from "../../certificate/execution/explore.js";
import type { Mirror } from "../../certificate/execution/mirror.js";
import type { Local } from "../../certificate/execution/options.js";
import { type Exchange, type Mismatch, Swap } from "../../certificate/execution/swap.js";
import type { Group } from "../../certificate/execution/symmetry.js";
import { THREADS_WITH_ARENAS, threadOfAddress } from "../../ir/memory.js";

/** Only the states up to this position are looked at. */
const EARLY = 2 ** 20;

/** A thread where it first stops, and the values that its own cells have there. */
interface First {
  readonly local: Local;
  readonly values: ReadonlyMap<Cell, unknown>;
}

/** Threads that first stop at the same place. The numbers in which they then differ are exchanged. */
export function groupsIn({ visited, options, moves }: Exploration): Group[] {
  const { cells } = moves;
  const firsts: First[] = [];
  const firstOf = (thread: number): First => {
    const own = cells.varying.filter(({ holds }) => threadOfAddress(addressOf(holds)) === thread);
    const values = [moves.threads[thread], ...own].map(
      (it) => [it, cells.entryOf(it).value] as const,
    );
    return { local: options.locals[thread], values: new Map(values) };
  };
  const end = Math.min(visited.end, EARLY);
  for (let state = visited.after(0); state < end; state = visited.after(state)) {
    visited.load(state);
    options.survey();
    for (let thread = 1; thread < Math.min(options.count, THREADS_WITH_ARENAS); thread++) {
      if (options.locals[thread].hasBegun) firsts[thread] ??= firstOf(thread);
    }
  }
  const byPlace = new Map<number, number[]>();
  firsts.forEach(({ local: { place, isRunning } }, thread) => {
    if (isRunning) byPlace.set(place, [...(byPlace.get(place) ?? []), thread]);
  });
  const differences = (one: number, other: number): Exchange[] => {
    const swap = new Swap(moves, one, other, []);
    const counterparts = new Map(
      [...firsts[other].values].map(([{ holds }, value]) => [addressOf(holds), value]),
    );
    return [...firsts[one].values].flatMap(([cell, value]) => {
      const counterpart = counterparts.get(swap.address(addressOf(cell.holds)));
      return exchangesFor({ swap, cell, value, counterpart });
    });
  };
  return [...byPlace.values()]
    .filter((threads) => threads.length > 1)
    .map((threads) => ({
      threads,
      exchanges: threads.slice(1).map((other, at) => differences(threads[at], other)),
    }));
}

/** The groups with the exchanges that would have prevented the mismatches, if there are any. */
export function mended(
  groups: readonly Group[],
  mismatches: readonly Mismatch[],
): Group[] | undefined {
  const learned = mismatches.flatMap(exchangesFor);
  if (learned.length === 0) return undefined;
  const [{ swap }] = mismatches;
  const isTaken = (known: readonly Exchange[]): boolean =>
    known.some(([site, ...numbers]) =>
      learned.some(([at, ...others]) => at === site && others.some((it) => numbers.includes(it))),
    );
  const group = groups.find(({ threads }) => threads.includes(swap.one)) as Group;
  const at = group.threads.indexOf(swap.one);
  if (isTaken(group.exchanges[at])) return undefined;
  const exchanges = group.exchanges.with(at, [...group.exchanges[at], ...learned]);
  return groups.map((each) => (each === group ? { ...group, exchanges } : each));
}

function exchangesFor({ swap, cell, value, counterpart }: Mismatch): Exchange[] {
  const numbersIn = (part: unknown): [string, number][] => {
    const found: [string, number][] = [];
    const mirror: Mirror = {
      address: (address) => swap.address(address),
      number(number, site) {
        found.push([site, number]);
        return number;
      },
    };
    swap.mirrored(cell, part, mirror);
    return found;
  };
  const [own, others] = [numbersIn(value), numbersIn(counterpart)];
  if (own.length !== others.length || own.some(([site], at) => site !== others[at][0])) return [];
  return own.flatMap(([site, number], at): Exchange[] => {
    const other = others[at][1];
    return swap.number(number, site) === other ? [] : [[site, number, other]];
  });
}

function addressOf(holds: Holding): number {
  return holds.kind === "page" ? holds.address : 0;
}

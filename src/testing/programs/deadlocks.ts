/** Which states of the machine are deadlocks. */

import type { Step } from "./machine.js";

/** One choice of one thread, and the number of the state that it leads to unless it stops. */
export interface Move {
  readonly step: Step;
  readonly to: number | undefined;
  readonly changesMemory: boolean;
}

/** By state, the moves of its unfinished threads. */
type Moves = readonly (readonly Move[])[];

/**
 * `unclear` is for threads that go round for ever in a way that verifiers may judge differently, as
 * in a loop that takes and releases a lock.
 */
export function deadlocks(moves: Moves): boolean | "unclear" {
  let isUnclear = false;
  for (const [state, own] of moves.entries()) {
    const threads = [...new Set(own.map(({ step }) => step.thread))];
    const active = threads.filter((thread) => progress(own, thread).length > 0);
    if (waitInCycle(own.filter(({ step }) => !active.includes(step.thread)))) return true;
    if (threads.length > 0 && active.every((thread) => spins(moves, state, thread))) return true;
    isUnclear ||= threads.length > 0 && active.every((thread) => comesBack(moves, state, thread));
  }
  return isUnclear && "unclear";
}

function progress(own: readonly Move[], thread: number): Move[] {
  return own.filter(
    ({ step }) => step.thread === thread && step.stop !== "blocked" && !step.spurious,
  );
}

function waitInCycle(blocked: readonly Move[]): boolean {
  const holdersOf = (thread: number): number[] =>
    blocked.flatMap(({ step }) =>
      step.thread === thread && step.stop === "blocked" ? step.holders : [],
    );
  return blocked.some(({ step: { thread } }) => {
    const reached = new Set(holdersOf(thread));
    for (const holder of reached) for (const next of holdersOf(holder)) reached.add(next);
    return reached.has(thread);
  });
}

/** The thread has no choice but to go round one loop that only reads, and that polls a variable. */
function spins(moves: Moves, start: number, thread: number): boolean {
  const seen = new Set<number>();
  for (let state = start; !seen.has(state); ) {
    seen.add(state);
    const [move, other] = progress(moves[state], thread);
    if (move?.to === undefined || other || move.changesMemory) return false;
    const { accesses, round } = move.step;
    const isQuiet = round
      ? round === "polls"
      : accesses.length > 0 && !accesses.some(({ writes }) => writes);
    if (!isQuiet) return false;
    if (move.to === start) return true;
    state = move.to;
  }
  return false;
}

function comesBack(moves: Moves, start: number, thread: number): boolean {
  const after = (state: number): number[] =>
    progress(moves[state], thread).flatMap(({ to }) => to ?? []);
  const reached = new Set(after(start));
  for (const state of reached) for (const next of after(state)) reached.add(next);
  return reached.has(start);
}

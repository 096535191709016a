/**
 * A state is a deadlock if every unfinished thread is stuck, or if some wait for each other in a
 * cycle of locks and joins. A thread is stuck if, on its own and without changing anything that is
 * shared, it can only come to a wait, or spin in a loop whose exit depends on shared memory.
 */

import type { Ending, Stuck } from "../../ir/ending.js";
import { exitDependsOnMemory } from "../../ir/loops.js";
import type { Machine } from "../../ir/machine.js";
import type { Frame, State } from "../../ir/state.js";
import type { Forks } from "./forks.js";
import type { Keys } from "./keys.js";
import { transact } from "./transaction.js";

/** A thread that has more states than this on its own is taken to be getting somewhere. */
export const MOST_STATES = 64;

export interface Tools {
  readonly machine: Machine;
  readonly forks: Forks;
  readonly keys: Keys;
}

export function deadlockIn(tools: Tools, given: State): Ending | undefined {
  const { machine } = tools;
  const { watches, observer } = machine;
  const threads = given.threads.map((thread) => ({
    ...thread,
    key: -1,
    eager: false,
    footprint: [],
  }));
  const state = { ...given, threads };
  if (threads.some(({ status, atomic }) => status === "running" && atomic > 0)) return undefined;
  Object.assign(machine, { watches: false, observer: undefined });
  const stuck = threads.map(({ status }, thread) =>
    status === "running" ? stuckIn(tools, state, thread) : undefined,
  );
  Object.assign(machine, { watches, observer });
  const areAll = threads.every(
    ({ status }, thread) => stuck[thread] || status === "finished" || status === "joined",
  );
  const members = areAll ? [...stuck.keys()] : cyclesIn(stuck.map((each) => each?.holders));
  const sites = members.flatMap((thread) => stuck[thread] ?? []);
  return sites.length > 0 ? { kind: "deadlock", stuck: sites, source: sites[0].source } : undefined;
}

/** The threads that lie on a cycle, given the threads that each waits for. */
export function cyclesIn(holders: readonly (readonly number[] | undefined)[]): number[] {
  return [...holders.keys()].filter((thread) => {
    if (!holders[thread]?.length) return false;
    const reached = new Set(holders[thread]);
    for (const other of reached) for (const next of holders[other] ?? []) reached.add(next);
    return reached.has(thread);
  });
}

function stuckIn(tools: Tools, start: State, thread: number): Stuck | undefined {
  const { machine, forks, keys } = tools;
  const states = new Map([[keys.ofState(start), start]]);
  const waits: (Ending & { kind: "wait" })[] = [];
  let recurring: State | undefined;
  let getsOn = false;
  for (const state of states.values()) {
    forks.each(() => {
      transact(machine, state, thread, undefined);
      const { ending } = machine;
      if (ending?.kind === "block" && ending.isForbidden) return;
      if (ending?.kind === "wait" && !machine.hasWritten) {
        waits.push(ending);
      } else if (ending || machine.hasChanged || machine.thread.status !== "running") {
        getsOn = true;
      } else {
        const next = machine.save();
        const number = keys.ofState(next);
        if (states.has(number)) recurring = next;
        else states.set(number, next);
      }
    });
    if (getsOn || states.size > MOST_STATES) return undefined;
  }
  if (waits.length === 0) return recurring && spinFrom(tools, recurring, thread);
  const [{ what, object, source }] = waits;
  const holders = waits.flatMap(({ holder }) => (typeof holder === "number" ? holder - 1 : []));
  return { thread, source, waitsFor: { what, object }, holders: recurring ? [] : holders };
}

/** Goes on until a state comes back, and then looks at one more round. */
function spinFrom(
  { machine, forks, keys }: Tools,
  start: State,
  thread: number,
): Stuck | undefined {
  const rounds = new Map<number, number>();
  let outermost: { frame: Frame; header: number; latches: number[] } | undefined;
  let readsShared = false;
  for (let state = start; ; ) {
    const number = keys.ofState(state);
    const round = rounds.get(number) ?? 0;
    if (round === 2) break;
    rounds.set(number, round + 1);
    machine.looped = (header) => {
      const { frame } = machine;
      const { depth = Infinity } = outermost?.frame ?? {};
      const isOuter =
        frame.depth < depth || (frame.depth === depth && header < (outermost?.header ?? 0));
      if (round === 0) return;
      if (isOuter) outermost = { frame, header, latches: [] };
      if (outermost?.header !== header || outermost.frame.depth !== frame.depth) return;
      const latch = frame.code.blockAt(frame.position - 1);
      if (!outermost.latches.includes(latch)) outermost.latches.push(latch);
    };
    forks.first(() => transact(machine, state, thread, undefined));
    readsShared ||= round === 1 && machine.hasRead;
    state = machine.save();
  }
  machine.looped = undefined;
  if (!outermost || !readsShared) return undefined;
  const { code } = outermost.frame;
  if (!exitDependsOnMemory(code.routine, code.blockAt(outermost.header), outermost.latches))
    return undefined;
  return { thread, source: code.ops[outermost.header].instruction.source, holders: [] };
}

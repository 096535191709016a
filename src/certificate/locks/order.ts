/** The threads of a program, and the order that starting and joining puts on their accesses. */

import type { Source } from "../../ir/module.js";

/** Of a thread's own children, as sets of their `bit`s. Both may be too large. */
export interface Moment {
  readonly started: bigint;
  /** Started and not joined. */
  readonly running: bigint;
}

export interface Thread {
  readonly index: number;
  readonly bit: bigint;
  readonly parent: Thread | undefined;
  /** Where it is created. */
  readonly source: Source | undefined;
  /** It stands for any number of copies. */
  readonly isMany: boolean;
  /** The symbol for a copy's own number. Two copies that run together have different numbers. */
  readonly number: number;
  /** By the region that it was, the symbol for each object that is made for one copy alone. */
  readonly gifts: Map<number, number>;
  /** A number can come again, after all copies have been joined. */
  repeats: boolean;
  /** Of its parent, just before it is started. */
  birth: Moment;
}

export interface Event {
  readonly thread: Thread;
  readonly moment: Moment;
}

export const BEGINNING: Moment = { started: 0n, running: 0n };
export const ANY_MOMENT: Moment = { started: -1n, running: -1n };

/** It is `one` itself if that covers `other`. */
export function joinMoments(one: Moment, other: Moment): Moment {
  const [started, running] = [one.started | other.started, one.running | other.running];
  return started === one.started && running === one.running ? one : { started, running };
}

/** Whether two different threads, or copies, can be at these events at the same time. */
export function mayCoincide(one: Event, other: Event): boolean {
  const fork = forkOf(one.thread, other.thread);
  if (!fork) return true;
  const [first, second] = fork;
  return (
    (second !== undefined && isAlive(first?.birth ?? one.moment, second, other.thread)) ||
    (first !== undefined && isAlive(second?.birth ?? other.moment, first, one.thread))
  );
}

/**
 * Whether a read can see a write of another thread or copy that its own view does not account for.
 * The view has whatever the reader's ancestors wrote before it began.
 */
export function mayInterfere(write: Event, read: Event): boolean {
  const fork = forkOf(write.thread, read.thread);
  if (!fork) return true;
  const [writer, reader] = fork;
  return (
    (reader !== undefined && isAlive(writer?.birth ?? write.moment, reader, read.thread)) ||
    (writer !== undefined && ((reader?.birth ?? read.moment).started & writer.bit) !== 0n)
  );
}

/**
 * The children of the last common ancestor that lead to each thread; the ancestor itself has none.
 * If that ancestor has copies, nothing is ordered, and there is no fork.
 */
function forkOf(one: Thread, other: Thread): [Thread | undefined, Thread | undefined] | undefined {
  let [left, right] = [one, other];
  const fork: [Thread | undefined, Thread | undefined] = [undefined, undefined];
  // A child has a greater index than its parent.
  while (left !== right) {
    if (left.index > right.index) [fork[0], left] = [left, left.parent as Thread];
    else [fork[1], right] = [right, right.parent as Thread];
  }
  return left.isMany ? undefined : fork;
}

/** `thread` is `child` or a descendant, which can outlive it. */
function isAlive({ started, running }: Moment, child: Thread, thread: Thread): boolean {
  return ((thread === child ? running : started) & child.bit) !== 0n;
}

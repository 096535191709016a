/**
 * What each thread guarantees and the others rely on: its accesses to shared memory, the objects that
 * it publishes, and its work on locks. The tables only grow. A pass over all threads in which nothing
 * grows after it has been read has covered every run.
 */

import type { Checks } from "../../ir/checks.js";
import type { Code, Op } from "../../ir/code.js";
import type { Image } from "../../ir/image.js";
import type { Shape, Source } from "../../ir/module.js";
import type { Task } from "../../lp/budget.js";
import { located } from "../../lp/input-error.js";
import { entryOf } from "../../model/analyse/tables.js";
import type { Pattern } from "../../model/domain/patterns.js";
import { joinValues, NO_VALUE, type Value } from "../../model/domain/values.js";
import type { Contents } from "./contents.js";
import { type Datum, Symbols, WIDENING } from "./datum.js";
import type { Event, Moment, Thread } from "./order.js";
import type { LockWord, Plan } from "./plan.js";
import { type Region, Regions } from "./regions.js";
import type { Hold, Mode, Place, State } from "./state.js";

/**
 * A reason why no other thread is at the same bytes. There is one token for each whole number x, and
 * the thread has one of them. If the claim has a `window`, the access is within it, moved by x strides.
 * Otherwise x is the same for all accesses to one byte.
 */
export interface Claim {
  readonly token: string;
  /** The lock that is the token, or else the thread whose copies own it. */
  readonly by: Hold | Thread;
  readonly mode: Mode;
  readonly window?: Window | undefined;
}

/** If x is a known number, `at`, then the bytes are given as they are, and any stride will do. */
export type Window = { readonly low: number; readonly high: number } & (
  | { readonly stride: number }
  | { readonly at: number }
);

export interface Access extends Event {
  readonly bytes: Pattern;
  /** To `end` a local is no part of a race. */
  readonly use: "read" | "write" | "free" | "end";
  readonly isAtomic: boolean;
  /** It is part of a copy or a fill, which a race can tear. */
  readonly isBulk: boolean;
  readonly claims: readonly Claim[];
  readonly seen: number;
  readonly source: Source;
  moment: Moment;
  raised: number;
  /** What it writes, unless it takes or releases a lock. */
  readonly written: Growing;
}

/** A value that grows after being read is widened, in the first pass only after this many times, so that the passes end. */
const EXACT_GROWTHS = 3;

export class Growing {
  value = NO_VALUE;
  /** The last pass that has read it. */
  readIn = -1;
  growths = 0;
}

export class Shared {
  readonly accesses = new Map<string, Access>();
  readonly writes = new Set<Access>();
  /** What it held when it became reachable for other threads. */
  published: Contents | undefined;
  /** The threads that have read it in this pass. */
  readers = 0n;
}

export class Lock {
  /** What the threads write that keep to the protocol. */
  readonly values = new Growing();
  readonly holders = new Set<Thread>();
  /** Of a counter: the threads that add to it without having a reference. */
  readonly issuers = new Set<Thread>();
  /** The writes that may free it under a holder, unless no holder can be running. */
  readonly resets = new Map<Thread, Event & { readonly source: Source }>();
  /** Where a holder does not keep to the protocol. */
  breach: Source | undefined;
  /** Where it can be taken although no living thread holds it. */
  orphaned: Source | undefined;

  /** Of a tally: the threads that add to it, and whether it can exceed the number that have. */
  readonly adders = new Set<Thread>();
  isInflated = false;
  /** Of a flag: it can be taken or changed after it has been negative. */
  isReopened = false;
  /** Of a turn: the word that its tickets come from. */
  dispenser: string | undefined;

  constructor(
    readonly word: LockWord,
    readonly index: number,
  ) {}
}

export class Tables {
  readonly symbols = new Symbols();
  pass = 0;
  /** Something that this pass has relied on has grown since. */
  isStale = false;
  readonly regions: Regions;
  readonly threads: Thread[] = [];
  readonly threadsBySite = new Map<string, Thread>();
  /** By thread: the state in which it begins, in this pass. */
  readonly entries = new Map<Thread, State>();
  readonly results = new Map<Thread, Growing>();
  readonly anyResult = new Growing();
  readonly shared = new Map<Region, Shared>();
  readonly locks: readonly Lock[];
  /** By signal: the threads that write it, and one place where they do. */
  readonly signals: { writers: bigint; place?: Place }[];
  /** Whoever holds or is the key can wait for each of these locks and threads, at that statement. */
  readonly waits = new Map<string, Map<string, Source>>();
  /** What each of those names stands for. */
  readonly awaited = new Map<string, Place | Thread>();
  readonly assumptions = new Set<string>();
  /** Since the last pause, in instructions or in what takes as long. */
  work = 0;
  /** The first assertion found that may fail. */
  failure: string | undefined;
  /** The first reason found why there is no proof. */
  obstacle: string | undefined;

  constructor(
    readonly image: Image,
    readonly checks: Checks,
    readonly plan: Plan,
  ) {
    this.regions = new Regions(image);
    this.locks = plan.locks.map((word, index) => new Lock(word, index));
    this.signals = plan.signals.map(() => ({ writers: 0n }));
  }

  of(region: Region): Shared {
    return entryOf(this.shared, region, () => new Shared());
  }

  read(entry: Growing): Value {
    entry.readIn = this.pass;
    return entry.value;
  }

  grow(entry: Growing, value: Value, isRead = entry.readIn === this.pass): void {
    const joined = joinValues(entry.value, value);
    if (joined === entry.value) return;
    this.isStale ||= isRead;
    entry.value =
      isRead && (++entry.growths > EXACT_GROWTHS || this.pass > 1)
        ? WIDENING.values(entry.value, value)
        : joined;
  }

  resultOf(thread: Thread): Growing {
    return entryOf(this.results, thread, () => new Growing());
  }
}

/** Is told what the threads do, in order to choose a plan. No premise depends on it. */
export interface Watcher {
  stored(cursor: Cursor, place: Place, datum: Datum, isInSection: boolean): void;
  /** A loop that starts or joins threads has been unrolled this far. `Infinity` if it is summarised then. */
  unrolled(loop: string, rounds: number): void;
  /** Whether the other threads are worth going through with this plan. */
  isCurrent(): boolean;
  isWorthGoingOn(): Task<boolean>;
}

/** The instruction that is being analysed. */
export interface Cursor {
  readonly tables: Tables;
  readonly thread: Thread;
  readonly code: Code;
  readonly op: Op<never>;
  /** The calls that lead to its function. */
  readonly path: string;
  /** The statement of the user's program that it is part of. */
  readonly source: Source;
  /** The symbol that counts the rounds of the innermost summarised loop around it. */
  readonly round: number | undefined;
  /** What the user's code takes the result of the library call around it to point to. */
  readonly shape: Shape | undefined;
  readonly watcher: Watcher | undefined;
  /** Is told of work that makes it worth unrolling the loops around: a new address, or a thread. */
  advanced(address?: number): void;
}

export function obstruct({ tables, source }: Cursor, reason: string): void {
  tables.obstacle ??= located(source, reason);
}

/** A run that fails in this way ends there. */
export function assumeAway(
  { tables, source }: Pick<Cursor, "tables" | "source">,
  message: string,
): void {
  tables.assumptions.add(`no run ${message} (${source.file}:${source.line})`);
}

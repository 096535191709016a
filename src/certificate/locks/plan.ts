/**
 * What a proof by locks says: which words are locks and which are signals, which loops are not
 * unrolled, and the order of the locks. Every premise is tested, so a wrong plan only fails.
 */

import { mayOverlap, type Pattern } from "../../model/domain/patterns.js";
import {
  type Json,
  type JsonObject,
  readChoice,
  readIndex,
  readList,
  readObject,
  readString,
  readStrings,
  reject,
} from "../json.js";

/**
 * A `flag` is taken while it is positive, and a `permit` while it is not. `readers` counts them, or is
 * negative for a writer. `counters.ts` and `tickets.ts` describe the others.
 */
const LOCK_KINDS = ["flag", "permit", "readers", "counter", "ticket", "turn"] as const;

/** These count. They work only in a program without races, and order no waits. */
export const COUNTING_KINDS: readonly LockWord["kind"][] = ["counter", "ticket", "turn"];

/** Each signal can double the states at an instruction. */
export const MOST_SIGNALS = 4;

/** The same bytes in every object of one origin. */
export interface Word {
  /** The name of a global, or the calls that lead to an allocation. */
  readonly origin: string;
  readonly bytes: Pattern;
}

export interface LockWord extends Word {
  readonly kind: (typeof LOCK_KINDS)[number];
}

export interface Plan {
  readonly locks: readonly LockWord[];
  /** To read what another thread has written to one of these shows how far that thread has come. */
  readonly signals: readonly Word[];
  /** The loops that are summarised from their first round on. */
  readonly loops: readonly string[];
  /** A few states that differ in their terms are kept apart, as after a swap of two indices. */
  readonly splits: boolean;
}

export interface LockProof extends Plan {
  /** Of locks and threads. Whoever holds or is one of them waits only for later ones. */
  readonly order: readonly string[];
}

export function areOverlapping(one: Word, other: Word): boolean {
  return one.origin === other.origin && mayOverlap(one.bytes, other.bytes);
}

export function writeLockProof({ locks, signals, loops, splits, order }: LockProof): JsonObject {
  const word = ({ origin, bytes: { first, last, stride, size } }: Word): JsonObject => {
    return { origin, bytes: [first, last, stride, size] };
  };
  const kinds = locks.map((lock) => ({ ...word(lock), kind: lock.kind }));
  return {
    verdict: "holds",
    rule: "Locks",
    locks: kinds,
    signals: signals.map(word),
    loops,
    splits,
    order,
  };
}

export function readLockProof(proof: JsonObject): LockProof {
  readChoice(proof.verdict, ["holds"]);
  const locks = readList(proof.locks).map((entry) => {
    return { ...readWord(entry), kind: readChoice(readObject(entry).kind, LOCK_KINDS) };
  });
  if (locks.some((lock) => locks.some((other) => other !== lock && areOverlapping(lock, other)))) {
    reject("two locks overlap");
  }
  if (locks.some(({ bytes: { size } }) => size > 8)) reject("a lock is longer than a word");
  const signals = readList(proof.signals).map(readWord);
  if (signals.length > MOST_SIGNALS) reject(`there are more than ${MOST_SIGNALS} signals`);
  const [loops, order] = [readStrings(proof.loops), readStrings(proof.order)];
  return { locks, signals, loops, splits: proof.splits === true, order };
}

function readWord(json: Json): Word {
  const { origin, bytes } = readObject(json);
  const [first, last, stride, size] = readList(bytes, 4).map((each) => readIndex(each, 2 ** 48));
  const isProper =
    stride === 0 ? first === last : first < last && size <= stride && (last - first) % stride === 0;
  if (!isProper || size === 0) reject("malformed certificate: a word has no proper offsets");
  return { origin: readString(origin), bytes: { first, last, stride, size } };
}

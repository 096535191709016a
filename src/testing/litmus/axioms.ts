/** RC11's axioms, as relations on the events of one execution. They share no code with the interpreter. */

import {
  both,
  closure,
  isIrreflexive,
  optional,
  type Relation,
  relation,
  sequence,
  union,
} from "./relations.js";

export type Order = "relaxed" | "acquire" | "release" | "acq_rel" | "seq_cst";

export interface Event {
  readonly thread: number;
  readonly kind: "read" | "write" | "fence";
  /** Undefined for a fence. */
  readonly location: string | undefined;
  /** Undefined for a plain access. */
  readonly order: Order | undefined;
  /** It is the write of a read-modify-write, whose read is the event before it. */
  readonly updates?: boolean;
}

/**
 * By event: the place of a write in modification order, or that of the write that a read sees. The
 * initial write is no event, and has the place 0. A fence and a plain access have none.
 */
export type Ranks = readonly (number | undefined)[];

export type Judgement = "forbidden" | "racy" | "allowed";

/** The events are in program order. */
export function judgeOf(events: readonly Event[]): (ranks: Ranks) => Judgement {
  const pairs = (holds: (one: Event, other: Event, a: number, b: number) => boolean): Relation =>
    relation(events.length, (a, b) => holds(events[a], events[b], a, b));
  const only = (is: (event: Event) => boolean) => pairs((event, _, a, b) => a === b && is(event));
  const ordered = (...orders: Order[]) => only(({ order }) => orders.some((it) => it === order));
  const sb = pairs((one, other, a, b) => one.thread === other.thread && a < b);
  const isSame = (one: Event, other: Event) => !!one.location && one.location === other.location;
  const loc = pairs(isSame);
  const sbElsewhere = sb.map((row, from) => row & ~loc[from]);
  const rmw = pairs((_, other, a, b) => !!other.updates && b === a + 1);
  const fences = only(({ kind }) => kind === "fence");
  const writes = only(({ kind }) => kind === "write");
  const atomicWrites = only(({ kind, order }) => kind === "write" && order !== undefined);
  const sc = ordered("seq_cst");
  const scFences = both(sc, fences);
  const releasing = sequence(
    ordered("release", "acq_rel", "seq_cst"),
    optional(sequence(fences, sb)),
    sequence(writes, optional(both(sb, loc)), atomicWrites),
  );
  const acquiring = sequence(
    optional(sequence(sb, fences)),
    ordered("acquire", "acq_rel", "seq_cst"),
  );
  const conflicts = pairs(
    (one, other) =>
      isSame(one, other) &&
      one.thread !== other.thread &&
      (one.kind === "write" || other.kind === "write") &&
      !(one.order && other.order),
  );
  return (ranks) => {
    const ranked = (from: string, to: string, is: (a: number, b: number) => boolean): Relation =>
      pairs(
        (one, other, a, b) =>
          one.kind === from &&
          other.kind === to &&
          isSame(one, other) &&
          is(ranks[a] ?? Number.NaN, ranks[b] ?? Number.NaN),
      );
    const rf = ranked("write", "read", (a, b) => a === b);
    if (!isIrreflexive(closure(union(sb, rf)))) return "forbidden";
    const mo = ranked("write", "write", (a, b) => a < b);
    const rb = ranked("read", "write", (a, b) => a < b);
    const eco = closure(union(rf, mo, rb));
    const sw = sequence(releasing, optional(closure(sequence(rf, rmw))), rf, acquiring);
    const hb = closure(union(sb, sw));
    if (!isIrreflexive(sequence(hb, optional(eco)))) return "forbidden";
    if (both(rmw, sequence(rb, mo)).some((row) => row !== 0)) return "forbidden";
    const scb = union(sb, sequence(sbElsewhere, hb, sbElsewhere), both(hb, loc), mo, rb);
    const psc = union(
      sequence(union(sc, sequence(scFences, hb)), scb, union(sc, sequence(hb, scFences))),
      sequence(scFences, union(hb, sequence(hb, eco, hb)), scFences),
    );
    if (!isIrreflexive(closure(psc))) return "forbidden";
    const has = (it: Relation, a: number, b: number): boolean => (it[a] & (1 << b)) !== 0;
    const races = pairs((_, __, a, b) => has(conflicts, a, b) && !has(hb, a, b) && !has(hb, b, a));
    return races.some((row) => row !== 0) ? "racy" : "allowed";
  };
}

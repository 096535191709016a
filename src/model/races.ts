/**
 * Data races as reachability. Instead of making a plain access, a thread may stop for good and
 * record the access in one shared variable. It stays enabled, so a conflicting access by any other
 * thread then completes a race.
 */

import { equal } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import type { Failure } from "../program/program.js";
import { entryOf } from "./analyse/tables.js";
import { NATURAL } from "./domain/numbers.js";
import {
  connect,
  type Draft,
  declare,
  type Node,
  successorsFirst,
  type ThreadGraph,
  type Watch,
} from "./graph.js";
import { Emitter } from "./translate/emitter.js";

const PLAIN_READ = 1;
const PLAIN_WRITE = 2;
const ATOMIC_READ = 4;
const ATOMIC_WRITE = 8;

/** Replaces each `watch` node. */
export function instrumentRaces(graphs: readonly ThreadGraph[], drafts: Draft[]): void {
  const watches: [ThreadGraph, Node, Watch][] = [];
  /** The kinds of access that each thread makes to each place. */
  const accesses = new Map<object, Map<ThreadGraph, number>>();
  for (const thread of graphs) {
    for (const node of successorsFirst(thread.entry).reverse()) {
      const { operation } = node;
      if (operation.kind !== "watch") continue;
      const { place, writes, isAtomic } = operation;
      const kind = isAtomic
        ? writes
          ? ATOMIC_WRITE
          : ATOMIC_READ
        : writes
          ? PLAIN_WRITE
          : PLAIN_READ;
      const kinds = entryOf(accesses, place, () => new Map());
      kinds.set(thread, (kinds.get(thread) ?? 0) | kind);
      watches.push([thread, node, operation]);
    }
  }
  const pending = declare(drafts, "pending access", NATURAL);
  const numbers = new Map<object, number>();
  for (const [thread, node, watch] of watches) {
    let others = 0;
    for (const [other, kinds] of accesses.get(watch.place) ?? [])
      if (other !== thread || thread.replicated) others |= kinds;
    const conflicting = others & (watch.writes ? -1 : PLAIN_WRITE | ATOMIC_WRITE);
    node.operation = { kind: "skip" };
    if (conflicting === 0) continue;
    const emit = new Emitter(drafts, node.source);
    const [next] = node.next;
    emit.site = node.site;
    emit.resume([{ from: node, index: 0 }]);
    check(
      emit,
      pending,
      entryOf(numbers, watch.place, () => numbers.size),
      watch,
      conflicting,
    );
    connect(emit.flow?.edges ?? [], next);
  }
}

function check(
  emit: Emitter,
  pending: Variable,
  place: number,
  { name, writes, isAtomic, isExact }: Watch,
  conflicting: number,
): void {
  const code = (isWrite: boolean): Linear => Linear.constant(2 * place + (isWrite ? 2 : 1));
  const failure: Failure = { kind: "data-race", message: `${writes ? "writes" : "reads"} ${name}` };
  for (const theirs of [PLAIN_READ, PLAIN_WRITE]) {
    if ((conflicting & theirs) === 0) continue;
    emit.when(equal(emit.read(pending), code(theirs === PLAIN_WRITE)), () => {
      if (!isExact) emit.inexact(`the elements of ${name} are summarised`);
      emit.end({ kind: "fail", failure });
    });
  }
  if (isAtomic) return;
  emit.when(equal(emit.read(pending)), () => {
    const other = emit.either();
    emit.assign(pending, code(writes));
    emit.end({ kind: "stop", announces: failure });
    emit.swap(other);
  });
}

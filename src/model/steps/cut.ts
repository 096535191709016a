/**
 * Cuts a thread into steps. A step has at most one visible access or atomic region. Local work
 * joins the access before it, so that a location lies just in front of the next one.
 */

import { Linear, type Variable } from "../../lp/linear.js";
import { between } from "../domain/numbers.js";
import {
  isLocation,
  type Node,
  type Operation,
  reads,
  successorsFirst,
  type ThreadGraph,
  written,
} from "../graph.js";
import type { Sharing } from "./sharing.js";

/** What a node or a region does, and what a step may have done so far. */
const ACCESSES = 1;
const WRITES = 2;
const CHOOSES = 4;
/** It can end in a way that undoes the step, or that no run goes past. */
const DISCARDS = 8;
const BLOCKS = 16;
/** A region that can block. */
const WAITS = 32;
/** It can share a step with the access before it. */
const JOINS = 64;

const KIND_EFFECTS: Partial<Record<Operation["kind"], number>> = {
  input: CHOOSES,
  either: CHOOSES,
  approximate: CHOOSES | DISCARDS,
  block: DISCARDS | BLOCKS,
  halt: DISCARDS,
  undefined: DISCARDS,
  unmodelled: DISCARDS,
};

interface CutOptions {
  /**
   * It matters when a thread is enabled. So a choice is made for good before a wait, and a loop in
   * an atomic region holds the others up even if it touches nothing that they see.
   */
  readonly forTermination: boolean;
  readonly fair: boolean;
  /** The variable that is 1 while a thread is in the middle of an atomic region. */
  readonly insideAtomic: () => Variable;
}

export function cut(thread: ThreadGraph, sharing: Sharing, options: CutOptions): void {
  const order = successorsFirst(thread.entry).reverse();
  const effects = new Map(order.map((node) => [node, effectOf(node, thread, sharing)]));
  const { inside, exclusive } = gatherRegions(order, effects, options);
  const done = new Map<Node, number>();
  const locations = new Map<Node, Node>();
  for (const node of order) {
    const after = isLocation(node) ? 0 : (done.get(node) ?? 0) | (effects.get(node) ?? 0);
    for (const [index, next] of node.next.entries()) {
      if (!inside.has(next) && mustCut(after, effects.get(next) ?? 0, options)) {
        const location = locations.get(next) ?? {
          ...next,
          operation: { kind: "location" },
          next: [next],
        };
        locations.set(next, location);
        node.next[index] = location;
      } else {
        done.set(next, (done.get(next) ?? 0) | after);
      }
    }
  }
  if (options.fair) refuseLateWaits(exclusive);
  settleMarkers(order, exclusive, options);
}

function mustCut(done: number, next: number, { forTermination }: CutOptions): boolean {
  if (next & DISCARDS && done & WRITES) return true;
  if (forTermination && next & WAITS && done & (ACCESSES | CHOOSES)) return true;
  return (done & next & ACCESSES) !== 0 && (next & JOINS) === 0;
}

function effectOf({ operation, mode }: Node, thread: ThreadGraph, sharing: Sharing): number {
  if (mode === "alone" || mode === "last" || mode === "quiet") return 0;
  if (mode === "release") return ACCESSES | WRITES | JOINS;
  const target = written(operation);
  const writes = target !== undefined && sharing.isVisibleWrite(target, thread);
  const accesses =
    writes || reads(operation).some((variable) => sharing.isVisibleRead(variable, thread));
  return (accesses ? ACCESSES : 0) | (writes ? WRITES : 0) | (KIND_EFFECTS[operation.kind] ?? 0);
}

/**
 * Gives the effects of each atomic region to both its ends, since a loop inside it starts a new
 * step. Returns the nodes inside regions, and those inside regions that are visible and have a loop.
 */
function gatherRegions(
  order: readonly Node[],
  effects: Map<Node, number>,
  { forTermination }: CutOptions,
): { inside: Set<Node>; exclusive: Set<Node> } {
  const inside = new Set<Node>();
  const exclusive = new Set<Node>();
  const unseen = new Map<Node, Node[]>();
  for (const begin of order) {
    if (begin.operation.kind !== "begin") continue;
    const nodes = new Set(begin.next);
    const ends = [begin];
    let total = 0;
    let loops = false;
    for (const node of nodes) {
      inside.add(node);
      total |= (effects.get(node) ?? 0) & ~JOINS;
      loops ||= isLocation(node);
      if (node.operation.kind === "end") ends.push(node);
      else for (const next of node.next) nodes.add(next);
    }
    if (loops && forTermination && begin.mode === "plain") total |= ACCESSES;
    if (total & BLOCKS) total |= WAITS;
    for (const node of ends) effects.set(node, (effects.get(node) ?? 0) | total);
    if (loops && total & ACCESSES) for (const node of nodes) exclusive.add(node);
    else if (loops) unseen.set(begin, [...nodes].filter(isLocation));
  }
  // A region that shares a loop with a visible one holds the others up as well.
  for (const [begin, heads] of unseen) {
    if (heads.some((head) => exclusive.has(head))) {
      effects.set(begin, (effects.get(begin) ?? 0) | ACCESSES);
    }
  }
  return { inside, exclusive };
}

/** A thread that waits half-way through a region would count as enabled at the region's start. */
function refuseLateWaits(exclusive: ReadonlySet<Node>): void {
  const late = new Set([...exclusive].filter(isLocation));
  for (const node of late) {
    if (node.operation.kind === "block") {
      const reason = "a thread waits after a loop inside an atomic block";
      node.operation = { kind: "unmodelled", reason, bounded: false };
    }
    for (const next of node.next) if (exclusive.has(next)) late.add(next);
  }
}

/** Regions are now steps. One with a loop is several, between which no other thread may run. */
function settleMarkers(
  order: readonly Node[],
  exclusive: ReadonlySet<Node>,
  { insideAtomic, fair }: CutOptions,
): void {
  const mark = (value: number): Operation => ({
    kind: "assign",
    target: insideAtomic(),
    value: Linear.constant(value),
  });
  // The others were disabled meanwhile, so a run that never schedules them would look fair.
  const leaveInexactly = (): Operation => ({
    kind: "approximate",
    target: insideAtomic(),
    range: between(0, 0),
    reason: "fairness is not modelled across a loop inside an atomic block",
    pinned: true,
  });
  const leave = (): Operation => (fair ? leaveInexactly() : mark(0));
  for (const node of order) {
    const { kind } = node.operation;
    if (kind === "begin") node.operation = { kind: "skip" };
    if (kind === "end") node.operation = exclusive.has(node) ? leave() : { kind: "skip" };
    if (kind === "location" && exclusive.has(node)) node.operation = { kind, exclusive: true };
    for (const [index, next] of node.next.entries()) {
      if (isLocation(next) && exclusive.has(next)) {
        node.next[index] = { ...node, operation: mark(1), next: [next] };
      }
    }
  }
}

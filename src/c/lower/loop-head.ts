/** A point that control can come back to. What holds there is found by widening. */

import type { Variable } from "../../lp/linear.js";
import { type Emitter, type Flow, UNBALANCED } from "./emitter.js";
import { connect, type Node } from "./graph.js";
import { type Abstract, join, meet, subsumes, widen } from "./values.js";
import type { Site } from "./world.js";

interface Facts {
  /** The values that come round, where they go beyond those on entry. */
  readonly carried: Map<Variable, Abstract>;
  /** The loop can create the first thread. */
  concurrent: boolean;
  /** Stands in for the entry of a loop that is entered only by a jump into its body. */
  sideEntry?: Flow;
}

export class LoopHead {
  private readonly emit: Emitter;
  private readonly facts: Facts;
  private readonly entered: boolean;
  private readonly head: { node: Node; flow: Flow } | undefined;

  /** Puts the head at the present point. */
  constructor(emit: Emitter, site: Site) {
    const { world } = emit;
    this.emit = emit;
    this.facts = world.at<Facts>(site, () => ({ carried: new Map(), concurrent: false }));
    this.entered = emit.flow !== undefined;
    const entry = emit.flow ?? this.facts.sideEntry;
    if (!entry) return;
    let { store } = entry;
    for (const [variable, carried] of this.facts.carried) {
      const value = this.valueIn(entry, variable);
      store = store.set(
        variable,
        world.slots[variable].clip(value ? join(value, carried) : carried),
      );
    }
    const flow = { ...entry, store, alone: entry.alone && !this.facts.concurrent };
    this.head = { node: emit.append(flow, { kind: "skip" }), flow };
  }

  /**
   * Sends the present flow back to the head. Returns whether what was assumed there covers it. If
   * not, the facts have grown, and everything from the head on must be emitted again.
   */
  close(): boolean {
    const { emit, facts, head } = this;
    if (head && emit.flow && head.flow.atomic !== emit.flow.atomic) emit.unmodelled(UNBALANCED);
    const back = emit.swap(undefined);
    if (!back) return true;
    if (!head) {
      facts.sideEntry = { ...back, edges: [] };
      return false;
    }
    head.node.operation = { kind: "location" };
    connect(back.edges, head.node);
    let isCovered = !head.flow.alone || back.alone;
    if (!isCovered) facts.concurrent = true;
    for (const variable of head.flow.store.differences(back.store)) {
      const assumed = this.valueIn(head.flow, variable);
      const found = this.valueIn(back, variable);
      if (!found) continue;
      // The head's bounds may have been rounded to their stride, so these must be as well.
      const rounded = meet({ ...found, min: undefined, max: undefined }, found) ?? found;
      if (assumed ? subsumes(assumed, rounded) : this.isRewritten(variable)) continue;
      const old = facts.carried.get(variable);
      const widened = assumed ? widen(assumed, found) : found;
      facts.carried.set(variable, old ? join(old, widened) : widened);
      isCovered = false;
    }
    return isCovered;
  }

  /**
   * A variable that is first written inside the loop is written again before its next use, unless
   * another thread gave it its first value. After a side entry that holds only of temporaries, of
   * which each attempt makes new ones.
   */
  private isRewritten(variable: Variable): boolean {
    const slot = this.emit.world.slots[variable];
    return slot.traits.temporary || (this.entered && !slot.hasOtherWriter(this.emit.actor));
  }

  private valueIn({ store }: Flow, variable: Variable): Abstract | undefined {
    const { traits, initial } = this.emit.world.slots[variable];
    return store.get(variable) ?? (traits.scoped ? undefined : initial);
  }
}

/** A point that control can come back to. What holds there is found by widening, pass by pass. */

import type { Variable } from "../../lp/linear.js";
import { type Emitter, type Flow, UNBALANCED } from "./emitter.js";
import { connect, type Node } from "./graph.js";
import { type Abstract, join, subsumes, widen } from "./values.js";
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

  /** Sends the present flow back to the head. */
  close(): void {
    const { emit, facts, head } = this;
    const back = emit.flow;
    if (!back) return;
    if (head && head.flow.atomic !== back.atomic) {
      emit.unmodelled(UNBALANCED);
      return;
    }
    emit.flow = undefined;
    if (!head) {
      facts.sideEntry = { ...back, edges: [] };
      emit.world.changed = true;
      return;
    }
    head.node.operation = { kind: "location" };
    connect(back.edges, head.node);
    if (head.flow.alone && !back.alone) {
      facts.concurrent = true;
      emit.world.changed = true;
    }
    for (const variable of head.flow.store.differences(back.store)) {
      this.carry(variable, this.valueIn(head.flow, variable), this.valueIn(back, variable));
    }
  }

  private carry(
    variable: Variable,
    assumed: Abstract | undefined,
    found: Abstract | undefined,
  ): void {
    // A variable that is first written inside the loop is written again before its next use.
    if (!found || (assumed ? subsumes(assumed, found) : this.entered)) return;
    const old = this.facts.carried.get(variable);
    const widened = assumed ? widen(assumed, found) : found;
    this.facts.carried.set(variable, old ? join(old, widened) : widened);
    this.emit.world.changed = true;
  }

  private valueIn({ store }: Flow, variable: Variable): Abstract | undefined {
    const { traits, initial } = this.emit.world.slots[variable];
    return store.get(variable) ?? (traits.scoped ? undefined : initial);
  }
}

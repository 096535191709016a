/**
 * Builds one thread's graph and interprets it abstractly at the same time, so that constants fold
 * and dead branches are never built.
 *
 * The analysis is thread-modular: a read gives what the thread itself last wrote, or anything that
 * another thread may write. It rests on facts from earlier passes. Whenever what is emitted goes
 * beyond such a fact, the fact grows and `world.changed` is set. A pass that sets nothing has
 * checked that all facts are inductive, and only its graph is used.
 */

import { type Constraint, tighten } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Operator, Range, Source } from "../../program/program.js";
import { connect, type Edge, type Ending, type Mode, type Node, type Operation } from "./graph.js";
import { boundsIn, refine } from "./refine.js";
import type { Actor, Slot, Store } from "./slots.js";
import {
  type Abstract,
  anyIn,
  BIT,
  constantOf,
  encloses,
  exactly,
  join,
  meet,
  type Referent,
  type Value,
  ZERO,
} from "./values.js";
import type { World } from "./world.js";

/** The paths that reach a point. Where none does, there is no flow and nothing is emitted. */
export interface Flow {
  readonly edges: readonly Edge[];
  readonly store: Store;
  /** No thread has been created yet. */
  readonly alone: boolean;
  /** How many atomic regions are open. */
  readonly atomic: number;
}

export const UNBALANCED = "an atomic block is open on some paths to this point but not on others";

export class Emitter {
  readonly world: World;
  readonly actor: Actor;
  readonly entry: Node;
  flow: Flow | undefined;
  /** The statement that new nodes belong to. */
  source: Source;
  private mode: Mode = "plain";

  constructor(world: World, actor: Actor, source: Source, store: Store, alone: boolean) {
    this.world = world;
    this.actor = actor;
    this.source = source;
    this.entry = { operation: { kind: "location" }, source, mode: "plain", next: [] };
    this.flow = { edges: [{ from: this.entry, index: 0 }], store, alone, atomic: 0 };
  }

  /** Adds a node after the flow, which then continues from the node's first edge. */
  append(flow: Flow, operation: Operation, store: Store = flow.store): Node {
    this.world.budget.check();
    this.world.size++;
    const mode = flow.alone ? "alone" : this.mode;
    const node: Node = { operation, source: this.source, mode, next: [] };
    connect(flow.edges, node);
    const { alone, atomic } = flow;
    this.flow = { edges: [{ from: node, index: 0 }], store, alone, atomic };
    return node;
  }

  // Values

  bounds({ term, targets }: Value): Abstract {
    if (!this.flow) return exactly(Rational.ZERO);
    return boundsIn(this.flow.store, this.world.slots, term, targets);
  }

  constant(value: Value): Rational | undefined {
    return value.term.isConstant() ? value.term.constant : constantOf(this.bounds(value));
  }

  temporary(name: string, like?: Slot): Slot {
    return this.world.temporary(`${name}@${this.source.line}`, like);
  }

  /**
   * The variable's value now. If another thread can change it, that is a copy. Otherwise it is the
   * variable itself, and whoever holds it across a write must `keep` it first.
   */
  read(slot: Slot): Value {
    if (!this.flow) return ZERO;
    const { opaque, scoped, temporary } = slot.traits;
    const term = Linear.variable(slot.id);
    if (opaque) return this.copy(slot.name, term, anyIn(slot.range), slot);
    const own = this.flow.store.get(slot.id) ?? (scoped ? undefined : slot.initial);
    const others = this.flow.alone || temporary ? undefined : slot.interference(this.actor);
    const known = own && others ? join(own, others) : (own ?? others ?? anyIn(slot.range));
    if (others || constantOf(known)) return this.copy(slot.name, term, known, slot);
    return { term, targets: known.targets };
  }

  /** Whether a flag, which starts as 0, can be 1 here. Nothing is emitted, so it is not kept for this. */
  maybeSet(flag: Slot): boolean {
    if (!this.flow) return false;
    const others = this.flow.alone ? undefined : flag.interference(this.actor);
    return this.flow.store.maybeSet(flag) || (others !== undefined && !others.max?.isZero());
  }

  /** The same value in a form that later writes do not change, and that is known to be in range. */
  keep(value: Value, range: Range = {}, name = "value"): Value {
    if (value.term.isConstant()) return value;
    const bounds = this.bounds(value);
    return this.copy(name, value.term, meet(bounds, range) ?? bounds);
  }

  private copy(name: string, term: Linear, known: Abstract, like?: Slot): Value {
    const constant = constantOf(known);
    if (constant) return { term: Linear.constant(constant), targets: known.targets };
    const slot = this.temporary(name, like);
    this.write(slot, { kind: "assign", target: slot.id, value: term }, known);
    return { term: Linear.variable(slot.id), targets: known.targets };
  }

  // Actions

  private write(slot: Slot, operation: Operation, value: Abstract): void {
    const { flow } = this;
    if (!flow) return;
    const known = slot.clip(value);
    const { opaque, temporary } = slot.traits;
    this.append(flow, operation, opaque ? flow.store : flow.store.set(slot.id, known));
    if (flow.alone || opaque || temporary) return;
    if (slot.recordWrite(this.actor, known)) this.world.changed = true;
  }

  assign(slot: Slot, value: Value): void {
    const known = this.bounds(value);
    const constant = constantOf(known);
    const term = constant ? Linear.constant(constant) : value.term;
    this.write(slot, { kind: "assign", target: slot.id, value: term }, known);
  }

  input(range: Range, slot: Slot = this.temporary("input")): Value {
    this.write(slot, { kind: "input", target: slot.id, range }, anyIn(range));
    return { term: Linear.variable(slot.id), targets: [] };
  }

  /** Some value of which no more is known than this. */
  approximate(known: Abstract, reason: string, pinned = false): Value {
    const slot = this.temporary("unknown");
    const range = { min: known.min, max: known.max };
    this.write(slot, { kind: "approximate", target: slot.id, range, reason, pinned }, known);
    return this.read(slot);
  }

  /** The real program may be unable to get here, so no run through here counts. */
  inexact(reason: string): void {
    this.approximate(anyIn(BIT), reason, true);
  }

  /** The caller vouches that the result lies in `range`. */
  compute(
    operator: Operator,
    left: Linear,
    right: Linear,
    range: Range,
    targets: readonly Referent[] = [],
  ): Value {
    const slot = this.temporary(operator === "multiply" ? "product" : operator);
    this.write(
      slot,
      { kind: "compute", target: slot.id, operator, left, right },
      anyIn(range, targets),
    );
    return this.read(slot);
  }

  /** Only runs in which the term is in range go on. For `about`, see `Operation`. */
  within(value: Linear, range: Range, about?: readonly Variable[]): void {
    if (this.flow && !encloses(range, {})) {
      this.append(this.flow, { kind: "within", value, range, about });
    }
  }

  // Control

  /** Goes on where the condition holds, and returns the flow where it does not. */
  branch(test: Constraint): Flow | undefined {
    const { flow } = this;
    if (!flow) return undefined;
    const condition = tighten(test);
    const yes = refine(flow.store, this.world.slots, condition, true);
    const no = refine(flow.store, this.world.slots, condition, false);
    if (!yes) return this.swap(undefined);
    if (!no) return undefined;
    const from = this.append(flow, { kind: "branch", condition }, yes);
    return { ...flow, edges: [{ from, index: 1 }], store: no };
  }

  /** Goes on one way of a free choice, and returns the other. */
  either(): Flow | undefined {
    const { flow } = this;
    return flow && { ...flow, edges: [{ from: this.append(flow, { kind: "either" }), index: 1 }] };
  }

  /** Goes on with another flow, and returns the present one. */
  swap(flow: Flow | undefined): Flow | undefined {
    const present = this.flow;
    this.flow = flow;
    return present;
  }

  /** Emits the two arms after a fork that has returned `other`, and joins them. */
  arms(other: Flow | undefined, yes: () => void, no?: () => void): void {
    if (this.flow) yes();
    const done = this.swap(other);
    if (this.flow) no?.();
    this.merge(done);
  }

  when(condition: Constraint, yes: () => void, no?: () => void): void {
    this.arms(this.branch(condition), yes, no);
  }

  unless(condition: Constraint, otherwise: () => void): void {
    this.when(condition, () => {}, otherwise);
  }

  merge(other: Flow | undefined): void {
    this.flow = this.joined(this.flow, other);
  }

  /** Ends the present flow here, and returns it joined with others that go to the same place. */
  divert(others: Flow | undefined): Flow | undefined {
    return this.joined(others, this.swap(undefined));
  }

  joined(left: Flow | undefined, right: Flow | undefined): Flow | undefined {
    if (!left || !right) return left ?? right;
    if (left.atomic !== right.atomic) {
      const present = this.swap(left.atomic > right.atomic ? left : right);
      this.unmodelled(UNBALANCED);
      this.swap(present);
      return left.atomic > right.atomic ? right : left;
    }
    return {
      edges: [...left.edges, ...right.edges],
      store: left.store.join(right.store, this.world.slots),
      alone: left.alone && right.alone,
      atomic: left.atomic,
    };
  }

  end(ending: Ending): void {
    if (this.flow) this.append(this.flow, ending);
    this.flow = undefined;
  }

  // These two return a value for callers that owe one. No flow is left to use it.

  /** The reason completes the sentence "no run …". */
  undefined(reason: string): Value {
    this.end({ kind: "undefined", reason });
    return ZERO;
  }

  unmodelled(reason: string, bounded = false): Value {
    if (bounded && this.flow && this.world.options.model.kind === "summary") {
      this.world.summarised = true;
    }
    this.end({ kind: "unmodelled", reason, bounded });
    return ZERO;
  }

  // Interleaving

  beginAtomic(): void {
    if (this.flow?.atomic === 0) this.append(this.flow, { kind: "begin" });
    if (this.flow) this.flow = { ...this.flow, atomic: this.flow.atomic + 1 };
  }

  endAtomic(): void {
    if (this.flow?.atomic === 0) this.unmodelled("an atomic block ends that has not begun");
    if (this.flow?.atomic === 1) this.append(this.flow, { kind: "end" });
    if (this.flow) this.flow = { ...this.flow, atomic: this.flow.atomic - 1 };
  }

  atomically<Result>(body: () => Result): Result {
    this.beginAtomic();
    const result = body();
    this.endAtomic();
    return result;
  }

  inMode<Result>(mode: Mode, body: () => Result): Result {
    const outer = this.mode;
    this.mode = mode;
    const result = body();
    this.mode = outer;
    return result;
  }
}

/**
 * Builds the nodes for one site at a time. It keeps bounds on the site's operands and temporaries,
 * so that constants fold and dead branches are never built. A term that it hands out mentions only
 * variables of the thread's own, which nothing changes before the site's end.
 */

import type { FailureKind } from "../../ir/module.js";
import { type Constraint, tighten } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";
import type { Operator, Range, Source } from "../../program/program.js";
import {
  anyIn,
  BIT,
  constantOf,
  encloses,
  exactly,
  join,
  meet,
  type Numbers,
} from "../domain/numbers.js";
import { Store } from "../domain/store.js";
import {
  connect,
  type Draft,
  declare,
  type Edge,
  type Ending,
  type Meaning,
  type Mode,
  type Node,
  type Operation,
} from "../graph.js";
import { type Bounds, boundsIn, refine } from "./refine.js";

/** The paths that reach a point. Where none does, there is no flow and nothing is emitted. */
export interface Flow {
  readonly edges: readonly Edge[];
  readonly bounds: Bounds;
}

const NO_BOUNDS: Bounds = new Store();
const TEMPORARY = { isPerCopy: true, isTransient: true };

export class Emitter {
  readonly drafts: Draft[];
  flow: Flow | undefined;
  /** The statement and the site that new nodes belong to. */
  source: Source;
  site = 0;
  mode: Mode = "plain";
  /** An atomic region is open. */
  isAtomic = false;
  /** Something has been approximated since this was last cleared. */
  isVague = false;

  /** What is emitted is only tried out (see `spinning.ts`), so a path that would end is dropped. */
  isTrial = false;
  private readonly forbidden: readonly FailureKind[];

  constructor(drafts: Draft[], source: Source, forbidden: readonly FailureKind[] = []) {
    this.forbidden = forbidden;
    this.drafts = drafts;
    this.source = source;
  }

  /** Goes on from these edges, and knows nothing yet. */
  resume(edges: readonly Edge[]): void {
    this.flow = { edges, bounds: NO_BOUNDS };
  }

  /** Adds a node after the flow, which then continues from the node's first edge. */
  append(operation: Operation): Node {
    const { flow, source, site, mode } = this;
    const node: Node = { operation, source, site, mode, next: [] };
    if (flow) {
      connect(flow.edges, node);
      this.flow = { edges: [{ from: node, index: 0 }], bounds: flow.bounds };
    }
    return node;
  }

  // Values

  bounds(term: Linear): Numbers {
    return this.flow ? boundsIn(this.flow.bounds, term) : exactly(0);
  }

  constant(term: Linear): Rational | undefined {
    return term.isConstant() ? term.constant : constantOf(this.bounds(term));
  }

  /** A variable that no other thread touches, and that is known to be one of these numbers. */
  own(variable: Variable, known: Numbers): Linear {
    const constant = constantOf(known);
    if (constant) return Linear.constant(constant);
    if (this.flow)
      this.flow = { edges: this.flow.edges, bounds: this.flow.bounds.set(variable, known) };
    return Linear.variable(variable);
  }

  temporary(name: string, range: Range = {}): Variable {
    return declare(this.drafts, `${name}@${this.source.line}`, range, TEMPORARY);
  }

  /** A copy of what a variable holds now. */
  read(variable: Variable, known: Numbers = anyIn(this.drafts[variable].range)): Linear {
    const { name, range } = this.drafts[variable];
    return this.copy(name, Linear.variable(variable), known, range);
  }

  /** The same value, which is known to be in range. */
  keep(term: Linear, range: Range = {}, name = "value"): Linear {
    if (term.isConstant()) return term;
    const bounds = this.bounds(term);
    return this.copy(name, term, meet(bounds, range) ?? bounds, {});
  }

  private copy(name: string, value: Linear, known: Numbers, range: Range): Linear {
    const constant = constantOf(known);
    if (constant) return Linear.constant(constant);
    const target = this.temporary(name, range);
    this.append({ kind: "assign", target, value });
    return this.own(target, known);
  }

  // Actions

  assign(target: Variable, term: Linear): void {
    const constant = this.constant(term);
    this.append({ kind: "assign", target, value: constant ? Linear.constant(constant) : term });
  }

  input(range: Range): Linear {
    const target = this.temporary("input");
    this.append({ kind: "input", target, range, meaning: { kind: "value" } });
    return this.own(target, anyIn(range));
  }

  /** Some value of which no more is known than this. */
  approximate({ min, max }: Range, reason: string, pinned = false): Linear {
    const range = { min, max };
    if (min && max?.equals(min)) return Linear.constant(min);
    const target = this.temporary("unknown");
    this.append({ kind: "approximate", target, range, reason, pinned });
    this.isVague = true;
    return this.own(target, anyIn(range));
  }

  /** The real program may be unable to get here, so no run through here counts. */
  inexact(reason: string): void {
    this.approximate(BIT, reason, true);
  }

  /** The caller vouches that the result lies in `range`. */
  compute(operator: Operator, left: Linear, right: Linear, range: Range): Linear {
    const known = anyIn(range);
    const constant = constantOf(known);
    if (constant) return Linear.constant(constant);
    const target = this.temporary(operator === "multiply" ? "product" : operator);
    this.append({ kind: "compute", target, operator, left, right });
    return this.own(target, known);
  }

  /** Only runs in which the term is in range go on. For `about`, see `Operation`. */
  within(value: Linear, range: Range, about?: readonly Variable[]): void {
    if (!encloses(range, {})) this.append({ kind: "within", value, range, about });
  }

  // Control

  /** Goes on where the condition holds, and returns the flow where it does not. */
  branch(test: Constraint): Flow | undefined {
    const { flow } = this;
    if (!flow) return undefined;
    const condition = tighten(test);
    const yes = refine(flow.bounds, condition, true);
    const no = refine(flow.bounds, condition, false);
    if (!yes) return this.swap(undefined);
    if (!no) return undefined;
    const from = this.append({ kind: "branch", condition });
    this.flow = { edges: [{ from, index: 0 }], bounds: yes };
    return { edges: [{ from, index: 1 }], bounds: no };
  }

  /** Goes on where all the conditions hold, and returns the flow where one does not. */
  all(...tests: Constraint[]): Flow | undefined {
    return tests.reduce<Flow | undefined>(
      (other, test) => joined(other, this.branch(test)),
      undefined,
    );
  }

  /** Goes on one way of a free choice, and returns the other. */
  either(meaning?: Meaning): Flow | undefined {
    const { flow } = this;
    return (
      flow && { ...flow, edges: [{ from: this.append({ kind: "either", meaning }), index: 1 }] }
    );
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

  /** The value of whichever arm is taken after a fork that has returned `other`. */
  select(other: Flow | undefined, yes: () => Linear, no: () => Linear): Linear {
    if (!other) return this.flow ? yes() : Linear.ZERO;
    if (!this.flow) {
      this.flow = other;
      return no();
    }
    const result = this.temporary("value");
    let known: Numbers | undefined;
    const arm = (make: () => Linear) => (): void => {
      const value = make();
      if (this.flow) known = known ? join(known, this.bounds(value)) : this.bounds(value);
      this.assign(result, value);
    };
    this.arms(other, arm(yes), arm(no));
    return known ? this.own(result, known) : Linear.ZERO;
  }

  when(condition: Constraint, yes: () => void, no?: () => void): void {
    this.arms(this.branch(condition), yes, no);
  }

  unless(condition: Constraint, otherwise: () => void): void {
    this.when(condition, () => {}, otherwise);
  }

  merge(other: Flow | undefined): void {
    this.flow = joined(this.flow, other);
  }

  /** It returns a value for callers that owe one. No flow is left to use it. */
  end(ending: Ending): Linear {
    this.append(this.isTrial ? { kind: "block" } : ending);
    this.flow = undefined;
    return Linear.ZERO;
  }

  forbids(kind: FailureKind): boolean {
    return this.forbidden.includes(kind);
  }

  /** Undefined behaviour, which fails or is assumed away. The reason completes "no run …". */
  fail(kind: Exclude<FailureKind, "assertion">, reason: string): Linear {
    if (!this.forbids(kind)) return this.end({ kind: "undefined", reason });
    return this.end({ kind: "fail", failure: { kind, message: `a run ${reason}` } });
  }

  unmodelled(reason: string, bounded = false): Linear {
    return this.end({ kind: "unmodelled", reason, bounded });
  }

  // Interleaving

  atomically<Result>(body: () => Result): Result {
    if (this.isAtomic) return body();
    this.append({ kind: "begin" });
    this.isAtomic = true;
    const result = body();
    this.isAtomic = false;
    this.append({ kind: "end" });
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

export function joined(left: Flow | undefined, right: Flow | undefined): Flow | undefined {
  if (!left || !right) return left ?? right;
  const bounds = left.bounds.merge(right.bounds, (one, other) => one && other && join(one, other));
  return { edges: [...left.edges, ...right.edges], bounds };
}

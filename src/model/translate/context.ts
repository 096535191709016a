/** What the translation of one site can see. */

import { areNearNull, FOREIGN } from "../../ir/foreign.js";
import type { FailureKind, Scalar } from "../../ir/module.js";
import { atLeast, atMost, equal, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { ambiguities, type Facts, type SiteFacts } from "../analyse/facts.js";
import type { Waits } from "../cycles.js";
import { BIT, power } from "../domain/numbers.js";
import { wrapRange } from "../domain/types.js";
import { hull, isDerived, type Value } from "../domain/values.js";
import type { Layout } from "../layout.js";
import type { ModelOptions } from "../options.js";
import type { Site } from "../unfold/unfolded.js";
import { wrap } from "./arithmetic.js";
import { type Emitter, type Flow, joined } from "./emitter.js";
import type { Variables } from "./variables.js";

export interface Context {
  readonly facts: Facts;
  readonly layout: Layout;
  readonly options: ModelOptions;
  readonly variables: Variables;
  readonly assumptions: Set<string>;
  /** The threads that can be parked. */
  readonly sleepers: readonly number[];
  readonly waits: Waits;
  /** The objects in which a change is one that other threads could see. */
  readonly shared: ReadonlySet<number>;
  readonly emit: Emitter;
  readonly thread: number;
  readonly site: Site;
  readonly known: SiteFacts;
  /** One for each operand of the site. */
  readonly terms: readonly Linear[];
  readonly section: Section;
}

/** What the open atomic section may have done so far. */
export interface Section {
  /** A write, which cannot be left undone in a thread that is stuck. */
  readonly hasActed: boolean;
  readonly isVague: boolean;
}

/** The model cannot tell whether a run fails here. A proof must not assume what it is to show. */
export function suspect(
  { emit, assumptions }: Pick<Context, "emit" | "assumptions">,
  kind: Exclude<FailureKind, "assertion">,
  assumption: string,
): void {
  if (!emit.forbids(kind)) assumptions.add(assumption);
  else {
    emit.arms(emit.either(), () => {
      emit.inexact(`it is not known whether ${assumption}`);
      emit.end({ kind: "fail", failure: { kind, message: `it may be false that ${assumption}` } });
    });
  }
}

/**
 * Ends a run whose pointer is at nothing that it could be used for. One that can also be derived from
 * an object is taken to be invalid: the analysis adds "never written" to many that are not.
 */
export function stray(
  { emit, facts }: Pick<Context, "emit" | "facts">,
  pointer: Value,
  reason: string,
): Linear {
  const { min, max } = hull(pointer);
  const isForeign =
    pointer.length > 0 &&
    !isDerived(pointer) &&
    !areNearNull(min?.numerator, max?.numerator, facts.unfolded.module.pointerSize);
  return isForeign && !emit.forbids("memory")
    ? emit.unmodelled(FOREIGN)
    : emit.fail("memory", reason);
}

export const BEYOND = "the address of an object of unknown size is used as an integer";

/**
 * Under ILP32, an object of unknown size lies beyond 32 bits, where its address must not be wrapped.
 * `beyond` says what becomes of such an address, if the value can be one.
 */
export function convert(
  { emit, facts }: Context,
  value: Linear,
  type: Scalar,
  beyond?: "kept" | "refused",
): Linear {
  const wrapped = (): Linear => wrap(emit, value, wrapRange(facts.unfolded.module, type));
  if (!beyond) return wrapped();
  const other = emit.branch(lessThan(value, Linear.constant(power(40))));
  return emit.select(other, wrapped, () =>
    beyond === "kept" && type.size >= 4 ? value : emit.unmodelled(BEYOND),
  );
}

/**
 * Goes on where two addresses or handles are equal, and returns the flow where they are not. One
 * that stands for many may differ from itself.
 */
export function same(
  { emit, facts }: Context,
  one: Linear,
  other: Linear,
  values: readonly Value[],
): Flow | undefined {
  const different = emit.branch(equal(one, other));
  const ambiguous = ambiguities(facts, values[0], values[1]);
  if (ambiguous.length === 0) return different;
  const { min, max } = hull(ambiguous);
  const elsewhere = emit.all(
    atLeast(one, min ? Linear.constant(min) : one),
    atMost(one, max ? Linear.constant(max) : one),
  );
  const guess = emit.approximate(BIT, "any number of objects or threads are not told apart");
  const differs = emit.branch(equal(guess));
  emit.merge(elsewhere);
  return joined(different, differs);
}

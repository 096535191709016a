import { atLeast, atMost, equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";
import { join, type Numbers } from "../domain/numbers.js";
import { type Emitter, type Flow, joined } from "./emitter.js";

/**
 * Emits `hit` for the case at whose address the key is, found by binary search, and `miss` for when
 * there is none. Without `miss`, the key is known to be at one of them.
 */
export function dispatch<Case extends { readonly address: Rational }>(
  emit: Emitter,
  key: Linear,
  cases: readonly Case[],
  hit: (found: Case) => Linear,
  miss: (() => Linear) | undefined,
): Linear {
  if (!emit.flow) return Linear.ZERO;
  if (cases.length === 0) return miss ? miss() : emit.end({ kind: "block" });
  if (cases.length === 1 && (!miss || emit.constant(key)?.equals(cases[0].address)))
    return hit(cases[0]);
  const sorted = cases.toSorted((one, other) => one.address.compare(other.address));
  const at = (index: number): Linear => Linear.constant(sorted[index].address);
  const result = emit.temporary("value");
  let known: Numbers | undefined;
  const give = (value: Linear): void => {
    if (emit.flow) known = known ? join(known, emit.bounds(value)) : emit.bounds(value);
    emit.assign(result, value);
  };
  // With the ends tested first, a search whose hits do nothing disappears whole.
  let missed: Flow | undefined =
    miss && emit.all(atLeast(key, at(0)), atMost(key, at(sorted.length - 1)));
  const search = (low: number, high: number): void => {
    if (low < high) {
      const middle = Math.floor((low + high) / 2);
      emit.when(
        atMost(key, at(middle)),
        () => search(low, middle),
        () => search(middle + 1, high),
      );
    } else {
      if (miss) missed = joined(missed, emit.branch(equal(key, at(low))));
      if (emit.flow) give(hit(sorted[low]));
    }
  };
  search(0, sorted.length - 1);
  const done = emit.swap(missed);
  if (emit.flow && miss) give(miss());
  emit.merge(done);
  return known ? emit.own(result, known) : Linear.ZERO;
}

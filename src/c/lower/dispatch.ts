import { atLeast, atMost, type Constraint, equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import type { Emitter, Flow } from "./emitter.js";
import { type Referent, type Value, ZERO } from "./values.js";

/**
 * Emits `hit` for the case at whose address the pointer is, found by binary search, and `miss` for
 * when there is none. `miss` gets the pointer in the form that the search has refined.
 */
export function dispatch<Case extends Referent>(
  emit: Emitter,
  pointer: Value,
  cases: readonly Case[],
  hit: (found: Case) => Value,
  miss: (pointer: Value) => Value,
): Value {
  if (!emit.flow) return ZERO;
  if (cases.length === 0) return miss(pointer);
  if (cases.length === 1 && emit.constant(pointer)?.equals(cases[0].address)) return hit(cases[0]);
  const key = pointer.term.variables.length > 1 ? emit.keep(pointer, {}, "address") : pointer;
  const sorted = cases.toSorted((one, other) => one.address.compare(other.address));
  const at = (index: number): Linear => Linear.constant(sorted[index].address);
  const result = emit.temporary("value");
  let missed: Flow | undefined;
  const insist = (test: Constraint): void => {
    missed = emit.joined(missed, emit.branch(test));
  };
  const search = (low: number, high: number): void => {
    if (low < high) {
      const middle = Math.floor((low + high) / 2);
      emit.when(
        atMost(key.term, at(middle)),
        () => search(low, middle),
        () => search(middle + 1, high),
      );
    } else {
      insist(equal(key.term, at(low)));
      if (emit.flow) emit.assign(result, hit(sorted[low]));
    }
  };
  // With the ends tested first, a search whose hits do nothing disappears whole.
  insist(atLeast(key.term, at(0)));
  insist(atMost(key.term, at(sorted.length - 1)));
  search(0, sorted.length - 1);
  const done = emit.swap(missed);
  if (emit.flow) emit.assign(result, miss(key));
  emit.merge(done);
  return emit.read(result);
}

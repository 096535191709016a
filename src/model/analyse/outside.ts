/** Reads of memory from outside the program: a text, or `argv`. */

import { ARGUMENT_SPAN, DISTINCT_ARGUMENTS, type Scalar } from "../../ir/module.js";
import { Rational } from "../../lp/rational.js";
import { addScaled, anyIn, between, exactly, least, meet, shifted } from "../domain/numbers.js";
import { inputRange } from "../domain/types.js";
import { derived, hull, joinValues, NO_VALUE, plain, type Value, ZERO } from "../domain/values.js";
import { type Memory, written } from "./memory.js";
import { accessOf } from "./reach.js";
import type { State } from "./state.js";

export function loadOutside(
  memory: Memory,
  state: State,
  object: number,
  address: Value,
  type: Scalar,
): Value {
  const { objects, module } = memory.unfolded;
  const { contents } = objects[object];
  if (contents.kind !== "arguments" || type.size !== module.pointerSize)
    return plain(anyIn(inputRange(module, type)));
  const counter = accessOf(
    memory,
    derived(contents.count, objects[contents.count].address),
    4,
    "library",
  );
  const count = hull(written(memory.load(state, counter)));
  const offsets = shifted(
    hull(address.filter(({ target }) => target === object)),
    objects[object].address.negate(),
  );
  const [first, last] = [offsets.min, offsets.max].map((end) =>
    end?.divide(Rational.of(type.size)).floor(),
  );
  const distinct = Rational.of(DISTINCT_ARGUMENTS);
  const start = exactly(objects[contents.texts].address);
  const low = first && first.sign > 0 ? least(first, distinct) : Rational.ZERO;
  const texts =
    last && last.compare(distinct) < 0 && last.compare(low) >= 0
      ? addScaled(start, anyIn({ min: low, max: last }), Rational.of(ARGUMENT_SPAN))
      : addScaled(
          start,
          anyIn(
            between(low.toNumber() * ARGUMENT_SPAN, (DISTINCT_ARGUMENTS + 1) * ARGUMENT_SPAN - 1),
          ),
          Rational.ONE,
        );
  const mayEnd = meet(count, { min: first, max: last });
  return joinValues(mayEnd ? ZERO : NO_VALUE, [{ target: contents.texts, numbers: texts }]);
}

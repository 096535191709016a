/** What an object holds before anything is written to it. */

import type { MemoryObject } from "../unfold/unfolded.js";
import { overwritten } from "./bytes.js";
import { mayOverlap, type Pattern, single } from "./patterns.js";
import { derived, joinValues, UNSET, type Value, ZERO } from "./values.js";

const NEVER_WRITTEN: Value = derived(UNSET, 0);

export function initialValue({ contents, initial }: MemoryObject, read: Pattern): Value {
  let value = contents.kind === "zero" ? ZERO : NEVER_WRITTEN;
  let low = 0;
  for (let high = initial.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (initial[middle].offset + initial[middle].size <= read.first) low = middle + 1;
    else high = middle;
  }
  for (let index = low; initial[index]?.offset < read.last + read.size; index++) {
    const { offset, size, value: given } = initial[index];
    const written = single(offset, size);
    if (!mayOverlap(written, read)) continue;
    const after = overwritten(value, read, derived(given.target, given.value), written);
    value = read.stride === 0 ? after : joinValues(value, after);
  }
  return value;
}

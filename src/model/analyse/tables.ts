/**
 * The facts that hold everywhere, such as what each thread may write to a variable. They only grow.
 * A round over all threads in which none grows after it has been read has checked all of them.
 */

import type { Range } from "../../program/program.js";
import { INT } from "../domain/numbers.js";
import { joinValues, NO_VALUE, type Value, widenValue } from "../domain/values.js";

/** A fact is widened once it has made more rounds than this necessary. */
const EXACT_GROWTHS = 1;

export class Fact {
  value = NO_VALUE;
  readIn = -1;
  grownIn = -1;
  growths = 0;
}

export class Rounds {
  number = 0;
  /** Something that this round has relied on has turned out to be too small. */
  isStale = false;

  read(fact: Fact): Value {
    fact.readIn = this.number;
    return fact.value;
  }

  /** `range` is that of the type of the value. */
  grow(fact: Fact, value: Value, range: Range = INT, isRead = fact.readIn === this.number): void {
    const joined = joinValues(fact.value, value);
    if (joined === fact.value) return;
    if (isRead) {
      this.isStale = true;
      if (fact.grownIn !== this.number) fact.growths++;
      fact.grownIn = this.number;
    }
    fact.value =
      fact.growths > EXACT_GROWTHS ? widenValue(fact.value, value, limitsFor(range)) : joined;
  }
}

/** Where a growing value stops first. */
export function limitsFor(range: Range): Range[] {
  return [range, {}];
}

export function entryOf<Key, Entry>(map: Map<Key, Entry>, key: Key, create: () => Entry): Entry {
  let entry = map.get(key);
  if (entry === undefined) {
    entry = create();
    map.set(key, entry);
  }
  return entry;
}

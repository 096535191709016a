/** What each site does to the state of its thread. */

import type { Instruction, Scalar } from "../../ir/module.js";
import { evaluate } from "../domain/evaluate.js";
import { anyIn, BIT, meet, NATURAL, shifted } from "../domain/numbers.js";
import {
  CONVERSE,
  convertValue,
  isOrderedUnsigned,
  NEGATION,
  restrict,
} from "../domain/operators.js";
import { inputRange, typeRange, wholeBytes } from "../domain/types.js";
import {
  constantIn,
  derived,
  joinValues,
  mapNumbers,
  NO_VALUE,
  ONE,
  objectsIn,
  plain,
  UNSET,
  type Value,
  ZERO,
} from "../domain/values.js";
import type { Site, Term, Unfolded } from "../unfold/unfolded.js";
import { ambiguities, computedFrom, mayBe, narrowed, type SiteFacts } from "./facts.js";
import { end, noteComparison, noteKept, touch } from "./lifetimes.js";
import { trackLocks } from "./locks.js";
import { type Memory, type Slot, written } from "./memory.js";
import { loadOutside } from "./outside.js";
import { accessOf } from "./reach.js";
import { assign, narrow, noteCopy, type State } from "./state.js";
import type { Rounds } from "./tables.js";
import { Threads } from "./threads.js";

type Of<Kind> = Instruction & { kind: Kind };

/** One for each edge, or none for an edge that is not taken. */
type Successors = readonly (State | undefined)[];

export class Transfer {
  readonly threads: Threads;
  private readonly unfolded: Unfolded;
  private readonly memory: Memory;

  constructor(memory: Memory, rounds: Rounds) {
    this.unfolded = memory.unfolded;
    this.memory = memory;
    this.threads = new Threads(memory, rounds);
  }

  /** A register that has no value is read only on a path that no run takes. */
  operand({ registers }: State, term: Term): Value {
    if (typeof term !== "number") return derived(term.target, term.value);
    return registers.get(term) ?? this.anyOf(this.unfolded.registers[term].type);
  }

  apply(site: Site, state: State, facts: SiteFacts): Successors {
    const { operation: at, target } = site;
    const { memory, unfolded } = this;
    const [first, second, third] = facts.operands;
    const give = (value: Value, before = state, copies = false): Successors => {
      facts.result = value;
      if (value.length === 0) return [];
      return [
        target === undefined
          ? before
          : this.set(
              before,
              target,
              value,
              copies && value === first ? site.operands[0] : undefined,
            ),
      ];
    };
    switch (at.kind) {
      case "move":
      case "convert":
      case "arithmetic":
      case "offset":
      case "float":
      case "input": {
        const value = evaluate(
          unfolded.module,
          at,
          this.typeOf(target),
          computedFrom(memory, site, facts.operands),
        );
        const [source, other] = site.operands;
        if (at.kind === "arithmetic" && at.operator === "*" && !at.wraps && source === other) {
          return give(mapNumbers(value, (numbers) => meet(numbers, NATURAL)));
        }
        return give(value, state, at.kind === "move" || at.kind === "convert");
      }
      case "branch":
        return this.branch(site, at, state, facts);
      case "call":
        return this.call(site, state, facts.operands);
      case "return": {
        const after = (site.ends ?? []).reduce((each, object) => end(memory, each, object), state);
        return target === undefined ? [after] : give(this.converted(first, target), after, true);
      }
      case "load":
        return this.load(site, at, state, facts);
      case "store": {
        const address = mapNumbers(first, (numbers) => shifted(numbers, at.offset));
        const access = accessOf(
          memory,
          address,
          at.type.size,
          site.library ? "library" : "program",
        );
        facts.access = access;
        touch(memory, state, facts, first);
        noteKept(memory, facts, first, second);
        const range = typeRange(unfolded.module, at.type);
        if (access.reaches.length === 0) return [];
        return [
          trackLocks(memory, memory.store(state, access, second, range), site, access, second),
        ];
      }
      case "fill":
        touch(memory, state, facts, first);
        return [memory.fill(state, first, second, third)];
      case "copy":
        touch(memory, state, facts, joinValues(first, second));
        return [memory.copy(state, first, second, third)];
      case "allocate": {
        let [after, value] = [state, NO_VALUE];
        for (const object of site.pool?.turns.flat() ?? []) {
          after = memory.allocate(after, object, first);
          if (at.storage === "stack")
            after = memory.write(after, memory.flag("ended", object), ZERO, true);
          value = joinValues(value, derived(object, unfolded.objects[object].address));
        }
        return give(value, after);
      }
      case "release":
        return [objectsIn(first).reduce((each, object) => end(memory, each, object), state)];
      case "free": {
        touch(memory, state, facts, first);
        const free = (each: State, object: number): State =>
          memory.write(each, memory.flag("freed", object), ONE, false);
        return [objectsIn(first).reduce(free, state)];
      }
      case "size":
        touch(memory, state, facts, first);
        return give(
          objectsIn(first).reduce(
            (all, object) => joinValues(all, plain(memory.sizeOf(object))),
            NO_VALUE,
          ),
        );
      default: {
        const [after, value] = this.threads.apply(site, state, facts);
        return value ? give(value, after) : site.next.map(() => after);
      }
    }
  }

  /** `source` is what the value is a copy of, if anything. */
  private set(state: State, register: number, value: Value, source?: Term | Slot): State {
    const after = assign(state, register, value);
    const isNamed = this.unfolded.registers[register].name !== undefined;
    if (source === undefined || source === register || constantIn(value)) return after;
    if (typeof source === "number")
      return noteCopy(after, register, isNamed, { from: "register", source });
    return "key" in source
      ? noteCopy(after, register, isNamed, { from: "slot", source: source.key })
      : after;
  }

  private typeOf(register: number | undefined): Scalar {
    return this.unfolded.registers[register as number].type;
  }

  private anyOf(type: Scalar): Value {
    return plain(anyIn(inputRange(this.unfolded.module, type)));
  }

  private converted(value: Value | undefined, register: number): Value {
    const type = this.typeOf(register);
    return value
      ? convertValue(this.unfolded.module, narrowed(this.memory, value, type), type)
      : this.anyOf(type);
  }

  // Control

  private branch(site: Site, at: Of<"branch">, state: State, facts: SiteFacts): Successors {
    const given = facts.operands;
    const operands = computedFrom(this.memory, site, given);
    const [left, right] = operands;
    if (isOrderedUnsigned(at.comparison, at.type, operands)) return [state, state];
    if (!site.library) noteComparison(this.memory, state, facts, left, right);
    return [at.comparison, NEGATION[at.comparison]].map((comparison) => {
      if (comparison === "!=" && ambiguities(this.memory, left, right).length > 0) return state;
      const values = [
        restrict(left, comparison, right),
        restrict(right, CONVERSE[comparison], left),
      ];
      if (values.some((value) => value.length === 0)) return undefined;
      return site.operands.reduce<State>((each, term, index) => {
        const tells =
          typeof term === "number" &&
          values[index] !== given[index] &&
          operands[index] === given[index];
        return tells ? narrow(each, term, values[index]) : each;
      }, state);
    });
  }

  private call(
    { callees = [], operands }: Site,
    state: State,
    [pointer, ...given]: readonly Value[],
  ): Successors {
    return callees.map(({ routine, parameters }) => {
      if (!mayBe(this.unfolded, pointer, routine)) return undefined;
      const pass = (each: State, register: number, index: number): State => {
        const value = this.converted(given[index], register);
        return this.set(
          each,
          register,
          value,
          value === given[index] ? operands[index + 1] : undefined,
        );
      };
      return parameters.reduce(pass, state);
    });
  }

  // Memory

  private load(site: Site, at: Of<"load">, state: State, facts: SiteFacts): Successors {
    const { memory, unfolded } = this;
    const type = this.typeOf(site.target);
    const address = mapNumbers(facts.operands[0], (numbers) => shifted(numbers, at.offset));
    const access = accessOf(memory, address, type.size, site.library ? "library" : "program");
    const found = memory.load(state, { ...access, outside: [] });
    facts.access = access;
    facts.isUnset = found.some(({ target }) => target === UNSET);
    touch(memory, state, facts, address);
    const outside = access.outside.map((object) =>
      loadOutside(memory, state, object, address, type),
    );
    const whole = wholeBytes(type);
    const known = narrowed(
      memory,
      found.filter(({ target }) => target !== UNSET),
      whole,
    );
    const parts = [
      convertValue(unfolded.module, facts.isUnset ? written(known) : known, whole),
      ...outside,
    ];
    facts.result = parts.reduce(joinValues, facts.isUnset ? this.anyOf(whole) : NO_VALUE);
    const value =
      whole === type ? facts.result : mapNumbers(facts.result, (numbers) => meet(numbers, BIT));
    if (value.length === 0) return [];
    const isCopy =
      access.outside.length === 0 &&
      found.length === value.length &&
      found.every((each, index) => each.numbers === value[index].numbers);
    const slot = isCopy ? memory.privateSlot(state, access) : undefined;
    return [this.set(state, site.target as number, value, slot)];
  }
}

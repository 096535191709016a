/** What each site does to the state of its thread. */

import {
  ARGUMENT_SPAN,
  DISTINCT_ARGUMENTS,
  type Instruction,
  type Scalar,
} from "../../ir/module.js";
import { Rational } from "../../lp/rational.js";
import { evaluate } from "../domain/evaluate.js";
import {
  addScaled,
  anyIn,
  BIT,
  between,
  exactly,
  INT,
  least,
  meet,
  NATURAL,
  shifted,
} from "../domain/numbers.js";
import {
  CONVERSE,
  convertValue,
  isOrderedUnsigned,
  NEGATION,
  restrict,
} from "../domain/operators.js";
import { Store } from "../domain/store.js";
import { inputRange, typeRange, wholeBytes } from "../domain/types.js";
import {
  constantIn,
  derived,
  handleTarget,
  hull,
  joinValues,
  mapNumbers,
  NO_VALUE,
  plain,
  plainConstant,
  threadOf,
  UNSET,
  type Value,
  ZERO,
} from "../domain/values.js";
import type { Site, Term, Unfolded } from "../unfold/unfolded.js";
import {
  ambiguities,
  blurred,
  type Extents,
  type Hazard,
  handleOf,
  isMany,
  type SiteFacts,
  threadsNamed,
} from "./facts.js";
import { type Memory, type Slot, written } from "./memory.js";
import { accessOf } from "./reach.js";
import { assign, joinStates, narrow, noteCopy, type State } from "./state.js";
import { entryOf, Fact, type Rounds } from "./tables.js";

type Of<Kind> = Instruction & { kind: Kind };

/** One for each edge, or none for an edge that is not taken. */
type Successors = readonly (State | undefined)[];

const ONE = plain(exactly(1));

export class Transfer {
  readonly hazards = new Set<Hazard>();
  /** The threads that this round has started, each with the state that it starts in. */
  readonly started = new Map<number, State>();
  private readonly unfolded: Unfolded;
  private readonly memory: Memory;
  private readonly rounds: Rounds;
  /** Each thread's argument, result, and the addresses that it parks on. */
  private readonly passed = new Map<string, Fact>();

  constructor(memory: Memory, rounds: Rounds) {
    this.unfolded = memory.unfolded;
    this.memory = memory;
    this.rounds = rounds;
  }

  forget(): void {
    this.passed.clear();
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
        return this.branch(site, at, state, facts.operands);
      case "call":
        return this.call(site, state, facts.operands);
      case "return": {
        const after = (site.ends ?? []).reduce((each, object) => this.end(each, object), state);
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
        this.touch(state, facts, first);
        this.noteKept(first, second);
        const range = typeRange(unfolded.module, at.type);
        return access.reaches.length > 0 ? [memory.store(state, access, second, range)] : [];
      }
      case "fill":
        this.touch(state, facts, first);
        return [memory.fill(state, first, second, third)];
      case "copy":
        this.touch(state, facts, joinValues(first, second));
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
        return [objectsIn(first).reduce((each, object) => this.end(each, object), state)];
      case "free": {
        this.touch(state, facts, first);
        const free = (each: State, object: number): State =>
          memory.write(each, memory.flag("freed", object), ONE, false);
        return [objectsIn(first).reduce(free, state)];
      }
      case "size":
        this.touch(state, facts, first);
        return give(
          objectsIn(first).reduce(
            (all, object) => joinValues(all, plain(memory.sizeOf(object))),
            NO_VALUE,
          ),
        );
      case "spawn":
        return give(this.spawn(site, first, second));
      case "start":
        return [this.start(state, first)];
      case "join": {
        const threads = threadsNamed(unfolded, first);
        const results = threads.map((thread) => this.rounds.read(this.passedOn("result", thread)));
        return threads.length > 0
          ? give(results.reduce(joinValues, ZERO), this.join(state, threads))
          : [];
      }
      case "finished":
        return give(plain(anyIn(BIT)));
      case "self":
        return give(derived(handleTarget(memory.thread), handleOf(memory.thread)));
      case "park":
        this.rounds.grow(this.passedOn("park"), first, {});
        return [state];
      case "parked":
        return give(joinValues(ZERO, this.rounds.read(this.passedOn("park"))));
      case "wake":
        return give(plain(anyIn(at.all ? { ...INT, ...NATURAL } : BIT)));
      case "finish":
        this.finish(state, first);
        return [];
      default:
        return site.next.map(() => state);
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

  private passedOn(what: string, thread = this.memory.thread): Fact {
    return entryOf(this.passed, `${what} ${thread}`, () => new Fact());
  }

  private maybeSet(state: State, flag: Slot): boolean {
    return !plainConstant(this.memory.read(state, flag))?.isZero();
  }

  // Control

  private branch(site: Site, at: Of<"branch">, state: State, given: readonly Value[]): Successors {
    const operands = computedFrom(this.memory, site, given);
    const [left, right] = operands;
    if (isOrderedUnsigned(at.comparison, at.type, operands)) return [state, state];
    if (!site.library) this.noteComparison(state, left, right);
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
      if (!this.mayBe(pointer, routine)) return undefined;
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

  private mayBe(pointer: Value, routine: number): boolean {
    const own = pointer.filter(({ target }) => target === routine);
    return restrict(own, "==", derived(routine, this.unfolded.objects[routine].address)).length > 0;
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
    this.touch(state, facts, address);
    const outside = access.outside.map((object) => this.loadOutside(state, object, address, type));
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

  private loadOutside(state: State, object: number, address: Value, type: Scalar): Value {
    const { objects, module } = this.unfolded;
    const { contents } = objects[object];
    if (contents.kind !== "arguments" || type.size !== module.pointerSize) return this.anyOf(type);
    const counter = accessOf(
      this.memory,
      derived(contents.count, objects[contents.count].address),
      4,
      "library",
    );
    const count = hull(written(this.memory.load(state, counter)));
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

  private touch(state: State, facts: SiteFacts, address: Value): void {
    const freed: number[] = [];
    for (const object of objectsIn(address)) {
      const { storage } = this.unfolded.objects[object];
      if (storage === "heap" && this.mayBeFreed(state, object)) freed.push(object);
      if (this.mayHaveEnded(state, object)) this.hazards.add("late use");
    }
    facts.freed = freed;
  }

  private mayBeFreed(state: State, object: number): boolean {
    return (
      this.unfolded.objects[object].storage === "heap" &&
      this.maybeSet(state, this.memory.flag("freed", object))
    );
  }

  private mayHaveEnded(state: State, object: number): boolean {
    const { storage } = this.unfolded.objects[object];
    return (
      (storage === "stack" || storage === "thread") &&
      this.maybeSet(state, this.memory.flag("ended", object))
    );
  }

  private end(state: State, object: number): State {
    return this.memory.write(state, this.memory.flag("ended", object), ONE, false);
  }

  /** One object serves every round of a loop, so a pointer that outlasts it may be to an earlier life. */
  private noteKept(holder: Value, value: Value): void {
    const { objects } = this.unfolded;
    for (const object of objectsIn(value)) {
      const outlasts = (other: number): boolean =>
        other < object || objects[other].storage !== "stack";
      if (objects[object].lives === "again" && objectsIn(holder).some(outlasts))
        this.hazards.add("late use");
    }
  }

  /** For a register that goes round a loop. */
  noteCarried(state: State, value: Value): void {
    const isStale = (object: number): boolean =>
      this.unfolded.objects[object].lives === "again" && this.mayHaveEnded(state, object);
    if (objectsIn(value).some(isStale)) this.hazards.add("late use");
  }

  /** A pointer to freed memory may equal one to a later allocation: the ABA problem. */
  private noteComparison(state: State, left: Value, right: Value): void {
    const isOther = (object: number, later: number): boolean =>
      this.unfolded.objects[later].storage === "heap" &&
      (later !== object || isMany(this.memory, later));
    const isStale = (one: Value, other: Value): boolean =>
      objectsIn(one).some(
        (object) =>
          objectsIn(other).some((later) => isOther(object, later)) &&
          this.mayBeFreed(state, object),
      );
    if (isStale(left, right) || isStale(right, left)) this.hazards.add("address reuse");
  }

  // Threads

  private spawn({ pool }: Site, routine: Value, argument: Value): Value {
    this.memory.publish(argument);
    let handles = NO_VALUE;
    for (const thread of pool?.turns.flat() ?? []) {
      if (!this.mayBe(routine, this.unfolded.threads[thread].start?.routine as number)) continue;
      this.rounds.grow(this.passedOn("argument", thread), argument, {});
      handles = joinValues(handles, derived(handleTarget(thread), handleOf(thread)));
    }
    return handles;
  }

  private start(state: State, handle: Value): State {
    const threads = handle.flatMap(({ target }) => threadOf(target) ?? []);
    for (const thread of threads) {
      const inherited = {
        registers: new Store<Value>(),
        memory: state.memory,
        isAlone: false,
        running: [thread],
        copies: [],
      };
      const earlier = this.started.get(thread);
      const initial = (slot: number): Value => this.memory.slots[slot].initial;
      this.started.set(thread, earlier ? joinStates(earlier, inherited, { initial }) : inherited);
    }
    return {
      ...state,
      isAlone: false,
      running: [...new Set([...state.running, ...threads])],
      copies: [],
    };
  }

  /** The state in which a thread that has been started takes its first step. */
  entry(thread: number, state: State): State {
    const { start } = this.unfolded.threads[thread];
    if (!start) return state;
    const given = [
      derived(start.routine, this.unfolded.objects[start.routine].address),
      this.rounds.read(this.passedOn("argument", thread)),
    ];
    return start.parameters.reduce(
      (each, register, index) => assign(each, register, given[index]),
      state,
    );
  }

  private join(state: State, threads: readonly number[]): State {
    let after = state;
    for (const thread of threads) {
      const flag = this.memory.flag(`joined ${thread}`);
      if (this.maybeSet(state, flag)) this.hazards.add("second join");
      after = this.memory.write(after, flag, ONE, false);
    }
    const { replicated, sites } = this.unfolded.threads[threads[0]];
    const isOver =
      this.memory.thread === 0 &&
      threads.length === 1 &&
      !replicated &&
      !sites.some(({ operation }) => operation.kind === "spawn");
    return isOver
      ? { ...after, running: after.running.filter((thread) => thread !== threads[0]) }
      : after;
  }

  private finish(state: State, result: Value): void {
    const { memory } = this;
    memory.publish(result);
    this.rounds.grow(this.passedOn("result"), result, {});
    for (const [object, { thread, storage }] of this.unfolded.objects.entries()) {
      if (thread === memory.thread && storage !== "heap") this.end(state, object);
    }
  }
}

export function objectsIn(value: Value): number[] {
  return value.flatMap(({ target }) => (target >= 0 ? [target] : []));
}

/** A value that is about to be converted. A real handle need not fit where the model's does. */
export function narrowed(extents: Extents, value: Value, type: Scalar): Value {
  return type.bits < 31 ? blurred(extents, value) : value;
}

/** The operands as a computation or a branch must take them. */
export function computedFrom(
  extents: Extents,
  { operation: at }: Site,
  operands: readonly Value[],
): readonly Value[] {
  if (at.kind === "move") return operands;
  if (at.kind === "convert") return [narrowed(extents, operands[0], at.type)];
  // Every handle is positive.
  const isSafe =
    at.kind === "branch" &&
    (at.comparison === "==" ||
      at.comparison === "!=" ||
      operands.some((value) => (plainConstant(value)?.sign ?? 1) <= 0));
  return isSafe ? operands : operands.map((value) => blurred(extents, value));
}

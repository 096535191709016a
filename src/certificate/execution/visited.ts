/**
 * The states seen so far. Each part of a state is written as a list of integers and replaced by
 * that list's number, so equal states get equal lists. Registers that are dead are left out, and
 * symbols are numbered in the order in which they are met.
 */

import type { Of } from "../../ir/machine.js";
import type { Facts } from "../../ir/path.js";
import type {
  Arena,
  Byte,
  Frame,
  MemoryObject,
  Page,
  Shared,
  State,
  Thread,
} from "../../ir/state.js";
import type { Symbols } from "../../ir/symbols.js";
import { integerOf, type Value } from "../../ir/value.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { forget } from "./forget.js";
import { Table } from "./table.js";

/** These stand before an item that is no plain 32-bit integer, or no plain byte. */
const LARGE = -(2 ** 31);
const TERM = LARGE + 1;
const PIECE = -3;

export class Visited {
  private readonly parts = new Table();
  private readonly states = new Table();
  private readonly words = new Map<unknown, number>();
  private items = new Int32Array(4096);
  private length = 0;
  private readonly renaming = new Map<Variable, number>();
  /** Counts the symbols met. A part that has one keeps no key, as the renaming differs by state. */
  private symbolsMet = 0;

  constructor(private readonly symbols: Symbols) {}

  get size(): number {
    return this.states.size;
  }

  get bytes(): number {
    return this.parts.bytes + this.states.bytes;
  }

  /** The state without the facts that it no longer needs, or undefined if it has been seen. */
  add(state: State): State | undefined {
    const facts = this.write(state);
    const before = this.states.size;
    this.states.numberOf(this.items, 0, this.length);
    if (this.states.size === before) return undefined;
    return facts === state.facts ? state : { ...state, facts };
  }

  /** The same for equal states. It does not make a state visited. */
  numberOf(state: State): number {
    this.write(state);
    return this.parts.numberOf(this.items, 0, this.length);
  }

  private write(state: State): Facts {
    this.length = 0;
    if (this.renaming.size > 0) this.renaming.clear();
    this.push(state.threads.length);
    for (const thread of state.threads) this.push(this.keyOf(thread, this.thread));
    for (const arena of state.arenas) this.push(this.keyOf(arena, this.arena));
    let { facts } = state;
    if (facts.length > 0) {
      facts = forget(facts, new Set(this.renaming.keys()), this.symbols);
      const keys = facts.map(({ term }) =>
        this.keyOf({ epoch: 0, key: -1 }, () => this.value(term)),
      );
      for (const key of keys.sort((one, other) => one - other)) this.push(key);
    }
    return facts;
  }

  private keyOf<Part extends Shared>(
    part: Part,
    write: (this: Visited, part: Part) => void,
  ): number {
    if (part.key >= 0) return part.key;
    const { length, symbolsMet } = this;
    write.call(this, part);
    const key = this.parts.numberOf(this.items, length, this.length);
    this.length = length;
    if (symbolsMet === this.symbolsMet) part.key = key;
    return key;
  }

  private thread({
    status,
    frame,
    atomic,
    parked,
    result,
    objects,
    footprint,
    eager,
  }: Thread): void {
    this.word(status);
    this.push(2 * atomic + Number(eager));
    this.value(parked);
    this.value(result);
    this.list(objects);
    this.push(footprint.length);
    for (const { start, end, use, op } of footprint) {
      this.value(start);
      this.value(end);
      this.word(use);
      this.push(op.id);
    }
    if (status === "stopped") return;
    // Callers first and without recursion, since calls can nest deeper than JavaScript's own.
    const open: Frame[] = [];
    let outer = frame;
    for (; outer && outer.key < 0; outer = outer.caller) open.push(outer);
    let key = outer?.key ?? -1;
    const { symbolsMet } = this;
    for (let index = open.length - 1; index >= 0; index--) {
      const { length } = this;
      this.push(key);
      this.frame(open[index], index > 0);
      key = this.parts.numberOf(this.items, length, this.length);
      this.length = length;
      if (symbolsMet === this.symbolsMet) open[index].key = key;
    }
    this.push(key);
  }

  private frame(
    { code, position, registers, objects, progress, held }: Frame,
    isCalling: boolean,
  ): void {
    const awaited = isCalling ? (code.ops[position - 1].instruction as Of<"call">).target : -1;
    this.push(2 * (code.firstId + position) + Number(isCalling));
    for (const register of code.liveAt(position)) {
      if (register !== awaited) this.value(registers[register]);
    }
    this.list(objects);
    this.value(progress);
    if (held) this.content(held);
  }

  private arena({ top, objects }: Arena): void {
    this.value(top);
    for (const object of objects) this.push(this.keyOf(object, this.object));
  }

  private object(object: MemoryObject): void {
    this.value(object.base);
    this.value(object.size);
    this.word(object.storage);
    this.push(
      4 * (object.blank as number) + 2 * Number(object.private) + Number(object.holdsPrivate),
    );
    for (const page of object.pages) this.push(page ? this.keyOf(page, this.page) : -1);
  }

  private page({ bytes }: Page): void {
    this.content(bytes);
  }

  private content(bytes: readonly Byte[]): void {
    for (const byte of bytes) {
      if (typeof byte === "number") {
        this.push(byte);
      } else {
        this.push(PIECE - byte.index);
        this.word(byte.type);
        this.value(byte.value);
      }
    }
  }

  private list(values: readonly Value[]): void {
    this.push(values.length);
    for (const value of values) this.value(value);
  }

  private value(value: Value): void {
    if (typeof value === "number" && (value | 0) === value && value > TERM) {
      this.push(value);
    } else if (value instanceof Linear) {
      this.push(TERM);
      this.list([value.constant, ...value.coefficients].map(integerOf));
      for (const symbol of value.variables) this.symbol(symbol);
    } else {
      this.push(LARGE);
      this.word(value);
    }
  }

  private symbol(symbol: Variable): void {
    const { symbols, renaming } = this;
    this.push(symbols.sortIndex(symbol));
    if (symbols.sortOf(symbol).isBase) return;
    this.symbolsMet++;
    if (!renaming.has(symbol)) renaming.set(symbol, renaming.size);
    this.push(renaming.get(symbol) as number);
  }

  /** Anything that a map can tell apart. */
  private word(word: unknown): void {
    let number = this.words.get(word);
    if (number === undefined) {
      number = this.words.size;
      this.words.set(word, number);
    }
    this.push(number);
  }

  private push(item: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = item;
  }
}

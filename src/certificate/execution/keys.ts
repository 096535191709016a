/**
 * Numbers the parts of states. Each part is written as a list of integers and replaced by that
 * list's number, so equal parts get equal keys. Registers that are dead are left out, and
 * symbols are numbered in the order in which they are met.
 */

import type { Of } from "../../ir/machine.js";
import type { Register } from "../../ir/module.js";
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

export class Keys {
  /** The number of each symbol that has been met since `restart`, from 0. */
  readonly renaming = new Map<Variable, number>();
  /** Counts the symbols met. A part that has one keeps no key, as the renaming differs by state. */
  symbolsMet = 0;
  private readonly parts = new Table();
  private readonly words = new Map<unknown, number>();
  private items = new Int32Array(4096);
  private length = 0;

  constructor(private readonly symbols: Symbols) {}

  get bytes(): number {
    return this.parts.bytes;
  }

  /** Comes before the parts of each state. */
  restart(): void {
    if (this.renaming.size > 0) this.renaming.clear();
  }

  ofThread(thread: Thread): number {
    return this.keyOf(thread, this.thread);
  }

  ofArena(arena: Arena): number {
    return this.keyOf(arena, this.arena);
  }

  ofPage(page: Page): number {
    return this.keyOf(page, this.page);
  }

  ofValues(values: readonly Value[]): number {
    return this.keyOf({ epoch: 0, key: -1 }, () => this.list(values));
  }

  /** Comes after the other parts. Gives the facts that still matter to them. */
  ofFacts(given: Facts): { facts: Facts; key: number } {
    const facts =
      given.length > 0 ? forget(given, new Set(this.renaming.keys()), this.symbols) : given;
    const keys = facts.map(({ term }) => this.ofValues([term]));
    return { facts, key: this.ofValues(keys.sort((one, other) => one - other)) };
  }

  ofState({ threads, arenas, parked, facts, weak }: State): number {
    this.restart();
    return this.ofValues([
      this.ofValues(threads.map((thread) => this.ofThread(thread))),
      this.ofValues(arenas.flatMap((arena) => (arena ? this.ofArena(arena) : []))),
      this.ofValues(parked),
      weak ? this.ofValues(weak.items()) : -1,
      this.ofFacts(facts).key,
    ]);
  }

  private keyOf<Part extends Shared>(part: Part, write: (this: Keys, part: Part) => void): number {
    if (part.key >= 0) return part.key;
    const { length, symbolsMet } = this;
    write.call(this, part);
    const key = this.parts.numberOf(this.items, length, this.length);
    this.length = length;
    if (symbolsMet === this.symbolsMet) part.key = key;
    return key;
  }

  private thread({ status, frame, atomic, result, objects, footprint, eager }: Thread): void {
    this.word(status);
    this.push(2 * atomic + Number(eager));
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

  private frame(frame: Frame, isCalling: boolean): void {
    const { code, position, registers, objects, progress, held } = frame;
    this.push(2 * (code.firstId + position) + Number(isCalling));
    for (const register of registersOf(frame, isCalling)) this.value(registers[register]);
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

/** Those whose values can still matter. A call that is in progress will assign its target. */
export function registersOf({ code, position }: Frame, isCalling: boolean): readonly Register[] {
  const live = code.liveAt(position);
  const awaited = isCalling ? (code.ops[position - 1].instruction as Of<"call">).target : undefined;
  return awaited === undefined ? live : live.filter((register) => register !== awaited);
}

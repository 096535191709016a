/** Gives addresses to the functions, globals and allocations that the unfolding meets. */

import type { Global, Module, Operand } from "../../ir/module.js";
import { Rational } from "../../lp/rational.js";
import { PLAIN } from "../domain/values.js";
import type { Constant, Contents, MemoryObject } from "./unfolded.js";

const PAGE = 4096;
const LARGEST_LOW = 2 ** 24;
const LOW_ADDRESSES = 2 ** 31;
/** An object that is large, or of unknown size, gets this many addresses beyond the low ones. */
export const VAST = 2 ** 40;

type Unplaced = Omit<MemoryObject, "address" | "extent">;

export class ObjectTable {
  readonly objects: MemoryObject[] = [];
  private readonly module: Module;
  private readonly symbols = new Map<string, number>();
  /** Initial values can refer to each other, so they are filled in from a queue. */
  private readonly unfilled: (() => void)[] = [];
  private nextLow = 16 * PAGE;
  private vastCount = 0;

  constructor(module: Module) {
    this.module = module;
  }

  /** `bytes` is the most that it can have, if that is known. */
  add(object: Unplaced, bytes: number | undefined, align: number): number {
    const unit = Math.max(PAGE, align);
    const start = Math.ceil(this.nextLow / unit) * unit;
    const isLow =
      bytes !== undefined && bytes <= LARGEST_LOW && start + bytes + PAGE < LOW_ADDRESSES;
    if (isLow) this.nextLow = start + bytes + PAGE;
    const address = Rational.of(isLow ? start : BigInt(2 * ++this.vastCount) * BigInt(VAST));
    return this.objects.push({ ...object, address, extent: isLow ? bytes + 1 : VAST }) - 1;
  }

  constant(operand: Exclude<Operand, { kind: "register" }>, thread: number): Constant {
    const constant = this.resolve(operand, thread);
    for (let fill = this.unfilled.pop(); fill; fill = this.unfilled.pop()) fill();
    return constant;
  }

  private resolve(operand: Operand, thread: number): Constant {
    if (operand.kind === "register") throw new Error("a register is not a constant");
    if (operand.kind === "constant") return { value: Rational.of(operand.value), target: PLAIN };
    const target = this.symbol(operand.name, thread);
    return { value: this.objects[target].address.add(Rational.of(operand.offset)), target };
  }

  private symbol(name: string, thread: number): number {
    const global = this.module.globals.get(name);
    const key = global?.storage === "thread-local" ? `${thread} ${name}` : ` ${name}`;
    let target = this.symbols.get(key);
    if (target === undefined) {
      target = global ? this.addGlobal(name, global, thread) : this.addFunction(name);
      this.symbols.set(key, target);
    }
    return target;
  }

  private addFunction(symbol: string): number {
    const { name = symbol, library = false } = this.module.functions.get(symbol) ?? {};
    const blank = { shape: undefined, size: 0, initial: [], thread: undefined };
    return this.add(
      {
        ...blank,
        name,
        symbol,
        library,
        storage: "function",
        contents: { kind: "zero" },
        lives: "once",
      },
      0,
      1,
    );
  }

  private addGlobal(symbol: string, global: Global, thread: number): number {
    const { name, shape, library, size, align } = global;
    const initial: MemoryObject["initial"][number][] = [];
    this.unfilled.push(() => {
      for (const { offset, type, value } of global.initial) {
        initial.push({ offset, size: type.size, value: this.resolve(value, thread) });
      }
      initial.sort((one, other) => one.offset - other.offset);
    });
    const contents = this.contentsOf(global, thread);
    const storage = global.storage === "thread-local" ? "thread" : global.storage;
    const owner = storage === "thread" ? thread : undefined;
    return this.add(
      {
        name,
        symbol,
        storage,
        shape,
        library,
        size,
        contents,
        initial,
        thread: owner,
        lives: "once",
      },
      contents.kind === "arguments" ? undefined : size,
      align,
    );
  }

  private contentsOf({ contents }: Global, thread: number): Contents {
    if (typeof contents === "string") return { kind: contents };
    if (contents.kind === "text") return contents;
    const [count, texts] = [contents.count, contents.texts].map((name) =>
      this.symbol(name, thread),
    );
    return { kind: "arguments", count, texts };
  }
}

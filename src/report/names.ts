/** What the source calls the objects, threads and values of one run. */

import { readPlain } from "../ir/bytes.js";
import { describeFloat } from "../ir/float.js";
import type { Image } from "../ir/image.js";
import { type Machine, userCall } from "../ir/machine.js";
import type { Scalar, Shape } from "../ir/module.js";
import { nameAt, partAt, shapeOfAllocation } from "../ir/names.js";
import type { Frame, MemoryObject } from "../ir/state.js";
import type { Value } from "../ir/value.js";
import { Linear } from "../lp/linear.js";
import { counted } from "./table.js";
import type { Site, ViolationSite } from "./verify-result.js";

interface Named {
  readonly base: number;
  readonly size: number;
  readonly name: string;
  shape: Shape | undefined;
  /** Where it began and ended. */
  readonly events: ViolationSite[];
}

/** Objects are filed under each stretch of this many addresses that they touch. */
const STRETCH = 4096;
const LARGE = 64 * STRETCH;
const MUTEXES = ["pthread_mutex_t", "mtx_t"];

export class Names {
  /** The latest last. An object stays after it has ended, until another takes its place. */
  private readonly stretches = new Map<number, Named[]>();
  private readonly large: Named[] = [];
  private readonly threads = ["main"];
  private readonly uses = new Map<string, number>([["main", 1]]);

  constructor(private readonly image: Image) {}

  /** One without a name only takes the place of those that were there before. */
  add({ base, size }: MemoryObject, name: string | undefined, shape: Shape | undefined): void {
    const named = name === undefined ? [] : [{ base, size, name, shape, events: [] }];
    if (size > LARGE) this.large.push(...named);
    const last = size > LARGE ? -1 : base + size;
    for (let stretch = Math.floor(base / STRETCH); stretch * STRETCH <= last; stretch++) {
      const others = this.stretches.get(stretch) ?? [];
      const apart = others.filter(
        (other) => other.base > base + size || base > other.base + other.size,
      );
      this.stretches.set(stretch, [...apart, ...named]);
    }
  }

  /** After the library call that made it: `malloc@12`, `malloc@12#2`. */
  addAllocation(object: MemoryObject, innermost: Frame): void {
    let frame = innermost;
    while (frame.caller?.code.routine.library) frame = frame.caller;
    const line = userCall(innermost)?.source.line;
    this.add(object, this.unique(`${frame.code.routine.name}@${line ?? 0}`), undefined);
  }

  /** An allocation holds what it is first taken to hold. */
  adopt(pointer: Value, element: Shape): void {
    const named = this.at(pointer);
    if (named?.base === pointer) named.shape ??= shapeOfAllocation(element, named.size);
  }

  addEvent(address: number, site: Site, verb: string): void {
    const named = this.at(address);
    named?.events.push({ ...site, message: `${verb} ${named.name}` });
  }

  lifeOf(address: number): { description: string; events: readonly ViolationSite[] } | undefined {
    const named = this.at(address);
    return (
      named && {
        description: `${named.name}, of ${counted(named.size, "byte")}`,
        events: named.events,
      }
    );
  }

  addThread(thread: number, routine: Value): void {
    const code = typeof routine === "number" ? this.image.codeAt(routine) : undefined;
    this.threads[thread] = this.unique(code?.routine.name ?? "thread");
  }

  thread(index: number): string {
    return this.threads[index];
  }

  /** Undefined for memory that the source has no name for. */
  part(
    address: number,
    size: number,
  ): { name: string; offset: number; opaque: string | undefined; isMutex: boolean } | undefined {
    const named = this.at(address);
    if (!named) return undefined;
    const { shape, offset } = partAt(named.shape, address - named.base, size);
    const opaque = shape?.kind === "opaque" ? shape.name : undefined;
    return {
      name: this.place(address, size),
      offset,
      opaque,
      isMutex: MUTEXES.includes(opaque ?? ""),
    };
  }

  place(address: number, size: number): string {
    const named = this.at(address);
    if (!named) return "memory of the C library";
    const isWhole = address === named.base && size > named.size;
    return isWhole ? named.name : nameAt(named.name, named.shape, address - named.base, size);
  }

  /** The scalars that end within some bytes, with their values. */
  *scalarsIn(
    machine: Machine,
    start: number,
    size: number,
  ): Iterable<{ name: string; value: string }> {
    const [named, object] = [this.at(start), machine.memory.find(start)];
    for (let address = start; named && object && address < start + size; address++) {
      const { shape, offset } = partAt(named.shape, address - named.base);
      if (shape?.kind !== "scalar" || offset !== shape.type.size - 1) continue;
      const type = this.image.type(shape.type);
      const value = readPlain(machine.memory, object, address - offset - object.base, type);
      if (value === undefined) continue;
      const name = this.place(address - offset, shape.type.size);
      yield { name, value: this.value(machine, value, shape.type) };
    }
  }

  value({ path }: Machine, given: Value, type: Scalar): string {
    const value = path.simplify(given);
    if (value instanceof Linear) return "?";
    if (type.kind === "float") return describeFloat(BigInt(value), type);
    if (type.kind !== "pointer" || typeof value !== "number") return `${value}`;
    const named = this.at(value);
    const routine = this.image.codeAt(value)?.routine;
    if (!named) return value === 0 ? "NULL" : routine ? `&${routine.name}` : `${value}`;
    const isStart =
      value === named.base && (named.shape?.kind !== "array" || named.shape.length === 0);
    if (isStart || named.name.startsWith('"')) {
      return named.name.startsWith('"')
        ? nameAt(named.name, undefined, value - named.base)
        : `&${named.name}`;
    }
    return `&${this.place(value, 0)}`;
  }

  /** Of a mutex. */
  holder(handle: Value): string {
    if (handle === 0) return "free";
    return typeof handle === "number" && handle > 0
      ? `held by ${this.thread(handle - 1)}`
      : "destroyed";
  }

  /** Completes "waits for …". */
  awaited(what: string, object: Value): string {
    if (typeof object !== "number") return `a ${what}`;
    if (what === "thread") return `thread ${this.thread(object - 1)}`;
    return this.at(object) ? `${what} ${this.place(object, 0)}` : `a ${what}`;
  }

  private at(address: Value): Named | undefined {
    if (typeof address !== "number") return undefined;
    const holds = ({ base, size }: Named): boolean => base <= address && address <= base + size;
    return (
      this.stretches.get(Math.floor(address / STRETCH))?.findLast(holds) ?? this.large.find(holds)
    );
  }

  private unique(name: string): string {
    const count = (this.uses.get(name) ?? 0) + 1;
    this.uses.set(name, count);
    return count === 1 ? name : `${name}#${count}`;
  }
}

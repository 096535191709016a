/**
 * A canonical heap. The interpreter never gives an address out twice, so a program that allocates and
 * frees for ever has ever new states. Here a new object gets the lowest address that nothing in the
 * state refers to. Every number counts as a reference, so a dangling pointer stays dangling.
 */

import type { Machine } from "../../ir/machine.js";
import { endOf, roundUp } from "../../ir/memory.js";
import type { Byte, Frame, MemoryObject, Thread } from "../../ir/state.js";
import type { Value } from "../../ir/value.js";
import { Linear } from "../../lp/linear.js";
import type { CellMemory } from "./cell-memory.js";
import { registersOf } from "./keys.js";
import { wordAt } from "./mirror.js";

const UNDISGUISED = "no pointer to an object that has ended is kept in disguise";

type Span = readonly [start: number, end: number];

/** States then differ less in how large a heap has once been. */
const HEAP_GRAIN = 4096;

export function reuseAddresses(machine: Machine, memory: CellMemory): void {
  memory.heapGrain = HEAP_GRAIN;
  memory.reuse = (room, object) => lowestFree(machine, memory, room, object);
}

/** Of the addresses from `lowest` on. `unused` is the one that the interpreter would give. */
function lowestFree(
  machine: Machine,
  memory: CellMemory,
  { lowest, unused }: { lowest: number; unused: number },
  { size, align }: { size: number; align: number },
): number {
  const spans = new References(machine, memory).spans.filter(([, end]) => end > lowest);
  let base = roundUp(lowest, align);
  for (const [start, end] of spans.sort(([one], [other]) => one - other)) {
    if (endOf(base, size) <= start) break;
    base = Math.max(base, roundUp(end, Math.max(align, 16)));
  }
  if (base >= unused) return unused;
  machine.assumptions.add(UNDISGUISED);
  return base;
}

class References {
  /** The living objects, and all that a number or a footprint may refer to. */
  readonly spans: Span[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly memory: CellMemory,
  ) {
    const count = machine.threadCount();
    for (let index = 0; index < count; index++) this.thread(machine.other(index) as Thread);
    for (const address of machine.parkings()) this.value(address);
    for (const object of memory.objectsOf(count)) this.object(object);
  }

  private thread({ frame: innermost, result, footprint, status }: Thread): void {
    const isAllocating = innermost === this.machine.frame;
    this.value(result);
    // A thread cannot race with itself.
    for (const { start, end } of isAllocating ? [] : footprint) this.spans.push([start, end]);
    if (status === "stopped") return;
    for (let frame: Frame | undefined = innermost; frame; frame = frame.caller) {
      const live = registersOf(frame, isAllocating || frame !== innermost);
      for (const register of live) this.value(frame.registers[register]);
      this.bytes(frame.held ?? []);
    }
  }

  private object(object: MemoryObject): void {
    this.spans.push([object.base, endOf(object.base, object.size)]);
    for (const page of this.memory.pagesOf(object)) this.bytes(page?.bytes ?? []);
  }

  private bytes(bytes: readonly Byte[]): void {
    for (const [at, byte] of bytes.entries()) {
      this.value(typeof byte === "number" ? (wordAt(bytes, at) ?? 0) >>> 0 : byte.value);
    }
  }

  /** A pointer can carry a tag above its lowest word. */
  private value(value: Value): void {
    const { symbols } = this.machine.path;
    const integers =
      value instanceof Linear ? [symbols.baseOf(value) ?? 0, value.constant.numerator] : [value];
    for (const integer of integers.filter((each) => each > 0)) {
      for (const address of [Number(integer), Number(BigInt.asUintN(32, BigInt(integer)))]) {
        this.spans.push([address, address + 1]);
      }
    }
  }
}

/**
 * RC11 (Lahav, Vafeiadis, Kang, Hur and Dreyer, PLDI 2017), run forwards. Which write a read sees,
 * and where a write goes in modification order, are inputs of the run.
 */

import { convert } from "../arithmetic.js";
import { bytesAt, readScalar, writeScalar } from "../bytes.js";
import { Stop, unsupported } from "../ending.js";
import type { Machine } from "../machine.js";
import type { OrderedAccess, WeakMemory, WeakState } from "../memory-model.js";
import type { Module } from "../module.js";
import type { Place } from "../pointers.js";
import type { Use } from "../state.js";
import type { Type, Value } from "../value.js";
import { Events } from "./events.js";
import {
  ENDED,
  FREE,
  firstWrite,
  floorOf,
  History,
  isEcho,
  type Location,
  type Viewer,
  viewerWith,
} from "./history.js";
import { acquires, type Needs, needsOf, ORDERS, RELAXED, releases } from "./orders.js";
import { checkAccess } from "./races.js";
import { gateOf, isAttempt } from "./sections.js";
import { tidy } from "./tidy.js";
import { BLIND, joined } from "./views.js";

const IN_SECTION =
  "under rc11, atomic structures and atomic objects in an atomic block are not supported";
const MIXED = "under rc11, atomic accesses of different sizes to the same bytes are not supported";
const SEES_LATEST = "a failed attempt at a lock, a semaphore or a futex sees its latest state";

/** The same program, with atomics that follow RC11. */
export function underRc11(module: Module): Module {
  const needs = needsOf(module);
  return { ...module, weak: (machine) => new Rc11(machine, needs) };
}

class Rc11 implements WeakMemory {
  private present = new History();
  /** A saved state has it too. */
  private isShared = false;

  constructor(
    private readonly machine: Machine,
    private readonly needs: Needs,
  ) {}

  save(isExact: boolean): WeakState {
    const { machine, history } = this;
    if (machine.thread.status === "running") this.viewer.awaits = awaitedBy(machine);
    else {
      this.events.arrive(0);
      history.viewers[machine.index] = viewerWith(this.viewer.current, ENDED);
    }
    if (!isExact) tidy(history);
    this.isShared = true;
    return history;
  }

  resume(state: WeakState): void {
    this.present = state as History;
    this.isShared = true;
  }

  /**
   * Others can still read behind a store and write before it, so it need not wait for them. That is
   * not so for a futex, which sees the last write, for an object that may end meanwhile, or for
   * accesses that `ir/races.ts` has yet to compare.
   */
  goesFirst(): boolean {
    const { thread, image, checks } = this.machine;
    const at = this.machine.next().instruction;
    const isStore = at.kind === "store" && at.order !== undefined;
    const isLasting = at.kind === "start" || (isStore && !checks.failures.includes("memory"));
    return isLasting && thread.footprint.length === 0 && !image.parks && !checks.deadlocks;
  }

  load(place: Place, type: Type, given: Value): Value {
    const { machine, viewer } = this;
    const location = this.locationAt(place, type);
    const { address, writes } = location;
    const order = this.orderOf(given);
    const last = writes.length - 1;
    const { fuel } = machine;
    const index = viewer.open
      ? this.reopen(location)
      : this.choose(location, (at, floor) => at === floor || !isEcho(writes, at));
    // A search pauses after a choice. Among several threads it does so at the next load anyway.
    if (machine.running > 1) machine.fuel = fuel;
    const { object, offset } = place;
    const old = writes[index].value;
    let value: Value;
    if (index === last) value = readScalar(machine.memory, machine.path, object, offset, type);
    else value = old === undefined ? machine.path.inputOf(type) : this.as(type, old, location.type);
    machine.observer?.accessed(object, offset, type, value, false);
    if (machine.thread.atomic === 0) this.read(location, index, order);
    else viewer.open = { address, age: last - index, order, source: machine.op.instruction.source };
    return value;
  }

  store(place: Place, type: Type, value: Value, given: Value): void {
    const { machine, viewer } = this;
    const location = this.locationAt(place, type);
    const { address, writes } = location;
    const order = this.orderOf(given);
    const isUpdate = machine.thread.atomic > 0;
    const hasRoom = (at: number): boolean => !writes[at + 1]?.isUpdate;
    const index = isUpdate ? this.reopen(location) : this.choose(location, hasRoom);
    if (!hasRoom(index)) this.discard();
    this.closeRead();
    const isLast = index === writes.length - 1;
    if (isLast) {
      writes[index].value = this.valueAt(place, location.type);
      writeScalar(machine.memory, place.object, place.offset, type, value);
    }
    const end = address + type.size;
    checkAccess(machine, this.history, { start: address, end, writes: true, isAtomic: true });
    const kept = isLast ? undefined : this.as(location.type, value, type);
    const origin = this.side(order, releases(order) || viewer.fenced !== BLIND);
    if (!this.events.write(location, index, order, { value: kept, isUpdate, origin }))
      this.discard();
  }

  fence(order: Value): void {
    const known = this.orderOf(order);
    if (known !== RELAXED) this.events.fence(known);
  }

  touch(start: number, end: number, use: Use, ordered: boolean): void {
    const { machine, history } = this;
    const object = machine.memory.find(start);
    // An atomic access is checked once it has acquired, unless its object is gone.
    if (ordered && object) return;
    const isAtomic = ordered || machine.thread.atomic > 0;
    const isLastUse = use === "end" || machine.op.instruction.kind === "free";
    const overlapping = history.locations.filter((it) => overlaps(it, start, end));
    if (object && !object.private && use !== "end") {
      this.events.arrive(start);
      if (isAtomic) this.inSection(start, use, overlapping);
    }
    if (use !== "end")
      checkAccess(machine, history, { start, end, writes: use !== "read", isAtomic });
    if (isLastUse) this.forget(start, end, use);
    else if (use === "write") {
      // Unless it races, every other access to these bytes happens before it or after it.
      for (const location of overlapping) {
        const last = location.writes[location.writes.length - 1];
        location.writes = [{ ...last, mark: 0n, released: BLIND, origin: undefined }];
      }
    }
  }

  endSection(): void {
    const { viewer, history } = this;
    this.closeRead();
    if (viewer.leaving.length === 0 && isAttempt(this.machine))
      this.machine.assumptions.add(SEES_LATEST);
    for (const gate of viewer.leaving)
      history.gates = new Map(history.gates).set(gate, viewer.current);
    viewer.leaving = [];
  }

  signal(thread: number): void {
    const { viewers } = this.history;
    this.events.arrive(0);
    while (viewers.length < thread) viewers.push(undefined);
    viewers[thread] ??= viewerWith(BLIND);
    viewers[thread].current = joined(viewers[thread].current, this.viewer.current);
  }

  join(thread: number): void {
    const { viewer, history } = this;
    const { viewers } = history;
    const other = viewers[thread] as Viewer;
    new Events(history, other, this.needs).arrive(0);
    viewer.current = joined(viewer.current, other.current);
    viewers[thread] = viewerWith(BLIND, ENDED);
    this.events.arrive(0);
  }

  /** In a form that may be changed. */
  private get history(): History {
    if (this.isShared) this.present = this.present.copy();
    this.isShared = false;
    return this.present;
  }

  private get viewer(): Viewer {
    return this.history.viewers[this.machine.index] as Viewer;
  }

  private get events(): Events {
    return new Events(this.history, this.viewer, this.needs);
  }

  private orderOf(given: Value): number {
    const order = this.machine.path.simplify(given);
    if (typeof order === "number" && order in ORDERS) return order;
    return unsupported("a memory order is not one of C's six");
  }

  /** One that is not in the history has one write, which every thread knows. */
  private locationAt({ object, offset }: Place, type: Type): Location {
    const { locations } = this.history;
    const address = object.base + offset;
    const known = locations.find((it) => overlaps(it, address, address + type.size));
    if (known && (known.address !== address || known.type.size !== type.size)) unsupported(MIXED);
    if (known) return known;
    const location = { address, type, writes: [firstWrite()] };
    locations.splice(locations.findLastIndex((it) => it.address < address) + 1, 0, location);
    return location;
  }

  /** One of the writes that the thread has not gone past. Each input says whether to go further back. */
  private choose(location: Location, fits: (index: number, floor: number) => boolean): number {
    const { machine } = this;
    const floor = floorOf(location, this.viewer.current.known);
    let chosen = location.writes.length - 1;
    for (let index = chosen - 1; index >= floor; index--) {
      if (!fits(index, floor)) continue;
      if (machine.path.resolve(machine.path.input({ min: 0, max: 1 }, { isStale: true })) === 0)
        break;
      chosen = index;
    }
    return chosen;
  }

  /** The write that the first half of the running update has read. */
  private reopen({ address, writes }: Location): number {
    const { open } = this.viewer;
    const { line, column } = this.machine.op.instruction.source;
    if (open?.address !== address || open.source.line !== line || open.source.column !== column)
      unsupported(IN_SECTION);
    return writes.length - 1 - open.age;
  }

  private closeRead(): void {
    const { viewer, history } = this;
    const { open } = viewer;
    if (!open) return;
    viewer.open = undefined;
    const location = history.locations.find((it) => it.address === open.address) as Location;
    this.read(location, location.writes.length - 1 - open.age, open.order);
  }

  private read(location: Location, index: number, order: number): void {
    const { machine } = this;
    const { address, type, writes } = location;
    if (!this.events.read(location, index, order)) this.discard();
    machine.observer?.saw({
      address,
      size: type.size,
      read: this.side(order, acquires(order)) as OrderedAccess,
      write: writes[index].origin,
      isStale: index < writes.length - 1,
    });
    const end = address + type.size;
    checkAccess(machine, this.history, { start: address, end, writes: false, isAtomic: true });
  }

  /** A plain access in an atomic section. It sees the last write, and may pass a gate. */
  private inSection(address: number, use: Use, overlapping: readonly Location[]): void {
    const { machine, viewer, history } = this;
    const { library } = machine.frame.code.routine;
    if (viewer.open || (!library && overlapping.length > 0)) unsupported(IN_SECTION);
    for (const it of overlapping) this.read(it, it.writes.length - 1, RELAXED);
    const passage = gateOf(machine, address, use);
    if (!passage) return;
    const { gate } = passage;
    viewer.current = joined(viewer.current, history.gates.get(gate) ?? BLIND);
    if (passage.releases && !viewer.leaving.includes(gate))
      viewer.leaving = [...viewer.leaving, gate];
  }

  /** An object ends. A `free` itself stays, as a later access may race with it. */
  private forget(start: number, end: number, use: Use): void {
    const { history } = this;
    const isOutside = (address: number): boolean => address < start || end <= address;
    const rest = <Item>(map: ReadonlyMap<number, Item>): ReadonlyMap<number, Item> =>
      map.size > 0 ? new Map([...map].filter(([address]) => isOutside(address))) : map;
    history.locations = history.locations.filter(({ address }) => isOutside(address));
    if (use === "end") history.accesses = history.accesses.filter((it) => isOutside(it.start));
    history.gates = rest(history.gates);
    for (const viewer of history.viewers) if (viewer) viewer.heads = rest(viewer.heads);
  }

  private valueAt({ object, offset }: Place, type: Type): Value | undefined {
    const { memory, path } = this.machine;
    const bytes = bytesAt(memory, object, offset, type.size);
    const isUnwritten = bytes.some((byte) => typeof byte === "number" && byte < 0);
    return isUnwritten ? undefined : readScalar(memory, path, object, offset, type);
  }

  private as(type: Type, value: Value, from: Type): Value {
    return type === from ? value : convert(this.machine.path, value, type);
  }

  private side(order: number, synchronises: boolean): OrderedAccess | undefined {
    const { machine } = this;
    if (!machine.observer) return undefined;
    return { thread: machine.index, source: machine.source(), order: ORDERS[order], synchronises };
  }

  /** RC11 forbids the choices that led here. Inside a section, a block leaves no state behind. */
  private discard(): never {
    this.machine.thread.atomic++;
    this.machine.hasChanged = false;
    throw new Stop({ kind: "block", isForbidden: true });
  }
}

function overlaps({ address, type }: Location, start: number, end: number): boolean {
  return address < end && start < address + type.size;
}

function awaitedBy({ thread: { frame } }: Machine): number {
  const at = frame?.code.ops[frame.position]?.instruction;
  if (at?.kind !== "join" || at.handle.kind !== "register") return FREE;
  const handle = frame?.registers[at.handle.register];
  return typeof handle === "number" && handle > 0 ? handle - 1 : FREE;
}

/**
 * Copies of the parts of a state with other numbers in them. A site is a place that holds a number:
 * a register of a function, a word of memory, or a thread's result.
 */

import type { Arena, Byte, Frame, Page, Thread } from "../../ir/state.js";
import type { Value } from "../../ir/value.js";
import { registersOf } from "./keys.js";

export interface Mirror {
  /** For what is certainly an address. */
  address(address: number): number;
  number(number: number, site: string): number;
}

const WORD = 4;

export function mirroredThread(thread: Thread, mirror: Mirror): Thread {
  const moved = (address: number): number => mirror.address(address);
  const mapped = (value: Value, site: string): Value =>
    typeof value === "number" ? mirror.number(value, site) : value;
  const open: Frame[] = [];
  const innermost = thread.status === "stopped" ? undefined : thread.frame;
  for (let frame = innermost; frame; frame = frame.caller) open.push(frame);
  let frame: Frame | undefined;
  for (const old of open.reverse()) {
    const registers = old.registers.slice();
    for (const register of registersOf(old, old !== innermost)) {
      registers[register] = mapped(registers[register], `r${old.code.firstId}.${register}`);
    }
    const objects = old.objects.map(moved);
    frame = { ...old, key: -1, registers, objects, caller: frame, memo: undefined };
  }
  const footprint = thread.footprint.map((touch) => {
    const start = moved(touch.start);
    return { ...touch, start, end: start + touch.end - touch.start };
  });
  const [result, objects] = [mapped(thread.result, "result"), thread.objects.map(moved)];
  return { ...thread, key: -1, frame, footprint, result, objects };
}

export function mirroredArena(arena: Arena, mirror: Mirror): Arena {
  const objects = arena.objects.map((it) => ({ ...it, key: -1, base: mirror.address(it.base) }));
  return { ...arena, key: -1, objects, top: mirror.address(arena.top) };
}

/** A word and its mirror image are one site, which is named after the lower address. */
export function mirroredPage(page: Page, address: number, mirror: Mirror): Page {
  const bytes = page.bytes.slice();
  const start = Math.min(address, mirror.address(address));
  for (let at = 0; at + WORD <= bytes.length; at += WORD) {
    const word = wordAt(bytes, at);
    if (word === undefined) continue;
    const image = mirror.number(word, `m${start + at}`);
    for (let index = 0; index < WORD; index++) bytes[at + index] = (image >> (8 * index)) & 255;
  }
  return { ...page, key: -1, bytes };
}

/** As a signed integer, if its bytes are plain. */
export function wordAt(bytes: readonly Byte[], at: number): number | undefined {
  let word = 0;
  for (let index = 0; index < WORD; index++) {
    const byte = bytes[at + index];
    if (typeof byte !== "number" || byte < 0) return undefined;
    word |= byte << (8 * index);
  }
  return word;
}

/** What each instruction that stays in its block does to a state. */

import { NO_OVERFLOW } from "../../ir/machine.js";
import type { Instruction, Operand } from "../../ir/module.js";
import { located } from "../../lp/input-error.js";
import { evaluate } from "../../model/domain/evaluate.js";
import { anyIn, BIT, INT, NATURAL } from "../../model/domain/numbers.js";
import { single } from "../../model/domain/patterns.js";
import { joinValues, NO_VALUE, objectsIn, plain } from "../../model/domain/values.js";
import { load, store } from "./accesses.js";
import { copy, fill } from "./blocks.js";
import { anything, arithmetic, convert, float, offset, operand } from "./compute.js";
import type { Datum } from "./datum.js";
import { allocate, end, free } from "./lifetimes.js";
import { contentsOf, locate, record } from "./memory.js";
import type { State } from "./state.js";
import { assumeAway, type Cursor, obstruct } from "./tables.js";
import { finish, handleOf, join, OBJECTS, spawn, start } from "./threads.js";
import { block } from "./waits.js";

type Straight = Exclude<Instruction, { kind: "call" | "jump" | "branch" | "return" }>;

/** The states that go on to the next instruction. It may change `state`. */
export function execute(cursor: Cursor, state: State, at: Straight): State[] {
  if (at.kind === "load") return load(cursor, state, at);
  if (at.kind === "store") return store(cursor, state, at);
  if (!("target" in at)) return perform(cursor, state, at) ? [state] : [];
  const datum = resultOf(cursor, state, at);
  state.registers[at.target] = datum;
  return datum.value.length > 0 ? [state] : [];
}

function resultOf(
  cursor: Cursor,
  state: State,
  at: Exclude<Extract<Straight, { target: number }>, { kind: "load" }>,
): Datum {
  const { type } = cursor.code.routine.registers[at.target];
  const read = (given: Operand): Datum => operand(cursor, state, given);
  switch (at.kind) {
    case "move":
      return read(at.value);
    case "convert":
      return convert(cursor, read(at.value), at.type);
    case "arithmetic":
      return arithmetic(cursor, at, read(at.left), read(at.right));
    case "float":
      return float(cursor, at, at.operands.map(read));
    case "offset":
      return offset(cursor, read(at.base), read(at.index), at.scale);
    case "input":
      return { value: evaluate(cursor.tables.image.module, at, type, []) };
    case "allocate": {
      const pointer = allocate(cursor, state, at, read(at.size));
      const own = state.registers.at(OBJECTS)?.value ?? NO_VALUE;
      if (at.storage !== "stack") return pointer;
      state.registers[state.registers.length + OBJECTS] = { value: joinValues(own, pointer.value) };
      return pointer;
    }
    case "size":
      return sizeOf(cursor, state, read(at.address));
    case "spawn":
      return spawn(cursor, state, at);
    case "join":
      return join(cursor, state, read(at.handle));
    case "self":
      return handleOf(cursor.thread);
    case "finished":
      state.hasRead = -1;
      return { value: plain(anyIn(BIT)) };
    case "parked":
      state.hasRead = -1;
      return anything(type);
    case "wake":
      return { value: plain(anyIn(at.all ? { ...INT, ...NATURAL } : BIT)) };
  }
}

/** It conflicts only with a `free`, as it reads a byte past the end of every object. */
function sizeOf(cursor: Cursor, state: State, pointer: Datum): Datum {
  let value = NO_VALUE;
  for (const { region, instance } of locate(cursor, state, pointer, 0, 0)) {
    record(cursor, state, { region, instance, bytes: single(2 ** 41, 1) }, "read");
    const size = region.kind === "summary" ? undefined : contentsOf(cursor, state, region)?.size;
    value = joinValues(value, plain(size ?? anyIn(NATURAL)));
  }
  return convert(cursor, { value }, cursor.tables.image.pointer.scalar);
}

/** False if the thread does not get past it. */
function perform(
  cursor: Cursor,
  state: State,
  at: Exclude<Straight, { target: number } | { kind: "store" }>,
): boolean {
  const { tables } = cursor;
  switch (at.kind) {
    case "note":
      if (at.failure) assumeAway(cursor, at.assumption.replace("no run ", ""));
      else tables.assumptions.add(at.assumption);
      return true;
    case "copy":
      copy(cursor, state, at);
      return true;
    case "fill":
      fill(cursor, state, at);
      return true;
    case "release":
      release(cursor, state, operand(cursor, state, at.address));
      return true;
    case "free":
      free(cursor, state, operand(cursor, state, at.address));
      return true;
    case "start":
      start(cursor, state, operand(cursor, state, at.handle));
      return true;
    case "begin":
      if (state.section++ === 0) state.blockedBy = undefined;
      return true;
    case "end":
      if (--state.section < 0) obstruct(cursor, "an atomic block ends that has not begun");
      if (state.section === 0) Object.assign(state, { glimpses: [], hasReleased: false });
      return state.section >= 0;
    case "fence":
    case "park":
      return true;
    case "wait":
      if (state.section === 0) state.blockedBy = undefined;
      block(cursor, state, `a thread can wait for a ${at.what} that is not used as a lock`);
      return false;
    case "finish":
      finish(cursor, state, at);
      return false;
    case "fail":
      if (at.failure === "overflow") tables.assumptions.add(NO_OVERFLOW);
      else if (at.failure !== "assertion") assumeAway(cursor, at.message);
      else tables.failure ??= located(cursor.source, "the assertion may fail");
      return false;
    case "unsupported":
      obstruct(cursor, at.reason);
      return false;
    case "block":
    case "halt":
      return false;
  }
}

/** Ends these objects of the running call. */
export function release(cursor: Cursor, state: State, { value }: Datum): void {
  const ended = objectsIn(value);
  for (const region of ended) end(cursor, state, cursor.tables.regions.all[region]);
  const own = state.registers.at(OBJECTS)?.value.filter(({ target }) => !ended.includes(target));
  state.registers[state.registers.length + OBJECTS] = own?.length ? { value: own } : undefined;
}

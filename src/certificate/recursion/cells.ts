/** The parts of memory that are followed as numbers. Any other may hold any value whenever it is read. */

import type { Global, Module, Operand, Scalar, Shape } from "../../ir/module.js";
import { nameAt } from "../../ir/names.js";
import { integerType } from "../../ir/scalar.js";
import type { Known, Origin, Use } from "./addresses.js";

/** A scalar that one thread alone can change, and that is only ever accessed as a whole. */
export interface Cell {
  readonly origin: Origin;
  readonly offset: number;
  readonly name: string;
  readonly type: Scalar;
  /** Of a global. A local gets its value when it is allocated. */
  readonly initial: bigint;
  readonly isWritten: boolean;
}

/** How many atomic sections the thread has open. */
export const SECTIONS: Cell = {
  origin: "",
  offset: 0,
  name: "atomic sections",
  type: integerType(8, true),
  initial: 0n,
  isWritten: true,
};

/** An object with more would make every summary large. */
const MOST_CELLS = 8;

/** All that is accessed of an object, or undefined if that cannot be followed. */
export function cellsOf(module: Module, { origin, uses }: Known): Cell[] | undefined {
  const isWritten = typeof origin !== "string" || uses.some(({ at }) => at.kind !== "load");
  const object = describe(module, origin, isWritten);
  if (!object) return undefined;
  const cells: Cell[] = [];
  for (const use of uses) {
    const { offset } = use;
    const type = typeOf(use);
    if (!type && clears(use, object.size)) continue;
    if (!type || offset < 0 || offset + type.size > object.size) return undefined;
    const part = { offset, type };
    if (cells.some((cell) => isSame(cell, part))) continue;
    if (cells.length === MOST_CELLS || cells.some((cell) => overlap(cell, part))) return undefined;
    const given = object.initial.find((each) => overlap(each, part));
    const initial = given ? constantOf(given.value) : 0n;
    if (initial === undefined || (given && !isSame(given, part))) return undefined;
    const name = nameAt(object.name, object.shape, offset, type.size);
    cells.push({ origin, ...part, name, initial, isWritten });
  }
  return cells;
}

/** Undefined if another thread may write the object, or if there may be two of it in one call. */
function describe(
  { globals, threadEntry }: Module,
  origin: Origin,
  isWritten: boolean,
): (Pick<Global, "name" | "size" | "initial"> & { shape?: Shape }) | undefined {
  if (typeof origin !== "string") {
    // Only a variable ends before its instruction runs again. What `alloca` gives has no name.
    const { name, shape } = origin;
    const size = constantOf(origin.size);
    return name === undefined || size === undefined
      ? undefined
      : { name, shape, size: Number(size), initial: [] };
  }
  const global = globals.get(origin);
  const isOwn =
    global?.storage === "thread-local" || (global?.storage === "static" && !threadEntry);
  return global?.contents === "zero" && (isOwn || !isWritten) ? global : undefined;
}

/** Whether it sets the whole object to 0. */
function clears({ at, offset }: Use, size: number): boolean {
  return (
    at.kind === "fill" &&
    offset === 0 &&
    constantOf(at.byte) === 0n &&
    constantOf(at.size) === BigInt(size)
  );
}

function constantOf(operand: Operand): bigint | undefined {
  return operand.kind === "constant" ? operand.value : undefined;
}

/** A fill has none. */
function typeOf({ at, routine }: Use): Scalar | undefined {
  return at.kind === "load"
    ? routine.registers[at.target].type
    : at.kind === "store"
      ? at.type
      : undefined;
}

type Part = Pick<Cell, "offset" | "type">;

function overlap(one: Part, other: Part): boolean {
  return one.offset < other.offset + other.type.size && other.offset < one.offset + one.type.size;
}

function isSame({ offset, type }: Part, other: Part): boolean {
  return (
    offset === other.offset &&
    type.kind === other.type.kind &&
    type.size === other.type.size &&
    type.bits === other.type.bits
  );
}

/** The parts of memory that are followed as numbers. Any other may hold any value whenever it is read. */

import type { Global, Module, Scalar } from "../../ir/module.js";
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
export function cellsOf(
  { globals, threadEntry }: Module,
  { origin, uses }: Known,
): Cell[] | undefined {
  const global = typeof origin === "string" ? globals.get(origin) : undefined;
  const isWritten = uses.some(({ at }) => at.kind !== "load");
  const isOwn =
    global?.storage === "thread-local" || (global?.storage === "static" && !threadEntry);
  if (typeof origin === "string" && (global?.contents !== "zero" || (isWritten && !isOwn)))
    return undefined;
  const object = typeof origin === "string" ? (global as Global) : origin;
  // Only a variable ends before its instruction runs again. What `alloca` gives does not.
  if (object.name === undefined) return undefined;
  const size =
    typeof object.size === "number"
      ? object.size
      : object.size.kind === "constant"
        ? Number(object.size.value)
        : 0;
  const cells: Cell[] = [];
  for (const use of uses) {
    const { at, offset } = use;
    const type = typeOf(use);
    if (!type) {
      const [byte, count] =
        at.kind === "fill"
          ? [at.byte, at.size].map((each) => each.kind === "constant" && Number(each.value))
          : [];
      if (offset !== 0 || byte !== 0 || count !== size) return undefined;
      continue;
    }
    const part = { offset, type };
    if (cells.some((cell) => isSame(cell, part))) continue;
    const given = global?.initial.find((each) => overlap(each, part));
    if (given && !(isSame(given, part) && given.value.kind === "constant")) return undefined;
    if (offset < 0 || offset + type.size > size || cells.some((cell) => overlap(cell, part)))
      return undefined;
    const initial = given?.value.kind === "constant" ? given.value.value : 0n;
    const name = nameAt(object.name, object.shape, offset, type.size);
    if (
      cells.push({ origin, ...part, name, initial, isWritten: isWritten || !global }) > MOST_CELLS
    )
      return undefined;
  }
  return cells;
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

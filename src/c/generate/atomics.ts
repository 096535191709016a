/** GCC's `__sync` and `__atomic` built-ins, which `<stdatomic.h>` is made of. */

import type { Operand, Operator } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { InputError } from "../../lp/input-error.js";
import { isBool, isScalar, sizeOf } from "../type/types.js";
import { complement, operate, wrap } from "./arithmetic.js";
import {
  inSection,
  loadAtomically,
  loadPieces,
  storeAtomically,
  storePieces,
} from "./atomic-access.js";
import type { BuiltIn, BuiltInCall } from "./built-in-call.js";
import { constant, ONE, ZERO } from "./code.js";
import { evaluateAll } from "./expressions.js";
import type { Address, Generation } from "./generation.js";
import { advance, at, load, SEQUENTIALLY_CONSISTENT, store } from "./memory.js";
import { pointee } from "./places.js";
import { BOOL, type Piece, piecesOf, scalarOf } from "./shapes.js";

const ACQUIRE = constant(2);
const RELEASE = constant(3);
const BYTE = integerType(1, false);
const LARGEST_OBJECT = 4096;

/** The object that a built-in works on. */
interface Atomic {
  readonly generation: Generation;
  readonly address: Address;
  readonly pieces: readonly Piece[];
}

/** It gets the values of the arguments after the first. */
type Access =
  | ((object: Atomic, ...values: Operand[]) => Operand)
  | ((object: Atomic, ...values: Operand[]) => void);

/** The value of a `generic` built-in is passed by its address, and so can be of any type. */
function on(form: "scalar" | "generic" | "flag", access: Access): BuiltIn {
  return (call) => {
    const { generation } = call;
    const [first, ...rest] = call.arguments;
    const pieces = piecesFor(call, form);
    const { base, offset } = pointee(generation, first, true);
    const held = generation.code.hold(base);
    const values = evaluateAll(generation, rest);
    return access({ generation, address: { base: held(), offset }, pieces }, ...values);
  };
}

function piecesFor({ arguments: [first], name, position }: BuiltInCall, form: string): Piece[] {
  const type = first.type.kind === "pointer" ? first.type.target : first.type;
  if (form === "flag") return [{ offset: 0, type: isBool(type) ? BOOL : BYTE }];
  if (isScalar(type) && type.kind !== "float") return [{ offset: 0, type: scalarOf(type) }];
  if (form === "scalar") throw new InputError(position, `${name} needs an integer or a pointer`);
  if ((sizeOf(type) ?? 0) <= LARGEST_OBJECT) return piecesOf(type);
  throw new InputError(position, `${name} is supported for up to ${LARGEST_OBJECT} bytes`);
}

function through({ generation, pieces }: Atomic, pointer: Operand): Operand[] {
  return loadPieces(generation, at(pointer), pieces);
}

function deliver({ generation, pieces }: Atomic, pointer: Operand, values: Operand[]): void {
  storePieces(generation, at(pointer), pieces, values);
}

function get({ generation, address, pieces }: Atomic, order: Operand): Operand[] {
  return loadAtomically(generation, address, pieces, order);
}

function put({ generation, address, pieces }: Atomic, values: Operand[], order: Operand): void {
  storeAtomically(generation, address, pieces, values, order);
}

function exchange(
  { generation, address, pieces }: Atomic,
  values: Operand[],
  order: Operand,
): Operand[] {
  return inSection(generation, () => {
    const old = loadPieces(generation, address, pieces, order);
    storePieces(generation, address, pieces, values, order);
    return old;
  });
}

interface Swap {
  readonly expected: readonly Operand[];
  readonly desired: readonly Operand[];
  /** Unless it is zero, the swap may fail although the values are equal. */
  readonly weak: Operand;
  readonly success: Operand;
  readonly failure: Operand;
}

/** Gives 1 or 0. After a failure, `failed` gets the value that was found, outside the section. */
function compareAndSwap(
  { generation, address, pieces }: Atomic,
  { expected, desired, weak, success, failure }: Swap,
  failed?: (found: Operand[]) => void,
): { swapped: Operand; found: Operand[] } {
  const { code } = generation;
  code.emit({ kind: "begin" });
  const found = loadPieces(generation, address, pieces, success);
  const decide = (yes: number, no: number): void => {
    for (const [index, { type }] of pieces.entries()) {
      const next = code.newBlock();
      code.branch("==", type, found[index], expected[index], next, no);
      code.start(next);
    }
    const chance = code.newBlock();
    code.branch("==", BOOL, weak, ZERO, yes, chance);
    code.start(chance);
    const spurious = code.compute(BOOL, (target) => ({ kind: "input", target }));
    code.branch("==", BOOL, spurious, ZERO, yes, no);
  };
  const swap = (): Operand => {
    storePieces(generation, address, pieces, desired, success);
    code.emit({ kind: "end" });
    return ONE;
  };
  const leave = (): Operand => {
    // The value is the same, but this load has the order that a failure asks for.
    const isSame =
      success.kind === "constant" && failure.kind === "constant" && success.value === failure.value;
    if (!isSame) loadPieces(generation, address, pieces.slice(0, 1), failure);
    code.emit({ kind: "end" });
    failed?.(found);
    return ZERO;
  };
  return { swapped: code.choose(BOOL, decide, swap, leave), found };
}

function compareExchange(
  object: Atomic,
  pointer: Operand,
  desired: Operand[],
  rest: Operand[],
): Operand {
  const [weak, success, failure] = rest;
  const swap = { expected: through(object, pointer), desired, weak, success, failure };
  return compareAndSwap(object, swap, (found) => deliver(object, pointer, found)).swapped;
}

function strongSwap(expected: Operand, desired: Operand): Swap {
  const order = SEQUENTIALLY_CONSISTENT;
  return { expected: [expected], desired: [desired], weak: ZERO, success: order, failure: order };
}

const operators: Record<string, Operator> = {
  add: "+",
  sub: "-",
  or: "|",
  xor: "^",
  and: "&",
  nand: "&",
};

/** Atomic arithmetic wraps, even on signed types. As in GCC, a pointer moves by bytes. */
function modify(operation: string, givesOld: boolean): BuiltIn {
  return on(
    "scalar",
    ({ generation, address, pieces }, operand, order = SEQUENTIALLY_CONSISTENT) => {
      const { code } = generation;
      const [{ type }] = pieces;
      const operator = operators[operation];
      const compute = (scalar: typeof type, old: Operand): Operand => {
        const value = operate(code, operator, scalar, old, operand, true);
        return operation === "nand" ? complement(generation, scalar, value) : value;
      };
      const change = (old: Operand): Operand => {
        if (type.kind !== "pointer") return compute(type, old);
        if (operator === "+" || operator === "-")
          return advance(generation, old, operand, operator === "+" ? 1 : -1);
        const word = integerType(type.size, true);
        return wrap(code, compute(word, wrap(code, old, type, word)), word, type);
      };
      return inSection(generation, () => {
        const old = load(generation, address, type, order);
        const value = change(old);
        store(generation, address, type, value, order);
        return givesOld ? old : value;
      });
    },
  );
}

function fence({ generation, arguments: given }: BuiltInCall): void {
  const [order = SEQUENTIALLY_CONSISTENT] = evaluateAll(generation, given);
  generation.code.emit({ kind: "fence", order });
}

const builtIns: Record<string, BuiltIn> = {
  __sync_synchronize: fence,
  __atomic_thread_fence: fence,
  __atomic_signal_fence: ({ generation, arguments: given }) => void evaluateAll(generation, given),
  __sync_lock_release: on("scalar", (object) => put(object, [ZERO], RELEASE)),
  __sync_lock_test_and_set: on("scalar", (object, value) => exchange(object, [value], ACQUIRE)[0]),
  __sync_val_compare_and_swap: on("scalar", (object, expected, desired) => {
    return compareAndSwap(object, strongSwap(expected, desired)).found[0];
  }),
  __sync_bool_compare_and_swap: on("scalar", (object, expected, desired) => {
    return compareAndSwap(object, strongSwap(expected, desired)).swapped;
  }),
  __atomic_load_n: on("scalar", (object, order) => get(object, order)[0]),
  __atomic_load: on("generic", (object, result, order) =>
    deliver(object, result, get(object, order)),
  ),
  __atomic_store_n: on("scalar", (object, value, order) => put(object, [value], order)),
  __atomic_store: on("generic", (object, value, order) =>
    put(object, through(object, value), order),
  ),
  __atomic_exchange_n: on("scalar", (object, value, order) => exchange(object, [value], order)[0]),
  __atomic_exchange: on("generic", (object, value, result, order) =>
    deliver(object, result, exchange(object, through(object, value), order)),
  ),
  __atomic_compare_exchange_n: on("scalar", (object, expected, desired, ...rest) =>
    compareExchange(object, expected, [desired], rest),
  ),
  __atomic_compare_exchange: on("generic", (object, expected, desired, ...rest) =>
    compareExchange(object, expected, through(object, desired), rest),
  ),
  __atomic_clear: on("flag", (object, order) => put(object, [ZERO], order)),
  __atomic_test_and_set: on("flag", (object, order) => {
    const { code } = object.generation;
    const [old] = exchange(object, [ONE], order);
    if (object.pieces[0].type === BOOL) return old;
    return code.choose(BOOL, (yes, no) => code.branch("!=", BYTE, old, ZERO, yes, no));
  }),
};

const MODIFICATION =
  /^__(?:sync|atomic)_(?:fetch_(?:and_)?(add|sub|x?or|n?and)|(add|sub|x?or|n?and)(?:_and)?_fetch)$/;

export function atomicBuiltIn(name: string): BuiltIn | undefined {
  if (!name.startsWith("__sync_") && !name.startsWith("__atomic_")) return undefined;
  const [, before, after] = MODIFICATION.exec(name) ?? [];
  return (before ?? after) ? modify(before ?? after, before !== undefined) : builtIns[name];
}

/** GCC's `__sync` and `__atomic` built-ins, which `<stdatomic.h>` is made of. */

import type { Operand, Operator } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { InputError } from "../../lp/input-error.js";
import { isBool, isScalar, type Type } from "../type/types.js";
import { complement, operate, wrap } from "./arithmetic.js";
import {
  type Accessed,
  compareAndSwap,
  exchange,
  inSection,
  loadAtomically,
  loadPieces,
  storeAtomically,
  storePieces,
  strongSwap,
} from "./atomic-access.js";
import type { BuiltIn, BuiltInCall } from "./built-in-call.js";
import { holdArgument } from "./calls.js";
import { constant, ONE, ZERO } from "./code.js";
import { evaluateAll } from "./expressions.js";
import type { Address } from "./generation.js";
import { advance, at, load, SEQUENTIALLY_CONSISTENT, store } from "./memory.js";
import { pointee } from "./places.js";
import { BOOL, type Piece, piecesOf, scalarOf } from "./shapes.js";

const ACQUIRE = constant(2);
const RELEASE = constant(3);
const BYTE = integerType(1, false);

/** The object that a built-in works on. */
interface Atomic extends Accessed {
  /** It is a structure, so that an argument of its type has been evaluated to its address. */
  readonly isRecord: boolean;
  readonly result: Address | undefined;
}

/** It gets the values of the arguments after the first. */
type Access =
  | ((object: Atomic, ...values: Operand[]) => Operand)
  | ((object: Atomic, ...values: Operand[]) => void);

/** What a built-in accepts: an integer or a pointer, an object of any type, or its first byte. */
type Form = "word" | "any" | "flag";

function on(form: Form, access: Access): BuiltIn {
  return (call) => {
    const { generation, result } = call;
    const [first, ...rest] = call.arguments;
    const type = first.type.kind === "pointer" ? first.type.target : first.type;
    const pieces = piecesFor(call, type, form);
    return generation.lifetimes.within("expression", () => {
      const { base, offset } = pointee(generation, first, true);
      const held = generation.code.hold(base);
      const values = rest.map((each) => holdArgument(generation, each)).map((value) => value());
      const address = { base: held(), offset };
      return (
        access(
          { generation, address, pieces, isRecord: type.kind === "record", result },
          ...values,
        ) ?? undefined
      );
    });
  };
}

function piecesFor({ name, position }: BuiltInCall, type: Type, form: Form): Piece[] {
  if (form === "flag") return [{ offset: 0, type: isBool(type) ? BOOL : BYTE }];
  if (form === "word" && type.kind !== "integer" && type.kind !== "pointer")
    throw new InputError(position, `${name} needs an integer or a pointer`);
  return isScalar(type) ? [{ offset: 0, type: scalarOf(type) }] : piecesOf(type, position);
}

function given(object: Atomic, value: Operand): Operand[] {
  return object.isRecord ? through(object, value) : [value];
}

function returned({ generation, pieces, result }: Atomic, values: Operand[]): Operand {
  if (result) storePieces(generation, result, pieces, values);
  return values[0];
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
  return on("word", ({ generation, address, pieces }, operand, order = SEQUENTIALLY_CONSISTENT) => {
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
  });
}

function fence({ generation, arguments: orders }: BuiltInCall): void {
  const [order = SEQUENTIALLY_CONSISTENT] = evaluateAll(generation, orders);
  generation.code.emit({ kind: "fence", order });
}

const builtIns: Record<string, BuiltIn> = {
  __sync_synchronize: fence,
  __atomic_thread_fence: fence,
  __atomic_signal_fence: ({ generation, arguments: orders }) =>
    void evaluateAll(generation, orders),
  __sync_lock_release: on("word", (object) => put(object, [ZERO], RELEASE)),
  __sync_lock_test_and_set: on("word", (object, value) => exchange(object, [value], ACQUIRE)[0]),
  __sync_val_compare_and_swap: on("word", (object, expected, desired) => {
    return compareAndSwap(object, strongSwap([expected], [desired])).found[0];
  }),
  __sync_bool_compare_and_swap: on("word", (object, expected, desired) => {
    return compareAndSwap(object, strongSwap([expected], [desired])).swapped;
  }),
  __atomic_load_n: on("any", (object, order) => returned(object, get(object, order))),
  __atomic_load: on("any", (object, result, order) => deliver(object, result, get(object, order))),
  __atomic_store_n: on("any", (object, value, order) => put(object, given(object, value), order)),
  __atomic_store: on("any", (object, value, order) => put(object, through(object, value), order)),
  __atomic_exchange_n: on("any", (object, value, order) =>
    returned(object, exchange(object, given(object, value), order)),
  ),
  __atomic_exchange: on("any", (object, value, result, order) =>
    deliver(object, result, exchange(object, through(object, value), order)),
  ),
  __atomic_compare_exchange_n: on("any", (object, expected, desired, ...rest) =>
    compareExchange(object, expected, given(object, desired), rest),
  ),
  __atomic_compare_exchange: on("any", (object, expected, desired, ...rest) =>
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

/** GCC's `__sync` and `__atomic` built-ins, which `<stdatomic.h>` is made of. */

import { equal } from "../../../lp/constraint.js";
import { isBool } from "../../type/types.js";
import { complement, nonZero, truth, typeRange, wrap } from "../arithmetic.js";
import { noteEquality } from "../assumptions/addresses.js";
import { bitwise } from "../bits.js";
import { load, modify, store } from "../memory.js";
import { ONE, sum, type Value, ZERO } from "../values.js";
import {
  type Argument,
  alike,
  apply,
  type Call,
  type Library,
  type LibraryFunction,
  pointee,
} from "./call.js";

const SEQUENTIALLY_CONSISTENT = 5;

const UPDATE =
  /^__(?:sync|atomic)_(?:fetch_(?:and_)?(add|sub|x?or|n?and)|(add|sub|x?or|n?and)(?:_and)?_fetch)$/;

/** Atomic arithmetic wraps, even on signed types. */
function update(operation: string, returnsOld: boolean): LibraryFunction {
  return ({ translation }, object, { value: operand }) => {
    const { emit, world } = translation;
    const reference = pointee(object);
    const range = typeRange(world, reference.type);
    const combine = (old: Value): Value => {
      if (operation === "add" || operation === "sub") {
        return wrap(emit, sum(old, operand, operation === "add" ? 1 : -1), range);
      }
      const bits = bitwise(
        emit,
        operation === "or" ? "|" : operation === "xor" ? "^" : "&",
        old,
        operand,
        range,
      );
      return operation === "nand" ? complement(emit, bits, reference.type) : bits;
    };
    return modify(translation, reference, (old, write) => {
      const value = emit.keep(combine(old), range);
      write(value);
      return returnsOld ? old : value;
    });
  };
}

function exchange({ translation }: Call, object: Argument, value: Value): Value {
  return modify(translation, pointee(object), (old, write) => {
    write(value);
    return old;
  });
}

/** Returns the old value. */
function compareAndSwap(
  { translation }: Call,
  object: Argument,
  expected: Value,
  desired: Value,
): Value {
  return modify(translation, pointee(object), (old, write) => {
    noteEquality(translation.emit, old, expected);
    translation.emit.when(equal(old.term, expected.term), () => write(desired));
    return old;
  });
}

/** A weak one may fail although the values are equal. */
function compareExchange(
  call: Call,
  object: Argument,
  expected: Argument,
  desired: Value,
  weak: Value,
): Value {
  const { translation } = call;
  const { emit } = translation;
  const wanted = through(call, expected);
  const found = emit.temporary("found");
  const swapped = modify(translation, pointee(object), (old, write) => {
    emit.assign(found, old);
    noteEquality(emit, old, wanted);
    let fails = emit.branch(equal(old.term, wanted.term));
    emit.unless(equal(weak.term), () => {
      fails = emit.joined(fails, emit.either());
    });
    write(desired);
    return truth(emit, fails);
  });
  emit.when(equal(swapped.term), () => store(translation, pointee(expected), emit.read(found)));
  return swapped;
}

function through({ translation }: Call, pointer: Argument): Value {
  return translation.emit.keep(load(translation, pointee(pointer)));
}

const builtIns: Library = {
  ...alike("__sync_synchronize __atomic_thread_fence __atomic_signal_fence", () => {}),
  ...alike("__sync_lock_release __atomic_clear", ({ translation }, object) =>
    store(translation, pointee(object), ZERO, true),
  ),
  ...alike("__sync_lock_test_and_set __atomic_exchange_n", (call, object, { value }) =>
    exchange(call, object, value),
  ),
  __sync_val_compare_and_swap: (call, object, expected, desired) =>
    compareAndSwap(call, object, expected.value, desired.value),
  __sync_bool_compare_and_swap: (call, object, expected, desired) => {
    const { emit } = call.translation;
    const old = compareAndSwap(call, object, expected.value, desired.value);
    return truth(emit, emit.branch(equal(old.term, expected.value.term)));
  },
  __atomic_load_n: ({ translation }, object) => load(translation, pointee(object), true),
  __atomic_load: ({ translation }, object, result) =>
    store(translation, pointee(result), load(translation, pointee(object), true)),
  __atomic_store_n: ({ translation }, object, { value }) =>
    store(translation, pointee(object), value, true),
  __atomic_store: (call, object, value) =>
    store(call.translation, pointee(object), through(call, value), true),
  __atomic_exchange: (call, object, value, result) =>
    store(call.translation, pointee(result), exchange(call, object, through(call, value))),
  __atomic_compare_exchange_n: (call, object, expected, desired, weak) =>
    compareExchange(call, object, expected, desired.value, weak.value),
  __atomic_compare_exchange: (call, object, expected, desired, weak) =>
    compareExchange(call, object, expected, through(call, desired), weak.value),
  __atomic_test_and_set: (call, object) => {
    const { emit } = call.translation;
    const old = exchange(call, object, ONE);
    return isBool(pointee(object).type) ? old : truth(emit, nonZero(emit, old));
  },
};

function noteOrders({ translation: { emit, world }, name, arguments: given }: Call): void {
  if (!name.startsWith("__atomic_") || name.endsWith("_fence")) return;
  const orders = given.slice(name.includes("compare_exchange") ? -2 : -1);
  if (orders.some(({ value }) => emit.constant(value)?.toNumber() !== SEQUENTIALLY_CONSISTENT)) {
    world.assumptions.add(
      "atomic operations with a weaker memory order are sequentially consistent",
    );
  }
}

export function atomicBuiltIn(name: string): LibraryFunction | undefined {
  if (!/^__(sync|atomic)_/.test(name)) return undefined;
  const [, before, after] = UPDATE.exec(name) ?? [];
  const model = (before ?? after) ? update(before ?? after, before !== undefined) : builtIns[name];
  if (!model) return undefined;
  return (call, ...given) => {
    const { kind } = given.length > 0 ? pointee(given[0]).type : call.type;
    if (kind === "record" || kind === "float") {
      return call.translation.emit.unmodelled(`${name} is modelled only on integers and pointers`);
    }
    noteOrders(call);
    return apply(model, call);
  };
}

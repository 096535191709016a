/** The types of the functions that GCC knows without a declaration. */

import { InputError } from "../../lp/input-error.js";
import type { Token } from "../preprocess/token.js";
import { completeSize, unqualified } from "./relations.js";
import type { Target } from "./target.js";
import { type FunctionType, type Type, voidType } from "./types.js";

// In a signature, the first letter is the result and the others are the parameters:
// v void, b _Bool, i int, l long, L long long, z size_t, d double, p void *, s char *.
// Where the first argument points to a T: P that pointer, T the value, Q a plain pointer to T,
// D what is added to a T.

const atomics: readonly (readonly [RegExp, string])[] = [
  [/^__sync_(fetch_and_(add|sub|or|and|xor|nand)|(add|sub|or|and|xor|nand)_and_fetch)$/, "TPD"],
  [/^__sync_bool_compare_and_swap$/, "bPTT"],
  [/^__sync_val_compare_and_swap$/, "TPTT"],
  [/^__sync_lock_test_and_set$/, "TPT"],
  [/^__sync_lock_release$/, "vP"],
  [/^__sync_synchronize$/, "v"],
  [/^__atomic_(fetch_(add|sub|or|and|xor|nand)|(add|sub|or|and|xor|nand)_fetch)$/, "TPDi"],
  [/^__atomic_load_n$/, "TPi"],
  [/^__atomic_store_n$/, "vPTi"],
  [/^__atomic_exchange_n$/, "TPTi"],
  [/^__atomic_compare_exchange_n$/, "bPQTbii"],
  [/^__atomic_(load|store)$/, "vPQi"],
  [/^__atomic_exchange$/, "vPQQi"],
  [/^__atomic_compare_exchange$/, "bPQQbii"],
  [/^__atomic_test_and_set$/, "bPi"],
  [/^__atomic_clear$/, "vPi"],
  [/^__atomic_(thread|signal)_fence$/, "vi"],
  [/^__atomic_(is|always)_lock_free$/, "bzp"],
];

/** Undefined if the name is not that of a `__sync` or `__atomic` built-in. */
export function atomicSignature(
  target: Target,
  name: Token,
  first: Type | undefined,
): FunctionType | undefined {
  if (!name.text.startsWith("__sync_") && !name.text.startsWith("__atomic_")) return undefined;
  const letters = atomics.find(([pattern]) => pattern.test(name.text))?.[1];
  if (letters === undefined) return undefined;
  if (!letters.includes("P")) return signature(target, letters);
  if (first?.kind !== "pointer" || ["array", "function"].includes(first.target.kind)) {
    throw new InputError(
      name,
      `the first argument of ${name.text} points to the object that it works on`,
    );
  }
  const value = unqualified(first.target);
  completeSize(value, name);
  // As in GCC, a pointer moves by bytes.
  const difference = value.kind === "pointer" ? target.pointerDifference : value;
  return signature(target, letters, {
    P: first,
    T: value,
    Q: target.pointer(value),
    D: difference,
  });
}

/** Those for which the `int f()` of an implicit declaration would lose something. */
const library: Record<string, string> = {
  malloc: "pz",
  alloca: "pz",
  calloc: "pzz",
  realloc: "ppz",
  free: "vp",
  memcpy: "pppz",
  memmove: "pppz",
  memset: "ppiz",
  strlen: "zs",
  strcpy: "sss",
  strcat: "sss",
  strncpy: "sssz",
  strncmp: "issz",
  strdup: "ss",
  abs: "ii",
  labs: "ll",
  llabs: "LL",
  pow: "ddd",
  fabs: "dd",
  sqrt: "dd",
  exp: "dd",
  log: "dd",
  sin: "dd",
  cos: "dd",
  tan: "dd",
  atan: "dd",
  floor: "dd",
  ceil: "dd",
  abort: "v",
  exit: "vi",
  trap: "v",
  unreachable: "v",
};

export function librarySignature(target: Target, name: string): FunctionType {
  const plain = name.replace(/^__builtin_/, "");
  const known =
    Object.hasOwn(library, plain) && (plain !== name || !["trap", "unreachable"].includes(name));
  return known
    ? signature(target, library[plain])
    : { ...signature(target, "i"), parameters: undefined };
}

function signature(
  target: Target,
  letters: string,
  generic: Record<string, Type> = {},
): FunctionType {
  const types: Record<string, Type> = {
    v: voidType,
    b: target.bool,
    i: target.int,
    l: target.long,
    L: target.signed[4],
    z: target.size,
    d: target.floats.double,
    s: target.pointer(target.char),
    p: target.pointer(voidType),
    ...generic,
  };
  const [result, ...parameters] = [...letters].map((letter) => types[letter]);
  return { kind: "function", result, parameters, variadic: false };
}

/** The types of the functions that GCC knows without a declaration. */

import { InputError } from "../../lp/input-error.js";
import type { Token } from "../preprocess/token.js";
import { completeSize, unqualified } from "./relations.js";
import type { Target } from "./target.js";
import { type FunctionType, type Type, voidType } from "./types.js";

// In a signature, the first letter is the result and the others are the parameters:
// v void, b _Bool, i int, l long, L long long, h u m M their unsigned kin from short, z size_t,
// f float, d double, e long double, p void *, s char *, * a pointer to the first
// parameter's type, and a last "." for further arguments.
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
];

/** For a built-in whose type depends on its arguments, and otherwise undefined. */
export function genericSignature(
  target: Target,
  name: Token,
  given: readonly Type[],
): FunctionType | undefined {
  if (!name.text.startsWith("__builtin_")) return atomicSignature(target, name, given[0]);
  const plain = name.text.slice("__builtin_".length);
  if (/^(add|sub|mul)_overflow(_p)?$/.test(plain) && given.length === 3)
    return { ...signature(target, "b"), parameters: given };
  const letters = onFloats.find(([pattern]) => pattern.test(plain))?.[1];
  if (letters === undefined) return undefined;
  const floats = given
    .filter((type) => type.kind === "float")
    .sort((one, other) => other.rank - one.rank);
  if (floats.length === 0) throw new InputError(name, `${name.text} needs a floating-point value`);
  return signature(target, letters, { T: floats[0] });
}

const onFloats: readonly (readonly [RegExp, string])[] = [
  [/^(is(nan|inf|inf_sign|finite|normal)|signbit[fl]?)$/, "iT"],
  [/^is(greater|greaterequal|less|lessequal|lessgreater|unordered)$/, "iTT"],
  [/^fpclassify$/, "iiiiiiT"],
];

function atomicSignature(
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

/** Functions of the library that GCC knows, also with `__builtin_` before their names. */
const library = `malloc=pz alloca=pz calloc=pzz realloc=ppz aligned_alloc=pzz free=vp abort=v exit=vi
_exit=vi _Exit=vi memcpy=pppz memmove=pppz mempcpy=pppz memset=ppiz memcmp=ippz memchr=ppiz bzero=vpz
strlen=zs strnlen=zsz strcpy=sss stpcpy=sss strcat=sss strncpy=sssz strncat=sssz strcmp=iss
strncmp=issz strdup=ss strndup=ssz strchr=ssi strrchr=ssi strstr=sss strpbrk=sss strspn=zss
strcspn=zss abs=ii labs=ll llabs=LL printf=is. fprintf=ips. sprintf=iss. snprintf=iszs. puts=is
putchar=ii ffs=ii ffsl=il ffsll=iL pow=ddd fmod=ddd fmin=ddd fmax=ddd copysign=ddd fabs=dd fabsf=ff
fabsl=ee sqrt=dd sqrtf=ff sqrtl=ee exp=dd log=dd sin=dd cos=dd tan=dd atan=dd floor=dd ceil=dd
round=dd trunc=dd`;

/** Those that have only the name with `__builtin_`. */
const builtIns = `trap=v unreachable=v prefetch=vp. ia32_pause=v ia32_mfence=v ia32_lfence=v
ia32_sfence=v ia32_rdtsc=M return_address=pu frame_address=pu bswap16=hh bswap32=uu clrsb=ii
clrsbl=il clrsbll=iL`;

function lettersOf(target: Target, name: string): string | undefined {
  const plain = name.replace(/^__builtin_/, "");
  const tables = plain === name ? library : `${library} ${builtIns}`;
  const listed = tables.split(/\s/).find((entry) => entry.startsWith(`${plain}=`));
  if (listed !== undefined || plain === name) return listed?.slice(plain.length + 1);
  if (plain === "bswap64") return target.pointerSize === 8 ? "mm" : "MM";
  const counted = /^(?:clz|ctz|popcount|parity)(l{0,2})$/.exec(plain);
  if (counted) return `i${"umM"[counted[1].length]}`;
  const checked = /^([su])(?:add|sub|mul)(l{0,2})_overflow$/.exec(plain);
  const letter = checked && (checked[1] === "s" ? "ilL" : "umM")[checked[2].length];
  return letter ? `b${letter}${letter}*` : undefined;
}

/** The type that a call has without a declaration, if it is not the `int f()` of any other name. */
export function knownSignature(target: Target, name: string): FunctionType | undefined {
  const letters = lettersOf(target, name);
  return letters === undefined ? undefined : signature(target, letters);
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
    h: target.unsigned[1],
    u: target.unsigned[2],
    m: target.unsigned[3],
    M: target.unsigned[4],
    f: target.floats.float,
    d: target.floats.double,
    e: target.floats["long double"],
    s: target.pointer(target.char),
    p: target.pointer(voidType),
    ...generic,
  };
  const [result, ...parameters] = [...letters.replace(".", "")].map((letter) =>
    letter === "*" ? target.pointer(types[letters[1]]) : types[letter],
  );
  return { kind: "function", result, parameters, variadic: letters.endsWith(".") };
}

/**
 * The macros that are defined before the first line: those that programs test, of GCC on x86 Linux
 * and of what nearly every header of glibc includes.
 */

import type { DataModel } from "../type/types.js";
import { Lexer } from "./lexer.js";
import type { Macro } from "./macro.js";
import { respell, type Token } from "./token.js";

// Each name starts with an underscore and no value does. A name without a value stands for 1.

const common = `__HEDDLE__ __STDC__ __STDC_HOSTED__ __STDC_VERSION__=201710L
__GNUC__=12 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=0 __VERSION__="12.2.0" __GNUC_STDC_INLINE__
__linux__ __linux __gnu_linux__ __unix__ __unix __ELF__
__DATE__="Jan  1 1970" __TIME__="00:00:00" __CHAR_BIT__=8
__SCHAR_MAX__=127 __SHRT_MAX__=32767 __INT_MAX__=2147483647 __LONG_LONG_MAX__=9223372036854775807LL
__SIZEOF_SHORT__=2 __SIZEOF_INT__=4 __SIZEOF_LONG_LONG__=8 __SIZEOF_FLOAT__=4 __SIZEOF_DOUBLE__=8
__ORDER_LITTLE_ENDIAN__=1234 __ORDER_BIG_ENDIAN__=4321 __ORDER_PDP_ENDIAN__=3412 __BYTE_ORDER__=1234
__ATOMIC_RELAXED=0 __ATOMIC_CONSUME=1 __ATOMIC_ACQUIRE=2 __ATOMIC_RELEASE=3 __ATOMIC_ACQ_REL=4
__ATOMIC_SEQ_CST=5 __GCC_HAVE_SYNC_COMPARE_AND_SWAP_1 __GCC_HAVE_SYNC_COMPARE_AND_SWAP_2
__GCC_HAVE_SYNC_COMPARE_AND_SWAP_4 __GCC_HAVE_SYNC_COMPARE_AND_SWAP_8
__GLIBC__=2 __GLIBC_MINOR__=36 __LITTLE_ENDIAN=1234 __BIG_ENDIAN=4321 __BYTE_ORDER=1234`;

const byDataModel = {
  LP64: `__LP64__ _LP64 __x86_64__ __x86_64 __amd64__ __amd64 __WORDSIZE=64
__SIZEOF_LONG__=8 __SIZEOF_POINTER__=8 __SIZEOF_SIZE_T__=8
__SIZEOF_INT128__=16 __LONG_MAX__=9223372036854775807L __PTRDIFF_MAX__=9223372036854775807L
__SIZE_MAX__=18446744073709551615UL __SIZE_TYPE__=unsigned long __UINTPTR_TYPE__=unsigned long
__PTRDIFF_TYPE__=long __INTPTR_TYPE__=long __WCHAR_TYPE__=int
__INT64_TYPE__=long __UINT64_TYPE__=unsigned long`,
  ILP32: `__ILP32__ _ILP32 __i386__ __i386 __WORDSIZE=32
__SIZEOF_LONG__=4 __SIZEOF_POINTER__=4 __SIZEOF_SIZE_T__=4
__LONG_MAX__=2147483647L __PTRDIFF_MAX__=2147483647 __SIZE_MAX__=4294967295U
__SIZE_TYPE__=unsigned __UINTPTR_TYPE__=unsigned __PTRDIFF_TYPE__=int __INTPTR_TYPE__=int
__WCHAR_TYPE__=long __INT64_TYPE__=long long __UINT64_TYPE__=unsigned long long`,
};

export function predefinedMacros(dataModel: DataModel): Map<string, Macro> {
  const macros = new Map<string, Macro>();
  const define = (name: string, body: Macro["body"]): void => {
    macros.set(name, { parameters: undefined, variadic: false, body, active: false });
  };
  // A file uses few of them, so a value is split into tokens only where it is used.
  for (const entry of `${common} ${byDataModel[dataModel]}`.split(/\s(?=_)/)) {
    const parts = entry.split("=");
    define(parts[0], (name) => tokensAt(name, parts[1] ?? "1"));
  }
  let counter = 0;
  define("__COUNTER__", (name) => [respell(name, "number", String(counter++))]);
  define("__LINE__", (name) => [respell(name, "number", String(name.line))]);
  define("__FILE__", (name) => [respell(name, "string", JSON.stringify(name.file))]);
  return macros;
}

function tokensAt(place: Token, text: string): Token[] {
  const lexer = new Lexer(place.file, text);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token.kind !== "end"; token = lexer.next()) {
    tokens.push({ ...respell(place, token.kind, token.text), spaceBefore: true });
  }
  return tokens;
}

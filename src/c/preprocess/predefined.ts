/** The macros that are defined before the first line: those of GCC on x86 Linux that programs test. */

import type { DataModel } from "../type/types.js";
import { Lexer } from "./lexer.js";
import type { Macro } from "./macro.js";
import { respell, type Token } from "./token.js";

const common = `__HEDDLE__ 1 __STDC__ 1 __STDC_HOSTED__ 1 __STDC_VERSION__ 201710L
__GNUC__ 12 __GNUC_MINOR__ 2 __GNUC_PATCHLEVEL__ 0 __linux__ 1 __unix__ 1
__DATE__ "Jan  1 1970" __TIME__ "00:00:00" __CHAR_BIT__ 8
__SCHAR_MAX__ 127 __SHRT_MAX__ 32767 __INT_MAX__ 2147483647 __LONG_LONG_MAX__ 9223372036854775807LL
__SIZEOF_SHORT__ 2 __SIZEOF_INT__ 4 __SIZEOF_LONG_LONG__ 8
__ORDER_LITTLE_ENDIAN__ 1234 __ORDER_BIG_ENDIAN__ 4321 __BYTE_ORDER__ 1234
__ATOMIC_RELAXED 0 __ATOMIC_CONSUME 1 __ATOMIC_ACQUIRE 2 __ATOMIC_RELEASE 3 __ATOMIC_ACQ_REL 4
__ATOMIC_SEQ_CST 5`;

const byDataModel = {
  LP64: `__LP64__ 1 _LP64 1 __x86_64__ 1 __SIZEOF_LONG__ 8 __SIZEOF_POINTER__ 8 __SIZEOF_SIZE_T__ 8
__SIZEOF_INT128__ 16 __LONG_MAX__ 9223372036854775807L __PTRDIFF_MAX__ 9223372036854775807L
__SIZE_MAX__ 18446744073709551615UL __SIZE_TYPE__ unsigned long __UINTPTR_TYPE__ unsigned long
__PTRDIFF_TYPE__ long __INTPTR_TYPE__ long __WCHAR_TYPE__ int
__INT64_TYPE__ long __UINT64_TYPE__ unsigned long`,
  ILP32: `__ILP32__ 1 _ILP32 1 __i386__ 1 __SIZEOF_LONG__ 4 __SIZEOF_POINTER__ 4 __SIZEOF_SIZE_T__ 4
__LONG_MAX__ 2147483647L __PTRDIFF_MAX__ 2147483647 __SIZE_MAX__ 4294967295U
__SIZE_TYPE__ unsigned __UINTPTR_TYPE__ unsigned __PTRDIFF_TYPE__ int __INTPTR_TYPE__ int
__WCHAR_TYPE__ long __INT64_TYPE__ long long __UINT64_TYPE__ unsigned long long`,
};

export function predefinedMacros(dataModel: DataModel): Map<string, Macro> {
  const macros = new Map<string, Macro>();
  const define = (name: string, body: Macro["body"]): void => {
    macros.set(name, { parameters: undefined, variadic: false, body, active: false });
  };
  // In the lists above, each name starts with an underscore and no value does.
  const lexer = new Lexer("<built-in>", `${common} ${byDataModel[dataModel]}`);
  let body: Token[] = [];
  for (let token = lexer.next(); token.kind !== "end"; token = lexer.next()) {
    if (token.text[0] === "_") {
      body = [];
      define(token.text, body);
    } else body.push(token);
  }
  let counter = 0;
  define("__COUNTER__", (name) => respell(name, "number", String(counter++)));
  define("__LINE__", (name) => respell(name, "number", String(name.line)));
  define("__FILE__", (name) => respell(name, "string", JSON.stringify(name.file)));
  return macros;
}

/** The keywords of C11 and GNU C. */

type SpecifierRole = "storage" | "qualifier" | "word" | "named" | "attribute" | "function";

const specifiers: Record<SpecifierRole, string> = {
  storage: "typedef extern static auto register _Thread_local",
  qualifier: "const volatile restrict _Atomic",
  word: "void _Bool char short int long signed unsigned float double __int128 _Complex",
  named: "struct union enum typeof __auto_type",
  attribute: "__attribute__ _Alignas",
  function: "inline _Noreturn",
};

/** The keywords that can begin a declaration. */
export const specifierRoles: ReadonlyMap<string, SpecifierRole> = new Map(
  (Object.keys(specifiers) as SpecifierRole[]).flatMap((role) =>
    specifiers[role].split(" ").map((word) => [word, role] as const),
  ),
);

const others = `if else while do for switch case default goto break continue return asm __label__
sizeof _Alignof __alignof__ _Generic _Static_assert __extension__ __real__ __imag__
__builtin_offsetof __builtin_types_compatible_p __builtin_va_arg`;

/** From each spelling to the usual one. */
export const keywords: ReadonlyMap<string, string> = new Map([
  ...[...specifierRoles.keys(), ...others.split(/\s/)].map((word) => [word, word] as const),
  ...["const", "volatile", "restrict", "signed", "inline", "typeof", "asm"].flatMap((word) => [
    [`__${word}`, word] as const,
    [`__${word}__`, word] as const,
  ]),
  ["__thread", "_Thread_local"],
  ["__attribute", "__attribute__"],
  ["__alignof", "__alignof__"],
  ["__complex__", "_Complex"],
]);

/** Keywords to GCC, but older headers declare some of them, so here they are typedef names. */
export const builtinTypedefs = [
  "__builtin_va_list",
  "__int128_t",
  "__uint128_t",
  "__float128",
  "_Float16",
  "_Float32",
  "_Float32x",
  "_Float64",
  "_Float64x",
  "_Float128",
] as const;

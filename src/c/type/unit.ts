/**
 * The typer's entry. It goes through the file's declarations in order and binds their names.
 * Function bodies and initialisers wait until they are asked for.
 */

import { builtinTypedefs } from "../parse/keywords.js";
import type { External } from "../parse/syntax.js";
import { checkStaticAssertion, declare } from "./declarations.js";
import { defineFunction } from "./functions.js";
import { Scope } from "./scope.js";
import { Target, unsupported } from "./target.js";
import type { FunctionSymbol, ObjectSymbol, TranslationUnit } from "./tree.js";
import type { DataModel, Type } from "./types.js";

export interface TypingOptions {
  readonly dataModel: DataModel;
  readonly integers: "c" | "math";
}

export function typeUnit(
  file: string,
  externals: readonly External[],
  { dataModel, integers }: TypingOptions,
): TranslationUnit {
  const target = new Target(dataModel);
  const scope = new Scope({
    target,
    unbounded: integers === "math",
    recordDepths: new Map(),
    alignments: new Map(),
    depth: 0,
    lengths: [],
  });
  for (const name of builtinTypedefs)
    scope.names.set(name, { kind: "typedef", type: builtinType(target, name) });
  for (const external of externals) {
    if (external.kind === "declaration") declare(scope, external);
    else if (external.kind === "function") defineFunction(scope, external);
    else checkStaticAssertion(scope, external);
  }
  const functions = new Map<string, FunctionSymbol>();
  const objects = new Map<string, ObjectSymbol>();
  for (const binding of scope.names.values()) {
    if (binding.kind === "function") functions.set(binding.name, binding);
    if (binding.kind !== "object") continue;
    objects.set(binding.name, binding);
    // `int a[];` with no other definition has one element.
    if (binding.defined && binding.type.kind === "array" && binding.type.length === undefined) {
      binding.type = { ...binding.type, length: 1 };
    }
  }
  const enumerator = (name: string): bigint | undefined => {
    const binding = scope.names.get(name);
    return binding?.kind === "enumerator" ? binding.value : undefined;
  };
  return { file, dataModel, functions, objects, enumerator };
}

function builtinType(target: Target, name: (typeof builtinTypedefs)[number]): Type {
  if (name === "__builtin_va_list") {
    // It has GCC's size, and as a parameter it is a pointer. Its first word points to the next argument.
    const pointer = target.pointer(target.char);
    return target.pointerSize === 4 ? pointer : { kind: "array", element: pointer, length: 3 };
  }
  if (name === "__int128_t" || name === "__uint128_t") {
    const type = target.named([name === "__int128_t" ? "signed" : "unsigned", "__int128"]);
    if (type !== undefined) return type;
  }
  const { float, double, "long double": extended } = target.floats;
  const floats: Record<string, Type> = {
    _Float32: float,
    _Float64: double,
    _Float32x: double,
    _Float64x: extended,
  };
  if (name.endsWith("loat128"))
    return { kind: "unsupported", reason: `${name} is not supported`, size: 16 };
  const same = floats[name];
  return same?.kind === "float" ? { ...same, name } : unsupported(`${name} is not supported`);
}

/** Whether a declaration can mean the library's function of that name. */

import type { FunctionSymbol, TranslationUnit } from "../type/tree.js";
import { type FunctionType, sizeOf, type Type } from "../type/types.js";

/** Portability layers declare these names with constants of their own. */
const C11_THREADS = /^(thrd|mtx|cnd|tss)_|^call_once$/;

/** Why the library's function does not stand in for this one, if it does not. */
export function mismatch(
  { name, type, position }: FunctionSymbol,
  unit: TranslationUnit,
  model: FunctionType,
): string | undefined {
  const isStandard = position.file === "<threads.h>" || unit.enumerator("thrd_success") === 0n;
  if (C11_THREADS.test(name) && !isStandard) return "it is not the one that <threads.h> declares";
  const agrees = resultsAgree(type, model) && parametersAgree(type, model);
  return agrees ? undefined : "it is declared differently from the library's";
}

/** A result may be ignored or missing, and a function that is not declared returns `int`. */
function resultsAgree({ result, parameters }: FunctionType, model: FunctionType): boolean {
  if (result.kind === "void") return model.result.kind !== "record";
  if (model.result.kind === "void") return result.kind === "integer";
  const isImplicit = parameters === undefined && result.kind === "integer";
  return sameClass(result, model.result) || (isImplicit && model.result.kind === "pointer");
}

function parametersAgree(
  { parameters: given, variadic }: FunctionType,
  model: FunctionType,
): boolean {
  const wanted = model.parameters ?? [];
  if (given === undefined) return true;
  const isShort = given.length < wanted.length && !variadic;
  if (isShort || (given.length > wanted.length && !model.variadic)) return false;
  return given.every(
    (type, index) =>
      index >= wanted.length || (sameClass(type, wanted[index]) && hasRoom(type, wanted[index])),
  );
}

/** Systems differ on whether a type such as `pthread_t` is an integer or a pointer. */
function sameClass(declared: Type, model: Type): boolean {
  const isWord = ({ kind }: Type): boolean => kind === "integer" || kind === "pointer";
  if (isWord(declared) && isWord(model))
    return declared.kind === model.kind || declared.library !== undefined;
  return declared.kind === model.kind && sizeOf(declared) === sizeOf(model);
}

/** The library would reach outside a smaller object, which would end every run that gets there. */
function hasRoom(declared: Type, model: Type): boolean {
  if (declared.kind !== "pointer" || model.kind !== "pointer") return true;
  const { target } = declared;
  // Attributes are mostly null, and otherwise another function has written them.
  if (model.target.const) return true;
  if (target.kind !== "record" && target.library === undefined) return true;
  return (sizeOf(target) ?? Number.POSITIVE_INFINITY) >= (sizeOf(model.target) ?? 0);
}

import { type AnalyseOptions, analyse } from "../../../src/c/analyse.js";
import type { TranslationUnit } from "../../../src/c/type/tree.js";

export const defaults: AnalyseOptions = {
  dataModel: "LP64",
  integers: "c",
  defines: [],
  includeFolders: [],
};

export function read(text: string, options: Partial<AnalyseOptions> = {}): TranslationUnit {
  return analyse("a.c", text, { ...defaults, ...options });
}

/** With every body and initialiser typed. */
export function readAll(text: string, options: Partial<AnalyseOptions> = {}): TranslationUnit {
  const unit = read(text, options);
  for (const symbol of unit.functions.values()) if (symbol.type) symbol.definition();
  for (const symbol of unit.objects.values()) symbol.initialiser();
  return unit;
}

/** The folded value of an expression that follows the declarations. */
export function fold(expression: string, declarations = "", options: Partial<AnalyseOptions> = {}) {
  const [statement] = bodyOf(`${declarations}\nvoid f(void) { ${expression}; }`, options);
  return statement.value.kind === "constant" ? statement.value.value : undefined;
}

/** The statements of the function `f`. */
export function bodyOf(text: string, options: Partial<AnalyseOptions> = {}) {
  return read(text, options).functions.get("f").definition().body.body;
}

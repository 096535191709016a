/** C to the intermediate form: `analyse` gives the typed tree of a file, and `compile` a module. */

export { type AnalyseOptions, analyse } from "./analyse.js";
export { type CompileOptions, compile, type Unit } from "./link/compile.js";
export type { TranslationUnit } from "./type/tree.js";

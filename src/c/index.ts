/** C to a program: `analyse` gives the typed tree, and `lower` the transition system. */

export { type AnalyseOptions, analyse } from "./analyse.js";
export { type CompileOptions, compile, type Unit } from "./link/compile.js";
export { lower } from "./lower/lower.js";
export type { Lowered, LowerOptions, Model } from "./lower/options.js";
export type { TranslationUnit } from "./type/tree.js";

/** From the text of a C file to its typed tree: preprocess, parse, type. */

import { parse } from "./parse/declarations.js";
import { type PreprocessOptions, preprocess } from "./preprocess/preprocess.js";
import type { TranslationUnit } from "./type/tree.js";
import { type TypingOptions, typeUnit } from "./type/unit.js";

export interface AnalyseOptions extends PreprocessOptions, TypingOptions {}

/** Throws an `InputError` for text that is not C, or that is past one of the `limits`. */
export function analyse(file: string, text: string, options: AnalyseOptions): TranslationUnit {
  return typeUnit(file, parse(preprocess(file, text, options)), options);
}

/** From the text of a C file to its typed tree: preprocess, parse, type. */

import { InputError } from "../lp/input-error.js";
import type { TranslationUnit } from "./type/tree.js";
import type { DataModel } from "./type/types.js";

export interface AnalyseOptions {
  readonly dataModel: DataModel;
  readonly integers: "c" | "math";
  /** As after `-D`: `NAME`, `NAME=VALUE` or `NAME(x)=VALUE`. */
  readonly defines: readonly string[];
  readonly includeFolders: readonly string[];
  /** The text of an included file, or undefined if there is none at that path. */
  readonly readFile?: (path: string) => string | undefined;
}

export function analyse(file: string, _text: string, _options: AnalyseOptions): TranslationUnit {
  throw new InputError({ file, line: 1, column: 1 }, "C cannot be read yet");
}

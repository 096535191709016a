import type { Budget } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import type { TranslationUnit } from "../type/tree.js";
import type { Lowered, LowerOptions } from "./options.js";

export function lower(unit: TranslationUnit, _options: LowerOptions, _budget?: Budget): Lowered {
  throw new InputError({ file: unit.file, line: 1, column: 1 }, "C cannot be lowered yet");
}

/** What a literal format tells about a call of the library's `printf` or one of its kin. */

import type { Operand } from "../../ir/module.js";
import type { Expression } from "../type/tree.js";
import { literalText } from "./built-in-call.js";
import { ZERO } from "./code.js";
import { perform } from "./expressions.js";
import type { Generation } from "./generation.js";
import { INT } from "./shapes.js";

/** The place of the format among the arguments. */
const FORMATS = new Map(
  Object.entries({
    printf: 0,
    vprintf: 0,
    fprintf: 1,
    vfprintf: 1,
    dprintf: 1,
    vdprintf: 1,
    __printf_chk: 1,
    __fprintf_chk: 2,
  }),
);

/**
 * The library reads a format only to find races, so `%n` is refused here. A call that can read no
 * text but literals needs neither its format nor its packed arguments, and becomes `__heddle_print`.
 * Returns undefined if the call is to be made as it stands.
 */
export function print(
  generation: Generation,
  name: string,
  { arguments: given }: Extract<Expression, { kind: "call" }>,
): Operand | undefined {
  const { code, linkage } = generation;
  const index = FORMATS.get(name) ?? -1;
  const format = literalText(given[index]);
  if (format === undefined) return undefined;
  const letters = [...format.matchAll(/%[^a-zA-Z%]*[hlLqjztZI]*[^a-zA-Z%]*(.)/gs)].map(
    ([, letter]) => letter,
  );
  const writes = letters.includes("n");
  const isVariable = (each: Expression): boolean =>
    each.type.kind === "pointer" && literalText(each) === undefined;
  const reads =
    letters.some((letter) => "sS".includes(letter)) && given.slice(index).some(isVariable);
  if (!writes && (reads || (name !== "printf" && name !== "fprintf"))) return undefined;
  for (const argument of given)
    if (literalText(argument) === undefined) perform(generation, argument);
  if (writes) {
    code.end({ kind: "unsupported", reason: "the conversion %n is not modelled", error: false });
    return ZERO;
  }
  const callee = linkage.libraryFunction("__heddle_print");
  return code.compute(INT, (target) => ({ kind: "call", target, callee, arguments: [] }));
}

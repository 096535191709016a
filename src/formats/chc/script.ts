/** The form that CHC-COMP asks for: every clause binds a variable, and the one query comes last. */

import { all } from "./terms.js";

/** The head of each clause that would be a query. No name from `symbol` is like it. */
export const FAILURE = "failure";

export function script(
  comments: readonly string[],
  declarations: Iterable<string>,
  lines: readonly string[],
): string {
  return [
    ...comments.map(comment),
    "(set-logic HORN)",
    ...declarations,
    declaration(FAILURE, 0),
    ...lines,
    clause([], [FAILURE], "false"),
    "(check-sat)",
    "(exit)",
  ].join("\n");
}

export function declaration(relation: string, arity: number): string {
  return `(declare-fun ${relation} (${Array(arity).fill("Int").join(" ")}) Bool)`;
}

export function applied(relation: string, values: readonly string[]): string {
  return values.length === 0 ? relation : `(${relation} ${values.join(" ")})`;
}

/** Each of `symbols` is a declaration such as `(x Int)`. Relations come first in `body`. */
export function clause(symbols: readonly string[], body: readonly string[], head: string): string {
  return `(assert (forall (${symbols.join(" ") || "(unused Bool)"})\n  (=> ${all(body)}\n    ${head})))`;
}

export function comment(text: string): string {
  return `; ${text.replace(/[^ -~]+/g, " ")}`;
}

/** The number keeps it apart from other names, and from SMT-LIB's own. */
export function symbol(name: string, number: number): string {
  return `${name.replace(/\W+/g, "_").replace(/^(?=\d)/, "_")}.${number}`;
}

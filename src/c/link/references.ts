/** The symbols that a function or a global refers to. */

import type { Global, Operand, Routine, Source } from "../../ir/module.js";

export interface Reference {
  readonly name: string;
  readonly source?: Source;
}

export function referencesOf(part: Routine | Global): Reference[] {
  if (!("blocks" in part)) {
    const { contents, initial } = part;
    if (typeof contents === "object" && contents.kind === "arguments")
      return [{ name: contents.count }, { name: contents.texts }];
    return initial.flatMap(({ value }) => (value.kind === "symbol" ? [{ name: value.name }] : []));
  }
  const references: Reference[] = [];
  for (const block of part.blocks) {
    for (const instruction of block) {
      const { source } = instruction;
      if (instruction.kind === "spawn") references.push({ name: THREAD_ENTRY, source });
      for (const field of Object.values(instruction).flat())
        if (isSymbol(field)) references.push({ name: field.name, source });
    }
  }
  return references;
}

export const ENTRY = "__heddle_entry";
export const THREAD_ENTRY = "__heddle_thread";

function isSymbol(field: unknown): field is Extract<Operand, { kind: "symbol" }> {
  return typeof field === "object" && field !== null && "kind" in field && field.kind === "symbol";
}

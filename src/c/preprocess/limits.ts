/** What the C reader accepts at most. Past a limit it refuses the input and names the limit. */

import { InputError, type Position } from "../../lp/input-error.js";

export const limits = {
  characters: { most: 32_000_000, of: "characters in a file and what it includes" },
  tokens: { most: 3_000_000, of: "tokens and quoted characters, macro expansion included" },
  includeDepth: { most: 200, of: "levels of #include" },
  inclusions: { most: 20_000, of: "included files" },
  macroDepth: { most: 200, of: "macro calls within each other's arguments" },
  /** A chain such as `a + b + c` or `else if` nests one level for each link. */
  nesting: { most: 500, of: "levels of nesting" },
  typeParts: { most: 500, of: "parts in one type" },
  members: { most: 10_000, of: "members in one structure or union" },
  attributes: { most: 1_000, of: "attributes on one declaration" },
  numberLength: { most: 1_000, of: "characters in a number" },
  objectSize: { most: 2 ** 40, of: "bytes in one object" },
  initialiserParts: { most: 1_000_000, of: "values in one initialiser" },
  initialiserReordering: { most: 10_000_000, of: "steps to order designated initialisers" },
} as const;

export function checkLimit(name: keyof typeof limits, count: number, position: Position): void {
  const { most, of } = limits[name];
  if (count > most) throw new InputError(position, `past the limit of ${most} ${of}`);
}

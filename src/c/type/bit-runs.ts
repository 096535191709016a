/** Groups bit-fields into the memory locations of C11 3.14. */

import type { MemberShape } from "./layout.js";
import type { Field } from "./types.js";

/** A run ends at a member that is not a bit-field, and at one of width 0. */
export function withRuns(
  keyword: "struct" | "union",
  members: readonly MemberShape[],
  fields: readonly Field[],
): readonly Field[] {
  if (members.every(({ width }) => width === undefined)) return fields;
  const groups: Field[][] = [];
  let next = 0;
  let isOpen = false;
  for (const { name, width } of members) {
    if (name !== undefined || width === undefined) {
      if (!isOpen || width === undefined) groups.push([]);
      groups[groups.length - 1].push(fields[next++]);
      isOpen = width !== undefined && keyword === "struct";
    } else if (width === 0) isOpen = false;
  }
  return groups.flatMap((group) => {
    const { offset, bitOffset, type } = group[group.length - 1];
    if (bitOffset === undefined || type.kind !== "integer") return group;
    const start = group[0].offset;
    const size = offset + Math.ceil((bitOffset + type.bits) / 8) - start;
    return group.map((field, index) => {
      return { ...field, run: { before: field.offset - start, size, isFirst: index === 0 } };
    });
  });
}

/** Where the members of a structure or union lie, by the System V rules that GCC follows. */

import {
  alignOf,
  type Field,
  type Layout,
  type RecordDefinition,
  sizeOf,
  type Type,
} from "./types.js";

export interface MemberShape {
  readonly name: string | undefined;
  readonly type: Type;
  /** Only for a bit-field. */
  readonly width: number | undefined;
  readonly packed: boolean;
  /** What an attribute asks for, or 0. */
  readonly aligned: number;
}

export function layOut(
  keyword: "struct" | "union",
  members: readonly MemberShape[],
  aligned: number,
  wordSize: number,
  pack = Number.POSITIVE_INFINITY,
): Layout {
  const fields: Field[] = [];
  let align = Math.max(aligned, 1);
  let end = 0;
  for (const member of members) {
    const { name, type, width } = member;
    const start = firstBit(member, keyword === "union" ? 0 : end, pack);
    end = Math.max(end, start + (width ?? 8 * (sizeOf(type) ?? 0)));
    if (width !== undefined && name === undefined) continue;
    align = Math.max(align, Math.min(alignmentOf(member), pack));
    const offset = Math.floor(start / 8);
    if (width === undefined || type.kind !== "integer") fields.push({ name, type, offset });
    else fields.push({ name, type: { ...type, bits: width }, offset, bitOffset: start % 8 });
  }
  const size = roundUp(end, 8 * align) / 8;
  // GCC aligns a record that is just an atomic `long long` as it does a plain one: to a word.
  const isScalar =
    size === 8 && aligned === 0 && members.some(isAtomic) && !members.some(asksForAlignment);
  return {
    fields,
    size,
    align: isScalar ? Math.min(align, wordSize) : align,
    preferredAlign: align,
  };
}

function isAtomic({ type }: MemberShape): boolean {
  return innermost(type).atomic === true;
}

function asksForAlignment({ type, aligned }: MemberShape): boolean {
  return aligned >= alignOf(type) || innermost(type).aligned !== undefined;
}

function innermost(type: Type): Type {
  return type.kind === "array" ? innermost(type.element) : type;
}

function alignmentOf({ type, packed, aligned }: MemberShape): number {
  return Math.max(packed ? 1 : alignOf(type), aligned);
}

function firstBit(member: MemberShape, free: number, pack: number): number {
  const { type, width, packed, aligned } = member;
  if (width === undefined) return roundUp(free, 8 * Math.min(alignmentOf(member), pack));
  const unit = 8 * alignOf(type);
  const start = aligned > 0 ? roundUp(free, 8 * aligned) : free;
  // A bit-field spans no more units of alignment than its type does.
  const straddles = roundUp((start % unit) + width, unit) > 8 * (sizeOf(type) ?? 0);
  return width === 0 || (straddles && !packed && pack > 16) ? roundUp(start, unit) : start;
}

function roundUp(value: number, multiple: number): number {
  return value + ((multiple - (value % multiple)) % multiple);
}

/** The fields that lead to a member, through any anonymous structures and unions. */
export function pathTo(record: RecordDefinition, name: string): Field[] | undefined {
  for (const field of record.layout?.fields ?? []) {
    if (field.name === name) return [field];
    if (field.name !== undefined || field.type.kind !== "record") continue;
    const rest = pathTo(field.type.record, name);
    if (rest !== undefined) return [field, ...rest];
  }
  return undefined;
}

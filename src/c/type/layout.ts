/** Where the members of a structure or union lie, by the System V rules that GCC follows. */

import {
  alignOf,
  type Field,
  type Layout,
  preferredAlignOf,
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

/** `aligned` is what an attribute of the record asks for, or 0. `pack` is from `#pragma pack`. */
export function layOut(
  keyword: "struct" | "union",
  members: readonly MemberShape[],
  aligned: number,
  wordSize: number,
  pack?: number,
): Layout {
  const fields: Field[] = [];
  let align = Math.max(aligned, 1);
  let end = 0;
  for (const member of members) {
    const { name, type, width } = member;
    const free = keyword === "union" ? 0 : end;
    const place =
      width === undefined ? placeMember(member, free, pack) : placeBits(member, width, free, pack);
    end = Math.max(end, place.start + (width ?? 8 * (sizeOf(type) ?? 0)));
    if (width !== undefined && name === undefined) continue;
    align = Math.max(align, place.align);
    const offset = Math.floor(place.start / 8);
    if (width === undefined || type.kind !== "integer") fields.push({ name, type, offset });
    else fields.push({ name, type: { ...type, bits: width }, offset, bitOffset: place.start % 8 });
  }
  const size = roundUp(end, 8 * align) / 8;
  const hasRequestedAlign = aligned > 0 || members.some(requestsAlignment);
  // GCC aligns a record that it holds in registers as it does a `long long`: at most to a word.
  const isLowered =
    !hasRequestedAlign && size === 8 && fields.every(({ type }) => fitsRegisters(type));
  return {
    fields,
    size,
    align: isLowered ? Math.min(align, wordSize) : align,
    preferredAlign: align,
    hasRequestedAlign,
  };
}

interface Place {
  /** In bits. */
  readonly start: number;
  /** What the member demands of its record, in bytes. */
  readonly align: number;
}

function placeMember(member: MemberShape, free: number, pack: number | undefined): Place {
  const { type, packed, aligned } = member;
  const wanted = packed ? aligned || 1 : requestCounts(member) ? aligned : alignOf(type);
  const align = Math.min(wanted, pack ?? wanted);
  return { start: roundUp(free, 8 * align), align };
}

function placeBits(
  member: MemberShape,
  width: number,
  free: number,
  pack: number | undefined,
): Place {
  const { type, packed, aligned } = member;
  const unit = alignOf(type);
  if (width === 0)
    return { start: roundUp(free, 8 * (requestCounts(member) ? aligned : unit)), align: 1 };
  // One that is as wide as an integer and lies where that could is treated as that integer.
  const isWhole = !packed && [16, 32, 64, 128].includes(width) && free % width === 0;
  const wanted = isWhole && aligned > 0 ? Math.max(aligned, width / 8) : aligned;
  const own = Math.min(wanted, pack ?? wanted);
  const start = own > 0 ? roundUp(free, 8 * own) : free;
  const align = Math.max(own, Math.min(unit, pack ?? (packed ? 1 : unit)));
  // Unless it is packed, a bit-field spans no more units of alignment than its type does.
  const straddles = roundUp((start % (8 * unit)) + width, 8 * unit) > 8 * (sizeOf(type) ?? 0);
  return {
    start: straddles && !packed && pack === undefined ? roundUp(start, 8 * unit) : start,
    align,
  };
}

/** A member's type overrides a request for less than its own alignment, unless it is packed. */
function requestCounts({ type, width, packed, aligned }: MemberShape): boolean {
  const isFree = width === undefined ? packed : width > 0;
  return aligned > 0 && (isFree || aligned >= preferredAlignOf(type));
}

function requestsAlignment(member: MemberShape): boolean {
  return requestCounts(member) || hasRequestedAlign(member.type);
}

function hasRequestedAlign(type: Type): boolean {
  if (type.aligned !== undefined) return true;
  if (type.kind === "array") return hasRequestedAlign(type.element);
  return type.kind === "record" && type.record.layout?.hasRequestedAlign === true;
}

/** Whether it and each of its parts is empty or as large as an integer. */
function fitsRegisters(type: Type): boolean {
  const size = sizeOf(type);
  if (size === undefined || ![1, 2, 4, 8].includes(size)) return size === 0;
  if (type.kind === "array") return fitsRegisters(type.element);
  const fields = type.kind === "record" ? (type.record.layout?.fields ?? []) : [];
  return fields.every((field) => fitsRegisters(field.type));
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

/** The values of one initialiser so far. A later value replaces all that it overlaps. */

import type { Position } from "../../lp/input-error.js";
import { checkLimit } from "../preprocess/limits.js";
import { isZero } from "./operators.js";
import { unqualified } from "./relations.js";
import type { Expression, InitialPart } from "./tree.js";
import { type Field, type RecordDefinition, sizeOf, type Type } from "./types.js";

/** A part of the object that is being initialised. */
export interface Slot {
  readonly type: Type;
  readonly offset: number;
  readonly bitOffset?: number;
}

export class Parts {
  list: InitialPart[] = [];
  /** No part reaches this bit, so that an initialiser written in order never searches the list. */
  private end = 0;
  private steps = 0;
  private readonly unionMembers = new Map<RecordDefinition, Map<number, Field>>();

  /** The slot has been cleared. */
  add(slot: Slot, value: Expression): void {
    if (isZero(value)) return;
    const { offset, bitOffset } = slot;
    const part = { offset, type: unqualified(slot.type), value };
    checkLimit(
      "initialiserParts",
      this.list.push(bitOffset === undefined ? part : { ...part, bitOffset }),
      value.position,
    );
    this.end = Math.max(this.end, endBit(slot));
  }

  clear(slot: Slot, position: Position): void {
    if (firstBit(slot) >= this.end) return;
    this.list = this.select(position, (part) => !overlap(part, slot));
    this.end = this.list.reduce((end, part) => Math.max(end, endBit(part)), 0);
  }

  within(slot: Slot, position: Position): InitialPart[] {
    return this.select(position, (part) => overlap(part, slot));
  }

  /** Initialising another member of a union forgets the earlier one. */
  choose(union: Slot, record: RecordDefinition, field: Field, position: Position): void {
    const chosen = this.unionMembers.get(record) ?? new Map<number, Field>();
    if (chosen.get(union.offset) !== field) this.clear(union, position);
    this.unionMembers.set(record, chosen.set(union.offset, field));
  }

  private select(position: Position, keep: (part: InitialPart) => boolean): InitialPart[] {
    this.steps += this.list.length;
    checkLimit("initialiserReordering", this.steps, position);
    return this.list.filter(keep);
  }
}

function firstBit({ offset, bitOffset }: Slot): number {
  return 8 * offset + (bitOffset ?? 0);
}

function endBit(slot: Slot): number {
  const { type, bitOffset } = slot;
  const isBitField = bitOffset !== undefined && type.kind === "integer";
  return firstBit(slot) + (isBitField ? type.bits : 8 * (sizeOf(type) ?? Number.POSITIVE_INFINITY));
}

function overlap(one: Slot, other: Slot): boolean {
  return firstBit(one) < endBit(other) && firstBit(other) < endBit(one);
}

/** The values of one initialiser so far. A later value replaces all that it overlaps. */

import { InputError, type Position } from "../../lp/input-error.js";
import { checkLimit } from "../preprocess/limits.js";
import { isZero } from "./operators.js";
import { unqualified } from "./relations.js";
import type { Expression, InitialPart } from "./tree.js";
import { type BitRun, type Field, type RecordDefinition, sizeOf, type Type } from "./types.js";

/** A part of the object that is being initialised. */
export interface Slot {
  readonly type: Type;
  readonly offset: number;
  readonly bitOffset?: number;
  readonly run?: BitRun;
}

export class Parts {
  readonly list: InitialPart[] = [];
  /** No part up to an index reaches that bit, so that clearing a late slot skips the early parts. */
  private readonly ends: number[] = [];
  private steps = 0;
  /** By offset: the member that a union holds, or that a record was copied whole. */
  private readonly contents = new Map<RecordDefinition, Map<number, Field | "copy">>();

  /** The slot has been cleared. */
  add(slot: Slot, value: Expression): void {
    if (isZero(value)) return;
    const { offset, bitOffset, run } = slot;
    const part = { offset, type: unqualified(slot.type), value };
    this.append(bitOffset === undefined ? part : { ...part, bitOffset, run });
    checkLimit("initialiserParts", this.list.length, value.position);
  }

  clear(slot: Slot, position: Position): void {
    const start = firstBit(slot);
    const kept = this.ends.findLastIndex((end) => end <= start) + 1;
    this.steps += this.list.length - kept;
    checkLimit("initialiserReordering", this.steps, position);
    this.ends.length = kept;
    for (const part of this.list.splice(kept)) if (!overlap(part, slot)) this.append(part);
  }

  noteCopy({ offset }: Slot, record: RecordDefinition): void {
    this.contentsOf(record).set(offset, "copy");
  }

  /** Before a member is initialised. A union forgets the other member that it held. */
  choose(slot: Slot, record: RecordDefinition, field: Field, position: Position): void {
    const earlier = this.contents.get(record)?.get(slot.offset);
    // Compilers disagree on whether the other members keep their values.
    if (earlier === "copy") {
      throw new InputError(
        position,
        "overriding part of a copied structure or union is not supported",
      );
    }
    if (record.keyword !== "union" || earlier === field) return;
    this.clear(slot, position);
    this.contentsOf(record).set(slot.offset, field);
  }

  private append(part: InitialPart): void {
    this.list.push(part);
    this.ends.push(Math.max(this.ends.at(-1) ?? 0, endBit(part)));
  }

  private contentsOf(record: RecordDefinition): Map<number, Field | "copy"> {
    const byOffset = this.contents.get(record) ?? new Map<number, Field | "copy">();
    this.contents.set(record, byOffset);
    return byOffset;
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

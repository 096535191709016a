/** Scalars as bytes, lowest first. */

import { Linear } from "../lp/linear.js";
import { convert } from "./arithmetic.js";
import { fail } from "./ending.js";
import type { Memory } from "./memory.js";
import type { Path } from "./path.js";
import { integerType } from "./scalar.js";
import { type Byte, type MemoryObject, UNKNOWN, UNWRITTEN } from "./state.js";
import { narrow, power, sum, Type, type Value } from "./value.js";

const BYTE = new Type(integerType(1, false), false);

/** Where an offset lies in its page. */
function placeInPage({ pageBits }: MemoryObject, offset: number): number {
  return offset & ((1 << pageBits) - 1);
}

export function bytesAt(
  memory: Memory,
  object: MemoryObject,
  offset: number,
  size: number,
): Byte[] {
  const bytes: Byte[] = [];
  for (let at = offset; at < offset + size; at++) {
    bytes.push(memory.bytesAround(object, at)?.[placeInPage(object, at)] ?? object.blank);
  }
  return bytes;
}

export function writeBytes(
  memory: Memory,
  object: MemoryObject,
  offset: number,
  bytes: readonly Byte[],
): void {
  let page: Byte[] | undefined;
  for (let index = 0; index < bytes.length; index++) {
    const within = placeInPage(object, offset + index);
    if (!page || within === 0) page = memory.ownPage(object, offset + index);
    page[within] = bytes[index];
  }
}

export function writeScalar(
  memory: Memory,
  object: MemoryObject,
  offset: number,
  type: Type,
  value: Value,
): void {
  const { size } = type;
  const within = placeInPage(object, offset);
  const fits = typeof value === "number" && value >= type.low && value <= type.high;
  if (!fits || type.unbounded || size > 8 || within + size > 1 << object.pageBits) {
    writeBytes(memory, object, offset, bytesOf(value, type));
    return;
  }
  const page = memory.ownPage(object, offset);
  let word = value | 0;
  for (let index = 0; index < size; index++) {
    if (index === 4) word = Math.floor(value / 2 ** 32) | 0;
    page[within + index] = word & 255;
    word >>= 8;
  }
}

function bytesOf(value: Value, type: Type): Byte[] {
  const bytes: Byte[] = [];
  const isPlain = !(value instanceof Linear) && value >= type.min && value <= type.max;
  let word = 0;
  for (let index = 0; index < type.size; index++, word >>= 8) {
    if (isPlain && index % 4 === 0)
      word = Number(BigInt.asIntN(32, BigInt(value) >> BigInt(8 * index)));
    bytes.push(isPlain ? word & 255 : { value, type, index });
  }
  return bytes;
}

export function readScalar(
  memory: Memory,
  path: Path,
  object: MemoryObject,
  offset: number,
  type: Type,
): Value {
  const plain = readPlain(memory, object, offset, type);
  if (plain !== undefined) return plain;
  const { size } = type;
  const bytes = bytesAt(memory, object, offset, size);
  const [first] = bytes;
  if (bytes.includes(UNKNOWN)) {
    return path.approximate(type, "a copy of uninitialised memory is not tracked");
  }
  const input = (at: number, as: Type): Value => {
    const value = path.inputOf(as, { address: object.base + at, size: as.size });
    writeScalar(memory, object, at, as, value);
    return value;
  };
  if (bytes.every((byte) => byte === UNWRITTEN)) return input(offset, type);
  if (typeof first !== "number" && first.type.size === size && runAt(bytes, 0) === size) {
    return first.type === type ? first.value : reinterpret(path, first.value, type);
  }
  let total: Value = 0;
  for (let index = 0; index < size; ) {
    const byte = bytes[index];
    const length = runAt(bytes, index);
    let part: Value;
    if (typeof byte === "number") {
      part = byte === UNWRITTEN ? input(offset + index, BYTE) : byte;
    } else {
      const from = (at: number): Value => path.quotient(byte.value, power(8 * at));
      part = sum(from(byte.index), from(byte.index + length), -power(8 * length));
    }
    total = sum(total, part, power(8 * index));
    index += length;
  }
  return reinterpret(path, total, new Type(type.scalar, false));
}

function reinterpret(path: Path, value: Value, type: Type): Value {
  if (type.bits === 1 && !(path.isAtMost(0, value) && path.isAtMost(value, 1))) {
    fail("undefined", "reads a _Bool that is neither 0 nor 1");
  }
  return convert(path, value, type);
}

/** How many bytes from this one on are consecutive pieces of one value. A plain byte is alone. */
function runAt(bytes: readonly Byte[], start: number): number {
  const first = bytes[start];
  let length = 1;
  for (; typeof first !== "number" && start + length < bytes.length; length++) {
    const next = bytes[start + length];
    const follows =
      typeof next !== "number" &&
      next.type === first.type &&
      next.index === first.index + length &&
      isSame(next.value, first.value);
    if (!follows) break;
  }
  return length;
}

/** By value, so that states that look alike behave alike. */
function isSame(one: Value, other: Value): boolean {
  return one === other || (one instanceof Linear && other instanceof Linear && one.equals(other));
}

/** The usual case: at most eight plain bytes in one page. */
export function readPlain(
  memory: Memory,
  object: MemoryObject,
  offset: number,
  type: Type,
): Value | undefined {
  const { size } = type;
  const within = placeInPage(object, offset);
  const bytes = memory.bytesAround(object, offset);
  if (size > 8 || within + size > 1 << object.pageBits) return undefined;
  if (!bytes) return object.blank === 0 ? 0 : undefined;
  let low = 0;
  let high = 0;
  for (let index = 0; index < size; index++) {
    const byte = bytes[within + index];
    if (typeof byte !== "number" || byte < 0) return undefined;
    if (index < 4) low |= byte << (8 * index);
    else high |= byte << (8 * index - 32);
  }
  if (size <= 4) {
    const spare = 32 - 8 * size;
    if (type.bits === 1 && low > 1) return undefined;
    return type.signed ? (low << spare) >> spare : low >>> 0;
  }
  if (high === 0 && low >= 0) return low;
  const top = type.signed ? high : high >>> 0;
  const value = top * 2 ** 32 + (low >>> 0);
  return Number.isSafeInteger(value) ? value : narrow((BigInt(top) << 32n) + BigInt(low >>> 0));
}

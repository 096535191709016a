/** The ranges of scalar types. */

import type { Scalar } from "./module.js";

export function integerType(size: number, signed: boolean): Scalar {
  return { kind: signed ? "signed" : "unsigned", size, bits: 8 * size };
}

export function isSigned({ kind }: Scalar): boolean {
  return kind === "signed" || kind === "pointer";
}

/** Both ends belong to it. */
export function limitsOf(type: Scalar): { min: bigint; max: bigint } {
  const limit = 1n << BigInt(isSigned(type) ? type.bits - 1 : type.bits);
  return { min: isSigned(type) ? -limit : 0n, max: limit - 1n };
}

/** The value of the type that is congruent to this one. */
export function wrapped(value: bigint, type: Scalar): bigint {
  return isSigned(type) ? BigInt.asIntN(type.bits, value) : BigInt.asUintN(type.bits, value);
}

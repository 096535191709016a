/** IEEE 754 arithmetic on the bits of `float`, `double` and x87's `long double`. */

import type { FloatOperator, Scalar } from "./module.js";

/** Undefined where the operation is: a conversion to an integer type that cannot hold the value. */
export function computeFloat(
  _operator: FloatOperator,
  _from: Scalar,
  _to: Scalar,
  _operands: readonly bigint[],
): bigint | undefined {
  throw new Error("floating point is not implemented");
}

/** The bits of the value that is nearest to a fraction with a positive denominator. */
export function nearestFloat(_numerator: bigint, _denominator: bigint, _type: Scalar): bigint {
  throw new Error("floating point is not implemented");
}

/** The value in decimal, for a trace. */
export function describeFloat(_bits: bigint, _type: Scalar): string {
  throw new Error("floating point is not implemented");
}

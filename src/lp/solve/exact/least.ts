import { type Bound, summand } from "../../bounds.js";
import type { FarkasCertificate } from "../../constraint.js";
import { Rational } from "../../rational.js";
import type { Box } from "../standard-form.js";

export interface Least {
  readonly value: Rational;
  /** The bounds that show it. The box must not have changed since. */
  certificate(): FarkasCertificate;
}

/** The least value over a box of a sum with integer coefficients, if there is one. */
export function leastOver(
  { lower, upper }: Box,
  coefficients: readonly bigint[] | Float64Array,
): Least | undefined {
  const boundFor = (variable: number): Bound | undefined =>
    (coefficients[variable] > 0 ? lower : upper)[variable];
  let value = Rational.ZERO;
  for (let variable = 0; variable < coefficients.length; variable++) {
    if (!coefficients[variable]) continue;
    const end = boundFor(variable)?.value.real;
    if (end === undefined) return undefined;
    if (!end.isZero()) value = value.add(Rational.of(coefficients[variable]).multiply(end));
  }
  const certificate = (): FarkasCertificate => {
    const summands = [];
    for (let variable = 0; variable < coefficients.length; variable++) {
      if (!coefficients[variable]) continue;
      summands.push(
        summand(boundFor(variable) as Bound, Rational.of(coefficients[variable]).abs()),
      );
    }
    return summands;
  };
  return { value, certificate };
}

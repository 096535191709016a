/**
 * Makes a cut from a rounding, exactly. Each case of the split gives an inequality, as a sum of rows
 * and the case itself. The cut takes the weaker of the two coefficients for each variable, so it
 * follows from either inequality and the bounds. An error in the rounding can only make it weak.
 */
import type { Constraint } from "../../constraint.js";
import { farkasProof, joinCases, splitFrom } from "../../integer/split.js";
import { Linear, type Variable } from "../../linear.js";
import { Rational } from "../../rational.js";
import { leastOver } from "../exact/least.js";
import { largest, type WholeSums } from "../exact/whole-sums.js";
import type { Box } from "../standard-form.js";
import { type Lemma, lemmaFrom } from "./lemma.js";
import { type Fractional, nearerSide, type Rounding } from "./rounding.js";

/** The largest coefficient of a cut. Every number up to 16 divides it, so simple ratios stay exact. */
const RESOLUTION = 720_720;
/** A coefficient this close to a whole number is taken for it, if a bound can make up for that. */
const NOISE = 0.01;
const LARGEST_IN_SPLIT = 1e9;

export interface Setting {
  readonly point: Fractional;
  readonly sums: WholeSums;
  readonly box: Box;
  readonly integers: ReadonlySet<Variable>;
}

export function certifyCut(setting: Setting, rounding: Rounding): Lemma | undefined {
  const { point, sums, box, integers } = setting;
  const { variableCount } = sums;
  const { direction, offset } = splitOf(sums, rounding);
  if (!(Math.max(largest(direction), Math.abs(offset)) <= LARGEST_IN_SPLIT)) return undefined;
  const { fraction } = rounding;
  const prices = [-1, 1].map((sign) => pricesOf(setting, rounding, sign));
  const scale = Math.min(...prices.map((each) => sums.scaleFor(each, largest(direction) + 1)));
  const weights = [fraction - 1, fraction].map((each) => Math.round(each * scale));
  const [first, second] = prices.map((each) => sums.zero(each, scale));
  if (!first || !second || weights.includes(0)) return undefined;
  // From here on, each of the two sums equals `-weight·direction·x` at every point.
  direction.forEach((coefficient, variable) => {
    first[variable] -= weights[0] * coefficient;
    second[variable] -= weights[1] * coefficient;
  });

  const sides = direction.map((_, variable) => nearerSide(point, variable));
  for (const { variable, side } of rounding.parts)
    if (variable < variableCount) sides[variable] = side;
  const needed = sides.map((side, at) => -Math.min(side * first[at], side * second[at]));
  const unit = Math.max(1, Math.ceil(largest(needed) / RESOLUTION));
  const cut = needed.map((size, at) => {
    const slack = Number.isFinite(point.upper[at] - point.lower[at]) ? NOISE : 0;
    return sides[at] * Math.ceil(size / unit - slack);
  });
  // With `unit·cut·x` added, the least value of a sum bounds the cut in that case of the split.
  cut.forEach((coefficient, variable) => {
    first[variable] += unit * coefficient;
    second[variable] += unit * coefficient;
  });

  const [below, above] = [leastOver(box, first), leastOver(box, second)];
  const sum = linearOf(cut);
  if (!below || !above || sum.isConstant()) return undefined;
  const [down, up] = weights.map((each) => Rational.of(Math.abs(each)));
  const ifBelow = below.value.add(down.multiply(Rational.of(offset)));
  const ifAbove = above.value.add(up.multiply(Rational.of(1 - offset)));
  const least = (ifBelow.compare(ifAbove) < 0 ? ifBelow : ifAbove).divide(Rational.of(unit));
  return lemmaFrom(sum.negate().shift(least.floor()), integers, (opposite) => {
    const split = splitFrom({
      term: linearOf(direction).shift(Rational.of(offset)),
      relation: "<=",
    });
    const closing = (constraint: Constraint, weight: Rational) => [
      { constraint, weight },
      { constraint: opposite, weight: Rational.of(unit) },
    ];
    return joinCases(
      split,
      farkasProof([...below.certificate(), ...closing(split.below, down)]),
      farkasProof([...above.certificate(), ...closing(split.above, up)]),
    );
  });
}

/** The integer term `direction·x + offset`, with each slack replaced by its row. */
function splitOf(
  { rows, variableCount }: WholeSums,
  { parts, floor }: Rounding,
): { direction: Float64Array; offset: number } {
  const direction = new Float64Array(variableCount);
  let offset = -floor;
  for (const { variable, side, origin, whole } of parts) {
    if (whole === 0) continue;
    if (variable < variableCount) direction[variable] += side * whole;
    else rows.addTo(direction, variable - variableCount, side * whole);
    offset -= side * whole * origin;
  }
  return { direction, offset: Math.round(offset) };
}

/** The weights of the rows in the case below (`sign` is -1) or above (1). */
function pricesOf(
  { sums, point }: Setting,
  { parts, fraction }: Rounding,
  sign: number,
): Float64Array {
  const prices = new Float64Array(sums.rows.count);
  for (const { variable, side, rest } of parts) {
    if (variable < sums.variableCount) continue;
    // An equation may have either sign, and these weights keep its slack out of the cut.
    const isEquation = point.lower[variable] === point.upper[variable];
    const free = rest * (sign < 0 ? fraction - 1 : fraction);
    prices[variable - sums.variableCount] = side * (isEquation ? free : Math.max(0, sign * rest));
  }
  return prices;
}

function linearOf(coefficients: Float64Array): Linear {
  const variables: Variable[] = [];
  for (let at = 0; at < coefficients.length; at++) if (coefficients[at] !== 0) variables.push(at);
  const exact = variables.map((variable) => Rational.of(coefficients[variable]));
  return new Linear(variables, exact, Rational.ZERO);
}

/**
 * The presolve of integer programs: the bounds that each row gives a variable when the others are
 * within theirs. Cuts are made from bounds, so tighter ones give deeper cuts.
 */
import { type Bound, boundsOf, summand } from "../../bounds.js";
import type { Budget } from "../../budget.js";
import type { FarkasCertificate } from "../../constraint.js";
import { farkasProof } from "../../integer/split.js";
import { Linear, type Variable } from "../../linear.js";
import { Rational } from "../../rational.js";
import { type Box, narrow, type StandardForm } from "../standard-form.js";
import { type Lemma, lemmaFrom } from "./lemma.js";

/** Two rows can push each other's bounds for ever. */
const PASSES = 10;
/** Bounds are rounded outwards to this many steps a unit, which keeps their numbers short. */
const STEPS = Rational.of(1024);
const LARGEST_BOUND = 1e9;
/** The share of its range that a rational variable must lose for a bound to be worth a lemma. */
const LEAST_GAIN = 0.05;

/** Narrows the form's box and adds to `lemmas`. Returns a certificate if that leaves no value. */
export function implyBounds(
  { variableCount, rows, box }: StandardForm,
  integers: ReadonlySet<Variable>,
  lemmas: Lemma[],
  budget: Budget,
): FarkasCertificate | undefined {
  for (let pass = 0, known = -1; pass < PASSES && known < lemmas.length; pass++) {
    known = lemmas.length;
    for (const [row, sum] of rows.entries()) {
      budget.check();
      const [lower, upper] = [box.lower[variableCount + row], box.upper[variableCount + row]];
      const implied = [
        ...(upper ? fromRow(sum.shift(upper.value.real.negate()), upper, box, integers) : []),
        ...(lower ? fromRow(sum.negate().shift(lower.value.real), lower, box, integers) : []),
      ];
      for (const lemma of implied) {
        lemmas.push(lemma);
        const bounds = boundsOf(lemma.constraint);
        const clash = narrow(box, bounds.sum.variables[0], bounds.lower, bounds.upper);
        if (clash) return clash;
      }
    }
  }
  return undefined;
}

/** `source` says that `term ≤ 0`. */
function fromRow(term: Linear, source: Bound, box: Box, integers: ReadonlySet<Variable>): Lemma[] {
  const { variables, coefficients } = term;
  const near = variables.map(
    (each, at) => (coefficients[at].sign > 0 ? box.lower : box.upper)[each],
  );
  const missing = near.indexOf(undefined);
  if (missing !== near.lastIndexOf(undefined)) return [];
  const parts = near.map(
    (bound, at) => bound?.value.real.multiply(coefficients[at]) ?? Rational.ZERO,
  );
  const least = parts.reduce((sum, part) => sum.add(part), term.constant);
  return (missing < 0 ? [...variables.keys()] : [missing]).flatMap((at) => {
    const [variable, size, { sign }] = [variables[at], coefficients[at].abs(), coefficients[at]];
    const limit = parts[at].subtract(least).divide(size);
    const far = (sign > 0 ? box.upper : box.lower)[variable];
    const [from, to] = [near[at], far].map((bound) => bound && sign * bound.value.real.toNumber());
    if (!isWorthwhile(limit.toNumber(), from, to, integers.has(variable))) return [];
    const rounded = integers.has(variable) ? limit : limit.multiply(STEPS).ceil().divide(STEPS);
    const bound = Linear.variable(variable, Rational.of(sign)).shift(rounded.negate());
    return lemmaFrom(bound, integers, (opposite) =>
      farkasProof([
        summand(source, Rational.ONE),
        ...near.map((other, place) =>
          place === at
            ? { constraint: opposite, weight: size }
            : summand(other as Bound, coefficients[place].abs()),
        ),
      ]),
    );
  });
}

/** Whether `limit` is a much better upper end for the range `from` … `to`. */
function isWorthwhile(
  limit: number,
  from: number | undefined,
  to: number | undefined,
  isInteger: boolean,
): boolean {
  if (!(Math.abs(limit) <= LARGEST_BOUND)) return false;
  if (to === undefined) return true;
  return to - limit > (isInteger ? 0 : LEAST_GAIN * Math.max(to - (from ?? to), 1));
}

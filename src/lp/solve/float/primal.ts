/**
 * The primal simplex in floating point, with Harris's Devex pricing and ratio test. It keeps the
 * values within their bounds, by shifting bounds if it must, and works towards the least cost.
 */
import { AT_LOWER, AT_UPPER } from "../standard-form.js";
import { DUAL_TOLERANCE, type Guess, PRIMAL_TOLERANCE, type Revised } from "./revised.js";

const NONE = -1;
const INACCURATE = -2;
const SMALLEST_PIVOT = 1e-9;
const LARGEST_WEIGHT = 1e8;

export function primalSimplex(lp: Revised): Guess {
  const weights = new Float64Array(lp.width).fill(1);
  while (lp.iterationsLeft-- > 0) {
    lp.budget.check();
    const entering = chooseEntering(lp, weights);
    if (entering === NONE) return { kind: "optimal" };
    const direction = lp.reduced[entering] < 0 ? 1 : -1;
    lp.computeColumn(entering);
    const range = lp.upper[entering] - lp.lower[entering];
    const position = soundLeaving(lp, entering, direction, range);
    if (position === NONE && range < Number.POSITIVE_INFINITY) {
      lp.follow(lp.column, direction * range);
      lp.status[entering] = -direction;
      lp.value[entering] = (direction > 0 ? lp.upper : lp.lower)[entering];
      continue;
    }
    if (position === NONE && lp.factors.replacements === 0)
      return { kind: "unbounded", variable: entering };
    if (position === NONE || position === INACCURATE) {
      lp.refresh();
      continue;
    }
    const side = direction * lp.column[position] > 0 ? AT_LOWER : AT_UPPER;
    makeRoom(lp, lp.basic[position], side);
    updateWeights(lp, weights, position, entering);
    lp.pivot(position, entering, side);
  }
  return { kind: "stalled" };
}

function chooseEntering(lp: Revised, weights: Float64Array): number {
  let best = NONE;
  let steepest = 0;
  for (let variable = 0; variable < lp.width; variable++) {
    const square = lp.reduced[variable] * lp.reduced[variable];
    if (square > steepest * weights[variable] && lp.gain(variable) > DUAL_TOLERANCE) {
      best = variable;
      steepest = square / weights[variable];
    }
  }
  return best;
}

/** With fresh factors, a pivot that the row does not confirm is noise, and is taken for zero. */
function soundLeaving(lp: Revised, entering: number, direction: number, range: number): number {
  for (;;) {
    lp.budget.check();
    const position = chooseLeaving(lp, direction, range);
    if (position === NONE) return NONE;
    lp.computeRow(position);
    if (lp.pivotIsSound(position, entering)) return position;
    if (lp.factors.replacements > 0) return INACCURATE;
    lp.column[position] = 0;
  }
}

/** The largest pivot among the variables that block first, within tolerance and before `range`. */
function chooseLeaving(lp: Revised, direction: number, range: number): number {
  const { column, basic, value, lower, upper, height } = lp;
  const room = (position: number): number => {
    const variable = basic[position];
    const falls = direction * column[position] > 0;
    return Math.max(
      0,
      falls ? value[variable] - lower[variable] : upper[variable] - value[variable],
    );
  };
  let reach = Number.POSITIVE_INFINITY;
  for (let position = 0; position < height; position++) {
    const size = Math.abs(column[position]);
    if (size > SMALLEST_PIVOT) reach = Math.min(reach, (room(position) + PRIMAL_TOLERANCE) / size);
  }
  if (!(reach < range)) return NONE;
  let best = NONE;
  let largest = SMALLEST_PIVOT;
  for (let position = 0; position < height; position++) {
    const size = Math.abs(column[position]);
    if (size > largest && room(position) <= reach * size) {
      best = position;
      largest = size;
    }
  }
  return best;
}

/** Moves a bound that the leaving variable has already met, so that every step lowers the cost. */
function makeRoom(lp: Revised, leaving: number, side: number): void {
  const [near, far] = side === AT_LOWER ? [lp.lower, lp.upper] : [lp.upper, lp.lower];
  if (side * (lp.value[leaving] - near[leaving]) > 0) return;
  const fixed = near[leaving] === far[leaving];
  near[leaving] = lp.value[leaving] - (fixed ? 0 : side * PRIMAL_TOLERANCE * 0.1 * lp.random());
  if (fixed) far[leaving] = near[leaving];
}

function updateWeights(
  { row, rowSupport, rowLength, basic }: Revised,
  weights: Float64Array,
  position: number,
  entering: number,
): void {
  const weight = weights[entering] / (row[entering] * row[entering]);
  for (let at = 0; at < rowLength; at++) {
    const variable = rowSupport[at];
    weights[variable] = Math.max(weights[variable], row[variable] * row[variable] * weight);
  }
  weights[basic[position]] = Math.max(weight, 1);
  if (weight > LARGEST_WEIGHT) weights.fill(1);
}

/** One round of cuts: from single rows, from sums of a few, and from the rows of the tableau (Gomory's). */
import type { Budget } from "../../budget.js";
import type { Linear, Variable } from "../../linear.js";
import type { Relaxation } from "../relaxation.js";
import { BASIC, type StandardForm } from "../standard-form.js";
import { Aggregator } from "./aggregate.js";
import { certifyCut } from "./certify.js";
import type { Lemma } from "./lemma.js";
import {
  deepestRounding,
  type Entry,
  type Fractional,
  nearerSide,
  type Rounding,
  round,
} from "./rounding.js";

/** From each of the two sources. */
const MOST_CANDIDATES = 100;
/** Making a cut takes time, so only this many times what there is room for is made. */
const SURPLUS = 2;
const LEAST_DISTANCE = 1e-5;
/** The cosine beyond which a cut adds little to a deeper one. */
const NEARLY_PARALLEL = 0.95;
const NEGLIGIBLE = 1e-11;

interface Candidate {
  readonly lemma: Lemma;
  readonly distance: number;
  /** Of length 1. */
  readonly normal: ReadonlyMap<Variable, number>;
}

/** Cuts off the solution that the relaxation has just guessed, with at most `room` coefficients. */
export function separate(
  form: StandardForm,
  relaxation: Relaxation,
  integers: ReadonlySet<Variable>,
  room: number,
  budget: Budget,
): Lemma[] {
  const point = pointOf(form, relaxation, integers);
  const setting = { point, sums: relaxation.sums, box: form.box, integers };
  const sources = [fromRows(relaxation, point, budget), fromTableau(relaxation, point, budget)];
  const candidates: Candidate[] = [];
  for (const roundings of sources) {
    let entries = 0;
    for (const rounding of roundings.sort((a, b) => b.depth - a.depth).slice(0, MOST_CANDIDATES)) {
      budget.check();
      const lemma = certifyCut(setting, rounding);
      if (lemma === undefined) continue;
      candidates.push(measured(lemma, point));
      entries += lemma.constraint.term.variables.length;
      if (entries > SURPLUS * room) break;
    }
  }
  return select(candidates, room);
}

function pointOf(
  { variableCount, rows, box }: StandardForm,
  relaxation: Relaxation,
  integers: ReadonlySet<Variable>,
): Fractional {
  const isIntegral = ({ variables }: Linear): boolean =>
    variables.every((each) => integers.has(each));
  return {
    value: Float64Array.from(box.lower, (_, variable) => relaxation.estimate(variable)),
    lower: Float64Array.from(box.lower, (bound) => bound?.value.real.toNumber() ?? -Infinity),
    upper: Float64Array.from(box.upper, (bound) => bound?.value.real.toNumber() ?? Infinity),
    isInteger: box.lower.map((_, at) =>
      at < variableCount ? integers.has(at) : isIntegral(rows[at - variableCount]),
    ),
  };
}

/**
 * Each row is tried from the bounds nearest to the point, and from those that press it hardest. The
 * second way shrinks a big M: with x ≤ 5, the row x ≤ 1000y gives x ≤ 5y.
 */
function fromRows({ sums }: Relaxation, point: Fractional, budget: Budget): Rounding[] {
  const { rows, variableCount } = sums;
  const roundings: Rounding[] = [];
  const aggregator = new Aggregator(rows, variableCount, point);
  for (let row = 0; row < rows.count; row++) {
    budget.check();
    const slack = variableCount + row;
    const side = nearerSide(point, slack);
    const nearest: Entry[] = [{ variable: slack, coefficient: -1, side }];
    const hardest = [...nearest];
    for (let at = rows.start[row]; at < rows.start[row + 1]; at++) {
      const [variable, coefficient] = [rows.index[at], rows.value[at]];
      nearest.push({ variable, coefficient, side: nearerSide(point, variable) });
      hardest.push({ variable, coefficient, side: side * Math.sign(coefficient) });
    }
    for (const entries of [nearest, hardest, ...aggregator.from(row)]) {
      const rounding = deepestRounding(point, entries);
      if (rounding) roundings.push(rounding);
    }
  }
  return roundings;
}

function fromTableau(relaxation: Relaxation, point: Fractional, budget: Budget): Rounding[] {
  const offCentre = (variable: number): number =>
    Math.abs(Math.abs(point.value[variable] % 1) - 0.5);
  return [...point.value.keys()]
    .filter((each) => relaxation.status[each] === BASIC && point.isInteger[each])
    .filter((each) => each < relaxation.sums.variableCount && offCentre(each) < 0.49)
    .sort((a, b) => offCentre(a) - offCentre(b))
    .slice(0, MOST_CANDIDATES)
    .flatMap((basic) => {
      budget.check();
      const entries: Entry[] = [];
      relaxation.tableauRow(basic).forEach((coefficient, variable) => {
        if (Math.abs(coefficient) < NEGLIGIBLE) return;
        entries.push({ variable, coefficient, side: nearerSide(point, variable) });
      });
      return round(point, entries, 1) ?? [];
    });
}

function measured(lemma: Lemma, { value }: Fractional): Candidate {
  const { variables, coefficients, constant } = lemma.constraint.term;
  const sizes = coefficients.map((each) => each.toNumber());
  const length = Math.sqrt(sizes.reduce((sum, size) => sum + size * size, 0));
  const excess = sizes.reduce(
    (sum, size, at) => sum + size * value[variables[at]],
    constant.toNumber(),
  );
  const normal = new Map(variables.map((variable, at) => [variable, sizes[at] / length]));
  return { lemma, distance: excess / length, normal };
}

function select(candidates: Candidate[], room: number): Lemma[] {
  const chosen: Candidate[] = [];
  let left = room;
  for (const candidate of candidates.sort((a, b) => b.distance - a.distance)) {
    const { distance, normal } = candidate;
    if (!(distance > LEAST_DISTANCE) || normal.size > left) continue;
    if (chosen.some((other) => cosine(normal, other.normal) > NEARLY_PARALLEL)) continue;
    chosen.push(candidate);
    left -= normal.size;
  }
  return chosen.map(({ lemma }) => lemma);
}

function cosine(one: Candidate["normal"], other: Candidate["normal"]): number {
  let sum = 0;
  for (const [variable, size] of one) sum += size * (other.get(variable) ?? 0);
  return sum;
}

/** Brings the relaxation of an integer program closer to its integer solutions, before the search. */
import { type BoundedSum, boundsOf } from "../../bounds.js";
import type { Budget } from "../../budget.js";
import type { Linear, Variable } from "../../linear.js";
import { Relaxation } from "../relaxation.js";
import { BASIC, narrow, type StandardForm } from "../standard-form.js";
import { implyBounds } from "./implied-bounds.js";
import type { Lemma } from "./lemma.js";
import { separate } from "./separate.js";

const MOST_ROUNDS = 30;
/** Rounds in a row that may each add less than `LEAST_PROGRESS` of what all have added to the cost. */
const PATIENCE = 3;
const LEAST_PROGRESS = 0.01;
/** Every node pays for the cuts, so they get about as many coefficients as the rows, and these. */
const SPARE_ENTRIES = 1000;

export interface Strengthened {
  /** Has a `clash` if the lemmas leave no solution. */
  readonly form: StandardForm;
  readonly basis: Int8Array;
  /** Each may rest on those before it. */
  readonly lemmas: readonly Lemma[];
}

/** `start` is a basis of the given form. */
export function strengthen(
  given: StandardForm,
  start: Int8Array,
  cost: Linear,
  integers: ReadonlySet<Variable>,
  budget: Budget,
): Strengthened {
  const lemmas: Lemma[] = [];
  const base = withCuts(given, []);
  let clash = implyBounds(base, integers, lemmas, budget);
  let best: Strengthened = { form: base, basis: start, lemmas };
  let [cuts, basis]: [BoundedSum[], Int8Array] = [[], start];
  const costs: number[] = [];
  for (let idle = 0; clash === undefined; ) {
    const form = withCuts(base, cuts);
    const relaxation = new Relaxation(form, cost, budget, basis);
    if (relaxation.guess(form.box).kind !== "optimal") break;
    const { status } = relaxation;
    const isTight = (at: number): boolean => at < start.length || status[at] !== BASIC;
    cuts = cuts.filter((_, at) => isTight(start.length + at));
    const kept = status.filter((_, at) => isTight(at));
    const least = relaxation.estimatedCost();
    const gain = least - (costs.at(-1) ?? Number.NEGATIVE_INFINITY);
    costs.push(least);
    if (gain > 1e-6 * (1 + Math.abs(least)))
      best = { form: withCuts(base, cuts), basis: kept, lemmas };
    idle = gain > LEAST_PROGRESS * (least - costs[0]) + 1e-9 ? 0 : idle + 1;
    if (idle === PATIENCE || costs.length > MOST_ROUNDS) break;

    const room = SPARE_ENTRIES + entriesOf(base.rows) - entriesOf(cuts.map(({ sum }) => sum));
    const found = separate(form, relaxation, integers, room, budget);
    if (found.length === 0) break;
    for (const lemma of found) {
      lemmas.push(lemma);
      const cut = boundsOf(lemma.constraint);
      if (cut.sum.variables.length > 1) cuts.push(cut);
      else clash ??= narrow(base.box, cut.sum.variables[0], cut.lower, cut.upper);
    }
    basis = new Int8Array(start.length + cuts.length).fill(BASIC);
    basis.set(kept);
  }
  return { ...best, form: { ...best.form, clash } };
}

function withCuts(form: StandardForm, cuts: readonly BoundedSum[]): StandardForm {
  const lower = [...form.box.lower, ...cuts.map((cut) => cut.lower)];
  const upper = [...form.box.upper, ...cuts.map((cut) => cut.upper)];
  return { ...form, rows: [...form.rows, ...cuts.map(({ sum }) => sum)], box: { lower, upper } };
}

function entriesOf(rows: readonly Linear[]): number {
  return rows.reduce((sum, { variables }) => sum + variables.length, 0);
}

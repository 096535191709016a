/** The Farkas sums behind a lemma, for a reader. */

import type { Formulas } from "../../logic/builder.js";
import { FALSE, type Formula, not } from "../../logic/formula.js";
import { inequalityIn } from "../../logic/generalise.js";
import type { Task } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import type { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { FarkasSum } from "./events.js";
import type { Frames, Lemma } from "./frames.js";
import type { Step } from "./step.js";

export function* sumsBehind(
  formulas: Formulas,
  frames: Frames,
  { relation, region }: Lemma,
  level: number,
): Task<FarkasSum[]> {
  const sums: FarkasSum[] = [];
  yield* frames.block(relation, region, level, (step) => {
    for (const summands of sumsOfStep(formulas, step, region))
      sums.push({ rule: step.rule, summands });
  });
  return sums;
}

function sumsOfStep(
  formulas: Formulas,
  { head, solver }: Step,
  region: readonly Formula[],
): FarkasSum["summands"][] {
  const target = region.map((conjunct) => head.instance.formula(conjunct));
  const summand = (atom: Formula, weight: Rational): FarkasSum["summands"][number] => ({
    constraint: inequalityIn(formulas, atom) as Constraint,
    weight,
    fromRegion: target.includes(atom),
  });
  const sums = solver.sums(() => true).map((sum) => sum.map((each) => summand(...each)));
  if (sums.length > 0) return sums;
  // The simplex is not asked about a conjunct that is false as it stands, or is denied outright.
  const core = solver.core();
  for (const [at, atom] of target.entries()) {
    const bound = inequalityIn(formulas, region[at]);
    if (!bound || !core.has(atom)) continue;
    if (inequalityIn(formulas, atom))
      return [[atom, not(atom)].map((each) => summand(each, Rational.ONE))];
    if (atom !== FALSE) continue;
    const constraint = { ...bound, term: head.instance.term(bound.term) as Linear };
    if (constraint.term.isConstant())
      return [[{ constraint, weight: Rational.ONE, fromRegion: true }]];
  }
  return [];
}

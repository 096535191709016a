/**
 * Predicates for a variable that several threads count up together. Each thread that runs alone keeps
 * it equal to a term over its own locals. Together they are likely to keep it at the sum of those.
 */

import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Precision } from "./precision.js";

const MOST_SUMS = 130;

/** `equalitiesOf` gives what holds at some location of a thread that runs alone. */
export function sumsOfShares(
  { program, survey }: Precision,
  variable: Variable,
  equalitiesOf: (thread: number) => readonly Constraint[],
): Constraint[] {
  const gain = Linear.variable(variable).shift(program.variables[variable].initial.negate());
  let sums = [gain];
  const support: Constraint[] = [];
  const writers = [...survey.threads.keys()].filter((each) =>
    survey.threads[each].written.has(variable),
  );
  for (const writer of writers) {
    const { guards } = survey.threads[writer];
    const shares = new Map([[Linear.ZERO.key(), Linear.ZERO]]);
    for (const equality of equalitiesOf(writer)) {
      const { term } = equality;
      const [local, ...others] = term.variables.filter((each) => each !== variable);
      const isOwn = others.length === 0 && program.variables[local]?.owner === writer;
      if (!isOwn || !term.variables.includes(variable)) continue;
      const bounds = guards.filter((guard) => `${guard.term.variables}` === `${local}`);
      support.push(...(bounds.length > 0 ? bounds : [equality]));
      const share = gain.add(term, term.coefficient(variable).invert().negate());
      // After its loop the counter is dead, and what it was is at a bound of the loop, or just past it.
      const ends = bounds
        .flatMap(({ term: bound }) => [bound, bound.shift(Rational.MINUS_ONE)])
        .map((end) =>
          share.add(end, share.coefficient(local).divide(end.coefficient(local)).negate()),
        );
      for (const each of bounds.length > 0 ? [share, ...ends] : []) shares.set(each.key(), each);
    }
    sums = sums.flatMap((sum) => [...shares.values()].map((share) => sum.subtract(share)));
    if (sums.length > MOST_SUMS) return [];
  }
  return writers.length > 1 && sums.length > 1
    ? [...sums.map((sum) => equal(sum)), ...support]
    : [];
}

/** Drops what is known only about symbols that a state no longer holds. That can only add runs. */

import { type Facts, withFact } from "../../ir/path.js";
import type { Symbols } from "../../ir/symbols.js";
import { connected } from "../../lp/connected.js";
import { atMost, type Constraint, tighten, variablesOf } from "../../lp/constraint.js";
import type { Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";

/** A symbol is eliminated only if that makes at most this many sums of its bounds. */
const MOST_SUMS = 6;

export function forget(facts: Facts, live: ReadonlySet<Variable>, symbols: Symbols): Facts {
  let kept: Facts = connected(facts, [...live]);
  for (const symbol of variablesOf(kept)) {
    if (!live.has(symbol)) kept = eliminate(kept, symbol, symbols) ?? kept;
  }
  return kept;
}

/** Fourier and Motzkin's step, where each coefficient is 1 or -1, so that it is exact on integers. */
function eliminate(facts: Facts, symbol: Variable, symbols: Symbols): Facts | undefined {
  const factor = ({ term }: Constraint): Rational => term.coefficient(symbol);
  const bounds = symbols
    .constraintsOn(symbol)
    .reduce(withFact, facts)
    .filter((fact) => !factor(fact).isZero());
  if (bounds.some((fact) => !factor(fact).abs().equals(Rational.ONE))) return undefined;
  const [upper, lower] = [1, -1].map((sign) => bounds.filter((fact) => factor(fact).sign === sign));
  if (upper.length * lower.length > MOST_SUMS) return undefined;
  return upper
    .flatMap((high) => lower.map((low) => high.term.add(low.term)))
    .filter((term) => !term.isConstant())
    .map((term) => tighten(atMost(term)))
    .reduce(
      withFact,
      facts.filter((fact) => factor(fact).isZero()),
    );
}

/** The bounds of a linear term in a store, and what a test of one teaches about its variables. */

import type { Constraint } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import { addScaled, anyIn, encloses, exactly, meet, type Numbers } from "../domain/numbers.js";
import type { Store } from "../domain/store.js";

export type Bounds = Store<Numbers>;

const NOT_POSITIVE: Range = { max: Rational.ZERO };
const NEGATIVE: Range = { max: Rational.MINUS_ONE };
const POSITIVE: Range = { min: Rational.ONE };
const NOUGHT: Range = { min: Rational.ZERO, max: Rational.ZERO };

/** Terms mention only variables that no other thread changes, so the store alone bounds them. */
function known(store: Bounds, variable: Variable): Numbers {
  return store.get(variable) ?? anyIn({});
}

function isVariable({ variables, coefficients, constant }: Linear): boolean {
  return variables.length === 1 && constant.isZero() && coefficients[0].equals(Rational.ONE);
}

export function boundsIn(store: Bounds, term: Linear): Numbers {
  if (isVariable(term)) return known(store, term.variables[0]);
  let total = exactly(term.constant);
  for (let index = 0; index < term.variables.length; index++) {
    total = addScaled(total, known(store, term.variables[index]), term.coefficients[index]);
  }
  return total;
}

/** The store in which a tightened condition has this outcome, or undefined if it cannot have. */
export function refine(
  store: Bounds,
  { term, relation }: Constraint,
  outcome: boolean,
): Bounds | undefined {
  if (relation === "<") {
    return confine(store, term, outcome ? NEGATIVE : { min: Rational.ZERO });
  }
  if (relation === "<=") return confine(store, term, outcome ? NOT_POSITIVE : POSITIVE);
  if (outcome) return confine(store, term, NOUGHT);
  const below = confine(store, term, NEGATIVE);
  const above = confine(store, term, POSITIVE);
  return below && above ? store : (below ?? above);
}

function confine(store: Bounds, term: Linear, range: Range): Bounds | undefined {
  const bounds = boundsIn(store, term);
  if (encloses(range, bounds)) return store;
  const inside = meet(bounds, range);
  if (!inside || isVariable(term)) return inside && store.set(term.variables[0], inside);
  let refined = store;
  for (const [index, variable] of term.variables.entries()) {
    const coefficient = term.coefficients[index];
    const rest = boundsIn(store, term.subtract(Linear.variable(variable, coefficient)));
    const product = addScaled(anyIn(range), rest, Rational.MINUS_ONE);
    const [low, high] =
      coefficient.sign > 0 ? [product.min, product.max] : [product.max, product.min];
    const old = known(store, variable);
    const narrowed = meet(old, {
      min: low?.divide(coefficient).ceil(),
      max: high?.divide(coefficient).floor(),
    });
    if (!narrowed) return undefined;
    if (narrowed !== old) refined = refined.set(variable, narrowed);
  }
  return refined;
}

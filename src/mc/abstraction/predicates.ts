import { type Constraint, tighten } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";

/** The predicates `term ≤ threshold` on one term, each tracked together with its negation. */
export interface Family {
  /** Coprime integer coefficients, the first of them positive, and no constant. */
  readonly term: Linear;
  /** Ascending integers. */
  readonly thresholds: readonly Rational[];
}

/** A growing set of predicates, grouped by their term. */
export class Predicates {
  /** The variables that the predicates mention. */
  readonly variables = new Set<Variable>();
  private readonly byTerm = new Map<string, Family>();

  get families(): Family[] {
    return [...this.byTerm.values()];
  }

  get size(): number {
    return this.families.reduce((sum, { thresholds }) => sum + thresholds.length, 0);
  }

  /** Makes the constraint expressible; an equation takes two predicates. False if it was already. */
  add(constraint: Constraint): boolean {
    const family = familyOf(constraint);
    if (!family) return false;
    const { term } = family;
    const key = term.key();
    const known = this.byTerm.get(key)?.thresholds ?? [];
    const added = family.thresholds.filter((value) => !known.some((old) => old.equals(value)));
    if (added.length === 0) return false;
    const thresholds = [...known, ...added].sort((first, second) => first.compare(second));
    this.byTerm.set(key, { term, thresholds });
    for (const variable of term.variables) this.variables.add(variable);
    return true;
  }
}

function familyOf(constraint: Constraint): Family | undefined {
  const { term: whole, relation } = tighten(constraint);
  if (whole.isConstant()) return undefined;
  const flipped = whole.coefficients[0].sign < 0;
  const { variables, coefficients, constant } = flipped ? whole.negate() : whole;
  const term = new Linear(variables, coefficients, Rational.ZERO);
  const bound = constant.negate();
  const below = bound.subtract(Rational.ONE);
  return { term, thresholds: relation === "=" ? [below, bound] : [flipped ? below : bound] };
}

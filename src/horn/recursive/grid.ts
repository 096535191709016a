/**
 * The linear equations (Karr) and congruences (Granger) that a growing set of points satisfies.
 * Each point that breaks one takes away a dimension or a factor of a modulus, so few points do.
 */

import { fractionalPart } from "../../logic/eliminate.js";
import { type Model, valueIn } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";

export class Grid {
  /** Each variable that the others determine, with its value in terms of those that are left. */
  readonly solved = new Map<Variable, Linear>();
  /** Terms whose value is an integer at each point. */
  private integral: Linear[] = [];

  constructor(
    first: Model,
    private readonly isInteger: (variable: Variable) => boolean,
  ) {
    for (const [variable, value] of first) this.solved.set(variable, Linear.constant(value));
  }

  /** Terms that are zero at each point. */
  equations(): Linear[] {
    return [...this.solved].map(([variable, value]) => Linear.variable(variable).subtract(value));
  }

  /** Terms over integer variables, with coefficients between 0 and 1, that are whole at each point. */
  congruences(): Linear[] {
    const terms = this.integral.map((term) => this.reduce(term));
    return terms
      .filter(({ variables }) => variables.every(this.isInteger))
      .map(fractionalPart)
      .filter((term) => !term.isConstant());
  }

  /** A term with the same values at the points, over the variables that are left. */
  reduce(term: Linear): Linear {
    return term.substitute((variable) => this.solved.get(variable) ?? Linear.variable(variable));
  }

  add(point: Model): void {
    const errors = [...this.solved].flatMap(([variable, value]) => {
      const equation = Linear.variable(variable).subtract(value);
      const error = valueIn(point, equation);
      return error.isZero() ? [] : { variable, equation, error };
    });
    if (errors.length === 0) {
      this.coarsen(point);
      return;
    }
    // To free the variable that is off by least keeps the coefficients whole more often.
    errors.sort((a, b) => a.error.abs().compare(b.error.abs()));
    const [{ variable, equation, error }, ...others] = errors;
    const step = equation.scale(error.invert());
    this.solved.delete(variable);
    for (const other of others) {
      const value = this.solved.get(other.variable) as Linear;
      this.solved.set(other.variable, value.add(step, other.error));
    }
    this.integral = this.integral.map((term) => term.add(step, valueIn(point, term).negate()));
    this.integral.push(step);
  }

  /** Euclid's algorithm on the values at the point leaves one term that is not whole there. */
  private coarsen(point: Model): void {
    const whole: Linear[] = [];
    let last = Linear.ZERO;
    for (let term of this.integral) {
      while (!valueIn(point, term).isInteger()) {
        const quotient = valueIn(point, last).divide(valueIn(point, term)).floor();
        [last, term] = [term, last.add(term, quotient.negate())];
      }
      whole.push(term);
    }
    whole.push(last.scale(Rational.of(valueIn(point, last).denominator)));
    this.integral = whole.filter((term) => !term.isConstant());
  }
}

/**
 * The integer solutions of linear equations, in coordinates of their own. Every change of
 * coordinates is unimodular, so a solution is integral exactly when its coordinates are, and each
 * coordinate is an integer sum of variables on which a search may split.
 */
import type { Budget } from "../budget.js";
import type { Model } from "../constraint.js";
import { Linear, type Variable } from "../linear.js";
import { Rational } from "../rational.js";

export const HALF: Rational = Rational.of(1, 2);

export function nearestInteger(value: Rational): Rational {
  return value.add(HALF).floor();
}

/** A coordinate is numbered like the variable that it started as. */
export class Lattice {
  /** Variables in terms of the free coordinates. One that is absent is its own coordinate. */
  private readonly expansions = new Map<Variable, Linear>();
  /** Coordinates in terms of the variables, likewise. */
  private readonly forms = new Map<Variable, Linear>();
  private readonly free: Set<Variable>;

  constructor(
    private readonly variables: readonly Variable[],
    private readonly budget: Budget,
  ) {
    this.free = new Set(variables);
  }

  coordinates(): Variable[] {
    return [...this.free];
  }

  form(coordinate: Variable): Linear {
    return this.forms.get(coordinate) ?? Linear.variable(coordinate);
  }

  toCoordinates(term: Linear): Linear {
    return term.substitute((each) => this.expansions.get(each) ?? Linear.variable(each));
  }

  toVariables(term: Linear): Linear {
    return term.substitute((coordinate) => this.form(coordinate));
  }

  pointAt(valueFor: (coordinate: Variable) => Rational): Model {
    return new Map(
      this.variables.map((each) => [
        each,
        this.expansions.get(each)?.evaluate(valueFor) ?? valueFor(each),
      ]),
    );
  }

  /**
   * Keeps the points with `term = 0`, by Euclid's algorithm on its coefficients. If there are none,
   * returns an integer sum of variables that the equations so far force to be a fraction.
   */
  restrict(term: Linear): Linear | undefined {
    let equation = this.toCoordinates(term);
    if (equation.isConstant()) return undefined;
    while (equation.variables.length > 1) {
      const smallest = equation.coefficients.reduce((a, b) =>
        b.abs().compare(a.abs()) < 0 ? b : a,
      );
      const pivot = equation.variables[equation.coefficients.indexOf(smallest)];
      const quotients = Linear.of(
        equation.variables.map((each, index) => [
          each,
          each === pivot
            ? Rational.ZERO
            : nearestInteger(equation.coefficients[index].divide(smallest)),
        ]),
      );
      this.shear(pivot, quotients);
      equation = equation.add(quotients, smallest.negate());
    }
    const [coordinate] = equation.variables;
    const value = equation.constant.divide(equation.coefficients[0]).negate();
    if (!value.isInteger()) return this.form(coordinate);
    this.free.delete(coordinate);
    this.displace(coordinate, Linear.constant(value).subtract(Linear.variable(coordinate)));
    return undefined;
  }

  /** Makes `coordinate` stand for its old self plus an integer sum of the others. */
  shear(coordinate: Variable, others: Linear): void {
    this.forms.set(coordinate, this.form(coordinate).add(this.toVariables(others)));
    this.displace(coordinate, others.negate());
  }

  /** Writes `coordinate + change` for `coordinate` in every expansion. */
  private displace(coordinate: Variable, change: Linear): void {
    this.budget.check();
    const { expansions } = this;
    if (!expansions.has(coordinate)) expansions.set(coordinate, Linear.variable(coordinate));
    expansions.forEach((expansion, variable) => {
      const coefficient = expansion.coefficient(coordinate);
      if (!coefficient.isZero()) expansions.set(variable, expansion.add(change, coefficient));
    });
  }
}

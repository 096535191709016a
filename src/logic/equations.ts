/**
 * Many constraints are assignments such as `x' = x + 1`. Substituting them away leaves
 * the simplex a far smaller problem, and its answer can be carried back.
 */

import { type Constraint, type FarkasCertificate, type Model, valueIn } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";

/** A longer value would fill the remaining rows, so its equation stays a constraint. */
const LONGEST_VALUE = 12;

/**
 * Invariant: the variable that an equation defines occurs in no earlier definition. The equations
 * are therefore triangular, and their weights follow by back substitution.
 */
export class Equations {
  private readonly equations: { variable: Variable; equation: Constraint }[] = [];
  /** The value of each variable that a definition mentions, in terms of the undefined ones. */
  private readonly values: (Linear | undefined)[] = [];
  private readonly originals = new Map<Constraint, Constraint>();

  /** Takes a constraint as a definition if it can. Values stay integers if all coefficients are. */
  define(equation: Constraint): boolean {
    if (equation.relation !== "=") return false;
    const { variables, coefficients, constant } = equation.term;
    const pivot = variables.findIndex(
      (variable, index) => !this.values[variable] && coefficients[index].abs().equals(Rational.ONE),
    );
    if (pivot < 0) return false;
    const factor = coefficients[pivot].negate();
    let value = Linear.constant(constant.multiply(factor));
    variables.forEach((variable, index) => {
      if (index === pivot) return;
      value = value.add(this.valueFor(variable), coefficients[index].multiply(factor));
    });
    if (value.variables.length > LONGEST_VALUE) return false;
    this.values[variables[pivot]] = value;
    this.equations.push({ variable: variables[pivot], equation });
    return true;
  }

  private valueFor(variable: Variable): Linear {
    this.values[variable] ??= Linear.variable(variable);
    return this.values[variable];
  }

  /** The constraint without defined variables. Call it after the last definition. */
  reduce(constraint: Constraint): Constraint {
    const term = constraint.term.substitute((variable) => this.valueFor(variable));
    const reduced = { term, relation: constraint.relation };
    this.originals.set(reduced, constraint);
    return reduced;
  }

  /** Adds the defined variables to a model of the reduced constraints. */
  extendModel(model: Model): Model {
    const extended = new Map(model);
    for (const { variable } of this.equations) {
      extended.set(variable, valueIn(model, this.valueFor(variable)));
    }
    return extended;
  }

  /** From weights for reduced constraints to weights for their originals and the definitions. */
  extendCertificate(certificate: FarkasCertificate): FarkasCertificate {
    const extended: { constraint: Constraint; weight: Rational }[] = [];
    const residue = new Map<Variable, Rational>();
    const include = (constraint: Constraint, weight: Rational): void => {
      extended.push({ constraint, weight });
      const { variables, coefficients } = constraint.term;
      variables.forEach((variable, index) => {
        const sum = residue.get(variable) ?? Rational.ZERO;
        residue.set(variable, sum.add(coefficients[index].multiply(weight)));
      });
    };
    for (const { constraint, weight } of certificate) {
      include(this.originals.get(constraint) ?? constraint, weight);
    }
    for (let index = this.equations.length - 1; index >= 0; index--) {
      const { variable, equation } = this.equations[index];
      const left = residue.get(variable);
      if (left?.sign) include(equation, left.divide(equation.term.coefficient(variable)).negate());
    }
    return extended;
  }
}

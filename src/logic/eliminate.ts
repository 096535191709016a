/**
 * Eliminates variables from a conjunction. Where exact elimination would give a disjunction, a
 * model picks the case: the closest lower bound (Loos and Weispfenning), and for an integer also
 * the remainder (Cooper).
 */

import { atMost, type Constraint, equal, tighten } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type { Formulas } from "./builder.js";
import { type Node, overIntegers, sortOf } from "./formula.js";

/** Invariant: `values` satisfies the constraints. */
export class Elimination {
  /** Constraints on the variables that stay, each of which says that a quotient is whole. */
  readonly divisibilities: Constraint[] = [];
  /** The variables of one sort that have yet to go. */
  private left = new Set<Variable>();

  constructor(
    private readonly formulas: Formulas,
    public constraints: Constraint[],
    private readonly values: Map<Variable, Rational>,
  ) {}

  eliminate(variables: readonly Variable[]): void {
    const isInteger = (variable: Variable): boolean =>
      sortOf(this.formulas.nodes[variable]) === "Int";
    this.left = new Set(variables.filter((variable) => !isInteger(variable)));
    for (const variable of this.left) {
      this.useEquations(false);
      if (this.left.delete(variable)) this.resolve(variable, () => Rational.ZERO);
    }
    this.left = new Set(variables.filter(isInteger).map((variable) => this.unbound(variable)));
    // An integer that is compared with a real keeps its value, which is right but not general.
    for (const { term } of this.constraints.filter(
      (each) => !overIntegers(this.formulas, each.term),
    )) {
      for (const variable of term.variables.filter((each) => this.left.delete(each))) {
        this.replace(variable, Linear.constant(this.evaluate(Linear.variable(variable))));
      }
    }
    for (this.useEquations(true); this.left.size > 0; this.useEquations(true)) {
      this.eliminateInteger(this.easiest());
    }
  }

  /** A `floor` that goes gets a plain variable, so that the same floor may appear in the result. */
  private unbound(variable: Variable): Variable {
    if (this.formulas.nodes[variable].kind !== "floor") return variable;
    const fresh = this.formulas.variable("Int") as Linear;
    this.values.set(fresh.variables[0], this.evaluate(Linear.variable(variable)));
    this.replace(variable, fresh);
    return fresh.variables[0];
  }

  /** Ends when no equation mentions a variable that has yet to go. */
  private useEquations(integers: boolean): void {
    for (;;) {
      const equation = this.constraints.find(
        ({ term, relation }) =>
          relation === "=" && term.variables.some((each) => this.left.has(each)),
      );
      if (equation === undefined) return;
      const size = (variable: Variable): Rational => equation.term.coefficient(variable).abs();
      const [variable, ...others] = equation.term.variables
        .filter((each) => this.left.has(each))
        .sort((a, b) => size(a).compare(size(b)));
      const root = rootOf(equation, variable);
      if (integers && others.some((each) => !root.coefficient(each).isInteger())) {
        // A step of Euclid's algorithm: a change of variable that leaves smaller coefficients.
        const shift = Linear.of(others.map((each) => [each, root.coefficient(each).floor()]));
        this.values.set(variable, this.evaluate(Linear.variable(variable).subtract(shift)));
        this.replace(variable, Linear.variable(variable).add(shift));
        continue;
      }
      const fraction = integers ? fractionalPart(root) : Linear.ZERO;
      if (!fraction.isConstant())
        this.divisibilities.push(atMost(fraction, this.formulas.floor(fraction)));
      this.left.delete(variable);
      this.replace(variable, root);
    }
  }

  /** A variable whose coefficients are all 1 or -1 needs no remainder. */
  private easiest(): Variable {
    const variables = [...this.left];
    const isPlain = (variable: Variable): boolean =>
      this.mentioning(variable).every(({ term }) =>
        term.coefficient(variable).abs().equals(Rational.ONE),
      );
    return variables.find(isPlain) ?? variables[0];
  }

  /** If the bounds leave little room, the variable is the closest lower bound, rounded up. */
  private eliminateInteger(variable: Variable): void {
    const bound = this.resolve(variable, darkShadowGap);
    if (bound === undefined) {
      this.left.delete(variable);
      return;
    }
    const value = this.evaluate(bound).ceil();
    this.values.set(variable, value);
    if (bound.variables.some((each) => this.left.has(each))) {
      const rounded = bound.shift(value.subtract(this.evaluate(bound)));
      this.constraints.push(tighten(equal(Linear.variable(variable), rounded)));
      return;
    }
    // Over variables that stay, one `floor` covers every remainder.
    this.left.delete(variable);
    this.replace(variable, this.formulas.floor(bound.negate()).negate());
  }

  /**
   * Says that the closest lower bound is above the other lower bounds, and at least `gap` below each
   * upper one. If the model leaves no such gap, it changes nothing and returns that bound.
   */
  private resolve(
    variable: Variable,
    gap: (lower: Rational, upper: Rational) => Rational,
  ): Linear | undefined {
    const bounds = this.mentioning(variable).map((constraint) => ({
      root: rootOf(constraint, variable),
      coefficient: constraint.term.coefficient(variable),
      strict: constraint.relation === "<",
    }));
    const [closest] = bounds
      .filter(({ coefficient }) => coefficient.sign < 0)
      .sort(
        (a, b) =>
          this.evaluate(b.root.subtract(a.root)).sign || Number(b.strict) - Number(a.strict),
      );
    const twoSided = closest && bounds.some(({ coefficient }) => coefficient.sign > 0);
    const resolvents = (twoSided ? bounds : []).map(({ root, coefficient, strict }): Constraint => {
      if (coefficient.sign < 0) {
        return {
          term: root.subtract(closest.root),
          relation: strict && !closest.strict ? "<" : "<=",
        };
      }
      const term = closest.root.subtract(root).shift(gap(closest.coefficient.abs(), coefficient));
      return { term, relation: strict || closest.strict ? "<" : "<=" };
    });
    if (resolvents.some(({ term }) => this.evaluate(term).sign > 0)) return closest.root;
    const others = this.constraints.filter(({ term }) => !term.variables.includes(variable));
    this.constraints = [...others, ...resolvents.flatMap((each) => this.normalized(each))];
    return undefined;
  }

  private replace(variable: Variable, value: Linear): void {
    const change = value.subtract(Linear.variable(variable));
    const replaced = (term: Linear): Linear => term.add(change, term.coefficient(variable));
    this.constraints = this.constraints.flatMap((constraint) =>
      constraint.term.variables.includes(variable)
        ? this.normalized({ term: replaced(constraint.term), relation: constraint.relation })
        : constraint,
    );
  }

  /** A constraint without variables is true, because the model satisfies it. */
  private normalized(constraint: Constraint): Constraint[] {
    if (constraint.term.isConstant()) return [];
    return [overIntegers(this.formulas, constraint.term) ? tighten(constraint) : constraint];
  }

  private mentioning(variable: Variable): Constraint[] {
    return this.constraints.filter(({ term }) => term.variables.includes(variable));
  }

  private evaluate(term: Linear): Rational {
    return term.evaluate((variable) => this.values.get(variable) ?? this.evaluateFloor(variable));
  }

  /** For a `floor` that the elimination brought in. It is over variables that stay. */
  private evaluateFloor(variable: Variable): Rational {
    const { term } = this.formulas.nodes[variable] as Node & { kind: "floor" };
    const value = this.evaluate(term).floor();
    this.values.set(variable, value);
    return value;
  }
}

/** The value of the variable at which the constraint's term is zero. */
function rootOf({ term }: Constraint, variable: Variable): Linear {
  return Linear.variable(variable).add(term, term.coefficient(variable).invert().negate());
}

/** Pugh's dark shadow: an integer lies between `s/a` and `t/b` if they are this far apart. */
function darkShadowGap(a: Rational, b: Rational): Rational {
  return a.subtract(Rational.ONE).multiply(b.subtract(Rational.ONE)).divide(a.multiply(b));
}

/** Whole multiples of integer variables do not change whether a sum is an integer. */
export function fractionalPart({ variables, coefficients, constant }: Linear): Linear {
  const fraction = (value: Rational): Rational => value.subtract(value.floor());
  return Linear.of(
    variables.map((variable, at) => [variable, fraction(coefficients[at])]),
    fraction(constant),
  );
}

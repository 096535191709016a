/**
 * Eliminates variables from a conjunction. Where exact elimination would give a disjunction, a
 * model picks the case: the closest lower bound (Loos and Weispfenning), and for an integer also
 * the remainder (Cooper).
 */

import { type Constraint, tighten } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import { type Graph, overIntegers } from "./formula.js";

/** Invariant: `values` satisfies the constraints and makes each of `wholes` an integer. */
export class Elimination {
  /** Sums over integer variables that must be integers: `x/2` says that x is even. */
  wholes: Linear[] = [];

  constructor(
    private readonly graph: Graph,
    public constraints: Constraint[],
    private readonly values: Map<Variable, Rational>,
  ) {}

  /** Variables that an equation gives go first, because they need no case. */
  eliminate(variables: readonly Variable[]): void {
    const left = new Set(variables);
    for (const first of left) {
      while (left.has(first)) {
        const variable = this.solvedAmong(left) ?? first;
        left.delete(variable);
        if (overIntegers(this.graph, Linear.variable(variable))) this.eliminateInteger(variable);
        else this.eliminateReal(variable);
      }
    }
  }

  private solvedAmong(candidates: ReadonlySet<Variable>): Variable | undefined {
    for (const { term, relation } of this.constraints) {
      if (relation !== "=") continue;
      const solved = term.variables.find(
        (variable, at) => candidates.has(variable) && isUnit(term.coefficients[at]),
      );
      if (solved !== undefined) return solved;
    }
    return undefined;
  }

  private eliminateReal(variable: Variable): void {
    const equation = this.equationFor(variable);
    if (equation) this.replace(variable, rootOf(equation, variable));
    else this.resolve(variable, () => Rational.ZERO);
  }

  private eliminateInteger(variable: Variable): void {
    if (this.mentioning(variable).some(({ term }) => !overIntegers(this.graph, term))) {
      this.replace(variable, Linear.constant(this.evaluate(Linear.variable(variable))));
      return;
    }
    if (!this.equationFor(variable)) this.fixRemainder(variable);
    const equation = this.equationFor(variable);
    const root = equation ? rootOf(equation, variable) : this.resolve(variable, darkShadowGap);
    if (root === undefined) return;
    // With no equation, the least integer above the closest lower bound takes its place.
    const value = root.shift(this.evaluate(root).ceil().subtract(this.evaluate(root)));
    this.wholes.push(value);
    this.replace(variable, value);
  }

  /** Writes x as `period·x + remainder`, after which no divisibility mentions it. */
  private fixRemainder(variable: Variable): void {
    const step = this.wholes.reduce((gcd, sum) => gcd.gcd(sum.coefficient(variable)), Rational.ONE);
    if (isUnit(step)) return;
    const value = this.evaluate(Linear.variable(variable));
    const quotient = value.multiply(step).floor();
    const remainder = value.subtract(quotient.divide(step));
    this.values.set(variable, quotient);
    this.replace(variable, Linear.variable(variable, step.invert()).shift(remainder));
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
    this.wholes = this.wholes
      .map((sum) => fractionalPart(replaced(sum)))
      .filter((sum) => !sum.isConstant());
  }

  /** A constraint without variables is true, because the model satisfies it. */
  private normalized(constraint: Constraint): Constraint[] {
    if (constraint.term.isConstant()) return [];
    return [overIntegers(this.graph, constraint.term) ? tighten(constraint) : constraint];
  }

  private mentioning(variable: Variable): Constraint[] {
    return this.constraints.filter(({ term }) => term.variables.includes(variable));
  }

  private equationFor(variable: Variable): Constraint | undefined {
    const equations = this.mentioning(variable).filter(({ relation }) => relation === "=");
    return equations.find(({ term }) => isUnit(term.coefficient(variable))) ?? equations[0];
  }

  private evaluate(term: Linear): Rational {
    return term.evaluate((variable) => this.values.get(variable) as Rational);
  }
}

function isUnit(value: Rational): boolean {
  return value.abs().equals(Rational.ONE);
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
function fractionalPart({ variables, coefficients, constant }: Linear): Linear {
  const fraction = (value: Rational): Rational => value.subtract(value.floor());
  return Linear.of(
    variables.map((variable, at) => [variable, fraction(coefficients[at])]),
    fraction(constant),
  );
}

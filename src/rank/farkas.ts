/**
 * Farkas' lemma, used the other way round. An inequality follows from a satisfiable guard exactly if
 * it is a weighted sum of the guard's constraints. That is linear in the weights and in the
 * inequality's own coefficients, so the simplex can look for both at once.
 */

import { connected } from "../lp/connected.js";
import { atLeast, type Constraint, constraintKey, equal, type Model } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import { at } from "./transition.js";

/** A sum of products, each of an unknown number and a term over symbols. */
export type Products = readonly (readonly [unknown: Variable, term: Linear])[];

/** A linear function still to be found: each unknown multiplies a variable, or the number 1. */
export type Template = Products;

export const ONE: Linear = Linear.constant(1);

export class Unknowns {
  private count = 0;
  /** Copies of one statement tend to ask the same question, and then share their weights. */
  private readonly known = new Map<string, Constraint[]>();

  fresh(): Variable {
    return this.count++;
  }

  /** Constraints on the unknowns under which `guard` implies `sum ≥ least`. */
  implication(guard: readonly Constraint[], sum: Products, least: Linear): Constraint[] {
    const products = [...collect(sum)].filter(([, term]) => !term.equals(Linear.ZERO));
    const premises = connected(
      guard,
      products.flatMap(([, term]) => term.variables),
    );
    const summands = products.map(([unknown, term]) => `${unknown}*${term.key()}`);
    const key = `${premises.map(constraintKey)} ${summands} ${least.key()}`;
    const constraints = this.known.get(key) ?? this.weigh(premises, products, least);
    this.known.set(key, constraints);
    return constraints;
  }

  /** Adding the weighted premises to the sum must cancel every symbol, and leave `least` or more. */
  private weigh(premises: readonly Constraint[], sum: Products, least: Linear): Constraint[] {
    const constraints: Constraint[] = [];
    const products = [...sum];
    for (const { term, relation } of premises) {
      const weight = this.fresh();
      if (relation !== "=") constraints.push(atLeast(Linear.variable(weight)));
      products.push([weight, term]);
    }
    const columns = new Map<Variable, [Variable, Rational][]>();
    for (const [unknown, { variables, coefficients }] of products) {
      for (const [index, symbol] of variables.entries()) {
        const column = columns.get(symbol) ?? [];
        column.push([unknown, coefficients[index]]);
        columns.set(symbol, column);
      }
    }
    for (const column of columns.values()) constraints.push(equal(Linear.of(column)));
    const constant = Linear.of(products.map(([unknown, term]) => [unknown, term.constant]));
    return [...constraints, atLeast(constant, least)];
  }
}

/** One term for each unknown, so that a variable that a step leaves alone cancels. */
function collect(sum: Products): Map<Variable, Linear> {
  const terms = new Map<Variable, Linear>();
  for (const [unknown, term] of sum) terms.set(unknown, terms.get(unknown)?.add(term) ?? term);
  return terms;
}

export function appliedTo(template: Template, state: readonly Linear[]): Products {
  return template.map(([unknown, term]) => [unknown, at(term, state)]);
}

export function minus(left: Products, right: Products): Products {
  return [...left, ...right.map(([unknown, term]) => [unknown, term.negate()] as const)];
}

export function instantiate(template: Template, model: Model): Linear {
  return template.reduce(
    (sum, [unknown, term]) => sum.add(term, model.get(unknown) ?? Rational.ZERO),
    Linear.ZERO,
  );
}

/** The positive factor that turns all numbers in the terms into coprime integers. */
export function integerScale(terms: readonly Linear[]): Rational {
  const divisor = terms.reduce(
    (gcd, term) => gcd.gcd(term.content()).gcd(term.constant),
    Rational.ZERO,
  );
  return divisor.isZero() ? Rational.ONE : divisor.invert();
}

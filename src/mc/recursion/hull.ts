/** A growing set of integer vectors: their affine hull, and an upper bound on each of some terms. */

import type { Budget } from "../../lp/budget.js";
import { atLeast, atMost, type Constraint, equal, tighten, valueIn } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { type Simplex, simplexOf } from "../../lp/simplex.js";
import { at } from "../../rank/transition.js";
import { extend, vanishingOn } from "../abstraction/affine.js";
import { boundOf } from "../facts.js";
import { supremum } from "./supremum.js";

export interface Template {
  readonly term: Linear;
  /** Ascending. A bound that keeps rising goes to the next of these, and in the end is given up. */
  readonly thresholds: readonly Rational[];
}

interface Bound extends Template {
  value: Rational | undefined;
  /** The rounds in which it has risen. */
  readonly rounds: Set<number>;
}

export class Hull {
  private readonly points: Linear[] = [];
  /** Integer terms that are 0 throughout. With no point, 1 is among them. */
  private equations: Linear[];
  private bounds: Bound[];
  private cached: Constraint[] | undefined;

  /** The first `inputs` variables are those that the others may be bounded in proportion to. */
  constructor(
    private readonly size: number,
    private readonly inputs: number,
    templates: readonly Template[],
    private readonly budget: Budget,
  ) {
    this.equations = vanishingOn([], Array(size).keys());
    this.bounds = templates.map((template) => ({
      ...template,
      value: undefined,
      rounds: new Set(),
    }));
  }

  get isInhabited(): boolean {
    return this.points.length > 0;
  }

  /** Only of a hull that is inhabited. */
  get constraints(): readonly Constraint[] {
    if (this.cached) return this.cached;
    const all = this.bounds.map(({ term, value }) =>
      atMost(term, Linear.constant(value as Rational)),
    );
    const addsToBox = ({ term }: Constraint): boolean =>
      term.variables.length === 1 || (boundOf(all, term, 1)?.sign ?? 1) > 0;
    this.cached = [...this.equations.map((term) => equal(term)), ...all.filter(addsToBox)];
    return this.cached;
  }

  /**
   * Takes in the values of `terms` over a simplex that has a solution, and says whether it grew. A
   * bound is widened once it has risen in more than `patience` rounds.
   */
  absorb(simplex: Simplex, terms: readonly Linear[], round: number, patience: number): boolean {
    const isFirst = !this.isInhabited;
    const old = isFirst ? [] : this.constraints;
    const rank = this.points.length;
    this.addPoints(simplex, terms);
    const rises: [Linear, Rational][] = [];
    let hasGrown = this.points.length > rank;
    for (const bound of this.bounds) {
      const value = supremum(simplex, at(bound.term, terms), this.budget);
      if (bound.value && value && value.compare(bound.value) <= 0) continue;
      hasGrown = true;
      if (bound.value && value && bound.rounds.size === 0)
        rises.push([bound.term, value.subtract(bound.value)]);
      if (!isFirst) bound.rounds.add(round);
      const widens = value && bound.rounds.size > patience;
      bound.value = widens ? bound.thresholds.find((each) => each.compare(value) >= 0) : value;
    }
    this.addSlopes(rises, old, simplex, terms);
    this.bounds = this.bounds.filter(({ value }) => value);
    if (hasGrown) this.cached = undefined;
    return hasGrown;
  }

  private addPoints(simplex: Simplex, terms: readonly Linear[]): void {
    const outside = (): Linear | undefined => {
      for (const equation of this.equations) {
        const term = at(equation, terms);
        for (const side of [term, term.negate()]) {
          simplex.push();
          simplex.assert(atLeast(side, Linear.constant(1)));
          const result = simplex.check();
          simplex.pop();
          if (result.status === "unsat") continue;
          return Linear.of(
            terms.map((each, index) => [index, valueIn(result.model, each)]),
            Rational.ONE,
          );
        }
      }
      return undefined;
    };
    for (let point = outside(); point && extend(this.points, point); point = outside()) {
      this.equations = vanishingOn(this.points, Array(this.size).keys()).map((term) =>
        term.scale(term.content().gcd(term.constant).invert()),
      );
    }
  }

  /** Where an output and an input have first risen together, they may go on at that rate. */
  private addSlopes(
    rises: readonly [Linear, Rational][],
    old: readonly Constraint[],
    simplex: Simplex,
    terms: readonly Linear[],
  ): void {
    const single = rises.filter(([term]) => term.variables.length === 1);
    for (const [output, gain] of single.filter(([term]) => term.variables[0] >= this.inputs)) {
      for (const [input, step] of single.filter(([term]) => term.variables[0] < this.inputs)) {
        if (gain.equals(step)) continue;
        const term = tighten(atMost(output.scale(step), input.scale(gain))).term;
        const before = simplexOf(old, this.budget);
        const was = before.findConflict() ? undefined : supremum(before, term, this.budget);
        const now = supremum(simplex, at(term, terms), this.budget);
        if (!was || !now) continue;
        this.bounds.push({
          term,
          thresholds: [],
          value: was.compare(now) < 0 ? now : was,
          rounds: new Set(),
        });
      }
    }
  }
}

/** Follows one path under a simplex, through each way in which the calls on it can return. */

import type { Path, Procedure } from "../../certificate/recursion/procedure.js";
import type { Budget, Task } from "../../lp/budget.js";
import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { Simplex } from "../../lp/simplex.js";
import { holdsAt } from "../../rank/transition.js";
import { supremum } from "./supremum.js";

/** Calls `then` with what may hold of the inputs and outputs, once for each way to return. */
export type Returns = (
  callee: Procedure,
  terms: readonly Linear[],
  then: (constraints: readonly Constraint[]) => Task<void>,
) => Task<void>;

export class Walk {
  readonly simplex: Simplex;
  /** All that the simplex holds. */
  readonly guard: Constraint[] = [];

  constructor(
    readonly path: Path,
    /** Numbers up to this size are taken one by one. */
    private readonly largest: number,
    private readonly budget: Budget,
  ) {
    this.simplex = new Simplex(budget);
  }

  /** Calls `atEnd` for each way of getting there from these inputs. */
  *follow(
    inputs: readonly Constraint[],
    returns: Returns,
    atEnd: () => Iterable<void>,
  ): Task<void> {
    const { steps, facts } = this.path;
    const from = (index: number): Iterable<void> => {
      const step = steps[index];
      const next = (): Iterable<void> => from(index + 1);
      if (!step) return atEnd();
      if (step.kind === "product") return this.assuming(this.exactProduct(step.terms), next);
      if (step.kind !== "call") return next();
      return returns(step.callee, step.terms, (constraints) =>
        this.assuming(
          constraints.map((each) => holdsAt(each, step.terms)),
          next,
        ),
      );
    };
    yield* this.assuming([...inputs, ...facts], () => from(0));
  }

  /** Calls `then` for each value of each term. A term that can be larger stays undefined. */
  *eachValue(
    terms: readonly Linear[],
    then: (values: readonly (number | undefined)[]) => Iterable<void>,
    values: readonly (number | undefined)[] = [],
  ): Task<void> {
    const term = terms[values.length];
    if (!term) return yield* then(values);
    for (const value of this.smallValues(term) ?? [undefined]) {
      const fixed = value === undefined ? [] : [equal(term, Linear.constant(value))];
      yield* this.assuming(fixed, () => this.eachValue(terms, then, [...values, value]));
    }
  }

  /** Goes on if the constraints can hold, and then takes them back. */
  private *assuming(constraints: readonly Constraint[], then: () => Iterable<void>): Task<void> {
    const { simplex, guard } = this;
    simplex.push();
    for (const constraint of constraints) simplex.assert(constraint);
    guard.push(...constraints);
    if (!simplex.findConflict()) yield* then();
    guard.length -= constraints.length;
    simplex.pop();
  }

  private smallValues(term: Linear): number[] | undefined {
    const [max, negated] = [term, term.negate()].map((side) =>
      supremum(this.simplex, side, this.budget)?.toNumber(),
    );
    if (max === undefined || negated === undefined || Math.max(max, negated) > this.largest)
      return undefined;
    return Array.from({ length: max + negated + 1 }, (_, step) => step - negated);
  }

  private exactProduct([one, other, product]: readonly Linear[]): Constraint[] {
    return [
      [one, other],
      [other, one],
    ].flatMap(([factor, rest]) => {
      const values = this.smallValues(factor);
      return values?.length === 1 ? equal(product, rest.scale(Rational.of(values[0]))) : [];
    });
  }
}

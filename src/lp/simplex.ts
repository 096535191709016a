/**
 * The bounded, incremental simplex of Dutertre and de Moura. Each distinct sum of variables gets
 * one slack, so a constraint is only a bound on one unknown, and retracting it leaves the tableau
 * as it is. Non-basic unknowns always respect their bounds; `check` repairs the basic ones.
 */

import { type Bound, boundsOf, crossedBounds, falsehood, summand } from "./bounds.js";
import { type Budget, UNLIMITED } from "./budget.js";
import type { Constraint, FarkasCertificate, Model } from "./constraint.js";
import type { Delta } from "./delta.js";
import { Linear, type Variable } from "./linear.js";
import { Rational } from "./rational.js";
import type { PivotReason, SimplexObserver, UnknownView } from "./simplex/events.js";
import { PivotRule } from "./simplex/pivot-rule.js";
import type { Row } from "./simplex/row.js";
import { Tableau, type Unknown } from "./simplex/tableau.js";

export type Feasibility =
  { status: "sat"; model: Model } | { status: "unsat"; certificate: FarkasCertificate };

/** A constraint as bounds on one unknown. */
export interface Atom {
  readonly unknown: Unknown;
  readonly lower: Bound | undefined;
  readonly upper: Bound | undefined;
}

export class Simplex {
  /** For reading only. */
  readonly tableau = new Tableau();
  private readonly variables = new Map<Variable, Unknown>();
  private readonly slacks = new Map<string, Unknown>();
  private readonly atoms = new Map<Constraint, Atom>();
  /** The bounds that assertions replaced, oldest first. */
  private readonly trail: Atom[] = [];
  /** The trail's length at each `push`. */
  private readonly scopes: number[] = [];
  /** A contradiction that needed no pivot, and how many scopes were open when it arose. */
  private clash: { certificate: FarkasCertificate; depth: number } | undefined = undefined;

  constructor(
    private readonly budget: Budget = UNLIMITED,
    private readonly observer: SimplexObserver | undefined = undefined,
  ) {}

  /** Adds a constraint. Asserting the same object again, after a `pop`, costs next to nothing. */
  assert(constraint: Constraint): void {
    if (this.clash !== undefined) return;
    if (constraint.term.isConstant()) {
      const certificate = falsehood(constraint);
      if (certificate !== undefined) this.clash = { certificate, depth: this.scopes.length };
      return;
    }
    const { unknown, lower, upper } = this.atomOf(constraint);
    if (upper !== undefined) this.assertBound(unknown, upper, 1);
    if (lower !== undefined) this.assertBound(unknown, lower, -1);
  }

  push(): void {
    this.scopes.push(this.trail.length);
  }

  /** Retracts what was asserted since the matching `push`. */
  pop(): void {
    const length = this.scopes.pop();
    if (length === undefined) throw new RangeError("pop without a matching push");
    while (this.trail.length > length) {
      const { unknown, lower, upper } = this.trail.pop() as Atom;
      unknown.lower = lower;
      unknown.upper = upper;
    }
    if (this.clash !== undefined && this.clash.depth > this.scopes.length) this.clash = undefined;
  }

  check(): Feasibility {
    const certificate = this.findConflict();
    return certificate === undefined
      ? { status: "sat", model: this.model() }
      : { status: "unsat", certificate };
  }

  /** `check` without the cost of a model: a certificate, or nothing if there is a solution. */
  findConflict(): FarkasCertificate | undefined {
    if (this.clash !== undefined) return this.reportConflict(this.clash.certificate, undefined);
    const { tableau } = this;
    let rule: PivotRule | undefined;
    for (let violated = tableau.violated(); violated.length > 0; violated = tableau.violated()) {
      this.budget.check();
      rule ??= new PivotRule(tableau.unknowns);
      const leaving = rule.chooseLeaving(violated);
      const direction = leaving.neededDirection();
      const entering = rule.chooseEntering(leaving, direction);
      if (entering === undefined) {
        return this.reportConflict(this.explain(leaving, direction), leaving.index);
      }
      if (this.observer !== undefined) this.reportPivot(leaving, entering, rule.stage);
      rule.record(leaving, entering);
      tableau.pivot(leaving, entering, (leaving.boundTowards(-direction) as Bound).value);
    }
    this.observer?.({ kind: "feasible", tableau: this.view() });
    return undefined;
  }

  /** A solution. Only meaningful right after a check that found no conflict. */
  model(): Model {
    let delta = Rational.ONE;
    for (const { lower, value, upper } of this.tableau.unknowns) {
      if (lower !== undefined) delta = keepOrder(lower.value, value, delta);
      if (upper !== undefined) delta = keepOrder(value, upper.value, delta);
    }
    const model = new Map<Variable, Rational>();
    for (const [variable, { value }] of this.variables) model.set(variable, value.at(delta));
    return model;
  }

  /** A copy of the tableau with its bounds and current values. */
  view(): UnknownView[] {
    return this.tableau.unknowns.map(({ term, value, lower, upper, row }) => {
      return { term, value, lower, upper, row: row?.toLinear() };
    });
  }

  /** The bounds that a constraint with at least one variable stands for, without asserting them. */
  atomOf(constraint: Constraint): Atom {
    return this.atoms.get(constraint) ?? this.addAtom(constraint);
  }

  private addAtom(constraint: Constraint): Atom {
    const { sum, lower, upper } = boundsOf(constraint);
    const { variables } = sum;
    const unknown = variables.length === 1 ? this.variableFor(variables[0]) : this.slackFor(sum);
    const atom = { unknown, lower, upper };
    this.atoms.set(constraint, atom);
    return atom;
  }

  private variableFor(variable: Variable): Unknown {
    let unknown = this.variables.get(variable);
    if (unknown === undefined) {
      unknown = this.tableau.addVariable(Linear.variable(variable));
      this.variables.set(variable, unknown);
    }
    return unknown;
  }

  private slackFor(sum: Linear): Unknown {
    const key = sum.key();
    let slack = this.slacks.get(key);
    if (slack === undefined) {
      const parts = sum.variables.map((variable) => this.variableFor(variable));
      slack = this.tableau.addSlack(sum, parts);
      this.slacks.set(key, slack);
    }
    return slack;
  }

  /** Drops the rows of the slacks that have no bound and were not used since the last call. */
  retireIdleRows(): void {
    for (const slack of this.slacks.values()) {
      if (slack.idle && slack.row && !slack.lower && !slack.upper) this.tableau.retire(slack);
      slack.idle = true;
    }
  }

  /** Makes the value of an unknown up to date, by giving back its row if that was dropped. */
  revive(unknown: Unknown): void {
    unknown.idle = false;
    if (!unknown.retired) return;
    const parts = unknown.term.variables.map((variable) => this.variableFor(variable));
    this.tableau.define(unknown, parts);
  }

  /** Asserts one bound from `atomOf`. `side` is 1 for an upper bound and -1 for a lower one. */
  assertBound(unknown: Unknown, bound: Bound, side: number): void {
    if (this.clash !== undefined) return;
    this.revive(unknown);
    const current = unknown.boundTowards(side);
    if (current !== undefined && bound.value.compare(current.value) !== -side) return;
    const opposite = unknown.boundTowards(-side);
    if (opposite !== undefined && bound.value.compare(opposite.value) === -side) {
      this.clash = { certificate: crossedBounds(opposite, bound), depth: this.scopes.length };
      return;
    }
    this.trail.push({ unknown, lower: unknown.lower, upper: unknown.upper });
    if (side > 0) unknown.upper = bound;
    else unknown.lower = bound;
    if (unknown.value.compare(bound.value) !== side) return;
    if (unknown.row !== undefined) this.tableau.markSuspect(unknown);
    else this.tableau.move(unknown, bound.value.subtract(unknown.value));
  }

  /** Every unknown of the row sits at the bound that blocks it, so the row is the Farkas sum. */
  private explain(basic: Unknown, direction: number): FarkasCertificate {
    const { variables, coefficients } = basic.row as Row;
    const certificate = [summand(basic.boundTowards(-direction) as Bound, Rational.ONE)];
    for (let position = 0; position < variables.length; position++) {
      const coefficient = coefficients[position];
      const unknown = this.tableau.unknowns[variables[position]];
      const blocking = unknown.boundTowards(direction * coefficient.sign) as Bound;
      certificate.push(summand(blocking, coefficient.abs()));
    }
    return certificate;
  }

  private reportConflict(
    certificate: FarkasCertificate,
    row: number | undefined,
  ): FarkasCertificate {
    this.observer?.({ kind: "conflict", row, certificate, tableau: this.view() });
    return certificate;
  }

  private reportPivot(leaving: Unknown, entering: Unknown, rule: PivotReason): void {
    const direction = leaving.neededDirection();
    const { variables, coefficients } = leaving.row as Row;
    const candidates = variables.filter((index, position) =>
      this.tableau.unknowns[index].canMove(direction * coefficients[position].sign),
    );
    this.observer?.({
      kind: "pivot",
      leaving: leaving.index,
      violated: direction > 0 ? "lower" : "upper",
      entering: entering.index,
      reason: candidates.length === 1 ? "only-candidate" : rule,
      tableau: this.view(),
    });
  }
}

/** The largest δ, up to `delta`, for which `low ≤ high` still holds between plain numbers. */
function keepOrder(low: Delta, high: Delta, delta: Rational): Rational {
  if (low.infinitesimal.compare(high.infinitesimal) <= 0) return delta;
  const room = high.real.subtract(low.real).divide(low.infinitesimal.subtract(high.infinitesimal));
  return room.compare(delta) < 0 ? room : delta;
}

export function simplexOf(constraints: Iterable<Constraint>, budget: Budget = UNLIMITED): Simplex {
  const simplex = new Simplex(budget);
  for (const constraint of constraints) simplex.assert(constraint);
  return simplex;
}

/** Decides a conjunction over the rationals. */
export function feasibility(
  constraints: Iterable<Constraint>,
  budget: Budget = UNLIMITED,
): Feasibility {
  return simplexOf(constraints, budget).check();
}

/** Whether every rational solution of what `simplex` holds satisfies `goal`. */
export function implies(simplex: Simplex, { term, relation }: Constraint): boolean {
  const above: Constraint = { term: term.negate(), relation: relation === "<" ? "<=" : "<" };
  const cases: Constraint[] = relation === "=" ? [above, { term, relation: "<" }] : [above];
  return cases.every((negation) => {
    simplex.push();
    simplex.assert(negation);
    const refuted = simplex.findConflict() !== undefined;
    simplex.pop();
    return refuted;
  });
}

/** Whether every rational solution of the constraints satisfies `goal`. */
export function entails(
  constraints: Iterable<Constraint>,
  goal: Constraint,
  budget: Budget = UNLIMITED,
): boolean {
  return implies(simplexOf(constraints, budget), goal);
}

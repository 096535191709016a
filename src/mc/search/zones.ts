/**
 * Conjunctions of constraints on the variables whose values are not known. Each is kept once, so
 * states share them, and what was worked out about a zone is never worked out again.
 */

import type { Budget } from "../../lp/budget.js";
import { connected } from "../../lp/connected.js";
import {
  type Constraint,
  constraintKey,
  integerNegation,
  tighten,
  variablesOf,
} from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { project } from "../../lp/project.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import { refute } from "../facts.js";
import type { Effort } from "./effort.js";

export interface Zone {
  readonly id: number;
  readonly constraints: readonly Constraint[];
  readonly variables: readonly Variable[];
}

export const EVERYTHING: Zone = { id: 0, constraints: [], variables: [] };

const BYTES_PER_CONSTRAINT = 500;
const BYTES_PER_MEMO = 100;

export class Zones {
  private readonly byId: Zone[] = [EVERYTHING];
  private readonly byKey = new Map<string, Zone>([["", EVERYTHING]]);
  private readonly constraints = new Map<string, { id: number; constraint: Constraint }>();
  private readonly projections = new Map<string, Zone>();
  private readonly inclusions = new Map<string, boolean>();

  constructor(
    private readonly ranges: readonly Range[],
    private readonly budget: Budget,
    private readonly effort: Effort,
  ) {}

  withId(id: number): Zone {
    return this.byId[id];
  }

  /** Leaves out what the variables' types say anyway. */
  of(constraints: readonly Constraint[]): Zone {
    const entries = constraints
      .filter((constraint) => !followsFromRanges(constraint, this.ranges))
      .map((constraint) => this.intern(constraint));
    const distinct = [...new Set(entries)].sort((first, second) => first.id - second.id);
    const key = distinct.map(({ id }) => id).join();
    let zone = this.byKey.get(key);
    if (!zone) {
      const kept = distinct.map(({ constraint }) => constraint);
      const variables = [...variablesOf(kept)];
      zone = { id: this.byId.length, constraints: kept, variables };
      this.byId.push(zone);
      this.byKey.set(key, zone);
      this.effort.bytes += BYTES_PER_MEMO * (3 + kept.length / 4);
    }
    return zone;
  }

  /** What the zone says about its other variables. */
  without(zone: Zone, dropped: readonly Variable[]): Zone {
    const key = `${zone.id}:${dropped}`;
    let result = this.projections.get(key);
    if (!result) {
      const affected = connected(zone.constraints, dropped);
      result = this.of([
        ...zone.constraints.filter((constraint) => !affected.includes(constraint)),
        ...this.project(affected, (variable) => !dropped.includes(variable)),
      ]);
      this.projections.set(key, result);
      this.effort.bytes += BYTES_PER_MEMO;
    }
    return result;
  }

  /** Does not use the ranges, as the checker knows none for a value that a step has just written. */
  includes(outer: Zone, inner: Zone): boolean {
    if (outer === inner || outer === EVERYTHING) return true;
    const key = `${outer.id}:${inner.id}`;
    let included = this.inclusions.get(key);
    if (included === undefined) {
      included =
        outer.variables.every((variable) => inner.variables.includes(variable)) &&
        outer.constraints.every((goal) => this.entails(inner.constraints, goal));
      this.inclusions.set(key, included);
      this.effort.bytes += BYTES_PER_MEMO;
    }
    return included;
  }

  /** Includes every integer solution, and may include more: the projection is the rational one. */
  project(facts: readonly Constraint[], keep: (symbol: Variable) => boolean): Constraint[] {
    const projected: Constraint[] = [];
    const done = new Set<Variable>();
    for (const symbol of facts.flatMap(({ term }) => term.variables)) {
      if (done.has(symbol) || !keep(symbol)) continue;
      const group = connected(facts, [symbol]);
      for (const { term } of group) for (const each of term.variables) done.add(each);
      const related = group.some(({ term }) => term.variables.length > 1);
      if (related) this.effort.reason(group.length);
      projected.push(...(related ? project(group, keep, this.budget).map(tighten) : group));
    }
    return withTightestBounds(projected);
  }

  private entails(facts: readonly Constraint[], goal: Constraint): boolean {
    if (facts.includes(goal)) return true;
    this.effort.reason(1);
    return integerNegation(goal).every((opposite) =>
      refute([...facts, opposite], facts.length, this.budget),
    );
  }

  private intern(constraint: Constraint): { id: number; constraint: Constraint } {
    const { term, relation } = constraint;
    const flipped = relation === "=" && term.coefficients[0]?.sign < 0;
    const canonical = flipped ? { term: term.negate(), relation } : constraint;
    const key = constraintKey(canonical);
    let entry = this.constraints.get(key);
    if (!entry) {
      entry = { id: this.constraints.size, constraint: canonical };
      this.constraints.set(key, entry);
      this.effort.bytes += BYTES_PER_CONSTRAINT;
    }
    return entry;
  }
}

/** The variable and its value, if the rounded constraint is `variable = value`. */
export function fixedBy({ term, relation }: Constraint): [Variable, Rational] | undefined {
  if (relation !== "=" || term.variables.length !== 1) return undefined;
  return [term.variables[0], term.constant.divide(term.coefficients[0]).negate()];
}

/** Keeps one bound on each side of a variable, or one equation where the two meet. */
function withTightestBounds(constraints: readonly Constraint[]): Constraint[] {
  const result = constraints.filter(({ term }) => term.variables.length !== 1);
  const bounds = new Map<Variable, { min?: Rational; max?: Rational }>();
  for (const { term, relation } of constraints) {
    if (term.variables.length !== 1) continue;
    const range = bounds.get(term.variables[0]) ?? {};
    bounds.set(term.variables[0], range);
    const value = term.constant.divide(term.coefficients[0]).negate();
    const side = relation === "=" ? 0 : term.coefficients[0].sign;
    if (side >= 0 && (!range.max || value.compare(range.max) < 0)) range.max = value;
    if (side <= 0 && (!range.min || value.compare(range.min) > 0)) range.min = value;
  }
  for (const [variable, { min, max }] of bounds) {
    const above = (value: Rational): Linear => Linear.variable(variable).shift(value.negate());
    if (min && max?.equals(min)) {
      result.push({ term: above(min), relation: "=" });
      continue;
    }
    if (min) result.push({ term: above(min).negate(), relation: "<=" });
    if (max) result.push({ term: above(max), relation: "<=" });
  }
  return result;
}

function followsFromRanges({ term, relation }: Constraint, ranges: readonly Range[]): boolean {
  if (relation === "=") return false;
  let largest = term.constant;
  for (const [index, coefficient] of term.coefficients.entries()) {
    const { min, max } = ranges[term.variables[index]];
    const extreme = coefficient.sign > 0 ? max : min;
    if (!extreme) return false;
    largest = largest.add(extreme.multiply(coefficient));
  }
  return largest.compare(Rational.ZERO) <= 0;
}

/** MkHC (TACAS 2012, Figure 5): the Horn clauses of a lasso. */

import type { Clause } from "../../horn/clause.js";
import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import type { Program } from "../../program/program.js";
import type { Path } from "../abstraction/paths.js";

/** Relation `k` is the set of states after `k` of the paths. */
export function stemClauses({ variables }: Program, paths: readonly Path[]): Clause[] {
  const all = [...variables.keys()];
  const initial = variables.map(({ initial: value }, variable) =>
    equal(Linear.variable(variable), Linear.constant(value)),
  );
  const first = { head: { relation: 0, arguments: all }, body: [], constraints: initial };
  return [first, ...paths.map((path, index) => stepClause(path, index, all.length, all, []))];
}

/**
 * Relation `k` has the values of the `tracked` variables at the start of the cycle, and then their
 * values after `k` of its paths (C2′ and C3′). `start` is known to hold at the start.
 */
export function cycleClauses(
  paths: readonly Path[],
  start: readonly Constraint[],
  count: number,
  tracked: readonly Variable[],
): Clause[] {
  const terms = paths.flatMap(({ guards, limits, updates }) => [
    ...[...guards, ...limits].map(({ term }) => term),
    ...updates.values(),
  ]);
  const unused = terms.reduce((most, term) => Math.max(most, ...term.variables), 2 * count) + 1;
  const saved = tracked.map((variable) => unused + variable);
  const head = { relation: 0, arguments: [...tracked, ...tracked] };
  const steps = paths.map((path, index) => stepClause(path, index, count, tracked, saved));
  return [{ head, body: [], constraints: start }, ...steps];
}

function stepClause(
  { guards, limits, updates, exit }: Path,
  relation: number,
  count: number,
  tracked: readonly Variable[],
  saved: readonly Variable[],
): Clause {
  const changes = new Map(exit.kind === "move" ? updates : []);
  const next = tracked.map((variable) => (changes.has(variable) ? count + variable : variable));
  const assignments = [...changes].map(([variable, value]) =>
    equal(Linear.variable(count + variable), value),
  );
  return {
    head: { relation: relation + 1, arguments: [...saved, ...next] },
    body: [{ relation, arguments: [...saved, ...tracked] }],
    constraints: [...guards, ...limits, ...assignments],
  };
}

/** Horn clauses over linear constraints, and the order in which their relations depend. */

import type { Constraint } from "../lp/constraint.js";
import type { Variable } from "../lp/linear.js";

/** An unknown relation applied to variables. Relations are numbered by the caller. */
export interface Application {
  readonly relation: number;
  readonly arguments: readonly Variable[];
}

/** `body ∧ constraints → head`. Variables are local to the clause. */
export interface Clause {
  /** Undefined stands for `false`: the clause is a query. */
  readonly head: Application | undefined;
  readonly body: readonly Application[];
  readonly constraints: readonly Constraint[];
}

/** As much of a clause as says which relation depends on which. */
export interface Dependency {
  readonly head: { readonly relation: number } | undefined;
  readonly body: readonly { readonly relation: number }[];
}

export type DependencyOrder =
  /** Every relation that is mentioned, each after those that it depends on. */
  | { readonly kind: "order"; readonly relations: readonly number[] }
  /** Each relation depends on the next, and the last on the first. */
  | { readonly kind: "cycle"; readonly relations: readonly number[] };

export function dependencyOrder(clauses: readonly Dependency[]): DependencyOrder {
  const unvisited = new Map<number, number[]>();
  for (const { head, body } of clauses) {
    for (const { relation } of head ? [head, ...body] : body) {
      if (!unvisited.has(relation)) unvisited.set(relation, []);
    }
    if (head) for (const { relation } of body) unvisited.get(head.relation)?.push(relation);
  }
  const finished = new Set<number>();
  const entered = new Set<number>();
  for (const start of unvisited.keys()) {
    const path = finished.has(start) ? [] : [start];
    while (path.length > 0) {
      const relation = path[path.length - 1];
      entered.add(relation);
      const next = unvisited.get(relation)?.pop();
      if (next === undefined) {
        finished.add(relation);
        path.pop();
      } else if (!entered.has(next)) {
        path.push(next);
      } else if (!finished.has(next)) {
        return { kind: "cycle", relations: path.slice(path.indexOf(next)) };
      }
    }
  }
  return { kind: "order", relations: [...finished] };
}

const MOST_NAMED = 10;

/** The reason that a recursive set of clauses is given no answer. */
export function describeCycle(names: readonly (string | number)[]): string {
  const shown = names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED), "…"] : names;
  return `the clauses are recursive: ${[...shown, names[0]].join(" depends on ")}`;
}

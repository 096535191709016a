/**
 * SolveLinearHC (POPL, Figure 14). The paper assumes one clause for each head. Here every choice of
 * clauses gives a tree of its own, and a relation holds if one of its derivations does.
 */

import { type Budget, UNLIMITED } from "../lp/budget.js";
import { type Model, tighten } from "../lp/constraint.js";
import { Rational } from "../lp/rational.js";
import { type AnnotatedNode, annotate } from "./annotate.js";
import { trees, usableClauses } from "./choices.js";
import { type Clause, dependencyOrder, describeCycle } from "./clause.js";
import { ALWAYS, type Condition, junction, NEVER } from "./condition.js";
import { refute } from "./refute.js";
import type { Tree } from "./tree.js";

/** For each relation that is mentioned, a condition on its parameters 0 to n-1. */
export type Solution = ReadonlyMap<number, Condition>;

/** Instances of clauses that derive `false`. */
export interface Derivation {
  /** The index of the clause. */
  readonly clause: number;
  /** A value for each of the clause's variables. */
  readonly values: Model;
  /** One for each application in the body. */
  readonly children: readonly Derivation[];
}

export type HornResult =
  | { readonly status: "solved"; readonly solution: Solution }
  | { readonly status: "unsatisfiable"; readonly derivation: Derivation }
  | { readonly status: "unknown"; readonly reason: string };

export type HornEvent =
  | { readonly kind: "refuted"; readonly tree: readonly AnnotatedNode[] }
  | { readonly kind: "satisfied"; readonly tree: Tree; readonly model: Model };

export interface HornOptions {
  /** Whether variables range over the integers. They are rational by default. */
  readonly integers?: boolean;
  /** Its `Exhausted` is passed on to the caller. */
  readonly budget?: Budget;
  readonly observer?: (event: HornEvent) => void;
  /** The most nodes to unfold, over all trees together. */
  readonly maxNodes?: number;
}

const DEFAULT_MAX_NODES = 200_000;

export function solveHorn(given: readonly Clause[], options: HornOptions = {}): HornResult {
  const { integers = false, budget = UNLIMITED, observer, maxNodes = DEFAULT_MAX_NODES } = options;
  const order = dependencyOrder(given);
  if (order.kind === "cycle") return { status: "unknown", reason: describeCycle(order.relations) };
  const clauses = integers ? given.map(tightenClause) : given;
  const usable = usableClauses(clauses, order.relations);
  const onSum =
    observer && ((tree: readonly AnnotatedNode[]) => observer({ kind: "refuted", tree }));
  const found = new Conditions();
  let undecided: HornResult | undefined;
  // Line 2.
  for (const tree of trees(clauses, usable, maxNodes)) {
    if (!tree) return { status: "unknown", reason: `the clauses unfold to over ${maxNodes} nodes` };
    // Lines 3 to 5: is there a sum of the tree's constraints that is false?
    const result = refute(tree, integers, budget);
    if (result.status === "sat") {
      // Line 12.
      observer?.({ kind: "satisfied", tree, model: result.model });
      return { status: "unsatisfiable", derivation: derivationOf(tree, result.model) };
    }
    // Line 7. After an undecided tree, a later one may still derive `false`.
    if (result.status === "unsat")
      found.add(tree, annotate(tree, result.proof, { integers, onSum }));
    else undecided = result;
  }
  if (undecided) return undecided;
  // Lines 8 to 10. A relation that is in no tree may hold everywhere, unless nothing derives it.
  const solution = order.relations.map((relation): [number, Condition] => [
    relation,
    found.solutionFor(relation) ?? (usable.has(relation) ? ALWAYS : NEVER),
  ]);
  return { status: "solved", solution: new Map(solution) };
}

function tightenClause({ head, body, constraints }: Clause): Clause {
  return { head, body, constraints: constraints.map(tighten) };
}

/** The conditions of all nodes, grouped by relation and by the choice of clauses beneath them. */
class Conditions {
  private readonly shapes = new Map<string, number>();
  private readonly byRelation = new Map<number, Map<number, Condition[]>>();

  add(tree: Tree, conditions: readonly Condition[]): void {
    const shapeOf = new Array<number>(tree.length);
    for (let index = tree.length - 1; index >= 0; index--) {
      const { label, clause, children } = tree[index];
      if (!label) continue;
      const key = `${clause} ${children.map((child) => shapeOf[child]).join()}`;
      const shape = this.shapes.get(key) ?? this.shapes.size;
      this.shapes.set(key, shape);
      shapeOf[index] = shape;
      const groups = this.byRelation.get(label.relation) ?? new Map<number, Condition[]>();
      const group = groups.get(shape) ?? [];
      group.push(conditions[index]);
      this.byRelation.set(label.relation, groups.set(shape, group));
    }
  }

  /** Line 9: a derivation must serve every place where it is used. Any derivation will do. */
  solutionFor(relation: number): Condition | undefined {
    const groups = this.byRelation.get(relation);
    const derivations = groups && [...groups.values()].map((group) => junction("and", group));
    return derivations && junction("or", derivations);
  }
}

function derivationOf(tree: Tree, model: Model): Derivation {
  const derivations = new Array<Derivation>(tree.length);
  for (let index = tree.length - 1; index >= 0; index--) {
    const { clause, renaming, children } = tree[index];
    const values = new Map<number, Rational>();
    for (const [variable, renamed] of renaming) {
      values.set(variable, model.get(renamed) ?? Rational.ZERO);
    }
    derivations[index] = { clause, values, children: children.map((child) => derivations[child]) };
  }
  return derivations[0];
}

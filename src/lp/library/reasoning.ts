/** Questions about conjunctions over the rationals. */
import type { Constraint as Numbered } from "../constraint.js";
import { partialSums } from "../interpolate.js";
import { Names } from "../problem.js";
import { project as eliminate } from "../project.js";
import { feasibility, implies, simplexOf } from "../simplex.js";
import { Constraint, type Constraints, checkedName, constraints } from "./expression.js";

export interface Tree {
  readonly constraints: Constraints;
  readonly children?: readonly Tree[];
}

export interface InterpolantTree {
  readonly interpolant: Constraint;
  readonly children: readonly InterpolantTree[];
}

function numbered(input: Constraints, names: Names): Numbered[] {
  return constraints(input).map((constraint) => constraint.numbered(names));
}

/** With the variables in alphabetical order and coprime integer coefficients, the first positive. */
function presentable({ term, relation }: Numbered, { list }: Names): Constraint {
  const alphabetical = term.variables.map((each) => list[each]).sort();
  const sorted = term.rename((each) => alphabetical.indexOf(list[each]));
  const size = term.isConstant() ? term.constant.abs() : term.content();
  const scaled = size.isZero() ? sorted : sorted.scale(size.invert());
  const reversed = scaled.coefficients[0]?.sign === -1;
  return Constraint.from({ term: scaled, relation, reversed }, alphabetical);
}

/** Whether every solution of the premises satisfies all of the conclusions. */
export function entails(premises: Constraints, conclusions: Constraints): boolean {
  const names = new Names();
  const simplex = simplexOf(numbered(premises, names));
  return numbered(conclusions, names).every((goal) => implies(simplex, goal));
}

/** What the constraints say about the variables in `keep`, with nothing redundant. */
export function project(input: Constraints, keep: readonly string[]): Constraint[] {
  if (!Array.isArray(keep)) throw new TypeError("expected a list of the variables to keep");
  const names = new Names();
  const kept = new Set(keep.map((name) => names.variable(checkedName(name))));
  const shadow = eliminate(numbered(input, names), (variable) => kept.has(variable));
  return shadow.map((constraint) => presentable(constraint, names));
}

/**
 * Constraints that have no solution, but do once any one of them is left out. Returns `undefined`
 * if the input has a solution.
 */
export function minimalInfeasibleSubset(input: Constraints): Constraint[] | undefined {
  const names = new Names();
  const given = new Map(constraints(input).map((each) => [each.numbered(names), each]));
  const conflictIn = (subset: readonly Numbered[]): Numbered[] | undefined => {
    const certificate = simplexOf(subset).findConflict();
    const used = new Set(certificate?.map(({ constraint }) => constraint));
    return certificate && subset.filter((each) => used.has(each));
  };
  let core = conflictIn([...given.keys()]);
  if (core === undefined) return undefined;
  // What was needed in a set is needed in its subsets, so the front of the list stays.
  for (let needed = 0; needed < core.length; ) {
    const smaller = conflictIn(core.toSpliced(needed, 1));
    if (smaller === undefined) needed++;
    else core = smaller;
  }
  return core.map((each) => given.get(each) as Constraint);
}

/**
 * For each node, a constraint that follows from the node's constraints and its children's
 * interpolants, over the variables that its subtree shares with the rest. The root's is false.
 * Returns `undefined` if all constraints together have a solution.
 */
export function treeInterpolants(tree: Tree): InterpolantTree | undefined {
  const names = new Names();
  const nodes = [tree];
  const parts = [];
  for (const { constraints: own, children = [] } of nodes) {
    parts.push({
      constraints: numbered(own, names),
      children: children.map((each) => nodes.push(each) - 1),
    });
  }
  const result = feasibility(parts.flatMap((part) => part.constraints));
  if (result.status === "sat") return undefined;
  const sums = partialSums(parts, result.certificate);
  const annotated = new Array<InterpolantTree>(parts.length);
  for (let index = parts.length - 1; index >= 0; index--) {
    const children = parts[index].children.map((child) => annotated[child]);
    annotated[index] = { interpolant: presentable(sums[index].partialSum, names), children };
  }
  return annotated[0];
}

/** The interpolants between each part and the next: one fewer than there are parts. */
export function sequenceInterpolants(parts: readonly Constraints[]): Constraint[] | undefined {
  if (!Array.isArray(parts)) throw new TypeError("expected a list of parts");
  let chain: Tree[] = [];
  for (const part of parts) chain = [{ constraints: part, children: chain }];
  const root = chain.length === 0 ? undefined : treeInterpolants(chain[0]);
  const interpolants: Constraint[] = [];
  for (let node = root?.children[0]; node !== undefined; node = node.children[0]) {
    interpolants.push(node.interpolant);
  }
  return root && interpolants.reverse();
}

/** A constraint over the shared variables that follows from `first` and contradicts `second`. */
export function interpolant(first: Constraints, second: Constraints): Constraint | undefined {
  return sequenceInterpolants([first, second])?.[0];
}

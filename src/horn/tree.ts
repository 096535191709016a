/**
 * MkTree (POPL, Figure 15): unfolds a query into a tree of clause instances. A clause's head takes
 * the variables of its caller and everything else in it is renamed apart, so a subtree shares with
 * the rest of the tree only the arguments of its label.
 */

import { type Constraint, equal } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import type { Application, Clause } from "./clause.js";

/** An instance of a clause. The paper's leaves are the `constraints` of the node above them. */
export interface TreeNode {
  /** Undefined at the root. Its arguments are distinct. */
  readonly label: Application | undefined;
  /** The index of the clause. */
  readonly clause: number;
  /** From the clause's variables to the tree's. */
  readonly renaming: ReadonlyMap<Variable, Variable>;
  /** Those of the clause, then an equation for each argument that the clause repeats. */
  readonly constraints: readonly Constraint[];
  /** Indices into the tree, one for each application in the body. */
  readonly children: readonly number[];
}

/** Nodes in preorder: the root is first, and a subtree is a run of consecutive nodes. */
export type Tree = readonly TreeNode[];

/**
 * Picks the index of a clause with this head, or gives the tree up by picking none. It is asked
 * once for each node, in preorder.
 */
export type ChooseClause = (relation: number | undefined) => number | undefined;

export function makeTree(clauses: readonly Clause[], choose: ChooseClause): Tree | undefined {
  const tree: TreeNode[] = [];
  let variableCount = 0;
  const fresh = (): Variable => variableCount++;
  const pending: { label: Application | undefined; siblings: number[] }[] = [
    { label: undefined, siblings: [] },
  ];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { label, siblings } = next;
    // Lines 4 and 8.
    const clause = choose(label?.relation);
    if (clause === undefined) return undefined;
    const { renaming, constraints, body } = instantiate(clauses[clause], label, fresh);
    // Lines 11 to 15. The recursion waits in `pending`, because a tree can be deeper than the stack.
    const children: number[] = [];
    siblings.push(tree.length);
    tree.push({ label, clause, renaming, constraints, children });
    for (const child of body.reverse()) pending.push({ label: child, siblings: children });
  }
  return tree;
}

interface Instance {
  readonly renaming: Map<Variable, Variable>;
  readonly constraints: Constraint[];
  readonly body: Application[];
}

/** Lines 5, 6, 9 and 10: the clause under σ, which is `renaming`. */
function instantiate(
  clause: Clause,
  caller: Application | undefined,
  fresh: () => Variable,
): Instance {
  const renaming = new Map<Variable, Variable>();
  const repeats: Constraint[] = [];
  const equate = (first: Variable, second: Variable): Variable => {
    repeats.push(equal(Linear.variable(first), Linear.variable(second)));
    return second;
  };
  const rename = (variable: Variable): Variable => {
    const renamed = renaming.get(variable) ?? fresh();
    renaming.set(variable, renamed);
    return renamed;
  };
  if (caller && clause.head) {
    clause.head.arguments.forEach((variable, index) => {
      if (renaming.has(variable)) equate(rename(variable), caller.arguments[index]);
      else renaming.set(variable, caller.arguments[index]);
    });
  }
  const body = clause.body.map(({ relation, arguments: given }) => ({
    relation,
    arguments: given.map((variable, index) =>
      given.indexOf(variable) === index ? rename(variable) : equate(rename(variable), fresh()),
    ),
  }));
  const constraints = clause.constraints.map(({ term, relation }) => ({
    term: term.rename(rename),
    relation,
  }));
  return { renaming, constraints: constraints.concat(repeats), body };
}

/** The index just past the subtree of each node. */
export function subtreeEnds(tree: Tree): number[] {
  const ends = new Array<number>(tree.length);
  for (let index = tree.length - 1; index >= 0; index--) {
    const last = tree[index].children.at(-1);
    ends[index] = last === undefined ? index + 1 : ends[last];
  }
  return ends;
}

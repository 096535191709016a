/** AnnotPred (POPL, Figure 16): from a refutation of a tree to a condition for each of its nodes. */

import { type Constraint, tighten } from "../lp/constraint.js";
import { type PartialSum, partialSums } from "../lp/interpolate.js";
import { atom, type Condition, junction } from "./condition.js";
import type { TreeProof } from "./refute.js";
import { subtreeEnds, type Tree, type TreeNode } from "./tree.js";

/** A node as POPL's Figure 13 draws it. Variables are the tree's. */
export type AnnotatedNode = TreeNode & PartialSum;

export interface AnnotateOptions {
  readonly integers: boolean;
  /** Is shown each sum. Inside a split, the case is the last constraint of its node. */
  readonly onSum: ((nodes: readonly AnnotatedNode[]) => void) | undefined;
}

/** For each node, a condition on the parameters 0 to n-1 of its label. */
export function annotate(tree: Tree, proof: TreeProof, options: AnnotateOptions): Condition[] {
  if (proof.kind === "farkas") {
    // Lines 2 and 6: Pred(n) is the weighted sum of the constraints beneath n.
    const sums = partialSums(tree, proof.certificate);
    options.onSum?.(tree.map((node, index) => ({ ...node, ...sums[index] })));
    return sums.map(({ partialSum }, index) =>
      onParameters(partialSum, tree[index], options.integers),
    );
  }
  // The paper has no integers, and so no splits. Each case is a tree with one more constraint.
  const cases = proof.cases.map(({ constraint, proof: rest }) => {
    const node = tree[proof.node];
    const constraints = [...node.constraints, constraint];
    return annotate(tree.with(proof.node, { ...node, constraints }), rest, options);
  });
  // A subtree that holds the split guarantees one of the cases. Any other must serve them all.
  return subtreeEnds(tree).map((end, index) =>
    junction(
      index <= proof.node && proof.node < end ? "or" : "and",
      cases.map((conditions) => conditions[index]),
    ),
  );
}

/** The `[w/u]` of Figure 14, line 9, with coprime coefficients. */
function onParameters(partialSum: Constraint, { label }: TreeNode, integers: boolean): Condition {
  if (!label || partialSum.term.isConstant()) return atom(partialSum);
  const renamed = partialSum.term.rename((variable) => label.arguments.indexOf(variable));
  const constraint = { ...partialSum, term: renamed.scale(renamed.content().invert()) };
  return atom(integers ? tighten(constraint) : constraint);
}

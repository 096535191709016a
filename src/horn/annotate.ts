/** AnnotPred (POPL, Figure 16): from a refutation of a tree to a condition for each of its nodes. */

import { type Constraint, type FarkasCertificate, tighten } from "../lp/constraint.js";
import { Linear } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import { atom, type Condition, junction } from "./condition.js";
import type { TreeProof } from "./refute.js";
import { subtreeEnds, type Tree, type TreeNode } from "./tree.js";

/** A node as POPL's Figure 13 draws it. Variables are the tree's. */
export interface AnnotatedNode extends TreeNode {
  /** One for each constraint. A negative weight takes the other direction of an equation. */
  readonly weights: readonly Rational[];
  /** The weighted sum of all constraints in the subtree. At the root it is false. */
  readonly partialSum: Constraint;
}

export interface AnnotateOptions {
  readonly integers: boolean;
  /** Is shown each sum. Inside a split, the case is the last constraint of its node. */
  readonly onSum: ((nodes: readonly AnnotatedNode[]) => void) | undefined;
}

/** For each node, a condition on the parameters 0 to n-1 of its label. */
export function annotate(tree: Tree, proof: TreeProof, options: AnnotateOptions): Condition[] {
  if (proof.kind === "farkas") {
    const nodes = partialSums(tree, proof.certificate);
    options.onSum?.(nodes);
    return nodes.map((node) => onParameters(node, options.integers));
  }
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

function partialSums(tree: Tree, certificate: FarkasCertificate): AnnotatedNode[] {
  const weightOf = new Map<Constraint, Rational>();
  for (const { constraint, weight } of certificate) {
    weightOf.set(constraint, weight.add(weightOf.get(constraint) ?? Rational.ZERO));
  }
  const nodes = new Array<AnnotatedNode>(tree.length);
  for (let index = tree.length - 1; index >= 0; index--) {
    const { label, clause, renaming, constraints, children } = tree[index];
    const weights = constraints.map((constraint) => weightOf.get(constraint) ?? Rational.ZERO);
    let term = Linear.ZERO;
    let strict = false;
    for (const [position, constraint] of constraints.entries()) {
      term = term.add(constraint.term, weights[position]);
      strict ||= constraint.relation === "<" && !weights[position].isZero();
    }
    for (const child of children) {
      term = term.add(nodes[child].partialSum.term);
      strict ||= nodes[child].partialSum.relation === "<";
    }
    const partialSum: Constraint = { term, relation: strict ? "<" : "<=" };
    nodes[index] = { label, clause, renaming, constraints, children, weights, partialSum };
  }
  // Equations alone may add up to -1 = 0, which is false only when read from right to left.
  if (nodes[0].partialSum.term.constant.sign >= 0) return nodes;
  return partialSums(
    tree,
    certificate.map(({ constraint, weight }) => ({ constraint, weight: weight.negate() })),
  );
}

function onParameters({ label, partialSum }: AnnotatedNode, integers: boolean): Condition {
  if (!label || partialSum.term.isConstant()) return atom(partialSum);
  const renamed = partialSum.term.rename((variable) => label.arguments.indexOf(variable));
  const constraint = { ...partialSum, term: renamed.scale(renamed.content().invert()) };
  return atom(integers ? tighten(constraint) : constraint);
}

/** The search for Proof (POPL, Figure 14, lines 3 to 5): why a tree's constraints cannot all hold. */

import { Equations } from "../logic/equations.js";
import { falsehood } from "../lp/bounds.js";
import type { Budget } from "../lp/budget.js";
import {
  atLeast,
  atMost,
  type Constraint,
  type FarkasCertificate,
  type Model,
  type Refutation,
} from "../lp/constraint.js";
import { type IntegerFeasibility, integerFeasibility } from "../lp/integer.js";
import { Linear } from "../lp/linear.js";
import type { Rational } from "../lp/rational.js";
import { feasibility } from "../lp/simplex.js";
import type { Tree } from "./tree.js";

/** A refutation in which every split belongs to a node that has all of its variables. */
export type TreeProof =
  | { readonly kind: "farkas"; readonly certificate: FarkasCertificate }
  | { readonly kind: "split"; readonly node: number; readonly cases: readonly TreeCase[] };

export interface TreeCase {
  readonly constraint: Constraint;
  readonly proof: TreeProof;
}

export type TreeFeasibility =
  | { readonly status: "sat"; readonly model: Model }
  | { readonly status: "unsat"; readonly proof: TreeProof }
  | { readonly status: "unknown"; readonly reason: string };

const MOST_VARIABLE_SPLITS = 100;
/** Conditions nest as deep as the splits, and are walked by recursion. */
const MOST_NESTED_SPLITS = 500;

export function refute(tree: Tree, integers: boolean, budget: Budget): TreeFeasibility {
  const equations = new Equations();
  const others: Constraint[] = [];
  // From the leaves up, which is the order in which a program assigns.
  for (let index = tree.length - 1; index >= 0; index--) {
    budget.check();
    for (const constraint of tree[index].constraints) {
      if (!equations.define(constraint)) others.push(constraint);
    }
  }
  const result = decide(others, equations, integers, budget);
  if (result.status === "sat") {
    return { status: "sat", model: equations.extendModel(result.model) };
  }
  if (result.status === "unknown") {
    return { status: "unknown", reason: "the search for integers reached its limit" };
  }
  const proof = locate(result.refutation, tree, equations);
  if (proof) return { status: "unsat", proof };
  const reduced = others.map((constraint) => equations.reduce(constraint));
  const plain = splitOnVariables(reduced, { left: MOST_VARIABLE_SPLITS }, budget);
  const plainProof = plain && locate(plain, tree, equations);
  if (plainProof) return { status: "unsat", proof: plainProof };
  return { status: "unknown", reason: "the integer proof is too deep, or mixes several clauses" };
}

function decide(
  constraints: readonly Constraint[],
  equations: Equations,
  integers: boolean,
  budget: Budget,
): IntegerFeasibility {
  const rows: Constraint[] = [];
  for (const original of constraints) {
    const constraint = equations.reduce(original);
    if (!constraint.term.isConstant()) {
      rows.push(constraint);
      continue;
    }
    const certificate = falsehood(constraint);
    if (certificate) return farkas(certificate);
  }
  // A plain sum needs no split, so it is preferred even over the integers.
  const rational = feasibility(rows, budget);
  if (rational.status === "unsat") return farkas(rational.certificate);
  if (!integers || !fractionIn(rational.model)) return rational;
  return integerFeasibility(rows, budget);
}

function farkas(certificate: FarkasCertificate): IntegerFeasibility {
  return { status: "unsat", refutation: { kind: "farkas", certificate } };
}

function fractionIn(model: Model): [number, Rational] | undefined {
  return [...model].find(([, value]) => !value.isInteger());
}

/** Gives each split a node, and each sum the tree's own constraints. */
function locate(
  refutation: Refutation,
  tree: Tree,
  equations: Equations,
  depth = 0,
): TreeProof | undefined {
  if (refutation.kind === "farkas") {
    return { kind: "farkas", certificate: equations.extendCertificate(refutation.certificate) };
  }
  if (depth === MOST_NESTED_SPLITS) return undefined;
  const { variables } = refutation.below.constraint.term;
  const node = tree.findIndex(({ constraints }) =>
    variables.every((variable) =>
      constraints.some(({ term }) => term.variables.includes(variable)),
    ),
  );
  if (node < 0) return undefined;
  const cases: TreeCase[] = [];
  for (const { constraint, refutation: rest } of [refutation.below, refutation.above]) {
    const proof = locate(rest, tree, equations, depth + 1);
    if (!proof) return undefined;
    cases.push({ constraint, proof });
  }
  return { kind: "split", node, cases };
}

/** Plain branch and bound. It is weaker than cuts, but a split on one variable mixes no nodes. */
function splitOnVariables(
  constraints: readonly Constraint[],
  splits: { left: number },
  budget: Budget,
): Refutation | undefined {
  const result = feasibility(constraints, budget);
  if (result.status === "unsat") return { kind: "farkas", certificate: result.certificate };
  const fraction = fractionIn(result.model);
  if (!fraction || splits.left-- <= 0) return undefined;
  const [variable, value] = fraction;
  const below = atMost(Linear.variable(variable), Linear.constant(value.floor()));
  const above = atLeast(Linear.variable(variable), Linear.constant(value.ceil()));
  const first = splitOnVariables([...constraints, below], splits, budget);
  const second = first && splitOnVariables([...constraints, above], splits, budget);
  if (!first || !second) return undefined;
  return {
    kind: "split",
    below: { constraint: below, refutation: first },
    above: { constraint: above, refutation: second },
  };
}

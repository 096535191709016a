/** Clauses, and the tree of their instances with each node's partial sum (POPL, Figure 13). */

import type { AnnotatedNode } from "../../horn/annotate.js";
import type { Application, Clause } from "../../horn/clause.js";
import type { Condition } from "../../horn/condition.js";
import type { Tree as ClauseTree } from "../../horn/tree.js";
import {
  type Constraint,
  type FarkasCertificate,
  type Model,
  relates,
} from "../../lp/constraint.js";
import type { Naming } from "../../lp/format.js";
import type { Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { type Block, math, subscripted, type Tree, type TreeNode, text } from "./document.js";
import { broken, readable } from "./formula.js";
import { contradiction } from "./sum.js";

/** Clauses with the names that a reader knows. */
export interface NamedClauses {
  readonly clauses: readonly Clause[];
  readonly relations: readonly string[];
  /** For each clause, the names of its variables. */
  readonly namings: readonly Naming[];
  /** Leave out the arguments, as the paper does in R and R′. */
  readonly bare?: boolean;
  /** For each clause, a prime if its head is about the values after a step. */
  readonly primes?: readonly string[];
}

const WIDEST_CLAUSE = 60;

export function formatApplication(
  { relations, bare }: NamedClauses,
  application: Application | undefined,
  nameOf: Naming,
): string {
  if (!application) return "false";
  const given = bare ? "" : application.arguments.map(nameOf).join(", ");
  return relations[application.relation] + (given && `(${given})`);
}

/** As one line or several. */
export function formatClause(named: NamedClauses, index: number): string[] {
  const { head, body, constraints } = named.clauses[index];
  const nameOf = named.namings[index];
  const premises = [
    ...body.map((application) => formatApplication(named, application, nameOf)),
    ...constraints.map((constraint) => readable(constraint, nameOf)),
  ];
  const conclusion = formatApplication(named, head, nameOf);
  const clause = `${premises.join(" ∧ ") || "true"} → ${conclusion}${named.primes?.[index] ?? ""}`;
  return broken(clause, WIDEST_CLAUSE);
}

export function formatCondition(condition: Condition, nameOf: Naming): string {
  if (condition.kind === "atom") return readable(condition.constraint, nameOf);
  const parts = condition.parts.map((part) =>
    part.kind === "atom" ? formatCondition(part, nameOf) : `(${formatCondition(part, nameOf)})`,
  );
  return condition.kind === "and" ? parts.join(" ∧ ") || "true" : parts.join(" ∨ ") || "false";
}

/** A variable of which the tree has several copies gets them numbered, from the leaves up. */
function treeNaming({ namings }: NamedClauses, tree: ClauseTree): Naming {
  const copies = new Map<string, Variable[]>();
  const stems = new Map<Variable, string>();
  for (const { clause, renaming } of postorder(tree).map((index) => tree[index])) {
    for (const [own, renamed] of [...renaming].sort(([a], [b]) => a - b)) {
      if (stems.has(renamed)) continue;
      const stem = namings[clause](own).replace(/'+$/, "");
      stems.set(renamed, stem);
      copies.set(stem, [...(copies.get(stem) ?? []), renamed]);
    }
  }
  return (variable) => {
    const stem = stems.get(variable) ?? subscripted("t", variable);
    const all = copies.get(stem) ?? [];
    return all.length > 1 ? subscripted(stem, all.indexOf(variable) + 1) : stem;
  };
}

function postorder(tree: ClauseTree): number[] {
  const order: number[] = [];
  const pending = [0];
  for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
    order.push(index);
    pending.push(...tree[index].children);
  }
  return order.reverse();
}

function drawn(tree: ClauseTree, describe: (index: number) => Omit<TreeNode, "depth">): Tree {
  const depths = [0];
  const nodes = tree.map(({ children }, index) => {
    for (const child of children) depths[child] = depths[index] + 1;
    return { depth: depths[index], ...describe(index) };
  });
  return { kind: "tree", nodes };
}

function isTrivial({ term, relation }: Constraint): boolean {
  return term.isConstant() && relates(term.constant, relation);
}

/** As in the paper, an equation counts as two inequalities, and a sum uses one of them. */
function usedIn({ constraints, weights }: AnnotatedNode): FarkasCertificate {
  return constraints.flatMap(({ term, relation }, at) => {
    const { sign } = weights[at];
    const half: Constraint = { term: term.scale(Rational.of(sign)), relation: "<=" };
    const constraint = relation === "=" ? half : constraints[at];
    return sign === 0 ? [] : { constraint, weight: weights[at].abs() };
  });
}

/** Each node with the constraints that the sum uses, and the sum of its subtree. */
export function annotatedTree(named: NamedClauses, tree: readonly AnnotatedNode[]): Tree {
  const nameOf = treeNaming(named, tree);
  return drawn(tree, (index) => {
    const { label, partialSum } = tree[index];
    const used = usedIn(tree[index]).map(
      ({ constraint, weight }) => `${weight} × (${readable(constraint, nameOf)})`,
    );
    const sum = text`partial sum: ${math(readable(partialSum, nameOf))}`;
    return {
      title: [math(formatApplication(named, label, nameOf))],
      lines: [...used.map((each) => [math(each)]), sum],
      tone: index === 0 ? "bad" : isTrivial(partialSum) ? "faint" : "good",
    };
  });
}

/** The whole sum of a tree, leaves first. */
export function treeSum(named: NamedClauses, tree: readonly AnnotatedNode[]): Block[] {
  const summands = postorder(tree).flatMap((index) => {
    const { label } = tree[index];
    const from = math(label ? named.relations[label.relation] : "false");
    return usedIn(tree[index]).map((summand) => ({ ...summand, label: from }));
  });
  return contradiction(summands, treeNaming(named, tree));
}

/** Each node with the values that satisfy its constraints. */
export function satisfiedTree(named: NamedClauses, tree: ClauseTree, model: Model): Tree {
  const valueFor: Naming = (variable) => `${model.get(variable) ?? Rational.ZERO}`;
  return drawn(tree, (index) => {
    const { label, clause, renaming } = tree[index];
    const values = [...renaming].map(
      ([own, renamed]) => `${named.namings[clause](own)} = ${valueFor(renamed)}`,
    );
    const given = values.length > 0 ? text` with ${math(values.join(", "))}` : [];
    return {
      title: [math(formatApplication(named, label, valueFor))],
      lines: [text`by clause ${clause + 1}${given}`],
      tone: index === 0 ? "bad" : undefined,
    };
  });
}

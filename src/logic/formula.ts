/**
 * Formulas over linear arithmetic as plain data, and what they mean. All formulas of a problem
 * share one graph, in which a node refers only to earlier nodes. The certificate checker imports
 * this file, so nothing here searches.
 */

import { type Constraint, type Model, satisfies, tighten } from "../lp/constraint.js";
import type { Linear, Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";

/** Twice the index of a Boolean node, plus one if it is negated. */
export type Formula = number;

/** A formula, or a sum in which each variable is the index of a numeric node. */
export type Term = Formula | Linear;

export type Sort = "Bool" | "Int" | "Real";

export type Node =
  /** An unknown of the problem. */
  | { readonly kind: "variable"; readonly sort: Sort }
  | Atom
  | Gate
  /** The number `ifTrue` where the condition holds and `ifFalse` elsewhere. */
  | {
      readonly kind: "choice";
      readonly sort: Sort;
      readonly condition: Formula;
      readonly ifTrue: Linear;
      readonly ifFalse: Linear;
    }
  /** The largest integer that is at most `term`. */
  | { readonly kind: "floor"; readonly sort: "Int"; readonly term: Linear };

/** An inequality. It is `integer` if all its variables are. */
export interface Atom {
  readonly kind: "atom";
  readonly constraint: Constraint;
  readonly integer: boolean;
}

/** `and` has any number of operands, `iff` two and `ite` three. */
export interface Gate {
  readonly kind: "and" | "iff" | "ite";
  readonly operands: readonly Formula[];
}

export interface Graph {
  /** The first is the empty conjunction. */
  readonly nodes: readonly Node[];
  /** For each `choice` and `floor`, the formula that fixes its value. */
  readonly definitions: ReadonlyMap<Variable, Formula>;
}

export const TRUE: Formula = 0;
export const FALSE: Formula = 1;

export function not(formula: Formula): Formula {
  return formula ^ 1;
}

export function nodeOf(formula: Formula): number {
  return formula >> 1;
}

export function isNegated(formula: Formula): boolean {
  return (formula & 1) === 1;
}

export function formulaOf(node: number): Formula {
  return node << 1;
}

export function isGate(node: Node): node is Gate {
  return "operands" in node;
}

export function sortOf(node: Node): Sort {
  return "sort" in node ? node.sort : "Bool";
}

export function overIntegers(graph: Graph, { variables }: Linear): boolean {
  return variables.every((variable) => sortOf(graph.nodes[variable]) === "Int");
}

/** The inequality that holds exactly where the given one does not. */
export function opposite({ term, relation }: Constraint, integer: boolean): Constraint {
  const negation: Constraint = { term: term.negate(), relation: relation === "<" ? "<=" : "<" };
  return integer ? tighten(negation) : negation;
}

/** What `literal`, which is the atom or its negation, says. */
export function inequalityOf({ constraint, integer }: Atom, literal: Formula): Constraint {
  return isNegated(literal) ? opposite(constraint, integer) : constraint;
}

/** How many clauses say what a gate is. */
export function gateClauseCount({ kind, operands }: Gate): number {
  return kind === "and" ? operands.length + 1 : 4;
}

/** One of the clauses that make `self` equal to the gate. Its first literal is about `self`. */
export function gateClause(self: Formula, { kind, operands }: Gate, index: number): Formula[] {
  if (kind === "and") {
    return index < operands.length ? [not(self), operands[index]] : [self, ...operands.map(not)];
  }
  // `a iff b` is `if a then b else not b`.
  const [condition, ifTrue, ifFalse = not(ifTrue)] = operands;
  const [unless, value] = index < 2 ? [not(condition), ifTrue] : [condition, ifFalse];
  return index % 2 === 0 ? [not(self), unless, value] : [self, unless, not(value)];
}

export function nodesIn(term: Term): readonly number[] {
  return typeof term === "number" ? [nodeOf(term)] : term.variables;
}

export function childrenOf(node: Node): readonly number[] {
  if (node.kind === "variable") return [];
  if (node.kind === "atom") return node.constraint.term.variables;
  if (node.kind === "floor") return node.term.variables;
  if (node.kind === "choice") return [node.condition, node.ifTrue, node.ifFalse].flatMap(nodesIn);
  return node.operands.map(nodeOf);
}

/** The nodes that the terms are made of, each after its children. It stops at those in `known`. */
export function nodesBeneath(
  graph: Graph,
  terms: readonly Term[],
  known?: ReadonlyMap<number, unknown>,
): number[] {
  const reached = new Set<number>();
  const reach = (index: number): unknown => known?.has(index) || reached.add(index);
  for (const term of terms) nodesIn(term).forEach(reach);
  for (const index of reached) childrenOf(graph.nodes[index]).forEach(reach);
  return [...reached].sort((a, b) => a - b);
}

/** The variables that the terms depend on. */
export function variablesBeneath(graph: Graph, terms: readonly Term[]): Variable[] {
  return nodesBeneath(graph, terms).filter((index) => graph.nodes[index].kind === "variable");
}

/** The values of terms in a model. A Boolean is 1 or 0, and a variable that is left out is 0. */
export class Valuation {
  private readonly values = new Map<number, Rational>();

  /** `terms` are evaluated at once, which is cheaper than one by one when they are asked about. */
  constructor(
    private readonly graph: Graph,
    private readonly model: Model,
    terms: readonly Term[] = [],
  ) {
    this.include(terms);
  }

  holds(formula: Formula): boolean {
    return this.ofNode(nodeOf(formula)).isZero() === isNegated(formula);
  }

  of(term: Term): Rational {
    if (typeof term === "number") return bit(this.holds(term));
    return term.evaluate((variable) => this.ofNode(variable));
  }

  private ofNode(index: number): Rational {
    if (!this.values.has(index)) this.include([formulaOf(index)]);
    return this.values.get(index) as Rational;
  }

  private include(terms: readonly Term[]): void {
    for (const index of nodesBeneath(this.graph, terms, this.values)) {
      const node = this.graph.nodes[index];
      const value = node.kind === "variable" ? this.model.get(index) : this.evaluate(node);
      this.values.set(index, value ?? Rational.ZERO);
    }
  }

  private evaluate(node: Exclude<Node, { kind: "variable" }>): Rational {
    switch (node.kind) {
      case "atom":
        return bit(satisfies(this.values, node.constraint));
      case "and":
        return bit(node.operands.every((operand) => this.holds(operand)));
      case "iff":
        return bit(this.holds(node.operands[0]) === this.holds(node.operands[1]));
      case "ite":
        return this.of(node.operands[this.holds(node.operands[0]) ? 1 : 2]);
      case "choice":
        return this.of(this.holds(node.condition) ? node.ifTrue : node.ifFalse);
      case "floor":
        return this.of(node.term).floor();
    }
  }
}

function bit(truth: boolean): Rational {
  return truth ? Rational.ONE : Rational.ZERO;
}

/** A clause, that is, a disjunction of formulas, and why it follows from the assertions. */
export type ProofStep =
  /** The assertion with this index, alone. */
  | { readonly rule: "assert"; readonly index: number }
  /** The definition of a `choice` or `floor`, alone. */
  | { readonly rule: "define"; readonly variable: Variable }
  | { readonly rule: "gate"; readonly node: number; readonly index: number }
  /** Atoms whose negations contradict each other. */
  | { readonly rule: "arithmetic"; readonly clause: readonly Formula[]; readonly reason: Sums }
  /** If the clause is false, each of these earlier steps forces a literal, and the last fails. */
  | { readonly rule: "chain"; readonly clause: readonly Formula[]; readonly steps: number[] };

/**
 * A tree in preorder, since it can be deeper than the stack. A split is followed by its cases
 * `split ≤ 0` and `split ≥ 1`. A leaf has Farkas weights for the constraints in scope, which are the
 * negated literals of the clause, then the cases from the outermost inwards.
 */
export type Sums = readonly (
  | { readonly split: Linear }
  | { readonly weights: readonly (readonly [position: number, weight: Rational])[] }
)[];

/** Steps that end in the empty clause. */
export interface Proof {
  /** Inequalities that the search branched on. They are numbered on from the graph's nodes. */
  readonly atoms: readonly Constraint[];
  readonly steps: readonly ProofStep[];
}

/** An unknown relation, applied to terms. */
export interface Call {
  readonly relation: number;
  readonly arguments: readonly Term[];
}

/** The Horn clause `body ∧ constraint → head`, for all values of its variables. */
export interface Rule {
  /** Undefined stands for `false`. */
  readonly head: Call | undefined;
  readonly body: readonly Call[];
  readonly constraint: Formula;
}

/** A rule with values for its variables. What its body needs is the head of earlier instances. */
export interface Instance {
  readonly rule: number;
  readonly values: Model;
}

/** Every term of a rule. */
export function termsOf({ head, body, constraint }: Rule): Term[] {
  return [constraint, ...(head?.arguments ?? []), ...body.flatMap((call) => call.arguments)];
}

/** Decides formulas: Tseitin's clauses for their gates, and CDCL(T) over the simplex. */

import type { Budget } from "../lp/budget.js";
import type { Model } from "../lp/constraint.js";
import { Rational } from "../lp/rational.js";
import { Arithmetic } from "./arithmetic.js";
import { Clause, type Literal, type Origin, stepsBehind } from "./clause.js";
import {
  type Formula,
  formulaOf,
  type Graph,
  gateClause,
  gateClauseCount,
  isGate,
  nodeOf,
  type Proof,
} from "./formula.js";
import { Search } from "./search.js";
import { Trail } from "./trail.js";

export type Decision =
  /** A Boolean variable is 1 or 0. */
  | { readonly status: "sat"; readonly model: Model }
  | { readonly status: "unsat"; readonly proof: Proof };

/** Leaves the graph as it is. The budget's `Exhausted` is passed on. */
export function decide(graph: Graph, assertions: readonly Formula[], budget: Budget): Decision {
  return new Encoding(graph, budget).decide(assertions);
}

/** The indices of the assertions that a proof uses, in ascending order. */
export function coreOf({ steps }: Proof): number[] {
  return steps.flatMap((step) => (step.rule === "assert" ? step.index : [])).sort((a, b) => a - b);
}

/**
 * A formula is needed if it occurs in a clause, and only then is it made to imply what it says
 * (Plaisted and Greenbaum). So most gates get their clauses in one direction only.
 */
class Encoding {
  private readonly trail = new Trail();
  private readonly arithmetic: Arithmetic;
  private readonly search: Search;
  /** From nodes to the positive literals of the search. */
  private readonly literals = new Map<number, Literal>();
  /** From the variables of the search to nodes. Later variables are the theory's branches. */
  private readonly nodes: number[] = [];
  private readonly needed = new Set<Formula>();
  private readonly defined = new Set<number>();

  constructor(
    private readonly graph: Graph,
    private readonly budget: Budget,
  ) {
    this.arithmetic = new Arithmetic(graph, this.trail, budget);
    this.search = new Search(this.trail, this.arithmetic, budget);
  }

  decide(assertions: readonly Formula[]): Decision {
    for (const [index, formula] of assertions.entries()) {
      this.require(formula, { rule: "assert", index });
    }
    // The set grows while it is visited.
    for (const formula of this.needed) this.encode(formula);
    this.search.simplify();
    for (const clause of this.arithmetic.prepare()) this.search.add(clause);
    const contradiction = this.search.run();
    if (contradiction === undefined) return { status: "sat", model: this.model() };
    const steps = stepsBehind(contradiction, (literal) => this.meaningOf(literal));
    return { status: "unsat", proof: { atoms: this.arithmetic.branches, steps } };
  }

  private require(formula: Formula, origin: Origin): void {
    this.needed.add(formula);
    this.search.add(new Clause([this.literalOf(formula)], origin));
  }

  private encode(formula: Formula): void {
    this.budget.check();
    const index = nodeOf(formula);
    const node = this.graph.nodes[index];
    const literal = this.literalOf(formula);
    if (node.kind === "atom") {
      this.arithmetic.addAtom(literal, node);
      for (const variable of node.constraint.term.variables) this.define(variable);
    }
    if (!isGate(node)) return;
    // Unless something asks for a gate, it is cheapest to leave it off.
    this.trail.phases[literal >> 1] = literal ^ 1;
    for (let which = 0; which < gateClauseCount(node); which++) {
      const parts = gateClause(formulaOf(index), node, which);
      if (parts[0] === formula) continue;
      for (let at = 1; at < parts.length; at++) this.needed.add(parts[at]);
      const literals = parts.map((part) => this.literalOf(part));
      this.search.add(new Clause(literals, { rule: "gate", node: index, index: which }));
    }
  }

  private define(variable: number): void {
    const definition = this.graph.definitions.get(variable);
    if (definition === undefined || this.defined.has(variable)) return;
    this.defined.add(variable);
    this.require(definition, { rule: "define", variable });
  }

  private literalOf(formula: Formula): Literal {
    const node = nodeOf(formula);
    let literal = this.literals.get(node);
    if (literal === undefined) {
      literal = this.trail.addVariable();
      this.literals.set(node, literal);
      this.nodes.push(node);
    }
    return literal | (formula & 1);
  }

  private meaningOf(literal: Literal): Formula {
    const branch = (literal >> 1) - this.nodes.length;
    const node = branch < 0 ? this.nodes[literal >> 1] : this.graph.nodes.length + branch;
    return formulaOf(node) | (literal & 1);
  }

  private model(): Model {
    const { nodes } = this.graph;
    const model = new Map(
      [...this.arithmetic.model()].filter(([at]) => nodes[at].kind === "variable"),
    );
    for (const [node, literal] of this.literals) {
      if (nodes[node].kind !== "variable") continue;
      model.set(node, this.trail.values[literal] > 0 ? Rational.ONE : Rational.ZERO);
    }
    return model;
  }
}

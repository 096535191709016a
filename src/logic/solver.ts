/**
 * An incremental solver: Tseitin's clauses for the gates of formulas, and CDCL(T) over the simplex.
 * It answers many queries about the same assertions, each under assumptions of its own, and keeps
 * its clauses, its tableau and what it has learned from one to the next.
 *
 * A formula is made to imply what it says only in the direction in which it occurs (Plaisted and
 * Greenbaum). A query looks only at the formulas beneath the assertions and its own assumptions, so
 * those of earlier queries cost next to nothing.
 */

import type { Budget, Task } from "../lp/budget.js";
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
  not,
  type Proof,
} from "./formula.js";
import { type Outcome, Search } from "./search.js";
import { Trail } from "./trail.js";

/** Atoms, each with a weight, whose sum is a contradiction. */
export type WeightedAtoms = readonly (readonly [atom: Formula, weight: Rational])[];

const FOR_EVER = 2 ** 30 - 1;
const QUERIES_PER_SWEEP = 16;
/** Learned clauses lead back to the proofs of all earlier queries. */
const MOST_CLAUSES_FOR_SUMS = 2000;

export class Solver {
  private readonly trail = new Trail();
  private readonly arithmetic: Arithmetic;
  private readonly search: Search;
  /** From nodes to the positive literals of the search. */
  private readonly literals = new Map<number, Literal>();
  /** From the variables of the search to nodes. The theory's branches have none. */
  private readonly nodes: number[] = [];
  /** By literal, once it has its clauses: the literals on which its truth can depend. */
  private readonly parts: (Literal[] | undefined)[] = [];
  /** The clauses that are watched for each gate's literal. */
  private readonly clauses = new Map<Literal, Clause[]>();
  private readonly defined = new Set<number>();
  private readonly booleans: Literal[] = [];
  private outcome: Outcome = { status: "sat" };

  /** The graph may grow between queries. The budget's `Exhausted` is passed on. */
  constructor(
    private readonly graph: Graph,
    assertions: readonly Formula[],
    private readonly budget: Budget,
  ) {
    this.arithmetic = new Arithmetic(graph, this.trail, budget);
    this.search = new Search(this.trail, this.arithmetic, budget);
    const literals = assertions.map((each, index) => this.require(each, { rule: "assert", index }));
    this.need(literals, FOR_EVER);
  }

  /** How many variables the search has. */
  get size(): number {
    return this.trail.levels.length;
  }

  /** Whether the assertions and the assumptions can all hold. */
  *check(assumptions: readonly Formula[]): Task<boolean> {
    const { search, trail } = this;
    search.backtrack(0);
    const literals = assumptions.map((formula) => this.literalOf(formula));
    this.need(literals.slice(), ++trail.query);
    if (trail.query % QUERIES_PER_SWEEP === 0) this.sweep();
    search.simplify();
    for (const clause of this.arithmetic.prepare()) search.add(clause);
    this.outcome = yield* search.run(literals);
    return this.outcome.status === "sat";
  }

  /** After a query that had a model. A Boolean variable is 1 or 0. */
  model(): Model {
    const { nodes } = this.graph;
    const model = new Map<number, Rational>();
    for (const [index, value] of this.arithmetic.model()) {
      if (nodes[index].kind === "variable") model.set(index, value);
    }
    for (const literal of this.booleans) {
      const isTrue = this.trail.values[literal] > 0;
      model.set(this.nodes[literal >> 1], isTrue ? Rational.ONE : Rational.ZERO);
    }
    return model;
  }

  /** After a query without a model: assumptions that are enough for that. Early ones are preferred. */
  core(): Set<Formula> {
    return new Set(this.refutation().core.map((literal) => this.meaningOf(literal)));
  }

  /**
   * After a query without a model: Farkas sums that the answer rests on. Only those are worked out
   * whose atoms are `wanted`.
   */
  sums(wanted: (atoms: readonly Formula[]) => boolean): WeightedAtoms[] {
    const sums: WeightedAtoms[] = [];
    const denied = (literal: Literal): Formula => not(this.meaningOf(literal));
    const isBranch = (literal: Literal): boolean => this.nodes[literal >> 1] === undefined;
    // The set grows while it is visited.
    const clauses = new Set(this.refutation().reasons);
    for (const clause of clauses) {
      const { origin, literals } = clause;
      if (origin.rule === "chain") {
        if (clauses.size < MOST_CLAUSES_FOR_SUMS)
          for (const each of origin.premises) clauses.add(each);
      } else if (origin.rule === "deferred") {
        if (!literals.some(isBranch) && wanted(literals.map(denied)))
          clauses.add(origin.justify(clause));
      } else if (origin.rule === "arithmetic" && "weights" in origin.reason[0]) {
        sums.push(origin.reason[0].weights.map(([at, weight]) => [denied(literals[at]), weight]));
      }
    }
    return sums;
  }

  /** After a query without assumptions and without a model. */
  proof(): Proof {
    const { branches, branchVariables } = this.arithmetic;
    const numbers = new Map(branchVariables.map((variable, at) => [variable, at]));
    const steps = stepsBehind(this.refutation().reasons[0], (literal) => {
      const branch = numbers.get(literal >> 1);
      if (branch === undefined) return this.meaningOf(literal);
      return formulaOf(this.graph.nodes.length + branch) | (literal & 1);
    });
    return { atoms: branches, steps };
  }

  private refutation(): Extract<Outcome, { status: "unsat" }> {
    if (this.outcome.status === "sat") throw new RangeError("the last query had a model");
    return this.outcome;
  }

  /** Drops the clauses and rows that lie idle. They come back when they are needed. */
  private sweep(): void {
    for (const [literal, clauses] of this.clauses) {
      if (this.trail.idleFor(literal) < QUERIES_PER_SWEEP) continue;
      for (const clause of clauses) clause.forgotten = true;
      this.clauses.delete(literal);
      this.parts[literal] = undefined;
    }
    this.arithmetic.retireIdleRows();
  }

  private require(formula: Formula, origin: Origin): Literal {
    const literal = this.literalOf(formula);
    this.search.add(new Clause([literal], origin));
    return literal;
  }

  /** Marks the literals and all beneath them as needed. The list grows while it is visited. */
  private need(literals: Literal[], until: number): void {
    for (const literal of literals) {
      if (!this.trail.need(literal, until)) continue;
      this.parts[literal] ??= this.encode(literal);
      for (const part of this.parts[literal]) literals.push(part);
    }
  }

  private encode(literal: Literal): Literal[] {
    this.budget.check();
    const formula = this.meaningOf(literal);
    const index = nodeOf(formula);
    const node = this.graph.nodes[index];
    if (node.kind === "atom") {
      this.arithmetic.addAtom(literal, node);
      return node.constraint.term.variables.flatMap((variable) => this.definitionOf(variable));
    }
    if (!isGate(node)) return [];
    // Unless something asks for a gate, it is cheapest to leave it off.
    this.trail.phases[literal >> 1] = literal ^ 1;
    const parts: Literal[] = [];
    const watched: Clause[] = [];
    for (let which = 0; which < gateClauseCount(node); which++) {
      const clause = gateClause(formulaOf(index), node, which);
      if (clause[0] === formula) continue;
      const literals = clause.map((part) => this.literalOf(part));
      for (let at = 1; at < literals.length; at++) parts.push(literals[at]);
      const added = this.search.add(
        new Clause(literals, { rule: "gate", node: index, index: which }),
      );
      if (added) watched.push(added);
    }
    this.clauses.set(literal, watched);
    return parts;
  }

  private definitionOf(variable: number): Literal[] {
    const definition = this.graph.definitions.get(variable);
    if (definition === undefined) return [];
    if (!this.defined.has(variable)) this.require(definition, { rule: "define", variable });
    this.defined.add(variable);
    return [this.literalOf(definition)];
  }

  private literalOf(formula: Formula): Literal {
    const node = nodeOf(formula);
    let literal = this.literals.get(node);
    if (literal === undefined) {
      literal = this.trail.addVariable();
      this.literals.set(node, literal);
      this.nodes[literal >> 1] = node;
      while (this.parts.length <= literal + 1) this.parts.push(undefined);
      if (this.graph.nodes[node].kind === "variable") this.booleans.push(literal);
    }
    return literal | (formula & 1);
  }

  private meaningOf(literal: Literal): Formula {
    return formulaOf(this.nodes[literal >> 1]) | (literal & 1);
  }
}

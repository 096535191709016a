/** Linear arithmetic as the theory of the search: a true atom is a bound in the simplex. */

import type { Budget } from "../lp/budget.js";
import {
  atMost,
  type Constraint,
  type Model,
  type Refutation,
  satisfies,
} from "../lp/constraint.js";
import { integerFeasibility } from "../lp/integer.js";
import { Linear } from "../lp/linear.js";
import { Simplex } from "../lp/simplex.js";
import type { Unknown } from "../lp/tableau.js";
import { Atoms, type Side } from "./atoms.js";
import type { Clause, Literal } from "./clause.js";
import { type Graph, overIntegers, sortOf } from "./formula.js";
import { propagateRows } from "./rows.js";
import type { Theory } from "./search.js";
import type { Trail } from "./trail.js";

/** Plain branches between two calls of the integer solver, and the nodes its first call gets. */
const BRANCHES_PER_CALL = 8;
const FIRST_NODE_LIMIT = 30;

export class Arithmetic implements Theory {
  /** The atoms that were added to branch on, in the order of their variables. */
  readonly branches: Constraint[] = [];
  /** Set when a final check finds the atoms consistent. */
  model: Model = new Map();
  private readonly simplex: Simplex;
  private readonly atoms: Atoms;
  /** The literals that occur in the problem's clauses. */
  private readonly original: Literal[] = [];
  /** How much of the trail the simplex has seen, now and at each `push`. */
  private seen = 0;
  private readonly scopes: number[] = [];
  private finalChecks = 0;
  private nodeLimit = FIRST_NODE_LIMIT;

  constructor(
    private readonly graph: Graph,
    private readonly trail: Trail,
    private readonly budget: Budget,
  ) {
    this.simplex = new Simplex(budget);
    this.atoms = new Atoms(this.simplex);
  }

  /** Makes `literal` assert its side of the atom. Its negation asserts nothing until it is added. */
  addAtom(literal: Literal, constraint: Constraint, integer: boolean): void {
    this.atoms.add(literal, constraint, integer);
    this.original.push(literal);
  }

  /** Called once, after the last `addAtom`. */
  orderBounds(): Clause[] {
    return this.atoms.order();
  }

  push(): void {
    this.simplex.push();
    this.scopes.push(this.seen);
  }

  pop(): void {
    this.simplex.pop();
    this.seen = this.scopes.pop() as number;
  }

  propagate(): Clause | undefined {
    const { literals } = this.trail;
    const tightened: Unknown[] = [];
    for (; this.seen < literals.length; this.seen++) {
      const side = this.atoms.sideOf(literals[this.seen]);
      if (side === undefined || !side.needed) continue;
      const before = side.unknown.boundTowards(side.direction);
      this.simplex.assert(side.bound.constraint);
      if (side.unknown.boundTowards(side.direction) !== before) tightened.push(side.unknown);
    }
    const certificate = this.simplex.findConflict();
    if (certificate) return this.atoms.lemma({ kind: "farkas", certificate });
    propagateRows(tightened, this.simplex.tableau, this.atoms, this.trail);
    return undefined;
  }

  /** The side that holds at the current point costs no pivot. */
  prefer(literal: Literal): Literal {
    const side = this.atoms.sideOf(literal);
    if (side === undefined || !side.needed) return literal;
    const other = this.atoms.sideOf(literal ^ 1) as Side;
    return isViolated(side) && !isViolated(other) ? literal ^ 1 : literal;
  }

  finalCheck(): Clause | "consistent" | "extended" {
    this.model = this.simplex.model();
    const fractional = [...this.model].filter(
      ([variable, value]) => !value.isInteger() && sortOf(this.graph.nodes[variable]) === "Int",
    );
    if (fractional.length === 0) return "consistent";
    if (this.finalChecks++ % BRANCHES_PER_CALL === 0) {
      const verdict = this.solveIntegers();
      if (verdict === "consistent") return verdict;
      if (verdict !== undefined) return this.atoms.lemma(verdict);
    }
    // Taking the variables in turn keeps one unbounded direction from using up all branches.
    const [variable, value] = fractional[this.finalChecks % fractional.length];
    this.branch(atMost(Linear.variable(variable), Linear.constant(value.floor())), value.sign > 0);
    return "extended";
  }

  /** Gives the integer atoms to a solver that eliminates equations and cuts. */
  private solveIntegers(): Refutation | "consistent" | undefined {
    const asserted = this.original
      .filter((literal) => this.trail.values[literal] > 0)
      .map((literal) => this.atoms.constraintOf(literal));
    const integers = asserted.filter(({ term }) => overIntegers(this.graph, term));
    const result = integerFeasibility(integers, this.budget, this.nodeLimit);
    if (result.status === "unsat") return result.refutation;
    if (result.status === "unknown") {
      this.nodeLimit += this.nodeLimit >> 2;
      return undefined;
    }
    const model = new Map(this.model);
    for (const [variable, value] of model) {
      if (sortOf(this.graph.nodes[variable]) !== "Int") continue;
      model.set(variable, result.model.get(variable) ?? value.floor());
    }
    if (!asserted.every((constraint) => satisfies(model, constraint))) return undefined;
    this.model = model;
    return "consistent";
  }

  private branch(constraint: Constraint, belowFirst: boolean): void {
    const literal = this.trail.addVariable();
    this.trail.phases[literal >> 1] = belowFirst ? literal : literal ^ 1;
    this.branches.push(constraint);
    this.atoms.add(literal, constraint, true);
    this.atoms.add(literal ^ 1, constraint, true);
    for (const clause of this.atoms.insert(literal)) this.trail.watch(clause);
  }
}

function isViolated({ unknown, bound, direction }: Side): boolean {
  return unknown.value.compare(bound.value) === direction;
}

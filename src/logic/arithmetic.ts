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
import { Linear, type Variable } from "../lp/linear.js";
import { Simplex } from "../lp/simplex.js";
import { Atoms, type Side } from "./atoms.js";
import type { Clause, Literal } from "./clause.js";
import { type Atom, type Graph, inequalityOf, opposite, overIntegers, sortOf } from "./formula.js";
import type { Theory } from "./search.js";
import type { Trail } from "./trail.js";

/** Plain branches between two calls of the integer solver, and the nodes that it gets, at first. */
const FIRST_INTERVAL = 8;
const FIRST_NODE_LIMIT = 30;

export class Arithmetic implements Theory {
  /** The atoms that were added to branch on, in the order of their variables. */
  readonly branches: Constraint[] = [];
  /** The variables of the search that stand for `branches`. */
  readonly branchVariables: number[] = [];
  private point: Model = new Map();
  /** The atoms that the simplex has yet to get. */
  private readonly waiting = new Map<Literal, Constraint>();
  private isPrepared = false;
  private readonly simplex: Simplex;
  private readonly atoms: Atoms;
  /** The literals that occur in the problem's clauses. */
  private readonly original = new Set<Literal>();
  /** How much of the trail the simplex has seen, now and at each `push`. */
  private seen = 0;
  private readonly scopes: number[] = [];
  /** The branches of this query. */
  private branched = 0;
  private nextIntegerCall = 0;
  private interval = FIRST_INTERVAL;
  private nodeLimit = FIRST_NODE_LIMIT;

  constructor(
    private readonly graph: Graph,
    private readonly trail: Trail,
    private readonly budget: Budget,
  ) {
    this.simplex = new Simplex(budget);
    this.atoms = new Atoms(this.simplex, trail);
  }

  /** `literal` is the atom or its negation, as it occurs in a clause. */
  addAtom(literal: Literal, atom: Atom): void {
    const isKnown = this.original.has(literal ^ 1);
    this.original.add(literal);
    if (isKnown) return;
    for (const side of [literal, literal ^ 1]) this.waiting.set(side, inequalityOf(atom, side));
  }

  /** Called at level 0 before each query. Returns the clauses that link the new atoms. */
  prepare(): Clause[] {
    this.branched = this.nextIntegerCall = 0;
    this.interval = FIRST_INTERVAL;
    this.nodeLimit = FIRST_NODE_LIMIT;
    const all = [...this.waiting];
    this.waiting.clear();
    if (!this.isPrepared) this.findEquations(all);
    const units = all.flatMap(([literal, inequality]) => this.atoms.add(literal, inequality) ?? []);
    const rungs = this.isPrepared
      ? all.flatMap(([literal]) => (literal & 1 ? [] : this.atoms.insert(literal)))
      : this.atoms.order();
    this.isPrepared = true;
    return [...units, ...rungs];
  }

  retireIdleRows(): void {
    this.simplex.retireIdleRows();
  }

  private findEquations(all: readonly (readonly [Literal, Constraint])[]): void {
    // A mixed equation might define an integer by reals, and so lose that it is one.
    const isUniform = ({ term }: Constraint): boolean =>
      new Set(term.variables.map((variable) => this.isInteger(variable))).size === 1;
    const facts = all.flatMap(([literal, inequality]) =>
      this.trail.values[literal] > 0 ? inequality : [],
    );
    this.atoms.findEquations(facts.filter(isUniform));
  }

  /** Only meaningful after a final check that found the atoms consistent. */
  model(): Model {
    return this.atoms.extendModel(this.point);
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
    const { trail } = this;
    const { literals } = trail;
    for (; this.seen < literals.length; this.seen++) {
      const side = this.atoms.sideOf(literals[this.seen]);
      // Level 0 is seen only once, and a later query may need it.
      if (side === undefined || (trail.level > 0 && !trail.isNeeded(side.literal))) continue;
      this.simplex.assertBound(side.unknown, side.bound, side.direction);
    }
    const certificate = this.simplex.findConflict();
    return certificate && this.atoms.lemma({ kind: "farkas", certificate });
  }

  /** The side that holds at the current point costs no pivot. */
  prefer(literal: Literal): Literal {
    const side = this.atoms.sideOf(literal);
    if (side === undefined) return literal;
    this.simplex.revive(side.unknown);
    const other = this.atoms.sideOf(literal ^ 1) as Side;
    return isViolated(side) && !isViolated(other) ? literal ^ 1 : literal;
  }

  finalCheck(): Clause | "consistent" | "extended" {
    this.point = this.simplex.model();
    const fractional = [...this.point].filter(
      ([variable, value]) => !value.isInteger() && this.isInteger(variable),
    );
    if (fractional.length === 0) return "consistent";
    if (this.branched >= this.nextIntegerCall) {
      const verdict = this.solveIntegers();
      if (verdict === "consistent") return verdict;
      if (verdict !== undefined) return this.atoms.lemma(verdict);
      // Neither method is known to be the one that works, so both get more room.
      this.nextIntegerCall = this.branched + this.interval;
      this.interval *= 3;
      this.nodeLimit *= 2;
    }
    // Taking the variables in turn keeps one unbounded direction from using up all branches.
    const [variable, value] = fractional[this.branched++ % fractional.length];
    this.branch(atMost(Linear.variable(variable), Linear.constant(value.floor())), value.sign > 0);
    return "extended";
  }

  /** Gives the integer atoms to a solver that eliminates equations and cuts. */
  private solveIntegers(): Refutation | "consistent" | undefined {
    const asserted = [...this.original]
      .filter((literal) => this.trail.values[literal] > 0 && this.trail.isNeeded(literal))
      .flatMap((literal) => this.atoms.sideOf(literal)?.bound.constraint ?? []);
    const integers = asserted.filter(({ term }) => overIntegers(this.graph, term));
    const result = integerFeasibility(integers, this.budget, this.nodeLimit);
    if (result.status === "unsat") return result.refutation;
    if (result.status === "unknown") return undefined;
    const model = new Map(this.point);
    for (const [variable, value] of model) {
      if (!this.isInteger(variable)) continue;
      model.set(variable, result.model.get(variable) ?? value.floor());
    }
    if (!asserted.every((constraint) => satisfies(model, constraint))) return undefined;
    this.point = model;
    return "consistent";
  }

  private isInteger(variable: Variable): boolean {
    return sortOf(this.graph.nodes[variable]) === "Int";
  }

  private branch(constraint: Constraint, belowFirst: boolean): void {
    const literal = this.trail.addVariable();
    this.trail.phases[literal >> 1] = belowFirst ? literal : literal ^ 1;
    this.branches.push(constraint);
    this.branchVariables.push(literal >> 1);
    for (const side of [literal, literal ^ 1]) this.trail.need(side, this.trail.query);
    this.atoms.add(literal, constraint);
    this.atoms.add(literal ^ 1, opposite(constraint, true));
    for (const clause of this.atoms.insert(literal)) this.trail.watch(clause);
  }
}

function isViolated({ unknown, bound, direction }: Side): boolean {
  return unknown.value.compare(bound.value) === direction;
}

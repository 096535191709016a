/**
 * The dictionary between literals of the search and bounds of the simplex. Equations that hold
 * from the start are substituted away, so the simplex never sees the variables that they define.
 * Binary clauses link the bounds on each sum, so unit propagation alone carries a bound to all the
 * atoms that it settles.
 */

import { type Bound, crossedBounds, falsehood } from "../lp/bounds.js";
import {
  type Constraint,
  equal,
  type FarkasCertificate,
  type Model,
  type Refutation,
} from "../lp/constraint.js";
import { preorder } from "../lp/problem.js";
import type { Unknown } from "../lp/simplex/tableau.js";
import type { Simplex } from "../lp/simplex.js";
import { Clause, type Literal } from "./clause.js";
import { Equations } from "./equations.js";
import type { Sums } from "./formula.js";
import type { Trail } from "./trail.js";

/** What a literal asserts. Of a literal and its negation, one is an upper bound and one a lower. */
export interface Side {
  readonly literal: Literal;
  readonly unknown: Unknown;
  readonly bound: Bound;
  /** 1 for an upper bound, -1 for a lower one. */
  readonly direction: number;
}

export class Atoms {
  private readonly sides: (Side | undefined)[] = [];
  /** The literal of each inequality, as it was given and with the equations substituted. */
  private readonly literals = new Map<Constraint, Literal>();
  /** The upper bounds on each unknown, each of which implies the next. */
  private readonly ladders = new Map<Unknown, Side[]>();
  private readonly equations = new Equations();
  /** For each of the equations `t = 0`, the inequalities `t ≤ 0` and `-t ≤ 0`. */
  private readonly halves = new Map<Constraint, readonly [Constraint, Constraint]>();

  constructor(
    private readonly simplex: Simplex,
    private readonly trail: Trail,
  ) {}

  /** Finds the equations among inequalities that are true at level 0. Call it before `add`. */
  findEquations(facts: readonly Constraint[]): void {
    const earlier = new Map<string, Constraint>();
    for (const fact of facts.filter(({ relation }) => relation === "<=")) {
      const other = earlier.get(fact.term.negate().key());
      earlier.set(fact.term.key(), fact);
      const equation = other && equal(fact.term);
      if (equation && this.equations.define(equation)) this.halves.set(equation, [fact, other]);
    }
  }

  /** Returns a unit clause if the equations make the inequality false. */
  add(literal: Literal, given: Constraint): Clause | undefined {
    const constraint = this.halves.size > 0 ? this.equations.reduce(given) : given;
    this.literals.set(given, literal).set(constraint, literal);
    if (constraint.term.isConstant()) {
      const certificate = falsehood(constraint);
      return certificate && this.lemma({ kind: "farkas", certificate });
    }
    const { unknown, lower, upper } = this.simplex.atomOf(constraint);
    while (this.sides.length <= literal) this.sides.push(undefined);
    this.sides[literal] = {
      literal,
      unknown,
      bound: (upper ?? lower) as Bound,
      direction: upper ? 1 : -1,
    };
    return undefined;
  }

  sideOf(literal: Literal): Side | undefined {
    return literal < this.sides.length ? this.sides[literal] : undefined;
  }

  /** Adds the variables that the simplex does not know to one of its models. */
  extendModel(model: Model): Model {
    return this.equations.extendModel(model);
  }

  /** Sorts the atoms so far into ladders. The clauses say that `x ≤ 3` implies `x ≤ 5`. */
  order(): Clause[] {
    for (const side of this.sides) if (side?.direction === 1) this.ladderOf(side).push(side);
    return [...this.ladders.values()].flatMap((ladder) => {
      ladder.sort((a, b) => a.bound.value.compare(b.bound.value));
      return ladder.slice(1).map((side, at) => this.rung(ladder[at], side));
    });
  }

  /** Puts a later atom in its ladder, and returns the clauses for its two neighbours. */
  insert(literal: Literal): Clause[] {
    const given = this.sideOf(literal);
    if (given === undefined) return [];
    const side = given.direction === 1 ? given : (this.sides[literal ^ 1] as Side);
    const ladder = this.ladderOf(side);
    const at = ladder.findLastIndex(({ bound }) => bound.value.compare(side.bound.value) <= 0) + 1;
    const clauses: Clause[] = [];
    if (at > 0) clauses.push(this.rung(ladder[at - 1], side));
    if (at < ladder.length) clauses.push(this.rung(side, ladder[at]));
    ladder.splice(at, 0, side);
    return clauses;
  }

  private ladderOf({ unknown }: Side): Side[] {
    const ladder = this.ladders.get(unknown) ?? [];
    this.ladders.set(unknown, ladder);
    return ladder;
  }

  private rung(tighter: Side, looser: Side): Clause {
    const { bound } = this.sides[looser.literal ^ 1] as Side;
    const justify = (clause: Clause): Clause =>
      this.justify(clause, { kind: "farkas", certificate: crossedBounds(tighter.bound, bound) });
    return new Clause([tighter.literal ^ 1, looser.literal], { rule: "deferred", justify });
  }

  /** The clause that denies the atoms which a refutation uses. */
  lemma(refutation: Refutation): Clause {
    const literals = this.atomsIn(preorder(refutation)).map(
      (atom) => (this.literals.get(atom) as Literal) ^ 1,
    );
    return new Clause(literals, {
      rule: "deferred",
      justify: (clause) => this.justify(clause, refutation),
    });
  }

  /** Proves a lemma from the atoms as they were given. The equations are facts, and drop out. */
  private justify(lemma: Clause, reduced: Refutation): Clause {
    const steps = preorder(reduced).map((step) =>
      step.kind === "farkas" ? { ...step, certificate: this.restore(step.certificate) } : step,
    );
    const atoms = this.atomsIn(steps);
    const order = atoms.map((atom) => (this.literals.get(atom) as Literal) ^ 1);
    const whole = new Clause(order, { rule: "arithmetic", reason: sumsOf(steps, atoms) });
    const own = new Set(lemma.literals);
    const facts = order.filter((literal) => !own.has(literal));
    if (facts.length === 0) return whole;
    const premises = facts.map((literal) => this.trail.reasons[literal >> 1] as Clause);
    return new Clause(lemma.literals, { rule: "chain", premises: [...premises, whole] });
  }

  private restore(certificate: FarkasCertificate): FarkasCertificate {
    return this.equations.extendCertificate(certificate).map(({ constraint, weight }) => ({
      constraint: this.halves.get(constraint)?.[weight.sign > 0 ? 0 : 1] ?? constraint,
      weight: weight.abs(),
    }));
  }

  /** Each once, and without the cases of splits. */
  private atomsIn(steps: readonly Refutation[]): Constraint[] {
    const atoms = new Set<Constraint>();
    for (const step of steps) {
      if (step.kind === "farkas")
        for (const { constraint } of step.certificate) atoms.add(constraint);
    }
    return [...atoms].filter((constraint) => this.literals.has(constraint));
  }
}

/** `steps` are a refutation of the atoms, in preorder. */
function sumsOf(steps: readonly Refutation[], atoms: readonly Constraint[]): Sums {
  const positions = new Map(atoms.map((atom, at) => [atom, at]));
  const cases: { constraint: Constraint; position: number }[] = [];
  return steps.map((step) => {
    const entered = cases.pop();
    if (entered) positions.set(entered.constraint, entered.position);
    if (step.kind === "farkas") {
      const weights = step.certificate.map(
        ({ constraint, weight }) => [positions.get(constraint) as number, weight] as const,
      );
      return { weights };
    }
    const position = entered ? entered.position + 1 : atoms.length;
    for (const { constraint } of [step.above, step.below]) cases.push({ constraint, position });
    return { split: step.below.constraint.term };
  });
}

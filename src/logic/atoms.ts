/**
 * The dictionary between literals of the search and bounds of the simplex. Binary clauses link the
 * bounds on each sum, so unit propagation alone carries a bound to all the atoms that it settles.
 */

import type { Bound } from "../lp/bounds.js";
import type { Constraint, Refutation } from "../lp/constraint.js";
import { Rational } from "../lp/rational.js";
import type { Simplex } from "../lp/simplex.js";
import type { Unknown } from "../lp/tableau.js";
import { type Clause, type Literal, lemma } from "./clause.js";
import { opposite, type Sums } from "./formula.js";

/** An atom, which is an upper bound, or its negation, which is a lower bound. */
export interface Side {
  readonly literal: Literal;
  readonly unknown: Unknown;
  readonly bound: Bound;
  /** 1 for an upper bound, -1 for a lower one. */
  readonly direction: number;
}

/** Two bounds on one sum contradict each other as they stand. */
const PLAIN_SUM: Sums = {
  weights: [
    [0, Rational.ONE],
    [1, Rational.ONE],
  ],
};

export class Atoms {
  private readonly sides: (Side | undefined)[] = [];
  private readonly literals = new Map<Constraint, Literal>();
  /** By the index of an unknown: its atoms, each of which implies the next. */
  private readonly ladders: Side[][] = [];

  constructor(private readonly simplex: Simplex) {}

  add(literal: Literal, constraint: Constraint, integer: boolean): void {
    const positive = literal & ~1;
    while (this.sides.length <= positive) this.sides.push(undefined, undefined);
    if (this.sides[positive] !== undefined) return;
    this.addSide(positive, constraint);
    this.addSide(positive ^ 1, opposite(constraint, integer));
  }

  private addSide(literal: Literal, constraint: Constraint): void {
    const { unknown, lower, upper } = this.simplex.atomOf(constraint);
    const bound = (upper ?? lower) as Bound;
    this.sides[literal] = { literal, unknown, bound, direction: upper ? 1 : -1 };
    this.literals.set(constraint, literal);
    while (this.ladders.length <= unknown.index) this.ladders.push([]);
  }

  sideOf(literal: Literal): Side | undefined {
    return literal < this.sides.length ? this.sides[literal] : undefined;
  }

  constraintOf(literal: Literal): Constraint {
    return (this.sides[literal] as Side).bound.constraint;
  }

  /** Sorts the atoms so far into ladders. The clauses say that `x ≤ 3` implies `x ≤ 5`. */
  order(): Clause[] {
    for (const side of this.sides) {
      if (side?.direction === 1) this.ladders[side.unknown.index].push(side);
    }
    return this.ladders.flatMap((ladder) => {
      ladder.sort((a, b) => a.bound.value.compare(b.bound.value));
      return ladder
        .slice(1)
        .map((side, at) => lemma([ladder[at].literal ^ 1, side.literal], PLAIN_SUM));
    });
  }

  /** Puts a later atom in its ladder, and returns the clauses for its two neighbours. */
  insert(literal: Literal): Clause[] {
    const side = this.sides[literal] as Side;
    const ladder = this.ladders[side.unknown.index];
    const at = ladder.findLastIndex(({ bound }) => bound.value.compare(side.bound.value) <= 0) + 1;
    const clauses: Clause[] = [];
    if (at > 0) clauses.push(lemma([literal, ladder[at - 1].literal ^ 1], PLAIN_SUM));
    if (at < ladder.length) clauses.push(lemma([literal ^ 1, ladder[at].literal], PLAIN_SUM));
    ladder.splice(at, 0, side);
    return clauses;
  }

  /** The clause that denies the atoms which a refutation uses, in the order of first use. */
  lemma(refutation: Refutation): Clause {
    const positions = new Map<Constraint, number>();
    const clause: Literal[] = [];
    // The list grows while it is visited.
    const pending = [refutation];
    for (const part of pending) {
      if (part.kind === "split") {
        pending.push(part.below.refutation, part.above.refutation);
        continue;
      }
      for (const { constraint } of part.certificate) {
        const literal = this.literals.get(constraint);
        if (literal === undefined || positions.has(constraint)) continue;
        positions.set(constraint, clause.push(literal ^ 1) - 1);
      }
    }
    return lemma(clause, sumsOf(refutation, positions, clause.length));
  }
}

function sumsOf(refutation: Refutation, positions: Map<Constraint, number>, scope: number): Sums {
  if (refutation.kind === "farkas") {
    const { certificate } = refutation;
    return {
      weights: certificate.map(({ constraint, weight }) => [
        positions.get(constraint) as number,
        weight,
      ]),
    };
  }
  const [below, above] = [refutation.below, refutation.above].map((each) =>
    sumsOf(each.refutation, positions.set(each.constraint, scope), scope + 1),
  );
  return { term: refutation.below.constraint.term, below, above };
}

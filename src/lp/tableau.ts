/**
 * The simplex tableau: each basic unknown as a sum of non-basic ones, and a value for every unknown
 * that satisfies those equations. Bounds are only stored here; `simplex.ts` gives them meaning.
 */
import type { Bound } from "./bounds.js";
import { Delta } from "./delta.js";
import { Linear } from "./linear.js";
import { Rational } from "./rational.js";

export type { Bound };

/** A variable of the problem, or a slack that stands for a sum of them. */
export class Unknown {
  lower: Bound | undefined = undefined;
  upper: Bound | undefined = undefined;
  value: Delta = Delta.ZERO;
  /** If basic, its row: a sum over the indices of non-basic unknowns. */
  row: Linear | undefined = undefined;
  /** The basic unknowns whose rows mention this one. May hold repeats and former users. */
  users: Unknown[] = [];
  /** Whether it waits in the tableau's list of suspects. */
  suspect = false;
  visit = 0;

  constructor(
    readonly index: number,
    /** What it stands for, over the problem's variables. */
    readonly term: Linear,
  ) {}

  /** 1 if the value is below the lower bound, -1 if it is above the upper one, else 0. */
  neededDirection(): number {
    if (this.lower !== undefined && this.value.compare(this.lower.value) < 0) return 1;
    return this.upper !== undefined && this.value.compare(this.upper.value) > 0 ? -1 : 0;
  }

  /** The bound that is met by moving up (1) or down (-1). */
  boundTowards(direction: number): Bound | undefined {
    return direction > 0 ? this.upper : this.lower;
  }

  canMove(direction: number): boolean {
    const bound = this.boundTowards(direction);
    return bound === undefined || this.value.compare(bound.value) !== 0;
  }
}

export class Tableau {
  readonly unknowns: Unknown[] = [];
  /** Includes every basic unknown that is out of its bounds. */
  private readonly suspects: Unknown[] = [];
  private visits = 0;

  addVariable(term: Linear): Unknown {
    const unknown = new Unknown(this.unknowns.length, term);
    this.unknowns.push(unknown);
    return unknown;
  }

  /** Adds a basic unknown for `term`, whose variables are `parts`. */
  addSlack(term: Linear, parts: readonly Unknown[]): Unknown {
    const slack = this.addVariable(term);
    let row = Linear.ZERO;
    for (let position = 0; position < parts.length; position++) {
      const part = parts[position];
      row = row.add(part.row ?? Linear.variable(part.index), term.coefficients[position]);
      slack.value = slack.value.add(part.value, term.coefficients[position]);
    }
    this.setRow(slack, row);
    return slack;
  }

  markSuspect(unknown: Unknown): void {
    if (unknown.suspect) return;
    unknown.suspect = true;
    this.suspects.push(unknown);
  }

  /** The basic unknowns that are out of their bounds. */
  violated(): readonly Unknown[] {
    const { suspects } = this;
    let kept = 0;
    for (const unknown of suspects) {
      unknown.suspect = unknown.row !== undefined && unknown.neededDirection() !== 0;
      if (unknown.suspect) suspects[kept++] = unknown;
    }
    while (suspects.length > kept) suspects.pop();
    return suspects;
  }

  /** Adds `change` to a non-basic unknown, and lets the basic ones follow. */
  move(unknown: Unknown, change: Delta): void {
    const visit = ++this.visits;
    const { users } = unknown;
    let kept = 0;
    for (const user of users) {
      if (user.visit === visit || user.row === undefined) continue;
      user.visit = visit;
      const coefficient = user.row.coefficient(unknown.index);
      if (coefficient.isZero()) continue;
      users[kept++] = user;
      user.value = user.value.add(change, coefficient);
      this.markSuspect(user);
    }
    while (users.length > kept) users.pop();
    unknown.value = unknown.value.add(change, Rational.ONE);
  }

  /** Brings `leaving` to `target` by moving `entering`, then exchanges their roles. */
  pivot(leaving: Unknown, entering: Unknown, target: Delta): void {
    const row = leaving.row as Linear;
    const inverse = row.coefficient(entering.index).invert();
    this.move(entering, target.subtract(leaving.value).scale(inverse));
    // This sum is zero and has -1 for `entering`, so adding a multiple of it eliminates `entering`.
    const zero = row.subtract(Linear.variable(leaving.index)).scale(inverse.negate());
    leaving.row = undefined;
    for (const user of entering.users) {
      if (user.row === undefined) continue;
      this.setRow(user, user.row.add(zero, user.row.coefficient(entering.index)));
    }
    entering.users = [];
    this.setRow(entering, zero.add(Linear.variable(entering.index)));
    this.markSuspect(entering);
  }

  private setRow(basic: Unknown, row: Linear): void {
    const before = (basic.row ?? Linear.ZERO).variables;
    let position = 0;
    for (const index of row.variables) {
      while (position < before.length && before[position] < index) position++;
      if (position === before.length || before[position] !== index) {
        this.unknowns[index].users.push(basic);
      }
    }
    basic.row = row;
  }
}

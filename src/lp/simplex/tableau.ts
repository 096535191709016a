/**
 * The simplex tableau: each basic unknown as a sum of non-basic ones, and a value for every unknown
 * that satisfies those equations. Bounds are only stored here; `simplex.ts` gives them meaning.
 */
import type { Bound } from "../bounds.js";
import { Delta } from "../delta.js";
import type { Linear } from "../linear.js";
import { Rational } from "../rational.js";
import { Row } from "./row.js";

const NONE: readonly number[] = [];
const SPARE_USERS = 8;

/** A variable of the problem, or a slack that stands for a sum of them. */
export class Unknown {
  lower: Bound | undefined = undefined;
  upper: Bound | undefined = undefined;
  value: Delta = Delta.ZERO;
  /** If basic, its row: a sum over the indices of non-basic unknowns. */
  row: Row | undefined = undefined;
  /** The basic unknowns whose rows mention this one. May hold repeats and former users. */
  users: Unknown[] = [];
  /** How many rows mention it. */
  occurrences = 0;
  /** Whether it waits in the tableau's list of suspects. */
  suspect = false;
  visit = 0;
  /** Whether it was not used since idle rows were last dropped. */
  idle = false;
  /** A retired slack is in no row and has none, and its value is stale. */
  retired = false;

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
    this.define(slack, parts);
    return slack;
  }

  /** Gives a new or retired slack its row and its value. */
  define(slack: Unknown, parts: readonly Unknown[]): void {
    const { term } = slack;
    slack.retired = false;
    slack.value = Delta.ZERO;
    let row = Row.of(
      parts.map(({ index }) => index),
      term.coefficients,
    );
    parts.forEach((part, at) => {
      if (part.row !== undefined) row = row.substitute(row.find(part.index), part.row);
      slack.value = slack.value.add(part.value, term.coefficients[at]);
    });
    this.setRow(slack, row);
  }

  /** Takes a basic slack without bounds out of the tableau. */
  retire(slack: Unknown): void {
    this.setRow(slack, undefined);
    slack.retired = true;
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
    for (const user of this.currentUsers(unknown)) {
      const row = user.row as Row;
      user.value = user.value.add(change, row.coefficientAt(row.find(unknown.index)));
      this.markSuspect(user);
    }
    unknown.value = unknown.value.add(change, Rational.ONE);
  }

  /** Brings `leaving` to `target` by moving `entering`, then exchanges their roles. */
  pivot(leaving: Unknown, entering: Unknown, target: Delta): void {
    const row = leaving.row as Row;
    const at = row.find(entering.index);
    this.move(entering, target.subtract(leaving.value).scale(row.coefficientAt(at).invert()));
    const solved = row.solvedFor(at, leaving.index);
    this.setRow(leaving, undefined);
    for (const user of entering.users) {
      if (user.row === undefined) continue;
      this.setRow(user, user.row.substitute(user.row.find(entering.index), solved));
    }
    entering.users = [];
    this.setRow(entering, solved);
    this.markSuspect(entering);
  }

  /** Clears the repeats and former users out of the list. */
  private currentUsers({ users, occurrences, index }: Unknown): readonly Unknown[] {
    if (users.length === occurrences) return users;
    const visit = ++this.visits;
    let kept = 0;
    for (const user of users) {
      if (user.visit === visit || user.row === undefined || user.row.find(index) < 0) continue;
      user.visit = visit;
      users[kept++] = user;
    }
    while (users.length > kept) users.pop();
    return users;
  }

  private setRow(basic: Unknown, row: Row | undefined): void {
    const { unknowns } = this;
    const before = basic.row?.variables ?? NONE;
    const after = row?.variables ?? NONE;
    basic.row = row;
    let old = 0;
    for (let at = 0; at < after.length; at++) {
      while (old < before.length && before[old] < after[at]) unknowns[before[old++]].occurrences--;
      if (old < before.length && before[old] === after[at]) {
        old++;
        continue;
      }
      const unknown = unknowns[after[at]];
      if (unknown.users.push(basic) > 2 * ++unknown.occurrences + SPARE_USERS)
        this.currentUsers(unknown);
    }
    while (old < before.length) unknowns[before[old++]].occurrences--;
  }
}

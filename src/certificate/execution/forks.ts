/** Takes a transaction every way that it can go, by running it again with other answers. */

import type { Machine } from "../../ir/machine.js";
import type { Facts, InputRequest, Oracle } from "../../ir/path.js";
import type { Symbols } from "../../ir/symbols.js";
import { type Integer, narrow } from "../../ir/value.js";
import { connected } from "../../lp/connected.js";
import { type Constraint, constraintKey, variablesOf } from "../../lp/constraint.js";
import type { Json } from "../json.js";
import { checkRefutation } from "../refutation.js";

/** Gives a refutation of the facts, or 0 for no claim. Each list is asked about once. */
export type Refuter = (facts: readonly Constraint[]) => Json;

/** Inside an atomic section, a transaction goes on through this many forks before it pauses. */
const FORKS_IN_SECTION = 8;

export class Forks implements Oracle {
  machine!: Machine;
  /** The answers of the present attempt. Those past its end are false. */
  private answers: boolean[] = [];
  private asked = 0;
  private readonly refuted = new Map<string, boolean>();

  constructor(private readonly refuter: Refuter) {}

  /** Calls `attempt` once for each sequence of answers. */
  each(attempt: () => void): void {
    let answers: boolean[] = [];
    do {
      this.answers = answers;
      this.asked = 0;
      attempt();
      while (answers.at(-1) === true) answers.pop();
      answers = answers.length > 0 ? answers.with(-1, true) : answers;
    } while (answers.length > 0);
  }

  first(attempt: () => void): void {
    this.answers = [];
    this.asked = 0;
    attempt();
  }

  /** A choice of two needs no symbol. */
  input({ min, max }: InputRequest): Integer | undefined {
    if (min === undefined || max === undefined || max - min > 1n) return undefined;
    return narrow(min < max && this.fork() ? max : min);
  }

  decide(facts: Facts, yes: Constraint, no: Constraint): boolean {
    const related = connected(facts, yes.term.variables);
    // Bounds on one symbol alone have been taken into account exactly.
    if ([yes, ...related].some(({ term }) => term.variables.length > 1)) {
      if (this.isRefuted([...related, yes])) return false;
      if (this.isRefuted([...related, no])) return true;
    }
    return !this.fork();
  }

  /** The transaction then pauses soon, so that paths which meet again are followed only once. */
  private fork(): boolean {
    const { machine, answers } = this;
    if (this.asked === answers.length) answers.push(false);
    const goesOn = machine.thread.atomic > 0 && this.asked < FORKS_IN_SECTION;
    if (!goesOn) machine.fuel = 0;
    return answers[this.asked++];
  }

  private isRefuted(facts: readonly Constraint[]): boolean {
    const question = renumbered(facts, this.machine.path.symbols).facts;
    const key = question.map(constraintKey).join();
    let isRefuted = this.refuted.get(key);
    if (isRefuted === undefined) {
      const hint = this.refuter(question);
      isRefuted = hint !== 0;
      if (isRefuted) checkRefutation(question, hint);
      this.refuted.set(key, isRefuted);
    }
    return isRefuted;
  }
}

/** With the bounds of their symbols' sorts, over the variables 0, 1, …, which `symbols` lists. */
export function renumbered(
  given: readonly Constraint[],
  sorts: Symbols,
): { facts: Constraint[]; symbols: number[] } {
  const symbols = [...variablesOf(given)];
  const numbers = new Map(symbols.map((symbol, index) => [symbol, index]));
  const facts = [...symbols.flatMap((symbol) => sorts.constraintsOn(symbol)), ...given].map(
    ({ term, relation }) => ({
      term: term.rename((symbol) => numbers.get(symbol) as number),
      relation,
    }),
  );
  return { facts, symbols };
}

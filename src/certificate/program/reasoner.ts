/**
 * The checker's whole logic. It holds a symbolic state, and whenever a premise needs more than a
 * comparison of two numbers, it takes the next hint from the certificate and verifies it.
 * A refutation is as in `../refutation.ts`.
 *
 *   pruning    := 0 | refutation                        0 goes on without a claim
 *   cover      := index | refutation | {cases}          which disjunct holds; `cases` is a split
 *   span       := 0 | [min, max]                        of an operand, each value of which is a case
 */

import type { Budget } from "../../lp/budget.js";
import { type Constraint, integerNegation, relates } from "../../lp/constraint.js";
import type { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { StateSet, Whereabouts } from "../../program/assertion.js";
import type { Exit, Instruction } from "../../program/program.js";
import { integersIn, rangeConstraints, type SymbolicState, walk } from "../../program/symbolic.js";
import {
  type Json,
  Rejection,
  readIndex,
  readList,
  readObject,
  readRational,
  reject,
} from "../json.js";
import { casesOf, checkRefutation } from "../refutation.js";

const MAX_SPAN = Rational.of(4096);

/** A formula `d₀ ∨ d₁ ∨ …` to be shown of the present state. */
export interface Disjunction {
  readonly size: number;
  /** What is left to prove of a disjunct, over symbols; undefined if it plainly does not hold. */
  goals(index: number): readonly Constraint[] | undefined;
  /** If the disjuncts are the cubes of a set. Only the writer of a certificate looks at this. */
  readonly within?: { readonly set: StateSet; readonly locations: readonly Whereabouts[] };
}

/** What a hint is needed for. A certificate that is read has its answers ready and ignores this. */
export type Question =
  | { readonly kind: "pruning" | "refutation"; readonly since: number }
  | { readonly kind: "span"; readonly since: number; readonly operand: Linear }
  | { readonly kind: "cover"; readonly since: number; readonly disjunction: Disjunction };

export type Hints = (premise: string, question: Question, state: SymbolicState) => Json;

/** The hints stored in a certificate: a list for each premise, used up in order. */
export function storedHints(proofs: unknown): Hints {
  const lists = readObject(proofs);
  const used = new Map<string, number>();
  return (premise) => {
    const list = readList(lists[premise] ?? []);
    const index = used.get(premise) ?? 0;
    used.set(premise, index + 1);
    return index < list.length ? list[index] : reject("the proof ends too early");
  };
}

export class Reasoner {
  /** The premise that is being checked, and a description of the step, for rejections. */
  premise = "";
  describeStep: () => string = () => "";

  constructor(
    readonly state: SymbolicState,
    private readonly hints: Hints,
    private readonly budget: Budget,
  ) {}

  /** Runs `check` and undoes what it did to the state. A rejection gets its premise and step. */
  scope(describeStep: () => string, check: () => void): void {
    this.budget.check();
    const mark = this.state.mark();
    const outer = this.describeStep;
    this.describeStep = describeStep;
    try {
      check();
    } catch (error) {
      if (!(error instanceof Rejection) || error.message.startsWith("premise ")) throw error;
      reject(`premise ${this.premise} fails for ${describeStep()}: ${error.message}`);
    }
    this.describeStep = outer;
    this.state.undo(mark);
  }

  /** Calls `visit` at the end of each path of the step, but for those that a hint refutes. */
  paths(premise: string, step: Instruction, visit: (exit: Exit, since: number) => void): void {
    walk(step, this.state, {
      feasible: (since) => !this.prune(premise, since),
      exit: visit,
      cases: (operand, since) => this.cases(this.state.evaluate(operand), since),
    });
  }

  /** All values of an operand, if a hint gives their span. */
  private cases(operand: Linear, since: number): Iterable<Rational> | undefined {
    const hint = this.ask("operands", { kind: "span", since, operand });
    if (hint === 0) return undefined;
    const [min, max] = readList(hint, 2).map(readRational);
    if (max.subtract(min).compare(MAX_SPAN) > 0) reject(`a span is wider than ${MAX_SPAN}`);
    for (const goal of rangeConstraints(operand, { min, max })) this.prove("operands", goal);
    return integersIn({ min, max });
  }

  /** Whether a hint shows that the facts have no solution. Those before `since` were not pruned. */
  prune(premise: string, since: number): boolean {
    if (since === this.state.facts.length) return false;
    const hint = this.ask(premise, { kind: "pruning", since });
    if (hint !== 0) this.verify(hint, 0);
    return hint !== 0;
  }

  /** The facts must have no solution. */
  refute(premise: string, since: number): void {
    this.verify(this.ask(premise, { kind: "refutation", since }), 0);
  }

  /** The facts must imply the goal, a constraint over symbols. */
  prove(premise: string, goal: Constraint): void {
    if (goal.term.isConstant() && relates(goal.term.constant, goal.relation)) return;
    for (const opposite of integerNegation(goal)) {
      const mark = this.state.mark();
      if (this.state.add(opposite)) this.refute(premise, mark.facts);
      this.state.undo(mark);
    }
  }

  /** The facts must imply the disjunction. `then` runs in each case, with the disjunct that holds. */
  cover(
    premise: string,
    since: number,
    disjunction: Disjunction,
    then?: (index: number) => void,
    depth = 0,
  ): void {
    const hint = this.ask(premise, { kind: "cover", since, disjunction });
    if (typeof hint === "number") {
      const goals = disjunction.goals(readIndex(hint, disjunction.size));
      for (const goal of goals ?? reject(`it is not within disjunct ${hint}`)) {
        this.prove(premise, goal);
      }
      then?.(hint);
    } else if (!Array.isArray(hint) && readObject(hint).cases) {
      const before = this.state.facts.length;
      this.split(readObject(hint).cases, depth, () =>
        this.cover(premise, before, disjunction, then, depth + 1),
      );
    } else {
      this.verify(hint, depth);
    }
  }

  private ask(premise: string, question: Question): Json {
    this.budget.check();
    this.premise = premise;
    return this.hints(premise, question, this.state);
  }

  private verify(refutation: unknown, depth: number): void {
    checkRefutation(this.state.facts, refutation, depth);
  }

  private split(json: unknown, depth: number, inEachCase: () => void): void {
    for (const fact of casesOf(json, depth)) {
      const mark = this.state.mark();
      this.state.facts.push(fact);
      inEachCase();
      this.state.undo(mark);
    }
  }
}

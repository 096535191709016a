/**
 * The premises of the rule Summaries, each as formulas that cannot all hold. A path *runs* if its
 * facts hold and each call on it has returned as the callee's `ensures` allows.
 *
 *   S1  the first procedure starts within its `requires`
 *   S2  a path that runs and returns meets `ensures`
 *   S3  a path that runs from `requires` into a call meets the callee's `requires`
 *   S4  no path runs from `requires` into a forbidden stop
 *   S5  for termination: at the start some rank applies, and on each call a rank falls
 *   S6  for an endless call: the first procedure's `ensures` is false of the values that it starts on
 *
 * S2 gives `ensures` by induction on the depth of a call, and then S1 and S3 give `requires`. Paths
 * are finite, so an endless run has an endless chain of calls that are all open, which S5 rules out.
 */

import { type Checks, violates } from "../../ir/checks.js";
import type { Cause } from "../../ir/ending.js";
import { NO_OVERFLOW } from "../../ir/machine.js";
import { Formulas } from "../../logic/builder.js";
import { type Formula, not } from "../../logic/formula.js";
import type { Budget } from "../../lp/budget.js";
import { atLeast, equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { describeEnding } from "../execution/check.js";
import { type Condition, formulaFor } from "./condition.js";
import { inputCount, outputCount, type Path, type Procedure, type Start } from "./procedure.js";
import { type Rank, type Summaries, type Summary, UNCALLED } from "./summary.js";

export interface Goal {
  /** Left out if the callers are to establish `requires`. */
  readonly start?: Start;
  /** All that the first procedures can reach. */
  readonly procedures: readonly Procedure[];
  /** No run fails one of these checks; every run ends; or no run from `start` ends. */
  readonly claim: Checks | "terminates" | "diverges";
}

export interface Premise {
  /** What a rejection calls it. */
  readonly name: string;
  readonly assertions: readonly Formula[];
  /** If it has these, it may be left unproved at the price of listing them. */
  readonly assumptions?: readonly string[];
}

/** Whether a goal's proof has to show that no run gets to the end of this path. */
export function isForbidden({ claim }: Goal, { end, caveats }: Path): boolean {
  const failures = caveats.flatMap(({ failure }) => failure ?? []);
  if (claim === "diverges") return end.kind === "stop" || failures.length > 0;
  if (end.kind === "stop" && end.cause.kind === "unsupported") return true;
  if (claim === "terminates") return false;
  if (failures.some((failure) => claim.failures.includes(failure))) return true;
  return end.kind === "stop" && violates(end.cause, claim);
}

/** The facts of a path, with the products that have a factor up to `factors`. */
export function constraintOf(
  formulas: Formulas,
  { facts, steps }: Path,
  symbols: readonly Linear[],
  factors: number,
): Formula {
  const parts: Condition[] = [...facts];
  for (const { kind, terms } of steps) {
    const [one, other, product] = terms;
    for (let factor = 1; kind === "product" && factor <= factors; factor++) {
      for (const [small, rest] of [
        [one, other],
        [other, one],
      ]) {
        const distance = small.shift(Rational.of(-factor));
        const differs = [distance, distance.negate()].map((term) => atLeast(term, ONE));
        parts.push({ any: [...differs, equal(product, rest.scale(Rational.of(factor)))] });
      }
    }
  }
  return formulaFor(formulas, { all: parts }, symbols);
}

const ONE = Linear.constant(1);

export class Premises {
  readonly formulas = new Formulas();
  readonly list: Premise[] = [];
  /** Every path takes its symbols from here, so that paths share formulas. */
  private readonly symbols: Linear[] = [];
  private readonly known = new Map<Condition, Map<string, Formula>>();

  constructor(
    private readonly goal: Goal,
    private readonly summaries: Summaries,
    private readonly factors: number,
    budget: Budget,
  ) {
    if (goal.start) this.addStart(goal.start);
    for (const procedure of goal.procedures) {
      for (const path of procedure.paths) {
        budget.check();
        this.addPath(procedure, path);
      }
    }
  }

  private addStart({ procedure, values }: Start): void {
    const { requires, ensures, ranks = [] } = this.summaryOf(procedure);
    const add = (rule: string, formula: Formula): void => {
      this.list.push({ name: `${rule} for the start of ${procedure.name}`, assertions: [formula] });
    };
    add("S1", not(this.holds(requires, values)));
    if (this.goal.claim === "terminates") {
      add("S5", not(this.formulas.or(ranks.map(({ guard }) => this.holds(guard, values)))));
    } else if (this.goal.claim === "diverges") {
      const outputs = Array.from({ length: outputCount(procedure) }, (_, at) =>
        Linear.variable(at),
      );
      add("S6", this.holds(ensures, [...values, ...outputs]));
    }
  }

  private addPath(procedure: Procedure, path: Path): void {
    const { requires, ensures, ranks = [] } = this.summaryOf(procedure);
    const { end, source } = path;
    const inputs = Array.from({ length: inputCount(procedure) }, (_, at) => Linear.variable(at));
    const runs = [
      constraintOf(this.formulas, path, this.symbolsUpTo(path.symbols), this.factors),
      ...path.steps.flatMap((step) =>
        step.kind === "call" ? this.holds(this.summaryOf(step.callee).ensures, step.terms) : [],
      ),
    ];
    const reached = [...runs, this.holds(requires, inputs)];
    const place =
      end.kind === "stop"
        ? describeEnding({ ...end.cause, source })
        : `${source.file}:${source.line}`;
    const add = (rule: string, assertions: Formula[], assumptions?: string[]): void => {
      this.list.push({ name: `${rule} for ${procedure.name} (${place})`, assertions, assumptions });
    };
    if (isForbidden(this.goal, path)) add("S4", reached);
    else {
      const assumptions = path.caveats.map(({ assumption }) => assumption);
      if (end.kind === "stop") assumptions.push(...assumptionsAgainst(end.cause, path));
      if (assumptions.length > 0) add("S4", reached, assumptions);
    }
    if (end.kind === "return")
      add("S2", [...runs, not(this.holds(ensures, [...inputs, ...end.terms]))]);
    if (!("callee" in end)) return;
    const callee = this.summaryOf(end.callee);
    add("S3", [...reached, not(this.holds(callee.requires, end.terms))]);
    for (const rank of this.goal.claim === "terminates" ? ranks : []) {
      const falls = (callee.ranks ?? []).map((next) => this.falls(rank, next, end.terms));
      add("S5", [...reached, this.holds(rank.guard, inputs), not(this.formulas.or(falls))]);
    }
  }

  /** `next` applies. At some place the old tuple is at least 0 and falls, and before it none rises. */
  private falls({ tuple }: Rank, next: Rank, terms: readonly Linear[]): Formula {
    const after = next.tuple
      .slice(0, tuple.length)
      .map((term) => term.substitute((at) => terms[at]));
    const places = after.map((now, place) => ({
      all: [
        ...after.slice(0, place).map((earlier, index) => atLeast(tuple[index], earlier)),
        atLeast(tuple[place]),
        atLeast(tuple[place].subtract(now), ONE),
      ],
    }));
    const decreases = formulaFor(this.formulas, { any: places }, this.symbols);
    return this.formulas.and([this.holds(next.guard, terms), decreases]);
  }

  /** The terms are over the symbols of a path. */
  private holds(condition: Condition, terms: readonly Linear[]): Formula {
    const known = this.known.get(condition) ?? new Map<string, Formula>();
    this.known.set(condition, known);
    const key = terms.map((term) => term.key()).join();
    const values = terms.map((term) => term.substitute((at) => this.symbolsUpTo(at + 1)[at]));
    const formula = known.get(key) ?? formulaFor(this.formulas, condition, values);
    known.set(key, formula);
    return formula;
  }

  private symbolsUpTo(count: number): readonly Linear[] {
    while (this.symbols.length < count) this.symbols.push(this.formulas.variable("Int") as Linear);
    return this.symbols;
  }

  private summaryOf(procedure: Procedure): Summary {
    return this.summaries.get(procedure) ?? UNCALLED;
  }
}

/** A failed assertion ends the run in a defined way, and so needs none. */
function assumptionsAgainst(cause: Cause, { source }: Path): string[] {
  if (cause.kind !== "fail" || cause.failure === "assertion") return [];
  if (cause.failure === "overflow") return [NO_OVERFLOW];
  return [`no run ${cause.message} (${source.file}:${source.line})`];
}

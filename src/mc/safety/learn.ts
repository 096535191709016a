/**
 * Refine, lines 8 to 12 (POPL, Figure 9): the atoms of a solution become predicates. Interpolants
 * alone count loops up one value at a time, so a few likely predicates come along with them.
 */

import { atomsOf } from "../../horn/condition.js";
import type { Solution } from "../../horn/solve.js";
import type { Budget } from "../../lp/budget.js";
import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { entails } from "../../lp/simplex.js";
import { primed } from "../../program/assertion.js";
import { affineEqualities } from "../abstraction/equalities.js";
import type { Path } from "../abstraction/paths.js";
import type { Unknown } from "./clauses.js";
import type { Precision } from "./precision.js";

/** So many bounds on one term, learned one after the other, suggest that a loop is being counted. */
const BOUNDS_BEFORE_EQUALITIES = 3;
const FEW_CONSTANTS = 6;
const MOST_VARIABLES_IN_EQUALITIES = 24;

export interface Predicate {
  readonly thread: number;
  /** A transition predicate describes the thread's steps to the others. */
  readonly kind: "state" | "transition";
  readonly constraint: Constraint;
  /** From the solution of the clauses, or offered beside it. */
  readonly source: "solution" | "offer";
}

export class Learner {
  /** The most rounds that have each added a bound to one and the same term. */
  longestCount = 0;
  private added: Predicate[] = [];
  private readonly rounds = new Map<string, number>();
  private readonly equalities = new Map<number, Constraint[]>();

  constructor(
    private readonly precision: Precision,
    private readonly budget: Budget,
  ) {}

  /** Adds predicates that no counterexample has asked for. */
  seed(predicates: readonly Predicate[]): void {
    for (const { thread, kind, constraint } of predicates) this.add(thread, kind, constraint);
    for (const [thread, { variables }] of this.precision.states.entries()) {
      for (const variable of [...variables]) this.offerFromText(thread, variable);
    }
  }

  /** Returns what is new. Undefined means that the abstraction is no finer than before. */
  learn(unknowns: readonly Unknown[], solution: Solution): Predicate[] | undefined {
    const { states } = this.precision;
    const before = states.map(({ variables }) => new Set(variables));
    const atoms = unknowns.flatMap((unknown, relation) => {
      const condition = solution.get(relation);
      return (condition ? atomsOf(condition) : []).map(({ term, relation }) => ({
        unknown,
        constraint: { term: term.rename((index) => unknown.parameters[index]), relation },
      }));
    });
    this.added = [];
    for (const { unknown, constraint } of atoms) {
      if (!unknown.path) this.add(unknown.thread, "state", constraint, "solution");
    }
    for (const { unknown, constraint } of atoms) {
      if (unknown.path) this.addTransition(unknown.thread, unknown.path, constraint);
    }
    const solved = [...this.added];
    this.noticeCounting(solved);
    for (const { thread, kind, constraint } of solved) {
      if (kind === "state") this.shareStatus(thread, constraint);
    }
    const tracked = states.map(({ variables }, i) =>
      [...variables].filter((each) => !before[i].has(each)),
    );
    for (const [thread, variables] of tracked.entries()) {
      for (const variable of variables) this.offerFromText(thread, variable);
    }
    return this.added.length > 0 || tracked.flat().length > 0 ? this.added : undefined;
  }

  private add(
    thread: number,
    kind: Predicate["kind"],
    constraint: Constraint,
    source: Predicate["source"] = "offer",
  ): void {
    const { states, transitions } = this.precision;
    if ((kind === "state" ? states : transitions)[thread].add(constraint)) {
      this.added.push({ thread, kind, constraint, source });
    }
  }

  /** What the path itself says of tracked variables is in its outline, and needs no predicate. */
  private addTransition(observer: number, path: Path, constraint: Constraint): void {
    const count = this.precision.variableCount;
    const { variables } = this.precision.states[observer];
    for (const variable of constraint.term.variables) variables.add(variable % count);
    const isSeen = (variable: Variable): boolean =>
      variables.has(variable) && this.precision.crosses(variable, path.thread, observer);
    const outline = path.guards.filter(({ term }) => term.variables.every(isSeen));
    for (const [variable, value] of path.updates) {
      if (!value.variables.every(isSeen)) continue;
      outline.push(equal(Linear.variable(primed(variable, count)), value));
    }
    if (entails(outline, constraint, this.budget)) return;
    this.add(path.thread, "transition", constraint, "solution");
  }

  /**
   * A thread must be seen to finish only after it was started. Otherwise whoever tracks the status
   * of n threads meets all 2ⁿ combinations before an error shows the need.
   */
  private shareStatus(thread: number, constraint: Constraint): void {
    const { program, survey } = this.precision;
    const [variable, ...others] = constraint.term.variables;
    if (others.length > 0 || program.variables[variable]?.role !== "status") return;
    for (const [writer, { written }] of survey.threads.entries()) {
      if (writer === thread || writer === 0 || !written.has(variable)) continue;
      this.add(writer, "state", constraint);
      this.add(writer, "transition", constraint);
    }
  }

  /** The thread's own guards on a variable, and the values of a flag. */
  private offerFromText(thread: number, variable: Variable): void {
    const { program, survey, states } = this.precision;
    if (program.variables[variable]?.role === "status") return;
    const isAbout = ({ term }: Constraint): boolean =>
      term.variables.includes(variable) &&
      term.variables.every((each) => states[thread].variables.has(each));
    const owner = this.precision.ownerOf(variable) ?? thread;
    const offers = survey.threads[owner].guards.filter(isAbout);
    if (survey.finite.has(variable)) {
      const initial = Linear.constant(program.variables[variable].initial);
      const everyones = survey.threads.flatMap(({ constants }) => constants.filter(isAbout));
      const distinct = new Set(everyones.map(({ term }) => term.key())).size;
      const isMutex = program.variables[variable].role === "mutex";
      const own = survey.threads[owner].constants.filter(isAbout);
      offers.push(equal(Linear.variable(variable), initial));
      offers.push(...(distinct <= FEW_CONSTANTS && !isMutex ? everyones : own));
    }
    for (const offer of offers) this.add(thread, "state", offer);
  }

  private noticeCounting(solved: readonly Predicate[]): void {
    const { survey, variableCount } = this.precision;
    const seen = new Set<string>();
    for (const { thread, kind, constraint } of solved) {
      const { variables } = constraint.term;
      const key = `${thread} ${variables}`;
      if (kind !== "state" || seen.has(key)) continue;
      if (variables.every((variable) => survey.finite.has(variable % variableCount))) continue;
      seen.add(key);
      const rounds = (this.rounds.get(key) ?? 0) + 1;
      this.rounds.set(key, rounds);
      this.longestCount = Math.max(this.longestCount, rounds);
      if (rounds !== BOUNDS_BEFORE_EQUALITIES) continue;
      for (const variable of variables) this.offerEqualities(thread, variable);
    }
  }

  /** How the variable moves with others in the thread, and in the steps of those who write it. */
  private offerEqualities(thread: number, variable: Variable): void {
    const { survey, variableCount } = this.precision;
    const isShared = this.precision.ownerOf(variable) === undefined;
    for (const [other, { written }] of survey.threads.entries()) {
      if (other !== thread && !written.has(variable)) continue;
      const related = this.equalitiesOf(other).filter(({ term }) =>
        term.variables.includes(variable),
      );
      for (const equality of related) this.add(other, "state", equality);
      for (const each of new Set(related.flatMap(({ term }) => term.variables))) {
        this.offerFromText(other, each);
      }
      if (!isShared || !written.has(variable)) continue;
      const next = Linear.variable(primed(variable, variableCount));
      this.add(other, "transition", equal(next, Linear.variable(variable)));
    }
  }

  private equalitiesOf(thread: number): Constraint[] {
    const { program, survey } = this.precision;
    const known = this.equalities.get(thread);
    if (known) return known;
    const variables = [...survey.threads[thread].accessed]
      .filter((variable) => !survey.finite.has(variable))
      .sort((first, second) => first - second);
    const isLive = (location: number, variable: Variable): boolean =>
      this.precision.ownerOf(variable) === undefined || survey.live[thread][location].has(variable);
    const kept = variables.filter((each) => survey.live[thread].some((_, at) => isLive(at, each)));
    const found =
      kept.length > MOST_VARIABLES_IN_EQUALITIES
        ? []
        : affineEqualities(program, thread, variables, isLive, this.budget).flat();
    this.equalities.set(thread, found);
    return found;
  }
}

/**
 * Refine, lines 8 to 12 (POPL, Figure 9): the atoms of a solution become predicates. Interpolants
 * alone count loops up one value at a time, so a few likely predicates come along with them.
 */

import { atomsOf } from "../../horn/condition.js";
import type { Solution } from "../../horn/solve.js";
import type { Budget } from "../../lp/budget.js";
import { type Constraint, equal, variablesOf } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { entails } from "../../lp/simplex.js";
import { primed } from "../../program/assertion.js";
import { affineEqualities } from "../abstraction/equalities.js";
import type { Path } from "../abstraction/paths.js";
import type { Unknown } from "./clauses.js";
import type { Precision } from "./precision.js";
import { sumsOfShares } from "./shares.js";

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
  private readonly relations: { thread: number; kind: Predicate["kind"]; atom: Constraint }[] = [];
  private readonly rounds = new Map<string, number>();
  private readonly equalities = new Map<number, Constraint[]>();

  constructor(
    private readonly precision: Precision,
    private readonly budget: Budget,
    private readonly isModular: boolean,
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
      if (!unknown.path) this.addAtom(unknown.thread, "state", constraint);
    }
    for (const { unknown, constraint } of atoms) {
      if (unknown.path) this.addTransition(unknown.thread, unknown.path, constraint);
    }
    const relations = this.relations.splice(0);
    for (const { thread, kind, atom } of this.added.length === 0 ? relations : []) {
      this.add(thread, kind, atom, "solution");
    }
    const solved = [...this.added];
    this.noticeCounting(solved);
    for (const { constraint } of solved) this.tellWriters(constraint);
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
    this.addAtom(path.thread, "transition", constraint);
    // A promise about a new value is likely to be asked of everyone who writes that variable.
    const promised = constraint.term.variables.filter((variable) => variable >= count);
    const isShared = (each: Variable): boolean =>
      this.precision.ownerOf(each % count) === undefined;
    if (promised.length === 0 || !constraint.term.variables.every(isShared)) return;
    for (const [writer, { written }] of this.precision.survey.threads.entries()) {
      if (promised.every((each) => written.has(each - count)))
        this.add(writer, "transition", constraint);
    }
  }

  /**
   * Whoever changes a status or a mutex must say what it was: a thread finishes only after it was
   * started, and unlocks only what it holds. With n threads, waiting for an error to show each of
   * these needs takes n rounds, and 2ⁿ states before the first.
   */
  private tellWriters(constraint: Constraint): void {
    const { program, survey } = this.precision;
    const [variable, ...others] = constraint.term.variables;
    const role = program.variables[variable]?.role;
    if (others.length > 0 || (role !== "status" && role !== "mutex")) return;
    for (const [writer, { written, constants }] of survey.threads.entries()) {
      const own = constants.filter(({ term }) => term.variables[0] === variable);
      const onlyInitialises = role === "mutex" && own.length < 2;
      if (!written.has(variable) || onlyInitialises) continue;
      for (const known of role === "status" ? [constraint] : own) {
        this.add(writer, "state", known);
        if (role === "mutex" || writer > 0) this.add(writer, "transition", known);
      }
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
      offers.push(...(this.valuesOf(variable) ?? survey.threads[owner].constants.filter(isAbout)));
    }
    for (const offer of offers) this.add(thread, "state", offer);
  }

  /** `variable = c` for each of its values, if it is a flag with few. It may be primed. */
  private valuesOf(variable: Variable): Constraint[] | undefined {
    const { program, survey, variableCount } = this.precision;
    const values = survey.finite.get(variable % variableCount);
    if (!values || values.length > FEW_CONSTANTS) return undefined;
    const { role } = program.variables[variable % variableCount];
    if (role === "mutex" || role === "status") return undefined;
    return values.map((value) => equal(Linear.variable(variable), Linear.constant(value)));
  }

  /** A relation between flags is seldom the whole story, so their values are tried first. */
  private addAtom(thread: number, kind: Predicate["kind"], atom: Constraint): void {
    const values = atom.term.variables.map((variable) => this.valuesOf(variable));
    const before = this.added.length;
    if (values.length === 1 || values.includes(undefined)) this.add(thread, kind, atom, "solution");
    if (values.includes(undefined)) return;
    for (const value of values.flatMap((each) => each ?? [])) this.add(thread, kind, value);
    if (values.length > 1 && this.added.length === before)
      this.relations.push({ thread, kind, atom });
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
      if (!this.isModular) for (const variable of variables) this.offerSums(variable);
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
      for (const each of variablesOf(related)) {
        this.offerFromText(other, each);
      }
      if (!isShared || !written.has(variable)) continue;
      const next = Linear.variable(primed(variable, variableCount));
      this.add(other, "transition", equal(next, Linear.variable(variable)));
    }
  }

  /** For each shared variable that this one counts along with. */
  private offerSums(counted: Variable): void {
    const { precision } = this;
    const owner = precision.ownerOf(counted);
    const related =
      owner === undefined
        ? []
        : this.equalitiesOf(owner).filter(({ term }) => term.variables.includes(counted));
    for (const variable of new Set([counted, ...variablesOf(related)])) {
      if (precision.ownerOf(variable) !== undefined) continue;
      const sums = sumsOfShares(precision, variable, (each) => this.equalitiesOf(each));
      for (const thread of precision.states.keys())
        for (const sum of sums) this.add(thread, "state", sum);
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

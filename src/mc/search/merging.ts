/**
 * A proof for loops that are too long to unroll. All states with the same locations and flags are
 * merged into one: the affine equalities that they share (Karr's analysis), and the bounds near the
 * program's own guards that they meet. That finds `count = i₁ + i₂` and `i₁ ≤ n`, whatever n is.
 *
 * A merged state can grow only a few times, so the search ends without widening. It gives up at the
 * first failure, which the merging may have made up.
 */

import { type Constraint, equal, variablesOf } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { StateSet } from "../../program/assertion.js";
import { rangesOf } from "../../program/counters.js";
import { SymbolicState, walk } from "../../program/symbolic.js";
import { extend, valueAt, vanishingOn } from "../abstraction/affine.js";
import { type Box, Domain, hull, subsumes } from "../abstraction/domain.js";
import { Predicates } from "../abstraction/predicates.js";
import { RegionFinder } from "../abstraction/regions.js";
import { type Survey, survey, type ThreadSurvey } from "../abstraction/survey.js";
import { refute } from "../facts.js";
import type { Machine } from "./machine.js";

/** The work of one symbolic step, for each fact that it starts from. */
const WORK_PER_FACT = 12;

interface Merged {
  readonly locations: readonly number[];
  /** The live flags whose value is known. */
  readonly flags: ReadonlyMap<Variable, Rational>;
  /** The other live variables, and vectors that span their values. */
  readonly numbers: readonly Variable[];
  readonly span: Linear[];
  box: Box;
}

export class MergingSearch {
  status: "running" | "complete" | "failed" = "running";
  private readonly survey: Survey;
  private readonly domain: Domain;
  private readonly state: SymbolicState;
  private readonly merged = new Map<string, Merged>();
  /** Those that have grown since their steps were taken, oldest first. */
  private readonly pending = new Set<Merged>();

  constructor(private readonly machine: Machine) {
    const { program, budget } = machine;
    this.survey = survey(program);
    this.domain = boundsNearGuards(this.survey);
    this.state = new SymbolicState(rangesOf(program));
    const mark = this.state.mark();
    for (const [variable, { initial }] of program.variables.entries()) {
      this.state.set(variable, initial);
    }
    const box = this.domain.abstract(new RegionFinder([], budget), (term) =>
      this.state.evaluate(term),
    );
    this.merge(
      program.threads.map(() => 0),
      box,
    );
    this.state.undo(mark);
    if (!this.survey.threads.some(mayLoop)) this.status = "failed";
  }

  get size(): number {
    return this.merged.size;
  }

  /** Goes on until so much work has been done in all. */
  advance(work: number): void {
    for (const next of this.pending) {
      if (this.status !== "running" || this.machine.effort.work >= work) return;
      this.pending.delete(next);
      this.expand(next);
    }
    if (this.status === "running") this.status = "complete";
  }

  states(): StateSet {
    const all = [...this.merged.values()];
    const variables = [...new Set(all.flatMap(({ flags }) => [...flags.keys()]))];
    const cubes = all.map((merged) => ({
      locations: merged.locations,
      values: variables.map((variable) => merged.flags.get(variable)),
      constraints: this.constraintsOf(merged),
    }));
    return { variables, cubes };
  }

  private constraintsOf({ span, numbers, box }: Merged): Constraint[] {
    const equalities = vanishingOn(span, numbers).map((term) => equal(term));
    return [...equalities, ...this.domain.constraints(box)];
  }

  private expand(from: Merged): void {
    const { state } = this;
    const { program, budget } = this.machine;
    const { locations, box } = from;
    const mark = state.mark();
    for (const [variable, value] of from.flags) state.set(variable, value);
    const isPossible = (since: number): boolean => !refute(state.facts, since, budget);
    const isEmpty = !state.assumeAll(this.constraintsOf(from));
    const known = state.facts.length;
    for (const [thread, location] of isEmpty ? [] : locations.entries()) {
      budget.check();
      walk(program.threads[thread].locations[location].step, state, {
        feasible: isPossible,
        exit: (exit, since) => {
          if (exit.kind === "block" || exit.kind === "halt" || !isPossible(since)) return;
          this.machine.effort.work += WORK_PER_FACT * (1 + known);
          if (exit.kind !== "move") this.status = "failed";
          else this.merge(locations.with(thread, exit.location), this.boxAfter(box, known));
        },
      });
    }
    state.undo(mark);
  }

  /** Only a variable that was written, or tested by a fact from `known` on, gets new bounds. */
  private boxAfter(before: Box, known: number): Box {
    const { state } = this;
    const tested = variablesOf(state.facts.slice(known));
    const touched = new Set([...state.written, ...tested]);
    const symbolic = (term: Linear): Linear | undefined =>
      term.variables.some((each) => touched.has(each)) ? state.evaluate(term) : undefined;
    return this.domain.abstract(
      new RegionFinder(state.facts, this.machine.budget),
      symbolic,
      before,
    );
  }

  /** Adds what the symbolic state stands for to the merged state with its locations and flags. */
  private merge(locations: readonly number[], box: Box): void {
    const into = this.mergedAt(locations);
    let grows = false;
    for (const vector of this.spanOf(into.numbers, box)) grows = extend(into.span, vector) || grows;
    const kept = [...box];
    const dead = this.domain.partWhere(({ term }) =>
      term.variables.some((each) => !into.numbers.includes(each)),
    );
    dead.write(dead.open, kept);
    if (into.box.length === 0) into.box = kept;
    else if (!subsumes(into.box, kept)) {
      into.box = hull(into.box, kept);
      grows = true;
    }
    if (grows) this.pending.add(into);
  }

  private mergedAt(locations: readonly number[]): Merged {
    const { live, finite } = this.survey;
    const flags = new Map<Variable, Rational>();
    const numbers: Variable[] = [];
    for (const variable of new Set(locations.flatMap((at, thread) => [...live[thread][at]]))) {
      const value = finite.has(variable) ? this.state.known(variable) : undefined;
      if (value) flags.set(variable, value);
      else numbers.push(variable);
    }
    const key = `${locations} ${[...flags]}`;
    const merged = this.merged.get(key) ?? { locations, flags, numbers, span: [], box: [] };
    this.merged.set(key, merged);
    return merged;
  }

  /** Bounds that meet count as an equation: so a loop's index leaves its last value behind. */
  private spanOf(numbers: readonly Variable[], box: Box): Linear[] {
    const { state } = this;
    const isEquation = ({ relation }: Constraint): boolean => relation === "=";
    const values = numbers.map((variable) => state.value(variable));
    const pinned = this.domain.constraints(box).filter(isEquation);
    const equations = [
      ...pinned.map(({ term }) => state.evaluate(term)),
      ...state.facts.filter(isEquation).map(({ term }) => term),
    ];
    const symbols = new Set([...values, ...equations].flatMap(({ variables }) => variables));
    return vanishingOn(equations, symbols).map((solution) =>
      Linear.of(
        numbers.map((variable, at) => [variable, valueAt(values[at], solution)]),
        solution.constant,
      ),
    );
  }
}

function mayLoop({ successors }: ThreadSurvey): boolean {
  return successors.some((targets, from) => targets.some((to) => to <= from));
}

/** Each guard on numbers, also one step further either way, and the constants that are assigned. */
function boundsNearGuards({ threads, finite }: Survey): Domain {
  const predicates = new Predicates();
  for (const { guards, constants } of threads) {
    for (const { term, relation } of [...guards, ...constants]) {
      if (term.variables.every((variable) => finite.has(variable))) continue;
      const offsets = relation === "=" ? [0] : [0, -1, 1];
      for (const offset of offsets)
        predicates.add({ term: term.shift(Rational.of(offset)), relation });
    }
  }
  return new Domain(predicates.families);
}

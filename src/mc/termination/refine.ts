/** TermRefine (TACAS 2012, Figure 5): well-founded relations and predicates for one lasso. */

import type { WellFounded } from "../../certificate/termination/monitor.js";
import { atomsOf } from "../../horn/condition.js";
import { solveWellFounded } from "../../horn/well-founded.js";
import { type Constraint, integerNegation, type Relation } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import type { State } from "../../program/interpret.js";
import { holdsAt, inequalities, tidy } from "../../rank/transition.js";
import type { Session } from "../engine.js";
import { refute } from "../facts.js";
import type { TerminationEvent } from "./answer.js";
import { type Candidate, type Composition, compose, initialSymbolicState } from "./candidate.js";
import { cycleClauses } from "./clauses.js";
import type { Model } from "./model.js";
import { thresholdsOf } from "./partition.js";
import { holds, regionOf, relativeTo } from "./region.js";

/** A transition predicate `saved + present ≤ 0`, with one term for each of the two states. */
export interface TransitionAtom {
  readonly saved: Linear;
  readonly present: Linear;
  readonly relation: Relation;
}

export interface Refinement {
  /** At least one, all for the cutpoint at which the cycle starts. */
  readonly relations: readonly WellFounded[];
  readonly atoms: readonly TransitionAtom[];
}

/** A lasso that a run takes, with the states in which its cycle starts and ends. */
export interface Counterexample extends Candidate {
  readonly start: State;
  readonly end: State;
}

type Scope = (variable: Variable) => boolean;

export class TermRefiner {
  /** The variables that the cycle reads or writes. */
  private readonly tracked: Variable[];
  /** What holds of them at the end of the stem. */
  private readonly entry: Constraint[];

  constructor(
    private readonly model: Model,
    private readonly lasso: Counterexample,
    private readonly modularBias: boolean,
    private readonly session: Session<TerminationEvent>,
  ) {
    const { program } = model;
    const { budget } = session;
    const touched = new Set(
      lasso.cycle.flatMap(({ guards, updates }) => [
        ...updates.keys(),
        ...[...guards.map(({ term }) => term), ...updates.values()].flatMap((it) => it.variables),
      ]),
    );
    this.tracked = [...program.variables.keys()].filter((variable) => touched.has(variable));
    const state = initialSymbolicState(program);
    compose(program, lasso.stem, state);
    const { constraints } = relativeTo(regionOf(state, this.tracked, budget), []);
    const thresholds = thresholdsOf(model).filter(
      (it) => it.term.variables.every((each) => touched.has(each)) && holds(state, it, budget),
    );
    this.entry = [...constraints.flatMap(inequalities), ...thresholds];
  }

  /** A ranking that holds for any number of rounds. The fewer facts it needs, the further it goes. */
  inGeneral(): Refinement | undefined {
    const { program, survey } = this.model;
    const { thread } = this.lasso.cycle[0];
    const modular: Scope = (variable) => (program.variables[variable].owner ?? thread) === thread;
    const first = this.modularBias ? modular : this.named;
    const counter: Scope = (variable) => first(variable) && !survey.finite.has(variable);
    const invariant = this.supportingInvariant();
    const within = (scope: Scope): Refinement | undefined =>
      this.solve([], scope) ?? (invariant.length > 0 ? this.solve(invariant, scope) : undefined);
    let found = within(counter) ?? within(first) ?? this.byLocation();
    // ProgTerm stays modular with a function of another thread's local variables alone.
    for (const other of new Set(this.lasso.cycle.map((path) => path.thread))) {
      if (other === thread || program.threads[other].replicated) continue;
      found ??= within((variable) => program.variables[variable].owner === other);
    }
    return found ?? within(this.named);
  }

  /** A ranking of just the round that follows the stem. Later rounds may need others. */
  afterThisStem(): Refinement | undefined {
    return this.solve(tidy(this.entry), this.named) ?? this.byValue();
  }

  /** Figure 5, for a cycle that starts where `start` holds, and functions within the scope. */
  private solve(start: readonly Constraint[], scope: Scope): Refinement | undefined {
    const { tracked, lasso } = this;
    // Lines 1 to 3: MkHC, and the unknown relation that has to be well-founded.
    const problem = {
      clauses: cycleClauses(lasso.cycle, start, this.model.program.variables.length, tracked),
      relations: [lasso.cycle.length],
      count: tracked.length,
      allowed: (index: number) => scope(tracked[index]),
    };
    // Line 4: SolveHC^WF.
    const result = solveWellFounded(problem, this.session.budget);
    this.session.observer?.({ kind: "lasso", lasso, problem, result });
    if (result.status !== "solved" || result.ranking.length === 0) return undefined;
    // Lines 5 to 9: PredsOf the solution.
    const atoms = [...result.solution.values()].flatMap(atomsOf).map(({ term, relation }) => ({
      saved: this.part(term, 0).shift(term.constant.negate()),
      present: this.part(term, tracked.length),
      relation,
    }));
    return { relations: result.ranking.map((term) => this.relation(this.part(term, 0))), atoms };
  }

  /** What a term over a relation's arguments says of the state whose arguments start at `first`. */
  private part(term: Linear, first: number): Linear {
    return term.substitute((index) => {
      const variable = this.tracked[index - first];
      return variable === undefined ? Linear.ZERO : Linear.variable(variable);
    });
  }

  /** If another thread is not back where it was, its location has moved up or down. */
  private byLocation(): Refinement | undefined {
    const { threads, variables } = this.model.program;
    const { start, end } = this.lasso;
    const thread = threads.findIndex(
      ({ replicated }, i) => !replicated && start.locations[i] !== end.locations[i],
    );
    if (thread < 0) return undefined;
    const location = Linear.variable(variables.length + thread);
    const last = Linear.constant(threads[thread].locations.length);
    const term =
      end.locations[thread] < start.locations[thread] ? location : last.subtract(location);
    return { relations: [this.relation(term)], atoms: [] };
  }

  /** The last resort: in this one run a variable has fallen from some value, or risen from it. */
  private byValue(): Refinement | undefined {
    const { start, end, cycle } = this.lasso;
    const live = this.model.survey.live;
    const changed = this.tracked.filter(
      (it) => this.named(it) && !start.values[it].equals(end.values[it]),
    );
    const matters = (variable: Variable): boolean =>
      cycle.some(({ thread }) => live[thread][start.locations[thread]].has(variable));
    const variable = changed.find(matters);
    if (variable === undefined) return undefined;
    const offset = Linear.variable(variable).shift(start.values[variable].negate());
    const fell = end.values[variable].compare(start.values[variable]) < 0;
    return { relations: [this.relation(fell ? offset : offset.negate())], atoms: [] };
  }

  /** The local variables of a replicated thread belong to no copy in particular. */
  private readonly named: Scope = (variable) => {
    const { threads, variables } = this.model.program;
    return !threads[variables[variable].owner ?? 0].replicated;
  };

  /** As much of what holds after the stem as the cycle preserves. */
  private supportingInvariant(): Constraint[] {
    const { guard, given, after } = compose(this.model.program, this.lasso.cycle) as Composition;
    for (let kept = this.entry; ; ) {
      const facts = tidy([...kept, ...guard, ...given]);
      const preserved = kept.filter((constraint) =>
        integerNegation(holdsAt(constraint, after)).every((opposite) =>
          refute([...facts, opposite], facts.length, this.session.budget),
        ),
      );
      if (preserved.length === kept.length) return tidy(kept);
      kept = preserved;
    }
  }

  private relation(term: Linear): WellFounded {
    const [{ thread, from }] = this.lasso.cycle;
    return { thread, cutpoint: from, term };
  }
}

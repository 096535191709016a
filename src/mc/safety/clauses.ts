/**
 * MkHornClauses (POPL, Figures 10 and 11): one unknown relation for each abstract state and each
 * environment transition that led to an error, and one clause for each way they depend.
 *
 * The clauses form a DAG whose tree can be exponential, so they are made for a slice: some of the
 * variables, and the origins of environment transitions down to some depth.
 */

import type { Application, Clause } from "../../horn/clause.js";
import { type Constraint, equal, variablesOf } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { primed } from "../../program/assertion.js";
import { initialValue, present, presentBeside } from "../../program/counters.js";
import { rangeConstraints } from "../../program/symbolic.js";
import type { Path } from "../abstraction/paths.js";
import type { Precision } from "./precision.js";
import { type AbstractState, type Edge, edgesTo, type Tree } from "./trees.js";

export interface Slice {
  /** For each thread, the variables that its solutions may mention. */
  readonly variables: readonly ReadonlySet<Variable>[];
  /** An origin that is nested deeper is not derived: its abstract state is taken as a fact. */
  readonly depth: number;
  /** Whether to give the initial values of variables that are not flags. */
  readonly initial: boolean;
  /** Whether to say that values fit their types. */
  readonly limits: boolean;
}

/** What a relation stands for: a state of `thread`, or another thread's `path` as it sees it. */
export interface Unknown {
  readonly thread: number;
  readonly path: Path | undefined;
  /** The state, or the one that the step starts from. */
  readonly state: AbstractState;
  /** Its parameters: variables, and for a step also primed variables. */
  readonly parameters: readonly Variable[];
}

export interface HornProblem {
  readonly clauses: readonly Clause[];
  /** By relation. */
  readonly unknowns: readonly Unknown[];
  /** Whether an origin was cut off at the slice's depth. */
  readonly cut: boolean;
}

export function makeHornClauses(
  precision: Precision,
  trees: readonly Tree[],
  error: Edge,
  slice: Slice,
): HornProblem {
  const builder = new Builder(precision, trees, slice);
  const { thread } = error.state;
  const body = [builder.derive(error, slice.depth)];
  builder.clauses.push({
    head: undefined,
    body,
    constraints: builder.transition(error.path, thread),
  });
  return builder;
}

class Builder implements HornProblem {
  readonly clauses: Clause[] = [];
  readonly unknowns: Unknown[] = [];
  cut = false;
  /** By depth. */
  private readonly relations = new Map<number, Map<AbstractState, Application>>();

  constructor(
    private readonly precision: Precision,
    private readonly trees: readonly Tree[],
    private readonly slice: Slice,
  ) {}

  /** The relation for the state that `last` starts from, with the clauses that derive it. */
  derive(last: Edge, depth: number): Application {
    const made = this.relations.get(depth) ?? new Map<AbstractState, Application>();
    this.relations.set(depth, made);
    for (const { state } of made.has(last.state) ? [] : edgesTo(last)) {
      if (made.has(state)) continue;
      const head = this.declare(state.thread, undefined, state, this.parametersOf(state));
      made.set(state, head);
      const edge = state.parent;
      if (!edge) this.initial(head);
      else this.successor(made.get(edge.state) as Application, edge, head, depth);
    }
    return made.get(last.state) as Application;
  }

  // φ_init → "D"
  private initial(head: Application): void {
    const { program, survey } = this.precision;
    const given = head.arguments.filter((each) => this.slice.initial || survey.finite.has(each));
    const constraints = given.map((variable) =>
      equal(Linear.variable(variable), Linear.constant(initialValue(program, variable))),
    );
    this.clauses.push({ head, body: [], constraints });
  }

  // "S" ∧ ρ → "D"′, or "S" ∧ "ρ" ∧ ρ⁼ → "D"′. A variable that stays keeps its name.
  private successor(source: Application, edge: Edge, target: Application, depth: number): void {
    const { variableCount, counters } = this.precision;
    const { state, path, environment } = edge;
    const { thread } = state;
    const changes = (variable: Variable): boolean =>
      path.updates.has(variable) &&
      (!environment || this.precision.crosses(variable, path.thread, thread));
    const after = target.arguments.map((each) =>
      changes(each) ? primed(each, variableCount) : each,
    );
    const head = { relation: target.relation, arguments: after };
    if (!environment) {
      this.clauses.push({ head, body: [source], constraints: this.transition(path, thread) });
      return;
    }
    const own = counters.at[thread][state.place.locations[thread]];
    const other = counters.at[path.thread][path.from];
    const constraints = this.within(presentBeside(own, other), thread);
    const step = this.environmentStep(environment.origin, thread, depth);
    this.clauses.push({ head, body: [source, step], constraints });
  }

  // "O" ∧ ρ_O → "ρ"
  private environmentStep(origin: Edge, observer: number, depth: number): Application {
    const { path, state } = origin;
    const visible = [...this.slice.variables[observer]].filter((variable) =>
      this.precision.crosses(variable, path.thread, observer),
    );
    const changed = visible.filter((variable) => path.updates.has(variable));
    const parameters = [
      ...visible,
      ...changed.map((each) => primed(each, this.precision.variableCount)),
    ];
    const head = this.declare(observer, path, state, parameters);
    const constraints = this.transition(path, path.thread, observer);
    if (depth > 0) {
      this.clauses.push({ head, body: [this.derive(origin, depth - 1)], constraints });
    } else {
      this.cut = true;
      const known = this.trees[state.thread].domain.constraints(state.box);
      constraints.push(...this.within(known, path.thread, observer));
      this.clauses.push({ head, body: [], constraints });
    }
    return head;
  }

  /** ρ, without what it says of variables outside the slices of the two threads. */
  transition(path: Path, actor: number, observer: number = actor): Constraint[] {
    const { variableCount, counters, posts } = this.precision;
    const constraints = [...present(counters.at[path.thread][path.from]), ...path.guards];
    for (const [variable, value] of path.updates) {
      constraints.push(equal(Linear.variable(primed(variable, variableCount)), value));
    }
    if (this.slice.limits) {
      constraints.push(...path.limits);
      for (const variable of variablesOf(constraints)) {
        if (variable >= variableCount) continue;
        const range = posts.state.ranges[variable];
        constraints.push(...rangeConstraints(Linear.variable(variable), range));
      }
    }
    return this.within(constraints, actor, observer);
  }

  private within(constraints: Constraint[], first: number, second: number = first): Constraint[] {
    const count = this.precision.variableCount;
    const { variables } = this.slice;
    const isKept = (variable: Variable): boolean =>
      variable >= 2 * count ||
      variables[first].has(variable % count) ||
      variables[second].has(variable % count);
    return constraints.filter(({ term }) => term.variables.every(isKept));
  }

  private parametersOf({ thread, place: { locations } }: AbstractState): Variable[] {
    const live = this.precision.survey.live[thread][locations[thread]];
    return [...this.slice.variables[thread]].filter(
      (variable) => this.precision.ownerOf(variable) !== thread || live.has(variable),
    );
  }

  private declare(
    thread: number,
    path: Path | undefined,
    state: AbstractState,
    parameters: readonly Variable[],
  ): Application {
    const relation = this.unknowns.push({ thread, path, state, parameters }) - 1;
    return { relation, arguments: parameters };
  }
}

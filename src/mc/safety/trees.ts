/** Abstract reachability and environment trees (POPL, Section 5), as data. */

import type { Variable } from "../../lp/linear.js";
import type { Cube, EnvironmentTransition, Invariant, StateSet } from "../../program/assertion.js";
import { type Box, Domain, subsumes } from "../abstraction/domain.js";
import type { Path } from "../abstraction/paths.js";
import type { Precision } from "./precision.js";
import { type Outline, View } from "./view.js";

/** A node of one thread's tree. */
export interface AbstractState {
  readonly thread: number;
  /** The thread's own location, and a class of locations for each other thread. */
  readonly locations: readonly number[];
  readonly box: Box;
  /** The paper's Parent. An initial state has none. */
  readonly parent: Edge | undefined;
  /** A later state subsumes it, so the proof does not need it. */
  covered: boolean;
  /** How many environment transitions were applied to it; -1 before its own steps are. */
  applied: number;
}

export interface Edge {
  readonly state: AbstractState;
  /** A path of the state's own thread, or else the path that `environment` abstracts. */
  readonly path: Path;
  readonly environment?: AbstractTransition;
}

/** An environment transition, and the step of another thread that first gave rise to it. */
export interface AbstractTransition {
  readonly outline: Outline;
  readonly box: Box;
  readonly transition: EnvironmentTransition;
  readonly origin: Edge;
  covered: boolean;
}

/** R_i and E_i. */
export class Tree {
  readonly domain: Domain;
  /** For each thread, how its steps look from here. */
  readonly views: readonly View[];
  readonly states: AbstractState[] = [];
  readonly environment: AbstractTransition[] = [];
  private readonly variables: ReadonlySet<Variable>;
  private readonly statesByLocations = new Map<string, AbstractState[]>();
  private readonly transitionsByOutline = new Map<Outline, AbstractTransition[]>();

  constructor(
    precision: Precision,
    readonly thread: number,
  ) {
    this.domain = new Domain(precision.states[thread].families);
    this.variables = new Set(precision.states[thread].variables);
    this.views = precision.program.threads.map(
      (_, actor) => new View(precision, actor, thread, this.variables),
    );
  }

  /** Figure 7, lines 12 to 15. `key` is the same for the same locations. */
  addState(key: string, locations: readonly number[], box: Box, parent: Edge | undefined): void {
    addIfNew(this.statesByLocations, key, box, () => {
      const state = { thread: this.thread, locations, box, parent, covered: false, applied: -1 };
      this.states.push(state);
      return state;
    });
  }

  /** Lines 21 to 24. Only another environment transition may subsume it, or CS4 would fail. */
  addTransition(outline: Outline, box: Box, origin: Edge): void {
    addIfNew(this.transitionsByOutline, outline, box, () => {
      const transition = this.views[outline.thread].transition(outline, box);
      const added = { outline, box, transition, origin, covered: false };
      this.environment.push(added);
      return added;
    });
  }

  /** The given states as cubes. */
  stateSet(states: readonly AbstractState[]): StateSet {
    const variables = [...this.variables];
    const cubes = states.map(({ locations, box }): Cube => {
      const { values, constraints } = this.domain.conjunction(box);
      return {
        locations: locations.map((location, thread) =>
          thread === this.thread ? location : this.views[thread].whereabouts(location),
        ),
        values: variables.map((variable) => values.get(variable)),
        constraints,
      };
    });
    return { variables, cubes };
  }
}

function addIfNew<Key, Member extends { readonly box: Box; covered: boolean }>(
  groups: Map<Key, Member[]>,
  key: Key,
  box: Box,
  create: () => Member,
): void {
  const group = groups.get(key) ?? [];
  if (group.some((member) => subsumes(member.box, box))) return;
  for (const member of group) member.covered = subsumes(box, member.box);
  groups.set(key, [...group.filter(({ covered }) => !covered), create()]);
}

/** The edges from the root of the tree to the end of `last`: MkPath (Figure 8). */
export function edgesTo(last: Edge): Edge[] {
  const edges: Edge[] = [];
  for (let edge: Edge | undefined = last; edge; edge = edge.state.parent) edges.push(edge);
  return edges.reverse();
}

/** The proof that finished trees stand for (Figure 6, line 18). */
export function invariantOf(trees: readonly Tree[], { counters }: Precision): Invariant {
  return {
    kind: "rely-guarantee",
    counters,
    states: trees.map((tree) => tree.stateSet(tree.states.filter(({ covered }) => !covered))),
    environments: trees.map(({ environment }) =>
      environment.filter(({ covered }) => !covered).map(({ transition }) => transition),
    ),
  };
}

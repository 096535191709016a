/** Abstract reachability and environment trees (POPL, Section 5), as data. */

import type { Variable } from "../../lp/linear.js";
import type { Cube, EnvironmentTransition, Invariant, StateSet } from "../../program/assertion.js";
import { type Box, Domain, type Part, subsumes } from "../abstraction/domain.js";
import type { Path } from "../abstraction/paths.js";
import type { Precision } from "./precision.js";
import { ELSEWHERE, type Outline, View } from "./view.js";

/** The control part of abstract states. A tree has one object for each that it meets. */
export interface Place {
  /** The thread's own location, and a class of locations for each other thread. */
  readonly locations: readonly number[];
  /** The families on locals that are dead here. */
  readonly dead: Part;
  /** The states here that are not covered. */
  readonly states: AbstractState[];
  /** Where a move leads, by its thread and its target. */
  readonly moves: Map<number, Place>;
}

/** A node of one thread's tree. */
export interface AbstractState {
  readonly thread: number;
  readonly place: Place;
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
  private readonly places = new Map<string, Place>();
  private readonly transitionsByOutline = new Map<Outline, AbstractTransition[]>();

  constructor(
    private readonly precision: Precision,
    readonly thread: number,
  ) {
    this.domain = new Domain(precision.states[thread].families);
    this.variables = new Set(precision.states[thread].variables);
    this.views = precision.program.threads.map(
      (_, actor) => new View(precision, actor, thread, this.variables),
    );
  }

  placeAt(locations: readonly number[]): Place {
    const { precision } = this;
    const isDead = (variable: Variable): boolean => {
      const owner = precision.ownerOf(variable);
      if (owner === undefined || locations[owner] === ELSEWHERE) return false;
      return !precision.survey.live[owner][locations[owner]].has(variable);
    };
    const key = locations.join();
    let place = this.places.get(key);
    if (!place) {
      const dead = this.domain.partWhere(({ term }) => term.variables.some(isDead));
      place = { locations, dead, states: [], moves: new Map() };
      this.places.set(key, place);
    }
    return place;
  }

  placeAfter(place: Place, thread: number, location: number): Place {
    if (place.locations[thread] === location) return place;
    const key = location * this.views.length + thread;
    let next = place.moves.get(key);
    if (!next) {
      next = this.placeAt(place.locations.with(thread, location));
      place.moves.set(key, next);
    }
    return next;
  }

  /** Figure 7, lines 12 to 15. The box first forgets what is dead. */
  addState(place: Place, box: number[], parent: Edge | undefined): void {
    place.dead.write(place.dead.open, box);
    if (!makeRoom(place.states, box)) return;
    const state = { thread: this.thread, place, box, parent, covered: false, applied: -1 };
    place.states.push(state);
    this.states.push(state);
  }

  /** Lines 21 to 24. Only another environment transition may subsume it, or CS4 would fail. */
  addTransition(outline: Outline, box: Box, origin: Edge): void {
    const alike = this.transitionsByOutline.get(outline) ?? [];
    this.transitionsByOutline.set(outline, alike);
    if (!makeRoom(alike, box)) return;
    const transition = this.views[outline.thread].transition(outline, box);
    const added = { outline, box, transition, origin, covered: false };
    alike.push(added);
    this.environment.push(added);
  }

  /** The given states as cubes. */
  stateSet(states: readonly AbstractState[]): StateSet {
    const variables = [...this.variables];
    const cubes = states.map(({ place: { locations }, box }): Cube => {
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

/** False if a member subsumes the box. Otherwise takes out the members that the box subsumes. */
function makeRoom(group: { readonly box: Box; covered: boolean }[], box: Box): boolean {
  for (const member of group) if (subsumes(member.box, box)) return false;
  let kept = 0;
  for (const member of group) {
    member.covered = subsumes(box, member.box);
    if (!member.covered) group[kept++] = member;
  }
  group.length = kept;
  return true;
}

/** The edges from the root of the tree to the end of `last`. */
export function edgesTo(last: Edge): Edge[] {
  const edges: Edge[] = [];
  for (let edge: Edge | undefined = last; edge; edge = edge.state.parent) edges.push(edge);
  return edges.reverse();
}

/** MkPath (Figure 8): each environment transition gives way to the step that it came from. */
export function pathsTo(error: Edge): Path[] {
  return edgesTo(error).map(({ path }) => path);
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

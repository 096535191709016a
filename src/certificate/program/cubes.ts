/** Sets of states in the checker: reading them, assuming one cube, and aiming at one of them. */

import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { type Cube, includes, type StateSet, type Whereabouts } from "../../program/assertion.js";
import type { Program, Thread } from "../../program/program.js";
import type { SymbolicState } from "../../program/symbolic.js";
import { readConstraint, readIndex, readList, readObject, readRational, reject } from "../json.js";
import type { Disjunction } from "./reasoner.js";

export function readWhereabouts(json: unknown, { locations }: Thread): Whereabouts {
  if (json === null) return undefined;
  if (!Array.isArray(json)) return readIndex(json, locations.length);
  return json.map((location) => readIndex(location, locations.length));
}

/** `{variables, constraints, cubes}`, where a cube is `[locations, values, constraint indices]`. */
export function readStateSet(json: unknown, program: Program, variableCount: number): StateSet {
  const set = readObject(json);
  const variables = readList(set.variables).map((entry) => readIndex(entry, variableCount));
  if (new Set(variables).size < variables.length) reject("a set of states repeats a variable");
  const table = readList(set.constraints).map((entry) => readConstraint(entry, variableCount));
  const cubes = readList(set.cubes).map((entry): Cube => {
    const [locations, values, constraints] = readList(entry, 3);
    return {
      locations: readList(locations, program.threads.length).map((whereabouts, thread) =>
        readWhereabouts(whereabouts, program.threads[thread]),
      ),
      values: readList(values, variables.length).map((value) =>
        value === null ? undefined : readRational(value),
      ),
      constraints: readList(constraints).map((index) => table[readIndex(index, table.length)]),
    };
  });
  return { variables, cubes };
}

export function mentionedVariables({ variables, cubes }: StateSet): Set<Variable> {
  const mentioned = new Set(variables);
  for (const { constraints } of cubes) {
    for (const { term } of constraints) for (const each of term.variables) mentioned.add(each);
  }
  return mentioned;
}

/** The threads whose location some cube limits. */
export function locatedThreads({ cubes }: StateSet): Set<number> {
  const located = new Set<number>();
  for (const { locations } of cubes) {
    for (let j = 0; j < locations.length; j++) if (locations[j] !== undefined) located.add(j);
  }
  return located;
}

export function locationOf(cube: Cube, thread: number): number {
  const location = cube.locations[thread];
  return typeof location === "number" ? location : reject("a cube leaves a needed location open");
}

/** Makes an unconstrained state stand for the cube. Returns false if the cube is plainly empty. */
export function assumeCube(state: SymbolicState, { variables }: StateSet, cube: Cube): boolean {
  for (let index = 0; index < variables.length; index++) {
    const value = cube.values[index];
    if (value) state.set(variables[index], value);
  }
  return state.assumeAll(cube.constraints);
}

/**
 * "The state, with its threads at `locations`, is in `set`." If the state started as the cube
 * `start`, a constraint of that cube still holds as long as none of its variables was written.
 */
export function membership(
  state: SymbolicState,
  locations: readonly Whereabouts[],
  set: StateSet,
  start?: Cube,
): Disjunction {
  const carriesOver = (constraint: Constraint): boolean =>
    start?.constraints.includes(constraint) === true &&
    !constraint.term.variables.some((variable) => state.written.includes(variable));
  const goals = (index: number): Constraint[] | undefined => {
    const cube = set.cubes[index];
    if (!cube.locations.every((outer, thread) => includes(outer, locations[thread]))) return;
    const open: Constraint[] = [];
    for (let column = 0; column < set.variables.length; column++) {
      const value = cube.values[column];
      if (!value) continue;
      const known = state.known(set.variables[column]);
      if (!known) open.push(equal(state.value(set.variables[column]), Linear.constant(value)));
      else if (!known.equals(value)) return;
    }
    for (const constraint of cube.constraints) {
      if (carriesOver(constraint)) continue;
      open.push({ term: state.evaluate(constraint.term), relation: constraint.relation });
    }
    return open;
  };
  return { size: set.cubes.length, goals, within: { set, locations } };
}

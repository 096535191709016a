/** Assertions and runs as the JSON that `src/certificate/program` reads. */

import { type Json, writeConstraint, writeLinear, writeRational } from "../../certificate/json.js";
import { type Constraint, constraintKey } from "../../lp/constraint.js";
import type { EnvironmentTransition, Invariant, StateSet } from "../../program/assertion.js";
import type { Run } from "../../program/interpret.js";

export function writeRun(run: Run): Json {
  return run.map(({ thread, inputs }) => [thread, ...inputs.map(writeRational)]);
}

export function writeStateSet({ variables, cubes }: StateSet): Json {
  const constraints: Json[] = [];
  const indices = new Map<string, number>();
  const indexOf = (constraint: Constraint): number => {
    const key = constraintKey(constraint);
    if (!indices.has(key)) indices.set(key, constraints.push(writeConstraint(constraint)) - 1);
    return indices.get(key) as number;
  };
  const written = cubes.map((cube) => [
    cube.locations.map((whereabouts) => whereabouts ?? null),
    cube.values.map((value) => (value ? writeRational(value) : null)),
    cube.constraints.map(indexOf),
  ]);
  return { variables, constraints, cubes: written };
}

function writeTransition(transition: EnvironmentTransition): Json {
  const { thread, from, to, counter, changes, constraints } = transition;
  return {
    thread,
    from: from ?? null,
    to: to ?? null,
    counter: counter ?? null,
    changes: changes.map(({ variable, value }) => [variable, value ? writeLinear(value) : null]),
    constraints: constraints.map(writeConstraint),
  };
}

export function writeInvariant(invariant: Invariant): Json {
  if (invariant.kind === "global") {
    return { kind: invariant.kind, states: writeStateSet(invariant.states) };
  }
  const { kind, counters, states, environments } = invariant;
  return {
    kind,
    counters: {
      count: counters.count,
      at: counters.at.map((row) => row.map((counter) => counter ?? null)),
    },
    states: states.map(writeStateSet),
    environments: environments.map((transitions) => transitions.map(writeTransition)),
  };
}

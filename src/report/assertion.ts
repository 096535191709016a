/** Invariants and environment transitions in the source's names. */

import type { Constraint } from "../lp/constraint.js";
import { formatConstraint, formatLinear, type Naming } from "../lp/format.js";
import type { Variable } from "../lp/linear.js";
import type { Rational } from "../lp/rational.js";
import type {
  Counters,
  Cube,
  EnvironmentTransition,
  Invariant,
  StateSet,
  Whereabouts,
} from "../program/assertion.js";
import type { Program, Thread } from "../program/program.js";
import type { ProofSection } from "./verify-result.js";

/** Adds `.2`, `.3`, … to the second and later uses of a name. */
function distinct(names: readonly string[], separator: string): string[] {
  const uses = new Map<string, number>();
  return names.map((name) => {
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return use === 1 ? name : `${name}${separator}${use}`;
  });
}

/** A location is named by its line. A second one on line 12 is `12.2`. */
export function locationNames({ locations }: Thread): string[] {
  return distinct(
    locations.map(({ source, step }) => (step.kind === "block" ? "end" : `${source.line}`)),
    ".",
  );
}

/**
 * Names for variables, counters and their primed copies. A local variable has its thread's name in
 * front, unless that thread is the `viewer` or the only one.
 */
export function namingOf(program: Program, viewer?: number, counters?: Counters): Naming {
  const { variables, threads } = program;
  const qualified = variables.map(({ name, owner }) =>
    owner === undefined || owner === viewer || threads.length === 1
      ? name
      : `${threads[owner].name}::${name}`,
  );
  const counted = Array.from({ length: counters?.count ?? 0 }, (_, index) => {
    const places = threads.flatMap((thread, i) => {
      const counts = (location: number): boolean =>
        counters?.at[i][location] === variables.length + index;
      const lines = locationNames(thread).filter((_, location) => counts(location));
      return lines.length > 0 ? [`${thread.name} at ${lines.join(",")}`] : [];
    });
    return `#(${places.join("; ")})`;
  });
  const names = distinct([...qualified, ...counted], "#");
  return (variable) => names[variable] ?? `${names[variable - names.length]}'`;
}

/** Writes assertions as the thread `viewer` sees them. */
export class AssertionWriter {
  private readonly nameOf: Naming;
  private readonly places: readonly (readonly string[])[];

  constructor(
    private readonly program: Program,
    private readonly viewer?: number,
    counters?: Counters,
  ) {
    this.nameOf = namingOf(program, viewer, counters);
    this.places = program.threads.map(locationNames);
  }

  /** The viewer's own location is left out. */
  cube({ variables }: StateSet, { locations, values, constraints }: Cube): string {
    const whereabouts = locations.flatMap((place, thread) =>
      place === undefined || thread === this.viewer
        ? []
        : [`${this.program.threads[thread].name} at ${this.place(thread, place)}`],
    );
    const fixed = values.flatMap((value, column) => {
      const variable = variables[column];
      return value ? [`${this.nameOf(variable)} = ${this.value(variable, value)}`] : [];
    });
    const related = constraints.map((constraint) => this.constraint(constraint));
    return [...fixed, ...related, ...whereabouts].join(" ∧ ") || "true";
  }

  /** `worker: lock = 0 → lock := 2`. A `?` is any value that the conditions allow. */
  transition({ thread, from, to, changes, constraints }: EnvironmentTransition): string {
    const start = from === undefined ? "" : ` from ${this.place(thread, from)}`;
    const end = to === undefined ? "" : ` to ${this.place(thread, to)}`;
    const guard = constraints.map((constraint) => this.constraint(constraint)).join(" ∧ ");
    const assignments = changes.map(({ variable, value }) => {
      const written = value?.isConstant()
        ? this.value(variable, value.constant)
        : value && formatLinear(value, this.nameOf);
      return `${this.nameOf(variable)} := ${written ?? "?"}`;
    });
    const effect = assignments.join(", ") || "no change";
    return `${this.program.threads[thread].name}${start}${end}: ${guard || "true"} → ${effect}`;
  }

  place(thread: number, whereabouts: NonNullable<Whereabouts>): string {
    if (typeof whereabouts === "number") return this.places[thread][whereabouts];
    return `{${whereabouts.map((location) => this.places[thread][location]).join(", ")}}`;
  }

  private constraint(constraint: Constraint): string {
    const { term, relation } = constraint;
    if (relation !== "=" || term.variables.length !== 1) {
      return formatConstraint(constraint, this.nameOf);
    }
    const value = term.constant.negate().divide(term.coefficients[0]);
    return `${this.nameOf(term.variables[0])} = ${this.value(term.variables[0], value)}`;
  }

  private value(variable: Variable, value: Rational): string {
    return this.program.variables[variable]?.describe?.(value) ?? `${value}`;
  }
}

/** For each thread, its states location by location, and what it expects of the other threads. */
export function describeInvariant(program: Program, invariant: Invariant): ProofSection[] {
  if (invariant.kind === "global") {
    const writer = new AssertionWriter(program);
    const lines = invariant.states.cubes.map((cube) => writer.cube(invariant.states, cube));
    return [{ title: "Every run stays within these states", lines }];
  }
  return program.threads.flatMap(({ name, locations }, thread) => {
    const writer = new AssertionWriter(program, thread, invariant.counters);
    const set = invariant.states[thread];
    const states = locations.flatMap(({ source, step }, location) => {
      const cubes = set.cubes.filter((cube) => cube.locations[thread] === location);
      if (cubes.length === 0) return [];
      const statement = step.kind === "block" ? "" : `, before ${source.text}`;
      return [
        `at ${writer.place(thread, location)}${statement}`,
        ...cubes.map((cube, index) => `  ${index === 0 ? " " : "∨"} ${writer.cube(set, cube)}`),
      ];
    });
    const transitions = invariant.environments[thread].map((each) => writer.transition(each));
    return [
      { title: `Invariant of ${name}`, lines: states },
      { title: `Environment transitions of ${name}`, lines: transitions },
    ].filter(({ lines }) => lines.length > 0);
  });
}

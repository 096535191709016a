/** Invariants and environment transitions in the source's names. */

import { type Constraint, equal, integerNegation, satisfies, tighten } from "../lp/constraint.js";
import { formatConstraint, formatLinear, type Naming } from "../lp/format.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type {
  Counters,
  Cube,
  EnvironmentTransition,
  Invariant,
  StateSet,
  Whereabouts,
} from "../program/assertion.js";
import type { Program, Thread } from "../program/program.js";
import { conjunction, type Literal, simplified } from "./disjunction.js";
import type { ProofSection } from "./verify-result.js";

/** Adds `.2`, `.3`, … to the second and later uses of a name. */
export function distinct(names: readonly string[], separator: string): string[] {
  const uses = new Map<string, number>();
  return names.map((name) => {
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return use === 1 ? name : `${name}${separator}${use}`;
  });
}

/** A location is named by its line. A second one on line 12 is `12.2`. */
function locationNames({ locations }: Thread): string[] {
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

/** Where a term of one variable is zero. */
function rootOf({ constant, coefficients }: Linear): Rational {
  return constant.negate().divide(coefficients[0]);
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
  cube(set: StateSet, cube: Cube): string {
    return conjunction(this.cubeLiterals(set, cube));
  }

  /** The union of the cubes, in as few lines as is easy. */
  cubes(set: StateSet, cubes: readonly Cube[]): string[] {
    return simplified(cubes.map((cube) => this.cubeLiterals(set, cube))).map(conjunction);
  }

  /** `worker: lock = 0 → lock := 2`. A `?` is any value that the conditions allow. */
  transition(transition: EnvironmentTransition): string {
    return this.transitions([transition])[0];
  }

  /** Those that differ only in their conditions may share a line. */
  transitions(transitions: readonly EnvironmentTransition[]): string[] {
    const groups = new Map<string, { mover: string; effect: string; guards: Literal[][] }>();
    for (const transition of transitions) {
      const [mover, effect] = [this.mover(transition), this.effect(transition)];
      const group = groups.get(mover + effect) ?? { mover, effect, guards: [] };
      group.guards.push(this.literals(transition.constraints));
      groups.set(mover + effect, group);
    }
    return [...groups.values()].flatMap(({ mover, effect, guards }) =>
      simplified(guards).map((guard) => `${mover}: ${conjunction(guard)} → ${effect}`),
    );
  }

  place(thread: number, whereabouts: NonNullable<Whereabouts>): string {
    if (typeof whereabouts === "number") return this.places[thread][whereabouts];
    return `{${whereabouts.map((location) => this.places[thread][location]).join(", ")}}`;
  }

  private mover({ thread, from, to }: EnvironmentTransition): string {
    const start = from === undefined ? "" : ` from ${this.place(thread, from)}`;
    const end = to === undefined ? "" : ` to ${this.place(thread, to)}`;
    return `${this.program.threads[thread].name}${start}${end}`;
  }

  private effect({ changes }: EnvironmentTransition): string {
    const assignments = changes.map(({ variable, value }) => {
      const written = value?.isConstant()
        ? this.value(variable, value.constant)
        : value && formatLinear(value, this.nameOf);
      return `${this.nameOf(variable)} := ${written ?? "?"}`;
    });
    return assignments.join(", ") || "no change";
  }

  private cubeLiterals({ variables }: StateSet, cube: Cube): Literal[] {
    const fixed = cube.values.flatMap((value, column) =>
      value ? [equal(Linear.variable(variables[column]), Linear.constant(value))] : [],
    );
    const whereabouts = cube.locations.flatMap((place, thread) =>
      place === undefined || thread === this.viewer
        ? []
        : [{ text: `${this.program.threads[thread].name} at ${this.place(thread, place)}` }],
    );
    return [...this.literals([...fixed, ...cube.constraints]), ...whereabouts];
  }

  /** Leaves out the inequalities that hold by the values that the equations fix. */
  private literals(constraints: readonly Constraint[]): Literal[] {
    const values = new Map(
      constraints
        .filter(({ term, relation }) => relation === "=" && term.variables.length === 1)
        .map(({ term }) => [term.variables[0], rootOf(term)]),
    );
    const follows = (constraint: Constraint): boolean =>
      constraint.term.variables.every((each) => values.has(each)) && satisfies(values, constraint);
    return constraints.flatMap((constraint) => {
      const text = this.constraint(constraint);
      if (constraint.relation === "=") return [{ text }];
      if (follows(constraint)) return [];
      return [{ text, negation: this.constraint(integerNegation(constraint)[0]) }];
    });
  }

  /** A bound that only takes in, or only leaves out, the lowest value uses that value's name. */
  private constraint(constraint: Constraint): string {
    const { term, relation } = tighten(constraint);
    if (term.variables.length !== 1) return formatConstraint(constraint, this.nameOf);
    const [variable] = term.variables;
    const name = this.nameOf(variable);
    if (relation === "=") return `${name} = ${this.value(variable, rootOf(term))}`;
    const isUpper = term.coefficients[0].sign > 0;
    const edge = isUpper ? rootOf(term) : rootOf(term).subtract(Rational.ONE);
    const info = this.program.variables[variable];
    const lowest = info?.range.min?.equals(edge) ? info.describe?.(edge) : undefined;
    if (lowest === undefined) return formatConstraint(constraint, this.nameOf);
    return `${name} ${isUpper ? "=" : "≠"} ${lowest}`;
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
        ...writer.cubes(set, cubes).map((text, index) => `  ${index === 0 ? " " : "∨"} ${text}`),
      ];
    });
    const transitions = writer.transitions(invariant.environments[thread]);
    return [
      { title: `Invariant of ${name}`, lines: states },
      { title: `Environment transitions of ${name}`, lines: transitions },
    ].filter(({ lines }) => lines.length > 0);
  });
}

/** The program as a graph of search states: what every strategy of the search walks on. */

import type { Budget } from "../../lp/budget.js";
import { equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Cube } from "../../program/assertion.js";
import { rangesOf } from "../../program/counters.js";
import type { Program } from "../../program/program.js";
import { type Realisation, type Route, realise } from "../realise.js";
import { ConcreteStep } from "./concrete-step.js";
import { Effort } from "./effort.js";
import { Footprints } from "./footprint.js";
import { Layout, OPEN } from "./layout.js";
import type { Choice, SearchState, StepOptions, Successor } from "./state.js";
import { SymbolicStep } from "./symbolic-step.js";
import { EVERYTHING, fixedBy, Zones } from "./zones.js";

/** Copying and hashing this many cells costs about as much as a step. */
const CELLS_PER_UNIT = 40;
/** For each step of a path whose conditions are gathered and solved. */
const WORK_TO_FOLLOW = 5;
const PLAIN: StepOptions = {};

export class Machine {
  readonly effort = new Effort();
  /** Whether non-linear operations on few values are taken case by case, which may be costly. */
  readonly splitsOperands: boolean;
  readonly layout: Layout;
  readonly footprints: Footprints;
  readonly zones: Zones;
  readonly initial: SearchState;
  private readonly concrete: ConcreteStep;
  private readonly symbolic: SymbolicStep;

  constructor(
    readonly program: Program,
    readonly budget: Budget,
    { splitsOperands = false } = {},
  ) {
    this.splitsOperands = splitsOperands;
    const ranges = rangesOf(program);
    this.layout = new Layout(program, budget);
    this.footprints = new Footprints(program);
    this.zones = new Zones(ranges, budget, this.effort);
    this.concrete = new ConcreteStep(this.layout);
    this.symbolic = new SymbolicStep(
      this.layout,
      this.footprints,
      this.zones,
      budget,
      this.effort,
      splitsOperands,
    );
    this.initial = this.initialState();
  }

  /** The paths of a thread's step that do not block. */
  successors(state: SearchState, thread: number, options: StepOptions = PLAIN): Successor[] {
    let successors = this.concrete.successors(state, thread, options);
    if (!successors) {
      options.watcher?.read(this.footprints.of(thread, state.row[thread]).reads);
      successors = this.symbolic.successors(state, thread);
    }
    this.effort.work += 0.2 + successors.length * (0.8 + state.row.length / CELLS_PER_UNIT);
    for (let index = 0; index < successors.length; index++) {
      if (successors[index].zone !== EVERYTHING) successors[index] = this.tidy(successors[index]);
    }
    return successors;
  }

  /** The states on a path have forgotten how they came about, so it is taken again for a run. */
  realise(path: readonly Choice[]): Realisation {
    const { program, budget, effort } = this;
    let state = this.initial;
    const routes = path.map(({ thread, ordinal, seed }) => {
      budget.check();
      const successor = this.successors(state, thread, { seed, routes: true })[ordinal];
      state = successor;
      return successor.route as Route;
    });
    return realise(program, routes, budget, {
      solving: (facts) => {
        effort.work += WORK_TO_FOLLOW * path.length + facts.length;
        effort.reason(facts.filter(({ term }) => term.variables.length > 1).length);
      },
    });
  }

  /** The state as a cube over `layout.variables`. */
  cube({ row, zone }: SearchState): Cube {
    const threadCount = this.program.threads.length;
    const values: (Rational | undefined)[] = [];
    for (let cell = threadCount; cell < row.length; cell++) {
      values.push(Number.isNaN(row[cell]) ? undefined : Rational.of(row[cell]));
    }
    let { constraints } = zone;
    for (const constraint of zone.constraints) {
      const fixed = fixedBy(constraint);
      if (!fixed) continue;
      values[this.layout.cellOf[fixed[0]] - threadCount] = fixed[1];
      constraints = constraints.filter((other) => other !== constraint);
    }
    return { locations: row.slice(0, threadCount), values, constraints };
  }

  /** Drops from the zone the variables that have died or have been given a value. */
  private tidy(successor: Successor): Successor {
    const { row, zone, exit } = successor;
    if (exit.kind !== "move") return successor;
    const { layout } = this;
    const dropped = zone.variables.filter(
      (variable) => !Number.isNaN(row[layout.cellOf[variable]]) || !layout.isLive(variable, row),
    );
    if (dropped.length === 0) return successor;
    return { ...successor, zone: this.zones.without(zone, dropped) };
  }

  private initialState(): SearchState {
    const row = this.program.threads.map(() => 0);
    const large = [];
    for (const variable of this.layout.variables) {
      const { initial } = this.program.variables[variable];
      const isLive = this.layout.isLive(variable, row);
      const value = initial.toSafeInteger();
      row.push(isLive ? (value ?? OPEN) : OPEN);
      if (isLive && value === undefined) {
        large.push(equal(Linear.variable(variable), Linear.constant(initial)));
      }
    }
    return { row, zone: this.zones.of(large) };
  }
}

/**
 * The general way through a step: with a symbol for each value that is unknown, and exact numbers
 * of any size. The result depends only on the zone and on the cells that the step reads, so it is
 * kept for the next state that agrees on those.
 */

import type { Budget } from "../../lp/budget.js";
import { connected } from "../../lp/connected.js";
import { type Constraint, equal, tighten } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { rangesOf } from "../../program/counters.js";
import type { Exit } from "../../program/program.js";
import { SymbolicState, walk } from "../../program/symbolic.js";
import { refute } from "../facts.js";
import { instructionsAlong, type Route } from "../realise.js";
import { Cases } from "./cases.js";
import type { Effort } from "./effort.js";
import { inEachCase } from "./few-values.js";
import type { Footprints } from "./footprint.js";
import { type Layout, OPEN } from "./layout.js";
import type { SearchState, Successor } from "./state.js";
import { fixedBy, type Zone, type Zones } from "./zones.js";

/** What one path does to a state. */
interface Update {
  readonly exit: Exit;
  readonly approximate: boolean;
  readonly route: Route;
  readonly cells: ReadonlyMap<Variable, number>;
  readonly zone: Zone;
}

const NO_CELLS: Update["cells"] = new Map();
const MAX_REMEMBERED_BYTES = 50e6;
const BYTES_PER_UPDATE = 600;

export class SymbolicStep {
  private readonly symbolic: SymbolicState;
  private readonly remembered = new Map<string, readonly Update[]>();
  private rememberedBytes = 0;

  constructor(
    private readonly layout: Layout,
    private readonly footprints: Footprints,
    private readonly zones: Zones,
    private readonly budget: Budget,
    private readonly effort: Effort,
    private readonly splitsOperands: boolean,
  ) {
    this.symbolic = new SymbolicState(rangesOf(layout.program));
  }

  /** The paths that do not block. A zone may still speak of variables that have died. */
  successors(state: SearchState, thread: number): Successor[] {
    const { cellOf } = this.layout;
    return this.updates(state, thread).map(({ exit, approximate, route, cells, zone }) => {
      let { row } = state;
      if (exit.kind === "move") {
        row = row.slice();
        for (const [variable, value] of cells) row[cellOf[variable]] = value;
        this.layout.move(row, thread, exit.location, [...cells.keys()]);
      }
      return { row, zone, exit, approximate, route };
    });
  }

  private updates(state: SearchState, thread: number): readonly Update[] {
    const { row, zone } = state;
    const parts = [thread, row[thread], zone.id];
    for (const variable of this.footprints.of(thread, row[thread]).reads) {
      const cell = this.layout.cellOf[variable];
      if (cell >= 0) parts.push(row[cell]);
    }
    const key = parts.join();
    this.effort.work += 2 + parts.length / 6;
    let updates = this.remembered.get(key);
    if (!updates) {
      updates = this.explore(state, thread);
      this.remember(key, updates);
    }
    return updates;
  }

  private remember(key: string, updates: readonly Update[]): void {
    if (this.rememberedBytes > MAX_REMEMBERED_BYTES) {
      this.remembered.clear();
      this.rememberedBytes = 0;
    }
    this.remembered.set(key, updates);
    this.rememberedBytes += key.length + BYTES_PER_UPDATE * (1 + updates.length);
  }

  private explore(state: SearchState, thread: number): Update[] {
    const { symbolic } = this;
    const { step } = this.layout.program.threads[thread].locations[state.row[thread]];
    const updates: Update[] = [];
    const feasible = (since: number): boolean => {
      this.budget.check();
      if (since === symbolic.facts.length) return true;
      this.effort.reason(Math.min(symbolic.facts.length, 4));
      return !refute(symbolic.facts, since, this.budget);
    };
    const cases = new Cases(symbolic, this.budget, this.effort);
    const mark = symbolic.mark();
    const untouched = this.load(state, thread);
    walk(step, symbolic, {
      feasible,
      cases: this.splitsOperands ? (operand, since) => cases.of(operand, since) : undefined,
      exit: (exit, since, ways) => {
        if (exit.kind === "block" || !feasible(since)) return;
        const route = { thread, ways: [...ways], operands: cases.chosen() };
        const approximate = instructionsAlong(step, ways).some((at) => at.kind === "approximate");
        const path = { exit, approximate, route };
        if (exit.kind !== "move") {
          updates.push({ ...path, cells: NO_CELLS, zone: state.zone });
          return;
        }
        const isKept = (it: Variable): boolean => this.layout.mayBeLive(it, thread, exit.location);
        const results = this.splitsOperands ? [...new Set(symbolic.written)].filter(isKept) : [];
        inEachCase(symbolic, results, this.budget, () =>
          updates.push({ ...path, ...this.describe(thread, exit.location, untouched) }),
        );
      },
    });
    symbolic.undo(mark);
    return updates;
  }

  /** Assumes as much of the state as the step can touch, and returns the other constraints. */
  private load({ row, zone }: SearchState, thread: number): Constraint[] {
    const { reads, writes } = this.footprints.of(thread, row[thread]);
    for (const variable of reads) {
      const value = row[this.layout.cellOf[variable]] ?? OPEN;
      if (!Number.isNaN(value)) this.symbolic.set(variable, Rational.of(value));
    }
    const touched = connected(zone.constraints, [...reads, ...writes]);
    for (const constraint of touched) {
      const fixed = fixedBy(constraint);
      // A number too large for a cell counts as written, so that `describe` puts it back.
      if (fixed) this.symbolic.assign(...fixed);
    }
    for (const constraint of touched) this.symbolic.assume(constraint);
    return zone.constraints.filter((constraint) => !touched.includes(constraint));
  }

  /** The symbolic state at the end of a path, in terms of the variables' new values alone. */
  private describe(
    thread: number,
    location: number,
    untouched: readonly Constraint[],
  ): Pick<Update, "cells" | "zone"> {
    const { symbolic, layout } = this;
    const count = symbolic.ranges.length;
    const written = new Set(symbolic.written);
    const cells = new Map<Variable, number>();
    const equations: Constraint[] = [];
    for (const variable of written) {
      if (layout.cellOf[variable] < 0) continue;
      const value = symbolic.known(variable)?.toSafeInteger();
      cells.set(variable, value ?? OPEN);
      if (value !== undefined || !layout.mayBeLive(variable, thread, location)) continue;
      equations.push(equal(Linear.variable(count + variable), symbolic.value(variable)));
    }
    // Symbol v is the old value of variable v, and symbol count + v the new one.
    const keep = (symbol: Variable): boolean =>
      symbol < count
        ? !written.has(symbol) && layout.mayBeLive(symbol, thread, location)
        : symbol < 2 * count;
    const constraints = [...untouched];
    this.effort.reason(1);
    for (const { term, relation } of this.zones.project([...symbolic.facts, ...equations], keep)) {
      const constraint = { term: term.rename((symbol) => symbol % count), relation };
      const fixed = fixedBy(constraint);
      const value = fixed?.[1].toSafeInteger();
      if (fixed && value !== undefined) cells.set(fixed[0], value);
      else constraints.push(constraint);
    }
    return { cells, zone: this.zones.of(withValues(constraints, cells)) };
  }
}

/** A projection may fix a variable and still mention it elsewhere. */
function withValues(constraints: Constraint[], cells: ReadonlyMap<Variable, number>): Constraint[] {
  const isOpen = (variable: Variable): boolean => Number.isNaN(cells.get(variable) ?? OPEN);
  const replace = (variable: Variable): Linear =>
    isOpen(variable) ? Linear.variable(variable) : Linear.constant(cells.get(variable) as number);
  return constraints.flatMap((constraint) => {
    if (constraint.term.variables.every(isOpen)) return [constraint];
    const term = constraint.term.substitute(replace);
    return term.isConstant() ? [] : [tighten({ term, relation: constraint.relation })];
  });
}

/**
 * A finite graph that has a path for every run. States that agree on the threads' locations, on the
 * values that are tracked and on the side of each split share a node. Its region widens until it
 * holds them all, and so becomes the invariant that supports the ranking.
 */

import type { Budget, Task } from "../../lp/budget.js";
import { atMost, type Constraint, equal, integerNegation } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { StateSet } from "../../program/assertion.js";
import { rangesOf } from "../../program/counters.js";
import { initialState, type State } from "../../program/interpret.js";
import type { Exit } from "../../program/program.js";
import { SymbolicState, walk } from "../../program/symbolic.js";
import type { Edge } from "../../rank/level.js";
import { inequalities, tidy } from "../../rank/transition.js";
import type { Path } from "../abstraction/paths.js";
import { refute } from "../facts.js";
import { labelOf } from "./candidate.js";
import type { Model } from "./model.js";
import type { Partition } from "./partition.js";
import { contains, enter, holds, hull, type Region, regionOf, relativeTo } from "./region.js";

export interface GraphEdge extends Edge {
  readonly path: Path;
}

export interface GraphNode {
  readonly locations: readonly number[];
  readonly region: Region;
  readonly edges: readonly GraphEdge[];
  /** The paths from here that do not move. */
  readonly stops: readonly Path[];
}

/** Node 0 holds the initial state. */
export type Graph = readonly GraphNode[];

export function blockedAt({ stops }: GraphNode, thread: number): Path | undefined {
  return stops.find((path) => path.thread === thread && path.exit.kind === "block");
}

/** One cube for each node. */
export function statesOf(graph: Graph): StateSet {
  const variables = [...graph[0].region.values.keys()];
  return { variables, cubes: graph.map(({ locations, region }) => ({ locations, ...region })) };
}

interface GrowingNode extends GraphNode {
  region: Region;
  edges: GraphEdge[];
  stops: Path[];
  joins: number;
}

/** So many times a region may gain constraints as it widens. After that it only loses them. */
const JOINS_BEFORE_WIDENING = 3;
/** A tracked variable that is known to have one of so few values is split into them. */
const FEW_VALUES = 8;
const NODES_IN_A_TURN = 8;
/** Nodes and edges have an entry for each variable. This keeps a graph to a few hundred megabytes. */
const MOST_ENTRIES = 30_000_000;
const ENTRIES_OF_AN_EDGE = 50;

/** Undefined if there are more nodes than the partition or the memory allows. */
export function* buildGraph(
  model: Model,
  partition: Partition,
  budget: Budget,
  start: State = initialState(model.program),
): Task<Graph | undefined> {
  const builder = new Builder(model, partition, budget, start);
  const { variables, threads } = model.program;
  const room = MOST_ENTRIES / ((variables.length + ENTRIES_OF_AN_EDGE) * (threads.length + 1));
  let expanded = 0;
  for (const index of builder.pending) {
    builder.pending.delete(index);
    builder.expand(index);
    if (builder.nodes.length > Math.min(partition.maxNodes, room)) return undefined;
    if (++expanded % NODES_IN_A_TURN === 0) yield;
  }
  return reachablePart(builder.nodes);
}

class Builder {
  readonly nodes: GrowingNode[] = [];
  readonly pending = new Set<number>();
  private readonly indices = new Map<string, number>();
  private readonly liveAt = new Map<string, Variable[]>();
  /** The values that each variable has been tracked at. */
  private readonly seen: Set<string>[];
  private readonly state: SymbolicState;
  /** Stands for a node's region while `state` stands for a new arrival at it. */
  private readonly former: SymbolicState;

  constructor(
    private readonly model: Model,
    private readonly partition: Partition,
    private readonly budget: Budget,
    start: State,
  ) {
    const { variables } = model.program;
    this.seen = variables.map(() => new Set());
    this.state = new SymbolicState(rangesOf(model.program));
    this.former = new SymbolicState(this.state.ranges);
    const mark = this.state.mark();
    for (const [variable, value] of start.values.entries()) this.state.set(variable, value);
    this.arrive(start.locations, "", () => {});
    this.state.undo(mark);
  }

  expand(from: number): void {
    const { state, model } = this;
    const node = this.nodes[from];
    const mark = state.mark();
    enter(state, node.region);
    const before = node.region.values.map((value, variable) =>
      value ? Linear.constant(value) : Linear.variable(variable),
    );
    node.edges = [];
    node.stops = [];
    for (const [thread, location] of node.locations.entries()) {
      const exit = (end: Exit, since: number, ways: readonly number[]): void => {
        if (!this.feasible(since)) return;
        const path = model.paths.get(thread, location, end, ways);
        if (end.kind !== "move") {
          node.stops.push(path);
          return;
        }
        const label = labelOf(path);
        const after = [...before];
        for (const variable of state.written) after[variable] = state.value(variable);
        const history = this.partition.remembersPath ? label : "";
        this.arrive(node.locations.with(thread, end.location), history, (to) => {
          const transition = { guard: [...state.facts], before, after };
          node.edges.push({ from, to, label, path, transition });
        });
      };
      const { step } = model.program.threads[thread].locations[location];
      walk(step, state, { feasible: (since) => this.feasible(since), exit });
    }
    state.undo(mark);
  }

  private feasible(since: number): boolean {
    this.budget.check();
    return !refute(this.state.facts, since, this.budget);
  }

  /** Adds the present state to the nodes that it falls into, and shows each to `visit`. */
  private arrive(
    locations: readonly number[],
    history: string,
    visit: (node: number) => void,
  ): void {
    const place = locations.join();
    const live = this.live(locations, place);
    const splits = this.partition
      .splitsAt(place)
      .filter(({ variables }) => variables.every((variable) => live.includes(variable)));
    this.eachValuation(live, 0, `${place} ${history}`, (valuation) => {
      this.eachSide(splits, [], valuation, (key, sides) => {
        const known = this.indices.get(key);
        const index = known ?? this.nodes.length;
        if (known === undefined) {
          const region = regionOf(this.state, live, this.budget);
          this.indices.set(key, index);
          this.nodes.push({ locations, region, edges: [], stops: [], joins: 0 });
          this.pending.add(index);
        } else if (!contains(this.nodes[index].region, this.state, this.budget)) {
          this.widen(this.nodes[index], live, sides);
          this.pending.add(index);
        }
        visit(index);
      });
    });
  }

  private live(locations: readonly number[], place: string): Variable[] {
    const known = this.liveAt.get(place);
    if (known) return known;
    const sets = locations.map((location, thread) => this.model.survey.live[thread][location]);
    const live = [...new Set(sets.flatMap((set) => [...set]))].sort((a, b) => a - b);
    this.liveAt.set(place, live);
    return live;
  }

  /** Extends the key by the tracked values among `live`, from `first` on. */
  private eachValuation(
    live: readonly Variable[],
    first: number,
    start: string,
    visit: (key: string) => void,
  ): void {
    const { state } = this;
    let key = start;
    for (let index = first; index < live.length; index++) {
      const variable = live[index];
      const options = state.known(variable) ? [] : this.fewValues(variable);
      for (const value of options) {
        const mark = state.mark();
        const fact = equal(Linear.variable(variable), Linear.constant(value));
        if (state.assume(fact) && this.feasible(mark.facts)) {
          state.set(variable, value);
          this.eachValuation(live, index, key, visit);
        }
        state.undo(mark);
      }
      if (options.length > 0) return;
      key += ` ${this.tracked(variable)}`;
    }
    visit(key);
  }

  /** The variable's value if the partition has room for it, and otherwise nothing. */
  private tracked(variable: Variable): string {
    // Repeated squaring would soon fill the memory, so huge values are not tracked.
    const value = `${this.state.known(variable)?.toSafeInteger() ?? ""}`;
    const seen = this.seen[variable];
    const room = this.model.survey.finite.has(variable) || seen.size < this.partition.maxValues;
    if (value && room) seen.add(value);
    return seen.has(value) ? value : "";
  }

  /** All values of a term in one symbol, if bounds on that symbol leave it only a few. */
  private fewValues(variable: Variable): Rational[] {
    if (this.partition.maxValues === 0) return [];
    const value = this.state.value(variable);
    const [symbol, ...others] = value.variables;
    const bounds = tidy(
      this.state.facts.filter(
        ({ term }) => term.variables.length === 1 && term.variables[0] === symbol,
      ),
    ).flatMap(inequalities);
    if (others.length > 0 || bounds.length < 2) return [];
    const [low, high] = bounds
      .map(({ term }) => term.constant.multiply(term.coefficients[0]).negate())
      .sort((first, second) => first.compare(second));
    const span = high.subtract(low).toSafeInteger() ?? Infinity;
    const length = span < FEW_VALUES ? span + 1 : 0;
    return Array.from({ length }, (_, offset) =>
      value.evaluate(() => low.add(Rational.of(offset))),
    );
  }

  private eachSide(
    splits: readonly Linear[],
    sides: readonly Constraint[],
    key: string,
    visit: (key: string, sides: readonly Constraint[]) => void,
  ): void {
    if (sides.length === splits.length) {
      visit(key, sides);
      return;
    }
    const below = atMost(splits[sides.length]);
    for (const [index, side] of [below, ...integerNegation(below)].entries()) {
      const mark = this.state.mark();
      if (this.state.assume(side) && this.feasible(mark.facts)) {
        this.eachSide(splits, [...sides, side], `${key} ${index}`, visit);
      }
      this.state.undo(mark);
    }
  }

  /** Keeps, of the likely constraints, those that hold both in the region and in the new state. */
  private widen(node: GrowingNode, live: readonly Variable[], sides: readonly Constraint[]): void {
    const { state, former, budget } = this;
    const known = node.region.values.map((_, variable) => state.known(variable));
    const { values, constraints } = relativeTo(node.region, known);
    const likely = [...constraints, ...sides, ...this.partition.thresholds];
    if (node.joins++ < JOINS_BEFORE_WIDENING) {
      const arriving = relativeTo(regionOf(state, live, budget), values).constraints;
      likely.push(...arriving);
      if (this.partition.usesHull)
        likely.push(...hull(constraints, arriving, values.length, budget));
    }
    const mark = former.mark();
    enter(former, node.region);
    const isOpen = (variable: Variable): boolean => !values[variable] && live.includes(variable);
    const fixed = (variable: Variable): Linear =>
      values[variable] ? Linear.constant(values[variable]) : Linear.variable(variable);
    const kept = likely
      .flatMap(inequalities)
      .map(({ term }) => atMost(term.substitute(fixed)))
      .filter(({ term }) => !term.isConstant() && term.variables.every(isOpen))
      .filter(
        (constraint) => holds(state, constraint, budget) && holds(former, constraint, budget),
      );
    former.undo(mark);
    node.region = { values, constraints: tidy(kept) };
  }
}

/** Widening redirects edges, and can leave nodes behind. The rest are numbered breadth first. */
function reachablePart(nodes: Graph): Graph {
  const renumbered = new Map([[0, 0]]);
  for (const index of renumbered.keys()) {
    for (const { to } of nodes[index].edges) {
      if (!renumbered.has(to)) renumbered.set(to, renumbered.size);
    }
  }
  return [...renumbered].map(([index, from]) => {
    const { locations, region, edges, stops } = nodes[index];
    const moved = edges.map((edge) => ({ ...edge, from, to: renumbered.get(edge.to) as number }));
    return { locations, region, edges: moved, stops };
  });
}

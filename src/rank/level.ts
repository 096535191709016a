/**
 * One level of a lexicographic ranking for a strongly connected graph: a function for each node
 * that no edge increases, and that is bounded below and falls on some edges.
 *
 * A level may have several phases f₁ … fₙ (Leike and Heizmann's nested form). f₁ falls. Each later
 * one falls once the one before it is negative, and only the last has to be bounded.
 */

import type { Budget, Task } from "../lp/budget.js";
import { connected } from "../lp/connected.js";
import { atLeast, type Constraint, type Model } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Simplex } from "../lp/simplex.js";
import type { Arc } from "./components.js";
import {
  appliedTo,
  instantiate,
  integerScale,
  minus,
  ONE,
  type Products,
  type Template,
  Unknowns,
} from "./farkas.js";
import type { Transition } from "./transition.js";

export interface Edge extends Arc {
  /** Its guard has a solution. */
  readonly transition: Transition;
  /** Edges with one label are copies of one statement, and tend to be ranked together. */
  readonly label: string;
}

export interface Level {
  /** For each node, the function of each phase, with integer coefficients. */
  readonly functions: ReadonlyMap<number, readonly Linear[]>;
  /** The edges that go through the phases. The others increase none of the functions. */
  readonly phased: ReadonlySet<Edge>;
  /** The edges on which the last phase is bounded and falls, so that they cannot recur for ever. */
  readonly ranked: ReadonlySet<Edge>;
}

export interface Shape {
  readonly phases: number;
  /** How much of the functions is the same at all nodes. Sharing makes the linear program smaller. */
  readonly shared: "everything" | "slopes" | "nothing";
  readonly phased: ReadonlySet<Edge>;
  readonly variables: readonly Variable[];
}

const EDGES_IN_A_TURN = 200;

/** Ranks as many edges as it can, taking them greedily. */
export function* findLevel(
  edges: readonly Edge[],
  shape: Shape,
  budget: Budget,
): Task<Level | undefined> {
  const system = new LevelSystem(edges, shape, budget);
  for (let first = 0; first < edges.length; first += EDGES_IN_A_TURN) {
    const some = edges.slice(first, first + EDGES_IN_A_TURN);
    if (!system.accepts(some.flatMap((edge) => system.neverRises(edge)))) return undefined;
    if (first > 0) yield;
  }
  const ranked = new Set<Edge>();
  for (const group of candidates(edges, shape)) {
    yield;
    if (!system.accepts(group.flatMap((edge) => system.ranks(edge)))) continue;
    for (const edge of group) ranked.add(edge);
  }
  if (ranked.size === 0) return undefined;
  return { functions: system.functions(), phased: shape.phased, ranked };
}

/** Edges to be ranked together. One that says nothing about the variables cannot give a bound. */
function candidates(edges: readonly Edge[], { shared, phased, variables }: Shape): Edge[][] {
  const groups = new Map<string | Edge, Edge[]>();
  for (const edge of edges) {
    const { guard, before } = edge.transition;
    const used = variables.flatMap((variable) => before[variable].variables);
    const open = new Set(used).size >= variables.length && connected(guard, used).length === 0;
    if (open || !phased.has(edge)) continue;
    const key = shared === "nothing" ? edge : edge.label;
    const group = groups.get(key) ?? [];
    group.push(edge);
    groups.set(key, group);
  }
  return [...groups.values()];
}

class LevelSystem {
  private readonly unknowns = new Unknowns();
  private readonly simplex: Simplex;
  private readonly templates = new Map<number, Template[]>();
  /** By how much the last phase falls on an edge, or on all that are ranked together. */
  private readonly falls = new Map<Edge | string, Linear>();
  private model: Model = new Map();

  constructor(
    edges: readonly Edge[],
    private readonly shape: Shape,
    budget: Budget,
  ) {
    this.simplex = new Simplex(budget);
    const slopes = (): Template[] =>
      Array.from({ length: shape.phases }, () =>
        shape.variables.map((variable) => [this.unknowns.fresh(), Linear.variable(variable)]),
      );
    const withConstants = (phases: Template[]): Template[] =>
      phases.map((slope) => [...slope, [this.unknowns.fresh(), ONE]]);
    const common = shape.shared === "nothing" ? undefined : slopes();
    const whole = common && shape.shared === "everything" ? withConstants(common) : undefined;
    for (const node of new Set(edges.map(({ from }) => from))) {
      this.templates.set(node, whole ?? withConstants(common ?? slopes()));
    }
  }

  /** Keeps the constraints if they can be met together with those kept so far. */
  accepts(constraints: readonly Constraint[]): boolean {
    this.simplex.push();
    for (const constraint of constraints) this.simplex.assert(constraint);
    const result = this.simplex.check();
    if (result.status === "sat") this.model = result.model;
    else this.simplex.pop();
    return result.status === "sat";
  }

  neverRises(edge: Edge): Constraint[] {
    const { guard, before, after } = edge.transition;
    const old = this.values(edge.from, before);
    const fall = this.fallOn(edge);
    const phased = this.shape.phased.has(edge);
    const conditions = this.values(edge.to, after).flatMap((now, phase) => {
      const drop = minus(old[phase], now);
      if (!phased) return this.unknowns.implication(guard, drop, Linear.ZERO);
      const least = phase === old.length - 1 ? fall : ONE;
      return this.unknowns.implication(guard, [...drop, ...(old[phase - 1] ?? [])], least);
    });
    return [atLeast(fall), ...conditions];
  }

  ranks(edge: Edge): Constraint[] {
    const { guard, before } = edge.transition;
    const last = this.values(edge.from, before)[this.shape.phases - 1];
    const bounded = this.unknowns.implication(guard, last, Linear.ZERO);
    return [atLeast(this.fallOn(edge), ONE), ...bounded];
  }

  /** With integer coefficients, whatever falls does so by at least 1. */
  functions(): Map<number, Linear[]> {
    const found = [...this.templates].map(
      ([node, phases]) => [node, phases.map((phase) => instantiate(phase, this.model))] as const,
    );
    const scale = integerScale(found.flatMap(([, terms]) => terms));
    return new Map(found.map(([node, terms]) => [node, terms.map((term) => term.scale(scale))]));
  }

  private fallOn(edge: Edge): Linear {
    const key = this.shape.shared === "everything" ? edge.label : edge;
    const fall = this.falls.get(key) ?? Linear.variable(this.unknowns.fresh());
    this.falls.set(key, fall);
    return fall;
  }

  private values(node: number, state: readonly Linear[]): Products[] {
    return (this.templates.get(node) as Template[]).map((template) => appliedTo(template, state));
  }
}

/**
 * Lexicographic ranking of a graph (after Alias, Darte, Feautrier and Gonnord): order the strongly
 * connected components, rank some edges of each, take those edges away, and repeat.
 */

import type { Budget, Task } from "../lp/budget.js";
import { Linear, type Variable } from "../lp/linear.js";
import { components } from "./components.js";
import { type Edge, findLevel, type Level, type Shape } from "./level.js";
import { influentialVariables, simplify } from "./transition.js";

export interface Component<Link extends Edge> {
  readonly nodes: readonly number[];
  readonly edges: readonly Link[];
}

export interface GraphRanking<Link extends Edge> {
  /** A tuple of functions for each node. */
  readonly tuples: readonly (readonly Linear[])[];
  /** For each edge, the places in the tuple at which it may be the first to fall. */
  readonly places: ReadonlyMap<Link, readonly number[]>;
  /** The components that need no ranking. Their edges raise no function. */
  readonly excused: readonly Component<Link>[];
  /** The components for which none was found. The graph is ranked if there are none. */
  readonly unranked: readonly Component<Link>[];
}

export interface RankingOptions<Link extends Edge> {
  readonly maxPhases: number;
  /** Components with more edges get only the cheapest forms, as the linear programs grow fast. */
  readonly maxEdges: number;
  /** Whether a run may stay in this component for ever. */
  readonly excuse?: (component: Component<Link>) => boolean;
  /** Which variables the functions may mention. By default, all. */
  readonly allowed?: (variable: Variable) => boolean;
}

export function* rankGraph<Link extends Edge>(
  nodeCount: number,
  edges: readonly Link[],
  options: RankingOptions<Link>,
  budget: Budget,
): Task<GraphRanking<Link>> {
  const tuples = Array.from({ length: nodeCount }, (): Linear[] => []);
  const places = new Map(edges.map((edge) => [edge, [] as number[]]));
  const excused: Component<Link>[] = [];
  const unranked: Component<Link>[] = [];

  /** Gives each component a constant that falls from one to the next, and returns the cyclic ones. */
  const order = ({ nodes, edges: links }: Component<Link>): Component<Link>[] => {
    const parts = components(nodes, links).map((part) => ({ nodes: part, edges: [] as Link[] }));
    const partOf = new Map(parts.flatMap((part, index) => part.nodes.map((node) => [node, index])));
    for (const link of links) {
      const index = partOf.get(link.from) as number;
      if (index === partOf.get(link.to)) parts[index].edges.push(link);
      else places.get(link)?.push(tuples[link.from].length);
    }
    for (const [node, index] of parts.length > 1 ? partOf : []) {
      tuples[node].push(Linear.constant(index));
    }
    return parts.filter((part) => part.edges.length > 0);
  };

  const pending = order({ nodes: [...tuples.keys()], edges });
  for (let component = pending.pop(); component; component = pending.pop()) {
    budget.check();
    if (options.excuse?.(component)) {
      excused.push(component);
      continue;
    }
    const plain = component.edges.map((edge) => ({
      ...edge,
      transition: simplify(edge.transition),
    }));
    const variables = influentialVariables(component.edges.map((edge) => edge.transition)).filter(
      options.allowed ?? (() => true),
    );
    const level = yield* simplestLevel(plain, shapes(plain, variables, options), budget);
    if (!level) {
      unranked.push(component);
      continue;
    }
    const first = tuples[component.nodes[0]].length;
    for (const [node, functions] of level.functions) tuples[node].push(...functions);
    const end = tuples[component.nodes[0]].length;
    const left = component.edges.filter((edge, index) => {
      const ranked = level.ranked.has(plain[index]);
      const last = !level.phased.has(plain[index]) ? first : ranked ? end : end - 1;
      for (let place = first; place < last; place++) places.get(edge)?.push(place);
      return !ranked;
    });
    for (const part of order({ nodes: component.nodes, edges: left })) pending.push(part);
  }
  return { tuples, places, excused, unranked };
}

function* simplestLevel(
  edges: readonly Edge[],
  forms: Iterable<Shape>,
  budget: Budget,
): Task<Level | undefined> {
  for (const shape of forms) {
    const level = yield* findLevel(edges, shape, budget);
    if (level) return level;
  }
  return undefined;
}

/** Each further phase, and each choice of one edge to go through the phases, costs a linear program. */
const MOST_EDGES_PHASED_ALONE = 8;

/** So many times more edges are affordable if all nodes have the same slopes. */
const SHARED_SLOPES_ALLOW = 10;

/** The forms of a level, simplest first. */
function* shapes<Link extends Edge>(
  edges: readonly Edge[],
  variables: readonly Variable[],
  { maxPhases, maxEdges }: RankingOptions<Link>,
): Generator<Shape> {
  if (variables.length === 0) return;
  const phased = new Set(edges);
  const oneNode = edges.every(({ from, to }) => from === to);
  for (let phases = 1; phases <= maxPhases; phases++) {
    const size = edges.length * phases;
    const shape = { phases, phased, variables };
    if (phases === 1 || size <= maxEdges) yield { ...shape, shared: "everything" };
    if (!oneNode && size <= (phases === 1 ? SHARED_SLOPES_ALLOW : 1) * maxEdges) {
      yield { ...shape, shared: "slopes" };
    }
    if (size > maxEdges) return;
    if (edges.length > 1) yield { ...shape, shared: "nothing" };
    if (phases === 1 || edges.length === 1 || edges.length > MOST_EDGES_PHASED_ALONE) continue;
    for (const edge of edges) yield { ...shape, shared: "nothing", phased: new Set([edge]) };
  }
}

/** Lassos in the graph: cycles through the components that could not be ranked. */

import { outgoing } from "../../rank/components.js";
import type { Component } from "../../rank/lexicographic.js";
import type { Path } from "../abstraction/paths.js";
import type { Candidate } from "./candidate.js";
import { blockedAt, type Graph, type GraphEdge } from "./graph.js";
import type { Model } from "./model.js";

/** The paths that lead from the initial state to a node in the fewest steps. */
export function stemTo(graph: Graph, goal: number): Path[] {
  const edges = shortest(
    (node) => graph[node].edges,
    0,
    (node) => node === goal,
  );
  return (edges ?? []).map(({ path }) => path);
}

/** A short lasso through each edge of a counted thread. Under fairness it gives every thread a turn. */
export function* toursOf(
  model: Model,
  graph: Graph,
  component: Component<GraphEdge>,
): Generator<Candidate> {
  const inside = outgoing(component.edges);
  const edgesAt = (node: number): readonly GraphEdge[] => inside.get(node) ?? [];
  const counted = component.edges.filter(({ path }) => model.counted.includes(path.thread));
  for (const first of counted.sort((a, b) => a.from - b.from)) {
    const cycle = [first.path];
    let at = first.to;
    const travel = (goal: (node: number) => boolean): boolean => {
      const edges = shortest(edgesAt, at, goal);
      cycle.push(...(edges ?? []).map(({ path }) => path));
      at = edges?.at(-1)?.to ?? at;
      return edges !== undefined;
    };
    for (const thread of model.question.fair ? model.program.threads.keys() : []) {
      if (cycle.some((path) => path.thread === thread)) continue;
      const stepAt = (node: number): GraphEdge | undefined =>
        edgesAt(node).find(({ path }) => path.thread === thread);
      const blocks = (node: number): boolean => blockedAt(graph[node], thread) !== undefined;
      if (!travel((node) => stepAt(node) !== undefined)) travel(blocks);
      const step = stepAt(at);
      cycle.push(step?.path ?? (blockedAt(graph[at], thread) as Path));
      at = step?.to ?? at;
    }
    travel((node) => node === first.from);
    yield { stem: stemTo(graph, first.from), cycle };
  }
}

function shortest(
  edgesAt: (node: number) => readonly GraphEdge[],
  start: number,
  goal: (node: number) => boolean,
): GraphEdge[] | undefined {
  const parents = new Map<number, GraphEdge | undefined>([[start, undefined]]);
  for (const node of parents.keys()) {
    if (goal(node)) {
      const edges: GraphEdge[] = [];
      for (let edge = parents.get(node); edge; edge = parents.get(edge.from)) edges.push(edge);
      return edges.reverse();
    }
    for (const edge of edgesAt(node)) if (!parents.has(edge.to)) parents.set(edge.to, edge);
  }
  return undefined;
}

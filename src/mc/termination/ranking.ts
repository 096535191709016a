/** The ranking of a graph, with the cycles left out that the question does not count. */

import type { Rank } from "../../certificate/termination/ranking.js";
import type { Budget, Task } from "../../lp/budget.js";
import { type Component, type GraphRanking, rankGraph } from "../../rank/lexicographic.js";
import type { TerminationEvidence } from "../certify/termination.js";
import { blockedAt, type Graph, type GraphEdge, statesOf } from "./graph.js";
import type { Model } from "./model.js";

const LIMITS = { maxPhases: 5, maxEdges: 160 };

export function rank(model: Model, graph: Graph, budget: Budget): Task<GraphRanking<GraphEdge>> {
  const excuse = (component: Component<GraphEdge>): boolean =>
    isIdle(model, component) || helpfulThread(model, graph, component) !== undefined;
  const edges = graph.flatMap((node) => node.edges);
  return rankGraph(graph.length, edges, { ...LIMITS, excuse }, budget);
}

function isIdle({ counted }: Model, { edges }: Component<GraphEdge>): boolean {
  return edges.every(({ path }) => !counted.includes(path.thread));
}

/** A thread that a run must keep waiting if it is to stay in the component. */
function helpfulThread(
  { program, question }: Model,
  graph: Graph,
  { nodes, edges }: Component<GraphEdge>,
): number | undefined {
  const waits = (thread: number): boolean =>
    edges.every(({ path }) => path.thread !== thread) &&
    nodes.every((node) => !blockedAt(graph[node], thread));
  return question.fair ? [...program.threads.keys()].find(waits) : undefined;
}

export function proofOf(
  model: Model,
  graph: Graph,
  ranking: GraphRanking<GraphEdge>,
): TerminationEvidence {
  const helpful = new Map<number, number | undefined>();
  for (const component of ranking.excused.filter((each) => !isIdle(model, each))) {
    const thread = helpfulThread(model, graph, component);
    for (const node of component.nodes) helpful.set(node, thread);
  }
  const level = new Set(ranking.excused.flatMap(({ edges }) => edges));
  const ranks = graph.map((node, index): Rank => {
    const edges = new Map<string, Rank["edges"][number]>();
    for (const edge of node.edges) {
      const { to, path } = edge;
      const places = [...(ranking.places.get(edge) ?? []), ...(level.has(edge) ? [undefined] : [])];
      for (const place of places)
        edges.set(`${path.thread} ${to} ${place}`, { thread: path.thread, to, place });
    }
    return {
      tuple: ranking.tuples[index],
      helpful: helpful.get(index),
      edges: [...edges.values()],
    };
  });
  const invariant = { kind: "global", states: statesOf(graph) } as const;
  return { verdict: "holds", rule: "Ranking", invariant, ranks };
}

/**
 * The search engine for termination. Each round builds a finer graph of the whole program and ranks
 * it. What stays unranked shows where to look for a recurrent set, and what to tell apart next.
 */

import type { TerminationQuestion } from "../../certificate/termination/question.js";
import type { Rank } from "../../certificate/termination/ranking.js";
import type { Budget, Task } from "../../lp/budget.js";
import { type Component, type GraphRanking, rankGraph } from "../../rank/lexicographic.js";
import type { TerminationEvidence } from "../certify/termination.js";
import type { Engine, Unknown } from "../engine.js";
import { realise } from "../safety/counterexample.js";
import type { TerminationAnswer, TerminationEvent } from "./answer.js";
import { buildGraph, type Graph, type GraphEdge } from "./graph.js";
import { Model } from "./model.js";
import { Splits, thresholdsOf } from "./partition.js";
import { lassosOf, sampleRun } from "./sample.js";
import { blockedAt, stemTo, toursOf } from "./tours.js";
import { Witnesses } from "./witness.js";

interface Round {
  /** How many layers of splits the graph has. */
  readonly depth: number;
  readonly maxValues: number;
  readonly maxNodes: number;
  readonly remembersPath?: true;
  /** How many runs to sample afterwards, and for how many steps. */
  readonly samples: readonly [runs: number, steps: number];
}

const ROUNDS: readonly Round[] = [
  { depth: 0, maxValues: 0, maxNodes: 20_000, samples: [16, 100] },
  { depth: 1, maxValues: 0, maxNodes: 2000, samples: [32, 600] },
  { depth: 2, maxValues: 0, maxNodes: 1000, samples: [32, 100] },
  { depth: 0, maxValues: 24, maxNodes: 5000, samples: [32, 100] },
  { depth: 1, maxValues: 0, maxNodes: 1000, remembersPath: true, samples: [32, 100] },
  { depth: 3, maxValues: 0, maxNodes: 1000, samples: [32, 3000] },
  { depth: 4, maxValues: 0, maxNodes: 1000, samples: [200, 100] },
  { depth: 0, maxValues: 2000, maxNodes: 200_000, samples: [200, 600] },
];

const RANKING = { maxPhases: 5, maxEdges: 160 };
const TOURS_OF_A_COMPONENT = 6;
const COMPONENTS_TOURED = 8;
/** How often a round is repeated to rule out spurious ways of leaving the model. */
const MOST_REPEATS = 20;

export const searchTermination: Engine<TerminationQuestion, TerminationEvent, TerminationAnswer> =
  function* (program, question, { budget, statistics, observer }) {
    if (program.threads.some(({ replicated }) => replicated)) {
      return { verdict: "unknown", reason: "the search needs a fixed number of threads" };
    }
    let model = new Model(program, question);
    const splits = new Splits();
    const witnesses = new Witnesses(budget);
    let giveUp = (): TerminationAnswer => ({
      verdict: "unknown",
      reason: "there are too many states",
    });
    let deepen = (_depth: number): void => {};
    for (const [number, round] of ROUNDS.entries()) {
      statistics.rounds = number + 1;
      deepen(round.depth);
      const { graph, uncovered } = yield* explore(model, round, number > 0, splits, budget);
      if (graph) {
        statistics.abstractStates = graph.length;
        const ranking = yield* rank(model, graph, budget);
        observer?.({ kind: "graph", round: number + 1, graph, ranking });
        if (ranking.unranked.length === 0) return uncovered ?? proofOf(model, graph, ranking);
        const toured = model;
        for (const component of ranking.unranked.slice(0, COMPONENTS_TOURED)) {
          let left = TOURS_OF_A_COMPONENT;
          for (const tour of toursOf(model, graph, component)) {
            const found = witnesses.find(model, tour);
            if (found) return found;
            const spurious = splits.exclude(model, [...tour.stem, ...tour.cycle], budget);
            if (!spurious || number === 0) giveUp = () => witnesses.undecided(toured, tour);
            yield;
            if (--left === 0) break;
          }
        }
        deepen = (depth) =>
          splits.deepen(
            graph,
            ranking.unranked.flatMap(({ edges }) => edges),
            depth,
          );
      }
      model = model.refined();
      const found = yield* sample(model, round, 1000 * number, witnesses, budget);
      if (found) return found;
      if (uncovered?.boundReached) return uncovered;
    }
    return giveUp();
  };

/** The round's graph, and the answer to give in place of a proof if a run may leave the model. */
function* explore(
  model: Model,
  round: Round,
  usesHull: boolean,
  splits: Splits,
  budget: Budget,
): Task<{ graph?: Graph | undefined; uncovered?: Unknown }> {
  const partition = {
    remembersPath: false,
    ...round,
    usesHull,
    thresholds: thresholdsOf(model),
    splitsAt: (place: string) => splits.at(place, round.depth),
  };
  for (let repeats = 0; ; repeats++) {
    const graph = yield* buildGraph(model, partition, budget);
    const exits = (graph ?? []).flatMap(({ stops }, node) =>
      stops.filter(({ exit }) => exit.kind !== "block").map((path) => ({ node, path })),
    );
    if (!graph || exits.length === 0) return { graph };
    const [{ node, path }] = exits;
    const paths = [...stemTo(graph, node), path];
    const spurious = realise(model.program, paths, budget).status === "infeasible";
    if (spurious && repeats < MOST_REPEATS && splits.exclude(model, paths, budget)) continue;
    const { exit } = path;
    const unmodelled = exit.kind === "unmodelled" ? exit : undefined;
    const reason = `${unmodelled?.reason ?? "a run may fail"} (line ${exit.source.line})`;
    return { graph, uncovered: { verdict: "unknown", reason, boundReached: unmodelled?.bounded } };
  }
}

function rank(model: Model, graph: Graph, budget: Budget): Task<GraphRanking<GraphEdge>> {
  const excuse = (component: Component<GraphEdge>): boolean =>
    isIdle(model, component) || helpfulThread(model, graph, component) !== undefined;
  const edges = graph.flatMap((node) => node.edges);
  return rankGraph(graph.length, edges, { ...RANKING, excuse }, budget);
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
    nodes.every((node) => !blockedAt(graph, node, thread));
  return question.fair ? [...program.threads.keys()].find(waits) : undefined;
}

function proofOf(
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
    const edges = node.edges.flatMap((edge) =>
      [...(ranking.places.get(edge) ?? []), ...(level.has(edge) ? [undefined] : [])].map(
        (place) => {
          return [
            `${edge.path.thread} ${edge.to} ${place}`,
            { thread: edge.path.thread, to: edge.to, place },
          ] as const;
        },
      ),
    );
    return {
      tuple: ranking.tuples[index],
      helpful: helpful.get(index),
      edges: [...new Map(edges).values()],
    };
  });
  const variables = [...model.program.variables.keys()];
  const cubes = graph.map(({ locations, region }) => ({ locations, ...region }));
  const invariant = { kind: "global", states: { variables, cubes } } as const;
  return {
    verdict: "holds",
    rule: "Ranking",
    invariant,
    ranks,
    splitProducts: model.splitProducts,
  };
}

function* sample(
  model: Model,
  { samples: [runs, steps] }: Round,
  firstSeed: number,
  witnesses: Witnesses,
  budget: Budget,
): Task<TerminationEvidence | undefined> {
  for (let seed = firstSeed; seed < firstSeed + runs; seed++) {
    const run = sampleRun(model, seed, steps, budget);
    for (const lasso of run ? lassosOf(model, run) : []) {
      const found = witnesses.find(model, lasso);
      if (found) return found;
    }
    if (run) yield;
  }
  return undefined;
}

/**
 * The search engine for termination. Each round builds a finer graph of the whole program and ranks
 * it. What stays unranked shows where to look for a recurrent set, and what to tell apart next.
 */

import type { TerminationQuestion } from "../../certificate/termination/question.js";
import { type Remainder, withRemainder } from "../../certificate/termination/remainders.js";
import type { Task } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import { located } from "../../lp/input-error.js";
import type { Exit, Program } from "../../program/program.js";
import type { Component } from "../../rank/lexicographic.js";
import type { Path } from "../abstraction/paths.js";
import type { TerminationEvidence } from "../certify/termination.js";
import { type Engine, leavesModel, type Session, type Unknown } from "../engine.js";
import { realise } from "../realise.js";
import type { TerminationAnswer, TerminationEvent } from "./answer.js";
import type { Candidate } from "./candidate.js";
import { buildGraph, type Graph, type GraphEdge } from "./graph.js";
import { type Model, modelOf } from "./model.js";
import { likelyRemainders } from "./moduli.js";
import { type Partition, Splits, thresholdsOf } from "./partition.js";
import { proofOf, rank } from "./ranking.js";
import { stemTo, toursOf } from "./tours.js";
import { trapOf } from "./trap.js";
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
  { depth: 0, maxValues: 2000, maxNodes: 100_000, samples: [200, 600] },
];

/** After which round remainders are tried, and how. */
const REMAINDERS = {
  after: 1,
  rounds: [0, 1].map((depth): Round => ({ depth, maxValues: 0, maxNodes: 300, samples: [8, 100] })),
};

const TOURS_OF_A_COMPONENT = 6;
const COMPONENTS_TOURED = 8;
const MOST_LEARNED_FROM_TOURS = 4;
const SAMPLES_TRAPPED = 3;
const MOST_NODES_IN_A_TRAP = 300;
/** How often a round is repeated to rule out spurious ways of leaving the model. */
const MOST_REPEATS = 20;

export const searchTermination: Engine<TerminationQuestion, TerminationEvent, TerminationAnswer> =
  function* (program, question, session) {
    if (program.threads.some(({ replicated }) => replicated)) {
      return { verdict: "unknown", reason: "the search needs a fixed number of threads" };
    }
    const search = new Search(modelOf(program, question), session);
    for (const round of ROUNDS) {
      const answer = (yield* search.prove(round)) ?? (yield* search.sample(round));
      if (answer) return answer;
      if (round !== ROUNDS[REMAINDERS.after]) continue;
      const evidence = yield* searchWithRemainders(program, question, search.remainders(), session);
      if (evidence) return evidence;
    }
    return search.giveUp();
  };

/** The first rounds once more, on the program with a ghost variable for each remainder. */
function* searchWithRemainders(
  program: Program,
  question: TerminationQuestion,
  remainders: readonly Remainder[],
  session: Session<TerminationEvent>,
): Task<TerminationEvidence | undefined> {
  if (remainders.length === 0) return undefined;
  const search = new Search(modelOf(remainders.reduce(withRemainder, program), question), session);
  for (const round of REMAINDERS.rounds) {
    const answer = (yield* search.prove(round)) ?? (yield* search.sample(round));
    if (answer) return answer.verdict === "unknown" ? undefined : { ...answer, remainders };
  }
  return undefined;
}

class Search {
  private readonly splits = new Splits();
  private readonly witnesses: Witnesses;
  private readonly thresholds: readonly Constraint[];
  private rounds = 0;
  /** The last graph, and the edges of it that were left unranked. */
  private unranked: { graph: Graph; edges: GraphEdge[] } | undefined;
  /** An unranked lasso, to show if nothing comes of the search. */
  private suspect: { tour: Candidate; isReal: boolean } | undefined;
  /** Why no graph is a proof: a run may leave the model. */
  private uncovered: Unknown | undefined;

  constructor(
    private readonly model: Model,
    private readonly session: Session<TerminationEvent>,
  ) {
    this.witnesses = new Witnesses(model, session.budget);
    this.thresholds = thresholdsOf(model);
  }

  *prove(round: Round): Task<TerminationAnswer | undefined> {
    const { budget, statistics, observer } = this.session;
    statistics.rounds = ++this.rounds;
    if (this.unranked) this.splits.deepen(this.unranked.graph, this.unranked.edges, round.depth);
    const graph = yield* this.explore(round);
    if (!graph) return undefined;
    statistics.abstractStates = graph.length;
    const ranking = yield* rank(this.model, graph, budget);
    observer?.({ kind: "graph", round: this.rounds, graph, ranking });
    if (ranking.unranked.length === 0) return this.uncovered ?? proofOf(this.model, graph, ranking);
    this.unranked = { graph, edges: ranking.unranked.flatMap(({ edges }) => edges) };
    for (const component of ranking.unranked.slice(0, COMPONENTS_TOURED)) {
      const found = yield* this.tour(graph, component);
      if (found) return found;
    }
    return undefined;
  }

  *sample(round: Round): Task<TerminationAnswer | undefined> {
    const { model, witnesses } = this;
    const { budget } = this.session;
    const [runs, steps] = round.samples;
    const partition = { ...this.partition(round), usesHull: true, maxNodes: MOST_NODES_IN_A_TRAP };
    for (let run = 0, traps = 0; run < runs; run++) {
      const sample = witnesses.newSample(steps);
      if (!sample) continue;
      const periodic = witnesses.inSample(sample);
      if (periodic) return periodic;
      for (const start of traps++ < SAMPLES_TRAPPED ? [1, sample.steps.length >> 1] : []) {
        const trap = yield* trapOf(model, sample, start, partition, budget);
        const found = trap && witnesses.accepted(trap);
        if (found) return found;
      }
      yield;
    }
    // Finer graphs of this model cannot give a proof, and samples have had their chance.
    const hopeless = this.uncovered?.boundReached || (witnesses.overflowing && this.rounds > 2);
    return hopeless ? this.giveUp() : undefined;
  }

  remainders(): Remainder[] {
    return likelyRemainders(this.model, this.unranked?.edges.map(({ path }) => path) ?? []);
  }

  giveUp(): TerminationAnswer {
    if (this.uncovered) return this.uncovered;
    if (this.suspect) return this.witnesses.undecided(this.suspect.tour);
    return { verdict: "unknown", reason: "the program has too many states for the search" };
  }

  private partition(round: Round): Partition {
    return {
      remembersPath: false,
      ...round,
      usesHull: round !== ROUNDS[0],
      thresholds: this.thresholds,
      splitsAt: (place) => this.splits.at(place, round.depth),
    };
  }

  /** Builds the round's graph, and refines it for as long as only spurious paths leave the model. */
  private *explore(round: Round): Task<Graph | undefined> {
    const { model, splits } = this;
    const { budget } = this.session;
    const leaves = ({ exit }: Path): boolean => exit.kind === "unmodelled" || exit.kind === "fail";
    for (let repeats = 0; ; repeats++) {
      const graph = yield* buildGraph(model, this.partition(round), budget);
      if (!graph) return undefined;
      const node = graph.findIndex(({ stops }) => stops.some(leaves));
      const path = graph[node]?.stops.find(leaves);
      this.uncovered = path && uncoveredBy(path.exit);
      if (!path || repeats === MOST_REPEATS) return graph;
      const paths = [...stemTo(graph, node), path];
      if (realise(model.program, paths, budget).status !== "infeasible") return graph;
      if (!splits.exclude(model, paths, MOST_REPEATS, budget)) return graph;
    }
  }

  private *tour(
    graph: Graph,
    component: Component<GraphEdge>,
  ): Task<TerminationEvidence | undefined> {
    let left = TOURS_OF_A_COMPONENT;
    const { model } = this;
    const { budget } = this.session;
    for (const tour of toursOf(model, graph, component)) {
      const found = this.witnesses.find(tour);
      if (found) return found;
      const paths = [...tour.stem, ...tour.cycle];
      const spurious = realise(model.program, paths, budget).status === "infeasible";
      if (spurious) this.splits.exclude(model, paths, MOST_LEARNED_FROM_TOURS, budget);
      if (!this.suspect || (!spurious && !this.suspect.isReal)) {
        this.suspect = { tour, isReal: !spurious };
      }
      if (--left === 0) break;
      yield;
    }
    return undefined;
  }
}

function uncoveredBy(exit: Exit): Unknown {
  if (exit.kind === "unmodelled") return leavesModel(exit);
  return { verdict: "unknown", reason: located(exit.source, "a run may fail here") };
}

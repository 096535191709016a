/** How finely the graph tells states apart, and how that is refined where a ranking failed. */

import { atomsOf } from "../../horn/condition.js";
import { solveHorn } from "../../horn/solve.js";
import type { Budget } from "../../lp/budget.js";
import { atMost, type Constraint, constraintKey, tighten } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { inequalities } from "../../rank/transition.js";
import { type Path, targetOf } from "../abstraction/paths.js";
import { stemClauses } from "./clauses.js";
import type { Graph, GraphEdge } from "./graph.js";
import type { Model } from "./model.js";

export interface Partition {
  readonly maxNodes: number;
  /** How many values of a counter get nodes of their own. The values of a flag always do. */
  readonly maxValues: number;
  /** Whether states that different paths led to stay apart. */
  readonly remembersPath: boolean;
  readonly usesHull: boolean;
  /** Inequalities that a region keeps for as long as they hold. */
  readonly thresholds: readonly Constraint[];
  /** For the threads' locations, joined by commas: integer terms that are at most 0 or at least 1. */
  splitsAt(place: string): readonly Linear[];
}

/** The signs of the variables, and the program's own conditions, each also off by one. */
export function thresholdsOf({ program, survey }: Model): Constraint[] {
  const terms = [
    ...program.variables.map((_, variable) => Linear.variable(variable)),
    ...survey.threads.flatMap(({ guards }) => guards.map((guard) => tighten(guard).term)),
  ];
  const thresholds = terms
    .flatMap((term) => [term, term.negate()])
    .flatMap((term) => [-1, 0, 1].map((offset) => atMost(term.shift(Rational.of(offset)))));
  return [...new Map(thresholds.map((each) => [constraintKey(each), each])).values()];
}

/** Each split can double the nodes at its place. */
const MOST_NEW_SPLITS = 5;

/** Splits in layers. Layer 0 has the guards of unranked edges; each later one looks a step further. */
export class Splits {
  private readonly layers: Map<string, Linear[]>[] = [];
  private readonly learned = new Map<string, Linear[]>();

  /** The splits of the first `depth` layers, and those that rule out spurious paths. */
  at(place: string, depth: number): Linear[] {
    const layers = [this.learned, ...this.layers.slice(0, depth)];
    return distinct(
      layers.flatMap((layer) => layer.get(place) ?? []),
      [],
    );
  }

  /**
   * Adds layers up to `depth`. If `s ≤ 0` matters after an edge, two things matter before it:
   * whether that is going to hold, and whether `s` rises towards the end of it.
   */
  deepen(graph: Graph, edges: readonly GraphEdge[], depth: number): void {
    const placeOf = (node: number): string => graph[node].locations.join();
    const count = graph[0].region.values.length;
    while (this.layers.length < depth) {
      const previous = this.layers.at(-1);
      const layer = new Map<string, Linear[]>();
      for (const { from, to, path } of edges) {
        const image = (term: Linear): Linear =>
          term.substitute((variable) => path.updates.get(variable) ?? Linear.variable(variable));
        const terms = previous
          ? (previous.get(placeOf(to)) ?? []).flatMap((term) => [
              image(term).subtract(term),
              image(term),
            ])
          : path.guards.flatMap(inequalities).map(({ term }) => term);
        const onState = terms.filter(({ variables }) => variables.every((each) => each < count));
        layer.set(placeOf(from), [...(layer.get(placeOf(from)) ?? []), ...onState]);
      }
      for (const [place, terms] of layer) {
        const fresh = distinct(terms, this.at(place, this.layers.length));
        const simplest = fresh.sort((a, b) => a.variables.length - b.variables.length);
        layer.set(place, simplest.slice(0, previous ? MOST_NEW_SPLITS : 2 * MOST_NEW_SPLITS));
      }
      this.layers.push(layer);
    }
  }

  /**
   * If no run takes these paths, learns interpolants that say why, and returns whether any was new.
   * They may count a loop up for ever, so a place keeps no more than `most` of them.
   */
  exclude({ program }: Model, paths: readonly Path[], most: number, budget: Budget): boolean {
    const clauses = stemClauses(program, paths);
    const last = clauses[paths.length].head;
    const query = { head: undefined, body: last ? [last] : [], constraints: [] };
    const result = solveHorn([...clauses, query], { integers: true, budget });
    if (result.status !== "solved") return false;
    const locations = program.threads.map(() => 0);
    let progress = false;
    for (const [index, path] of paths.entries()) {
      locations[path.thread] = targetOf(path);
      const condition = result.solution.get(index + 1);
      const known = this.learned.get(locations.join()) ?? [];
      const fresh = distinct(
        (condition ? atomsOf(condition) : []).map(({ term }) => term),
        known,
      );
      const room = Math.max(0, most - known.length);
      this.learned.set(locations.join(), [...known, ...fresh.slice(0, room)]);
      progress ||= fresh.length > 0 && room > 0;
    }
    return progress;
  }
}

/** Rounded, and without those that make the same cut as an earlier or a known one. */
function distinct(terms: readonly Linear[], known: readonly Linear[]): Linear[] {
  const cutOf = (term: Linear): string =>
    (term.coefficients[0].sign > 0 ? term : term.negate().shift(Rational.ONE)).key();
  const cuts = new Set(known.map(cutOf));
  return terms
    .filter((term) => !term.isConstant())
    .map((term) => tighten(atMost(term)).term)
    .filter((term) => !cuts.has(cutOf(term)) && cuts.add(cutOf(term)));
}

/** Loops over the integers, written as constraints on the old and the new values of variables. */

import { type Budget, complete } from "../lp/budget.js";
import { type Constraint, substitute, tighten, valueIn } from "../lp/constraint.js";
import { Linear } from "../lp/linear.js";
import { project } from "../lp/project.js";
import type { Rational } from "../lp/rational.js";
import { feasibility } from "../lp/simplex.js";
import { rankGraph } from "./lexicographic.js";
import { type LinearRanking, linearRanking, type NoLinearRanking } from "./linear.js";
import { findRecurrentSet, type RecurrentSet } from "./recurrent.js";
import { simplify, symbols, type Transition, tidy, transitionOf } from "./transition.js";

export interface Loop {
  readonly names: readonly string[];
  /** A step takes one of the paths. In them, `v` is a variable and `names.length + v` its new value. */
  readonly paths: readonly (readonly Constraint[])[];
}

export interface LoopStep {
  readonly path: number;
  /** The new values, as integer terms over the state in which the cycle starts. */
  readonly values: readonly Linear[];
}

/** The states that one path leads to, with functions of their own. */
export interface LoopCase {
  readonly path: number;
  readonly constraints: readonly Constraint[];
  readonly functions: readonly Linear[];
  /** For each step from here, the case that it leads to and the function that may fall. */
  readonly edges: readonly { readonly to: number; readonly place: number }[];
}

/** `linear` is what the method of Podelski and Rybalchenko gives, if the loop has one path. */
export type LoopAnswer = { readonly linear: LinearRanking | NoLinearRanking | undefined } & (
  | {
      readonly verdict: "holds";
      readonly kind: "linear" | "multiphase" | "lexicographic";
      /** On each step one of them is at least 0 and falls, and none before it rises. */
      readonly functions: readonly Linear[];
    }
  | { readonly verdict: "holds"; readonly kind: "by cases"; readonly cases: readonly LoopCase[] }
  | {
      readonly verdict: "violated";
      readonly kind: RecurrentSet["kind"];
      readonly recurrent: readonly Constraint[];
      /** A state in the set. */
      readonly start: readonly Rational[];
      readonly cycle: readonly LoopStep[];
    }
  | { readonly verdict: "unknown" }
);

const RANKING = { maxPhases: 8, maxEdges: 400 };

export function analyseLoop(loop: Loop, budget: Budget): LoopAnswer {
  const count = loop.names.length;
  const paths = loop.paths.map((path) => path.map(tighten));
  const edges = paths
    .map((guard, index) => ({
      from: 0,
      to: 0,
      label: `${index}`,
      transition: transitionOf(guard, count),
    }))
    .filter(({ transition }) => isPossible(transition, budget));
  if (edges.length === 0) {
    return { verdict: "holds", kind: "linear", functions: [], linear: undefined };
  }
  const linear = paths.length === 1 ? linearRanking(paths[0], count, budget) : undefined;
  if (linear?.status === "ranked") {
    const functions = [linear.function.shift(linear.bound.ceil().negate())];
    return { verdict: "holds", kind: "linear", functions, linear };
  }
  const { tuples, unranked, places } = complete(rankGraph(1, edges, RANKING, budget));
  if (unranked.length === 0) {
    const [functions] = tuples;
    const inPhases = [...places.values()].every(({ length }) => length === functions.length);
    const kind = functions.length === 1 ? "linear" : inPhases ? "multiphase" : "lexicographic";
    return { verdict: "holds", kind, functions, linear };
  }
  const possible = edges.map(({ label }) => Number(label));
  const cases = rankByLastPath(paths, possible, count, budget);
  if (cases) return { verdict: "holds", kind: "by cases", cases, linear };
  const left = unranked[0].edges.map(({ label }) => Number(label));
  const pairs = left.flatMap((first) => left.filter((it) => it >= first).map((it) => [first, it]));
  for (const sequence of [...left.map((path) => [path]), ...pairs]) {
    const found = recurring(paths, sequence, count, budget);
    if (found) return { ...found, linear };
  }
  return { verdict: "unknown", linear };
}

/** Knowing the last path rules out those that cannot follow it, and bounds the others. */
function rankByLastPath(
  paths: Loop["paths"],
  possible: readonly number[],
  count: number,
  budget: Budget,
): LoopCase[] | undefined {
  const images = possible.map((path) =>
    tidy(project(paths[path], (symbol) => symbol >= count, budget)).map((constraint) =>
      substitute(constraint, (symbol) => Linear.variable(symbol - count)),
    ),
  );
  const edges = images.flatMap((image, from) =>
    possible.flatMap((path, to) => {
      const transition = transitionOf([...image, ...paths[path]], count);
      return isPossible(transition, budget) ? [{ from, to, label: `${path}`, transition }] : [];
    }),
  );
  const { tuples, unranked, places } = complete(rankGraph(images.length, edges, RANKING, budget));
  if (unranked.length > 0) return undefined;
  return possible.map((path, index) => ({
    path,
    constraints: images[index],
    functions: tuples[index],
    edges: edges
      .filter(({ from }) => from === index)
      .flatMap((edge) => (places.get(edge) ?? []).map((place) => ({ to: edge.to, place }))),
  }));
}

function isPossible(transition: Transition, budget: Budget): boolean {
  return feasibility(simplify(transition).guard, budget).status === "sat";
}

/** The new values of every step are inputs, with a block of symbols for each step. */
function recurring(
  paths: Loop["paths"],
  sequence: readonly number[],
  count: number,
  budget: Budget,
): Omit<LoopAnswer & { verdict: "violated" }, "linear"> | undefined {
  const end = count * sequence.length;
  const guard = sequence.flatMap((path, step) =>
    paths[path].map((each) => substitute(each, (symbol) => Linear.variable(count * step + symbol))),
  );
  const inputs = Array.from({ length: end }, (_, index) => count + index);
  const entry = { facts: [], values: symbols(count, end + count) };
  const found = findRecurrentSet(
    { guard, given: [], inputs, after: symbols(count, end) },
    entry,
    budget,
  );
  if (!found) return undefined;
  return {
    verdict: "violated",
    kind: found.kind,
    recurrent: found.constraints,
    start: entry.values.map((it) => valueIn(found.entry, it)),
    cycle: sequence.map((path, step) => ({
      path,
      values: found.choices.slice(count * step, count * (step + 1)),
    })),
  };
}

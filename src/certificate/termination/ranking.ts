/**
 * The rule Ranking. Each cube of a global invariant has a tuple of functions. A step must follow an
 * edge, and along it the tuple falls: one function is at least 0 and drops by 1 or more, and none
 * before it rises. That cannot happen for ever, so in the end a run takes only level edges, which
 * raise no function. Those are of threads that do not count, or they keep a helpful thread waiting.
 */

import type { Budget } from "../../lp/budget.js";
import { atLeast, type Constraint } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { StateSet } from "../../program/assertion.js";
import { rangesOf } from "../../program/counters.js";
import type { Exit, Program } from "../../program/program.js";
import { SymbolicState } from "../../program/symbolic.js";
import { type Json, readIndex, readLinear, readList, reject } from "../json.js";
import { assumeCube, locationOf } from "../program/cubes.js";
import { checkInvariant, type StepDemand } from "../program/reach-env.js";
import { type Hints, Reasoner } from "../program/reasoner.js";
import { countedThreads, type TerminationQuestion } from "./question.js";

export interface Rank {
  readonly tuple: readonly Linear[];
  /** A thread that is enabled throughout the cube, so that a fair run cannot keep it waiting. */
  readonly helpful: number | undefined;
  /** `place` is that of the function that falls. A level edge has none. */
  readonly edges: readonly { thread: number; to: number; place: number | undefined }[];
}

/** One `[tuple, helpful, edges]` for each cube, where an edge is `[thread, to, place]`. */
export function readRanks(json: unknown, { threads, variables }: Program, size: number): Rank[] {
  const optional = (value: Json, limit: number): number | undefined =>
    value === null ? undefined : readIndex(value, limit);
  return readList(json, size).map((entry) => {
    const [terms, helpful, edges] = readList(entry, 3);
    const tuple = readList(terms).map((term) => readLinear(term, variables.length));
    return {
      tuple,
      helpful: optional(helpful, threads.length),
      edges: readList(edges).map((edge) => {
        const [thread, to, place] = readList(edge, 3);
        return {
          thread: readIndex(thread, threads.length),
          to: readIndex(to, size),
          place: optional(place, tuple.length),
        };
      }),
    };
  });
}

export function checkRanking(
  program: Program,
  question: TerminationQuestion,
  { states, ranks }: { states: StateSet; ranks: readonly Rank[] },
  hints: Hints,
  budget: Budget,
): Exit[] {
  const counted = countedThreads(program, question);
  const reasoner = new Reasoner(new SymbolicState(rangesOf(program, 0)), hints, budget);
  for (const [index, { helpful, edges }] of ranks.entries()) {
    for (const { thread, to } of edges.filter(({ place }) => place === undefined)) {
      const mustFall = helpful === undefined ? counted.includes(thread) : thread === helpful;
      if (mustFall || ranks[to].helpful !== helpful) {
        reject(
          `the rank does not fall on a step of ${program.threads[thread].name} from cube ${index}`,
        );
      }
    }
    if (helpful === undefined) continue;
    if (!question.fair) reject("the proof takes fairness for granted");
    const { name, locations } = program.threads[helpful];
    const checkEnabled = (): void => {
      if (!assumeCube(reasoner.state, states, states.cubes[index])) return;
      const { step } = locations[locationOf(states.cubes[index], helpful)];
      reasoner.paths("enabled", step, (exit, since) => {
        if (exit.kind === "block") reasoner.refute("enabled", since);
      });
    };
    reasoner.scope(() => `${name} in cube ${index}`, checkEnabled);
  }
  return checkInvariant(program, { kind: "global", states }, hints, budget, followsEdge(ranks));
}

/** A tuple counts as going on with zeros. */
function followsEdge(ranks: readonly Rank[]): StepDemand {
  return (cube, thread, state) => {
    const before = ranks[cube].tuple.map((term) => state.evaluate(term));
    const edges = ranks[cube].edges.filter((edge) => edge.thread === thread);
    const descent = ({ to, place }: (typeof edges)[number]): Constraint[] => {
      const { tuple } = ranks[to];
      const drop = (at: number): Linear =>
        (before[at] ?? Linear.ZERO).subtract(state.evaluate(tuple[at] ?? Linear.ZERO));
      const length = place ?? Math.max(before.length, tuple.length);
      const kept = Array.from({ length }, (_, at) => atLeast(drop(at)));
      if (place === undefined) return kept;
      return [...kept, atLeast(before[place]), atLeast(drop(place).shift(Rational.MINUS_ONE))];
    };
    return (membership) => ({
      size: edges.length,
      goals: (index) => membership.goals(edges[index].to)?.concat(descent(edges[index])),
    });
  };
}

/** The simplex's run on some constraints, step by step. */

import type { Budget } from "../../src/lp/budget.js";
import type { Constraint } from "../../src/lp/constraint.js";
import type { Problem } from "../../src/lp/problem.js";
import { Rational } from "../../src/lp/rational.js";
import type { SimplexEvent } from "../../src/lp/simplex/events.js";
import {
  conclusion,
  labelOf,
  listConstraints,
  runSimplex,
  stepTitle,
} from "../../src/report/explain/constraints.js";
import type { Block } from "../../src/report/explain/document.js";
import { describeEvent, describeSlacks } from "../../src/report/explain/pivots.js";
import { inWholeNumbers } from "../../src/report/explain/sum.js";
import { type PackedConstraint, pack } from "./packed.js";

export interface SimplexStep {
  readonly title: string;
  readonly blocks: readonly Block[];
  /** The values of the first two variables, for drawing. */
  readonly point: readonly [number, number];
  /** The constraints that the step is about: the one that it repairs, or those in conflict. */
  readonly focus: readonly number[];
}

export interface FarkasLesson {
  readonly kind: "constraints";
  readonly names: readonly string[];
  readonly constraints: readonly PackedConstraint[];
  readonly labels: readonly string[];
  readonly introduction: readonly Block[];
  readonly steps: readonly SimplexStep[];
  readonly conclusion: readonly Block[];
  /** The multipliers that the simplex found, if the constraints have no rational solution. */
  readonly weights: readonly string[] | undefined;
  /** Whether the simplex found a rational solution. */
  readonly feasible: boolean;
}

/** Large enough to see that a point is off a strict bound. */
const DRAWN_DELTA = Rational.of(1, 10);

export function farkasLesson(problem: Problem, budget: Budget): FarkasLesson {
  const { names, constraints } = problem;
  const run = runSimplex(problem, budget);
  const steps = run.events.map((event, index) => ({
    title: stepTitle(event, index),
    blocks: describeEvent(event, names),
    point: [coordinate(event, 0), coordinate(event, 1)] as const,
    focus: concerned(event).map((constraint) => constraints.indexOf(constraint)),
  }));
  const sum = run.result?.status === "unsat" ? inWholeNumbers(run.result.certificate) : undefined;
  const weights = new Map(sum?.map(({ constraint, weight }) => [constraint, `${weight}`]));
  return {
    kind: "constraints",
    names,
    constraints: constraints.map(pack),
    labels: constraints.map((_, index) => labelOf(problem, index)),
    introduction: [...listConstraints(problem), ...describeSlacks(run.events[0].tableau, names)],
    steps,
    conclusion: conclusion(problem, run, budget).blocks,
    feasible: run.result?.status === "sat",
    weights: sum && constraints.map((constraint) => weights.get(constraint) ?? "0"),
  };
}

function coordinate({ tableau }: SimplexEvent, variable: number): number {
  const own = tableau.find(({ term }) => term.variables.join() === `${variable}`);
  return own?.value.at(DRAWN_DELTA).toNumber() ?? 0;
}

function concerned(event: SimplexEvent): Constraint[] {
  if (event.kind === "conflict") return event.certificate.map(({ constraint }) => constraint);
  const bound = event.kind === "pivot" ? event.tableau[event.leaving][event.violated] : undefined;
  return bound ? [bound.constraint] : [];
}

/** Loops over the integers, built around a ranking function or around a run that never ends. */

import fc from "fast-check";
import { lessThan } from "../lp/constraint.js";
import { integerFeasibility } from "../lp/integer.js";
import { Linear } from "../lp/linear.js";
import { type Numeric, rational } from "../lp/numeric.js";
import {
  agrees,
  checkTestOptions,
  demand,
  demandLength,
  type PropertyOptions,
  propertyOf,
  shownAsText,
  sizeOption,
} from "./answers.js";
import {
  completing,
  constraintOf,
  dot,
  type LinearConstraint,
  openTowards,
  type Row,
  rows,
  textOf,
  through,
  vectors,
} from "./constraints.js";
import type { ShapeOptions } from "./systems.js";

/** A step is any solution. A constraint has the old values' coefficients, then the new ones'. */
export interface Loop {
  readonly variables: number;
  readonly constraints: readonly LinearConstraint[];
  /** As `heddle rank` reads it. */
  readonly text: string;
}

/** It is at least 0 before each step, and each step lowers it by at least 1. */
export interface Ranking<Value = Numeric> {
  readonly coefficients: readonly Value[];
  readonly constant: Value;
}

export interface LoopCase extends Loop {
  readonly expected:
    | { readonly verdict: "holds"; readonly ranking: Ranking<bigint> }
    /** The loop can add `stride` to `start` again and again. */
    | {
        readonly verdict: "violated";
        readonly start: readonly bigint[];
        readonly stride: readonly bigint[];
      };
}

export interface LoopOptions extends ShapeOptions {
  /** Only loops that end from every state, or only those that do not. */
  readonly terminating?: boolean;
}

export interface TerminationAnswer {
  readonly verdict: "holds" | "violated" | "unknown";
  readonly ranking?: Ranking;
}

interface Plan {
  readonly rows: readonly Row[];
  readonly start: readonly bigint[];
  readonly stride: readonly bigint[];
}

type Built = Pick<LoopCase, "constraints" | "expected">;

export function loops(options: LoopOptions = {}): fc.Arbitrary<LoopCase> {
  checkTestOptions(options);
  const width = sizeOption("maxVariables", options.maxVariables, 4, 1);
  const most = sizeOption("maxConstraints", options.maxConstraints, 8);
  return fc
    .tuple(
      rows(2 * width, most - 2, options),
      fc.integer({ min: 1, max: width }),
      vectors(width, options),
      vectors(width, options),
      options.terminating === undefined ? fc.boolean() : fc.constant(options.terminating),
    )
    .map(([rows, variables, start, stride, terminates]) => {
      const plan = { rows, start: start.slice(0, variables), stride: stride.slice(0, variables) };
      const { constraints, expected } = terminates ? ranked(plan) : endless(plan);
      const nameOf = (at: number): string => `x${at % variables}${at < variables ? "" : "'"}`;
      const text = constraints.map((constraint) => `${textOf(constraint, nameOf)}\n`).join("");
      return shownAsText({ variables, constraints, text, expected });
    })
    .filter(({ constraints }) => constraints.length > 0);
}

function firstStep({ start, stride }: Plan): bigint[] {
  return [...start, ...start.map((value, at) => value + stride[at])];
}

/** The function falls along the stride. Its bound and its decrease are sums of the constraints. */
function ranked(plan: Plan): Built {
  const { start, stride } = plan;
  const coefficients = stride.map((value) => -value);
  const constant = dot(stride, start) + 3n;
  const premises = plan.rows.map((row) => through(row, firstStep(plan)));
  const weights = plan.rows.map(({ weight }) => weight);
  const bounded = completing(
    { coefficients: [...stride, ...stride.map(() => 0n)], relation: "<=", bound: constant },
    premises,
    weights,
  );
  const falling = completing(
    { coefficients: [...stride, ...coefficients], relation: "<=", bound: -1n },
    premises,
    weights.toReversed(),
  );
  return {
    constraints: [bounded, ...premises, falling],
    expected: { verdict: "holds", ranking: { coefficients, constant } },
  };
}

function endless(plan: Plan): Built {
  const { start, stride } = plan;
  const constraints = plan.rows.map((row) =>
    through(openTowards(row, [...stride, ...stride]), firstStep(plan)),
  );
  return { constraints, expected: { verdict: "violated", start, stride } };
}

/** The prover tells which loops end, and a ranking function that it gives fails on no step. */
export function decidesTermination(
  prover: (loop: Loop) => TerminationAnswer | Promise<TerminationAnswer>,
  options: LoopOptions & PropertyOptions = {},
): fc.IAsyncProperty<[LoopCase]> {
  return propertyOf(loops(options), prover, ({ verdict, ranking }, loop) => {
    agrees(verdict, loop.expected.verdict, options);
    if (verdict === "holds" && ranking) checkRanking(loop, ranking);
  });
}

function checkRanking({ variables, constraints }: Loop, { coefficients, constant }: Ranking): void {
  demandLength(coefficients, variables, "the ranking's coefficients");
  const before = Linear.of(coefficients.map(rational).entries(), rational(constant));
  const after = before.rename((variable) => variables + variable);
  const failures = {
    "is negative before": lessThan(before),
    "falls by less than 1 on": lessThan(before.subtract(after), Linear.constant(1)),
  };
  for (const [failure, constraint] of Object.entries(failures)) {
    const found = integerFeasibility([...constraints.map(constraintOf), constraint]);
    demand(found.status !== "sat", `the ranking function ${failure} some step`);
  }
}

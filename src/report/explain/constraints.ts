/** Constraints: each pivot of the simplex, then a solution or the Farkas sum. */

import { checkAnswer } from "../../certificate/lp/check.js";
import { writeAnswer } from "../../certificate/lp/write.js";
import type { Budget } from "../../lp/budget.js";
import type { Constraint, FarkasCertificate, Refutation } from "../../lp/constraint.js";
import type { Naming } from "../../lp/format.js";
import { Linear } from "../../lp/linear.js";
import { type Point, type Problem, preorder, valueAt } from "../../lp/problem.js";
import { Rational } from "../../lp/rational.js";
import type { SimplexEvent } from "../../lp/simplex/events.js";
import { type Feasibility, Simplex } from "../../lp/simplex.js";
import { solveProblem } from "../../lp/solve.js";
import { counted } from "../table.js";
import {
  abridged,
  type Block,
  type Explanation,
  heading,
  MOST_LISTED,
  math,
  paragraph,
  type Text,
} from "./document.js";
import { constraintTable, readable } from "./formula.js";
import { describeEvent, describeSlacks } from "./pivots.js";
import { contradiction, inWholeNumbers } from "./sum.js";

const MOST_PIVOTS = 100;
const MOST_PARTS = 15;

export interface SimplexRun {
  readonly events: readonly SimplexEvent[];
  /** Undefined if the run was too long to follow, and was broken off. */
  readonly result: Feasibility | undefined;
}

class LongRun extends Error {}

export function runSimplex({ constraints }: Problem, budget: Budget): SimplexRun {
  const events: SimplexEvent[] = [];
  const simplex = new Simplex(budget, (event) => {
    if (event.kind === "pivot" && events.length === MOST_PIVOTS) throw new LongRun();
    events.push(event);
  });
  for (const constraint of constraints) simplex.assert(constraint);
  try {
    return { events, result: simplex.check() };
  } catch (error) {
    if (error instanceof LongRun) return { events, result: undefined };
    throw error;
  }
}

export function explainConstraints(problem: Problem, budget: Budget): Explanation {
  const run = runSimplex(problem, budget);
  const steps = run.events.flatMap((event, index) => [
    heading(stepTitle(event, index), 2),
    ...describeEvent(event, problem.names),
  ]);
  const { blocks, answered } = conclusion(problem, run, budget);
  return {
    answered,
    blocks: [
      heading("The constraints"),
      ...listConstraints(problem),
      heading("The simplex"),
      ...describeSlacks(run.events[0].tableau, problem.names),
      ...steps,
      ...blocks,
    ],
  };
}

export function stepTitle({ kind }: SimplexEvent, index: number): string {
  return { pivot: `Pivot ${index + 1}`, conflict: "Conflict", feasible: "Feasible" }[kind];
}

/** Its own name, or else its number. */
export function labelOf({ constraints }: Problem, index: number): string {
  return `(${constraints[index].name ?? index + 1})`;
}

export function listConstraints(problem: Problem): Block[] {
  const { constraints, names } = problem;
  if (constraints.length > MOST_LISTED || constraints.length === 0) {
    const size = counted(constraints.length, "constraint");
    return [paragraph`There are ${size} on ${counted(names.length, "variable")}.`];
  }
  const nameOf: Naming = (variable) => names[variable];
  return [constraintTable(constraints, (index) => labelOf(problem, index), nameOf)];
}

/** What follows from the end of the run. Integers, an objective and size take the whole solver. */
export function conclusion(problem: Problem, { result }: SimplexRun, budget: Budget): Explanation {
  if (!result)
    return bySolver(problem, "The rest", `That was the first ${MOST_PIVOTS} pivots.`, budget);
  if (result.status === "unsat") {
    const blocks = [
      heading("The Farkas sum"),
      paragraph`Take each constraint with 0 on its right, multiply it by its weight, and add up. A
        solution of the constraints would satisfy the sum too.`,
      ...sumOf(problem, result.certificate),
      paragraph`So the constraints have no solution.`,
    ];
    return { blocks, answered: true };
  }
  const values = problem.names.map((_, each) => result.model.get(each) ?? Rational.ZERO);
  const unit = values.reduce((gcd, value) => gcd.gcd(value), Rational.ONE);
  const point = { numerators: values.map((it) => it.divide(unit)), denominator: unit.invert() };
  const isWhole = [...problem.integers].every((variable) => values[variable].isInteger());
  if (problem.objective)
    return bySolver(problem, "The objective", "That is a first solution.", budget);
  if (!isWhole) {
    const remark = "That solution has a fraction where an integer is asked for.";
    return bySolver(problem, "Over the integers", remark, budget);
  }
  checkAnswer(problem, writeAnswer(problem, { status: "sat", point }), budget);
  const solution = paragraph`The constraints hold at ${valuesAt(problem, point)}. So no weighted sum
    of them is a contradiction.`;
  return { blocks: [heading("A solution"), solution], answered: true };
}

function bySolver(problem: Problem, title: string, remark: string, budget: Budget): Explanation {
  const answer = solveProblem(problem, budget);
  const blocks = [
    heading(title),
    paragraph`${remark} From here on, only the solver's answer is shown, with its proof.`,
  ];
  if (answer.status === "unknown") {
    return { blocks: [...blocks, paragraph`Unknown: ${answer.reason}.`], answered: false };
  }
  checkAnswer(problem, writeAnswer(problem, answer), budget);
  if (answer.status === "optimal") {
    const better = math(readable(answer.better, (variable) => problem.names[variable]));
    blocks.push(
      paragraph`The best value is ${math(`${answer.value}`)}, at ${valuesAt(problem, answer.point)}.
        To see that none is better, suppose that ${better}.`,
      ...refuted(problem, answer.refutation),
    );
  } else if (answer.status === "unbounded") {
    const ray = valuesAt(problem, { numerators: answer.ray, denominator: Rational.ONE });
    blocks.push(paragraph`There is no best value. Start at ${valuesAt(problem, answer.point)}: each
      step of ${ray} keeps the constraints and improves the objective.`);
  } else if (answer.status === "sat") {
    blocks.push(paragraph`The constraints hold at ${valuesAt(problem, answer.point)}.`);
  } else {
    blocks.push(paragraph`There is no solution.`, ...refuted(problem, answer.refutation));
  }
  return { blocks, answered: true };
}

/** The sum, or the cases of a split with a sum each. */
export function refuted(problem: Problem, refutation: Refutation): Block[] {
  const parts = preorder(refutation);
  if (parts.length > MOST_PARTS) {
    const cases = counted((parts.length + 1) / 2, "case");
    return [paragraph`The proof splits the integers into ${cases}, each with a Farkas sum.`];
  }
  const written = (constraint: Constraint): string =>
    readable(constraint, (variable) => problem.names[variable]);
  const cases = (part: Refutation, assumed: readonly string[]): Block[] => {
    if (part.kind === "farkas") return sumOf(problem, part.certificate);
    const sides = [part.below, part.above];
    const [below, above] = sides.map(({ constraint }) => math(written(constraint)));
    return [
      paragraph`Over the integers, ${below} or ${above}.`,
      ...sides.flatMap((side) => {
        const both = [...assumed, written(side.constraint)];
        return [heading(`Case ${both.join(", ")}`, 2), ...cases(side.refutation, both)];
      }),
    ];
  };
  return cases(refutation, []);
}

function sumOf(problem: Problem, certificate: FarkasCertificate): Block[] {
  const places = new Map<Constraint, number>(problem.constraints.map((each, at) => [each, at]));
  const summands = inWholeNumbers(certificate)
    .map((summand) => ({ ...summand, place: places.get(summand.constraint) ?? places.size }))
    .sort((one, other) => one.place - other.place)
    .map(({ place, ...summand }) => {
      return { ...summand, label: place < places.size ? labelOf(problem, place) : "(supposed)" };
    });
  return contradiction(summands, (variable) => problem.names[variable]);
}

function valuesAt({ names }: Problem, point: Point): Text {
  const values = names.map((name, variable) =>
    math(`${name} = ${valueAt(Linear.variable(variable), point)}`),
  );
  return names.length === 0 ? ["every point"] : abridged(values);
}

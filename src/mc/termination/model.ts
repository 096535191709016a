/** The program as the termination engines see it. */

import {
  countedThreads,
  type TerminationQuestion,
} from "../../certificate/termination/question.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program, Range } from "../../program/program.js";
import { instructionsFrom, rewrite, withSteps } from "../../program/rewrite.js";
import { Paths } from "../abstraction/paths.js";
import { type Survey, survey } from "../abstraction/survey.js";

export interface Model {
  /** A lasso has to be a run of this program. */
  readonly given: Program;
  /**
   * The same without the limits of `int` and `long`. It has more runs, so its proofs carry over, and
   * none of them says that a loop ends because its counter would overflow.
   */
  readonly program: Program;
  readonly canOverflow: boolean;
  readonly question: TerminationQuestion;
  readonly counted: readonly number[];
  readonly paths: Paths;
  readonly survey: Survey;
}

export function modelOf(given: Program, question: TerminationQuestion): Model {
  const steps = given.threads.flatMap(({ locations }) => locations.map(({ step }) => step));
  const relax = (at: Instruction): Instruction => {
    if (at.kind === "within") return isOverflowTest(at) ? at.next : at;
    return "range" in at ? { ...at, range: unlimited(at.range) } : at;
  };
  const program = {
    ...withSteps(given, (step) => rewrite(step, relax)),
    variables: given.variables.map((each) => ({ ...each, range: unlimited(each.range) })),
  };
  return {
    given,
    program,
    canOverflow: instructionsFrom(steps).some(isOverflowTest),
    question,
    counted: countedThreads(given, question),
    paths: new Paths(program),
    survey: survey(program),
  };
}

const INT_MIN = Rational.of(-(2 ** 31));

function isWideAndSigned({ min }: Range): boolean {
  return min !== undefined && min.compare(INT_MIN) <= 0;
}

function unlimited(range: Range): Range {
  return isWideAndSigned(range) ? {} : range;
}

function isOverflowTest(at: Instruction): boolean {
  return at.kind === "within" && isWideAndSigned(at.range);
}

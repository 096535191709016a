/** The program as the termination engines see it. */

import {
  NOT_NEGATIVE,
  splitProducts as withProductCases,
} from "../../certificate/termination/products.js";
import {
  countedThreads,
  type TerminationQuestion,
} from "../../certificate/termination/question.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program, Range } from "../../program/program.js";
import { instructionsFrom, rewrite, withSteps } from "../../program/rewrite.js";
import { Paths } from "../abstraction/paths.js";
import { type Survey, survey } from "../abstraction/survey.js";

/** A product has 13 cases, so a step with more of them than this would have too many paths. */
const MOST_PRODUCTS_IN_A_STEP = 3;
const WIDE_AND_SIGNED = Rational.of(-(2 ** 31));

export class Model {
  readonly counted: readonly number[];
  /** The given program, with its products split if that was asked for. Lassos are runs of it. */
  readonly exact: Program;
  /**
   * `exact` without the limits of `int` and `long`. It has more runs, so its proofs carry over, and
   * none of them says that a loop ends because its counter would overflow.
   */
  readonly program: Program;
  readonly canOverflow: boolean;
  readonly paths: Paths;
  readonly survey: Survey;

  constructor(
    readonly given: Program,
    readonly question: TerminationQuestion,
    readonly splitProducts = false,
  ) {
    this.counted = countedThreads(given, question);
    this.exact = splitProducts ? withProductCases(given) : given;
    this.program = withoutOverflow(this.exact);
    this.canOverflow = given.threads.some(({ locations }) =>
      instructionsFrom(locations.map(({ step }) => step)).some(({ kind }) => kind === "within"),
    );
    this.paths = new Paths(this.program);
    this.survey = survey(this.program);
  }

  /** The model with products split into cases, if there are any and not too many. */
  refined(): Model {
    const counts = this.given.threads.flatMap(({ locations }) =>
      locations.map(({ step }) => instructionsFrom([step]).filter(isProduct).length),
    );
    const worthwhile =
      counts.some((count) => count > 0) &&
      counts.every((count) => count <= MOST_PRODUCTS_IN_A_STEP);
    return worthwhile && !this.splitProducts ? new Model(this.given, this.question, true) : this;
  }
}

function isProduct(at: Instruction): boolean {
  return at.kind === "compute" && at.operator === "multiply";
}

function withoutOverflow(program: Program): Program {
  const widen = (range: Range): Range =>
    range.min && range.min.compare(WIDE_AND_SIGNED) <= 0 ? {} : range;
  const relax = (at: Instruction): Instruction => {
    if (at.kind === "within") return at.range === NOT_NEGATIVE ? at : at.next;
    return "range" in at ? { ...at, range: widen(at.range) } : at;
  };
  return {
    ...withSteps(program, (step) => rewrite(step, relax)),
    variables: program.variables.map((variable) => ({ ...variable, range: widen(variable.range) })),
  };
}

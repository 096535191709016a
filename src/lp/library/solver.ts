import type { Budget } from "../budget.js";
import { variablesOf } from "../constraint.js";
import { checkOptions } from "../options.js";
import {
  type Answer,
  type NamedConstraint,
  Names,
  type Objective,
  type Problem,
} from "../problem.js";
import { Rational } from "../rational.js";
import { Simplex } from "../simplex.js";
import { solveProblem } from "../solve.js";
import { parseProblem } from "../text.js";
import {
  Constraint,
  type Constraints,
  checkedName,
  constraints,
  expression,
  type Operand,
  TEXT,
} from "./expression.js";
import {
  type CheckResult,
  type OptimizeResult,
  type Options,
  type Result,
  resultOf,
  within,
} from "./result.js";

/** Solves a whole problem in the text form, with its objective and declarations if it has any. */
export function solve(text: string, options: Options = {}): Result {
  if (typeof text !== "string") throw new TypeError("expected text: a Solver takes constraints");
  return within(checked(options), (budget) => {
    const problem = parseProblem(text, TEXT, new Names(), budget);
    const cited: Constraint[] = [];
    const cite = (place: number): Constraint =>
      (cited[place] ??= Constraint.from(problem.constraints[place], problem.names));
    return resultOf(problem, solveProblem(problem, budget), cite, budget);
  });
}

function checked(options: Options): Options {
  checkOptions(options, { timeout: "any value" });
  return options;
}

/** A stack of constraints over variables that are rational and unbounded until told otherwise. */
export class Solver {
  readonly #names = new Names();
  readonly #given: Constraint[] = [];
  readonly #numbered: NamedConstraint[] = [];
  readonly #integers: string[] = [];
  /** The lengths of the lists at each `push`. */
  readonly #scopes: { constraints: number; integers: number }[] = [];
  /** The budget of the check that is running. */
  #budget: Budget | undefined;
  /** Holds the first `#asserted` constraints, each in a scope of its own. */
  readonly #simplex = new Simplex({ check: () => this.#budget?.check() });
  #asserted = 0;

  /** Adds all of the constraints, or none if one of them cannot be read. */
  add(...inputs: readonly Constraints[]): this {
    for (const constraint of inputs.flatMap(constraints)) {
      this.#given.push(constraint);
      this.#numbered.push(constraint.numbered(this.#names));
    }
    return this;
  }

  /** Declares that the variables with these names are integers. */
  integer(...names: readonly string[]): this {
    const list = names.map(checkedName).find((name) => /^\w+(\s*,\s*\w+)+$/.test(name));
    if (list !== undefined && this.#names.find(list) === undefined) {
      throw new TypeError(`no variable is named \`${list}\`: give each name as its own argument`);
    }
    for (const name of names) this.#integers.push(name);
    return this;
  }

  push(): this {
    this.#scopes.push({ constraints: this.#given.length, integers: this.#integers.length });
    return this;
  }

  /** Takes back the constraints and declarations since the matching `push`. */
  pop(): this {
    const scope = this.#scopes.pop();
    if (scope === undefined) throw new RangeError("pop without a matching push");
    this.#given.length = scope.constraints;
    this.#numbered.length = scope.constraints;
    this.#integers.length = scope.integers;
    for (; this.#asserted > scope.constraints; this.#asserted--) this.#simplex.pop();
    return this;
  }

  /** Finds a solution or a conflict. Over the rationals it goes on from the last check. */
  check(options: Options = {}): CheckResult {
    if (this.#integers.length > 0) return this.#solve(undefined, options) as CheckResult;
    return within(checked(options), (budget) => this.#checkIncrementally(budget)) as CheckResult;
  }

  minimize(objective: Operand, options: Options = {}): OptimizeResult {
    return this.#solve({ sense: "minimize", objective }, options) as OptimizeResult;
  }

  maximize(objective: Operand, options: Options = {}): OptimizeResult {
    return this.#solve({ sense: "maximize", objective }, options) as OptimizeResult;
  }

  #solve(
    goal: { sense: Objective["sense"]; objective: Operand } | undefined,
    options: Options,
  ): Result {
    const names = new Names();
    const problem: Problem = {
      constraints: this.#given.map((constraint) => constraint.numbered(names)),
      integers: new Set(this.#integers.map((name) => names.variable(name))),
      objective: goal && { sense: goal.sense, term: expression(goal.objective).toLinear(names) },
      names: names.list,
    };
    return within(checked(options), (budget) =>
      resultOf(problem, solveProblem(problem, budget), (place) => this.#given[place], budget),
    );
  }

  #checkIncrementally(budget: Budget): Result {
    const simplex = this.#simplex;
    const names = this.#names.list;
    this.#budget = budget;
    for (; this.#asserted < this.#numbered.length; this.#asserted++) {
      budget.check();
      simplex.push();
      simplex.assert(this.#numbered[this.#asserted]);
    }
    const result = simplex.check();
    if (result.status === "sat") {
      const entries = [...variablesOf(this.#numbered)].map((each) => [
        names[each],
        result.model.get(each) ?? Rational.ZERO,
      ]);
      return { status: "sat", values: Object.fromEntries(entries) };
    }
    const problem: Problem = { names, integers: new Set(), constraints: this.#numbered };
    const answer: Answer = {
      status: "unsat",
      refutation: { kind: "farkas", certificate: result.certificate },
    };
    return resultOf(problem, answer, (place) => this.#given[place], budget);
  }
}

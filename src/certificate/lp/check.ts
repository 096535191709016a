/** Checks the answer to a linear problem, by substituting points and adding up inequalities. */
import { type Budget, UNLIMITED } from "../../lp/budget.js";
import { atMost, type Constraint, lessThan, relates } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import {
  betterThan,
  costOf,
  isIntegerAt,
  type Point,
  type Problem,
  scaledValue,
  valueAt,
} from "../../lp/problem.js";
import { Rational } from "../../lp/rational.js";
import {
  type Json,
  type JsonObject,
  readChoice,
  readIndex,
  readLinear,
  readList,
  readObject,
  readRational,
  reject,
} from "../json.js";

/** Says what the certificate establishes, or throws a `Rejection`. */
export function checkAnswer(
  problem: Problem,
  body: JsonObject,
  budget: Budget = UNLIMITED,
): string {
  const { objective, constraints } = problem;
  const status = objective
    ? readChoice(body.status, ["optimal", "infeasible", "unbounded"])
    : readChoice(body.status, ["sat", "unsat"]);
  if (status === "unsat" || status === "infeasible") {
    checkProof(problem, constraints, body.proof, budget);
    return `${status}: the constraints have no solution`;
  }
  const { numerators, denominator } = readObject(body.point);
  const point = {
    numerators: readVector(problem, numerators),
    denominator: readInteger(denominator),
  };
  checkSolution(problem, point, budget);
  if (objective === undefined) return "sat: the point satisfies every constraint";
  if (status === "unbounded") {
    checkRay(problem, costOf(objective), readVector(problem, body.ray));
    return "unbounded: the objective improves without end along the ray";
  }
  const value = readRational(body.objective);
  if (!valueAt(objective.term, point).equals(value)) {
    reject("the objective does not have the stated value at the point");
  }
  checkProof(problem, [...constraints, betterThan(objective, value)], body.proof, budget);
  return `optimal: no solution is better than ${value}`;
}

function readInteger(json: unknown): Rational {
  const value = readRational(json);
  return value.isInteger() ? value : reject("malformed certificate: expected an integer");
}

function readVector({ names }: Problem, json: unknown): Rational[] {
  return readList(json, names.length).map(readInteger);
}

function describe({ constraints }: Problem, number: number): string {
  const { name } = constraints[number];
  return name === undefined ? `constraint ${number}` : `constraint ${number} (${name})`;
}

export function checkSolution(problem: Problem, point: Point, budget: Budget): void {
  if (point.denominator.sign <= 0) reject("the denominator of the point is not positive");
  for (const variable of problem.integers) {
    if (!isIntegerAt(variable, point)) reject(`${problem.names[variable]} is not an integer`);
  }
  problem.constraints.forEach(({ term, relation }, number) => {
    budget.check();
    if (!relates(scaledValue(term, point), relation)) {
      reject(`the point violates ${describe(problem, number)}`);
    }
  });
}

/** A ray of integers leads from a solution to solutions if it moves towards no constraint. */
function checkRay(problem: Problem, cost: Linear, ray: readonly Rational[]): void {
  const slope = (term: Linear): Rational =>
    scaledValue(term, { numerators: ray, denominator: Rational.ZERO });
  problem.constraints.forEach(({ term, relation }, number) => {
    if (!relates(slope(term), relation === "=" ? "=" : "<=")) {
      reject(`the ray leaves ${describe(problem, number)}`);
    }
  });
  if (slope(cost).sign >= 0) reject("the objective does not improve along the ray");
}

/**
 * The steps are a tree in preorder. A split on t opens the case t ≤ 0. A sum closes the current
 * case, and the case t ≥ 1 of the latest split that has not had it yet comes next. A cut is a split
 * into t > 0 and t ≤ 0, which leaves nothing out whatever t is.
 */
function checkProof(
  { names, integers }: Problem,
  premises: readonly Constraint[],
  proof: unknown,
  budget: Budget,
): void {
  const known = [...premises];
  const open: { place: number; second: Constraint }[] = [];
  const steps = readList(proof);
  for (const [number, step] of steps.entries()) {
    const fail = (reason: string): never => reject(`step ${number} of the proof: ${reason}`);
    const { split, cut, sum } = readObject(step);
    if (cut !== undefined) {
      const term = readLinear(cut, names.length);
      open.push({ place: known.length, second: atMost(term) });
      known.push(lessThan(term.negate()));
      continue;
    }
    if (split !== undefined) {
      const term = readLinear(split, names.length);
      const integral =
        term.variables.every((variable) => integers.has(variable)) &&
        [term.constant, ...term.coefficients].every((each) => each.isInteger());
      if (!integral) fail("the split is on a term that need not be an integer");
      open.push({ place: known.length, second: atMost(Linear.constant(1), term) });
      known.push(atMost(term));
      continue;
    }
    checkSum(known, readList(sum), fail, budget);
    const next = open.pop();
    if (next === undefined) {
      if (number < steps.length - 1) fail("steps follow the last case");
      return;
    }
    known.length = next.place;
    known.push(next.second);
  }
  reject("the proof ends while a case is still open");
}

function checkSum(
  known: readonly Constraint[],
  sum: readonly Json[],
  fail: (reason: string) => never,
  budget: Budget,
): void {
  const totals = new Map<Variable, Rational>();
  let constant = Rational.ZERO;
  let strict = false;
  for (let at = 0; at < sum.length; at += 2) {
    budget.check();
    const { term, relation } = known[readIndex(sum[at], known.length)];
    const weight = readRational(sum[at + 1]);
    if (weight.sign < 0 && relation !== "=") fail("an inequality has a negative weight");
    strict ||= weight.sign > 0 && relation === "<";
    constant = constant.add(term.constant.multiply(weight));
    term.variables.forEach((variable, index) => {
      const product = term.coefficients[index].multiply(weight);
      totals.set(variable, totals.get(variable)?.add(product) ?? product);
    });
  }
  if (![...totals.values()].every((total) => total.isZero())) fail("the variables do not cancel");
  if (relates(constant, strict ? "<" : "<=")) fail("the sum is not a contradiction");
}

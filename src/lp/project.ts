/** Projection over the rationals: Gauss for equations, then Fourier–Motzkin. */
import { type Budget, UNLIMITED } from "./budget.js";
import { atMost, type Constraint, constraintKey, relates, weightedSum } from "./constraint.js";
import { Linear, type Variable } from "./linear.js";
import { Rational } from "./rational.js";
import { feasibility, implies, Simplex } from "./simplex.js";

/**
 * Constraints over the kept variables whose solutions are exactly those that extend to a solution
 * of the given ones. None of them follows from the others; no solution at all gives `[1 ≤ 0]`.
 */
export function project(
  constraints: readonly Constraint[],
  keep: (variable: Variable) => boolean,
  budget: Budget = UNLIMITED,
): Constraint[] {
  if (feasibility(constraints, budget).status === "unsat") return [atMost(Linear.constant(1))];
  let current = normalise(eliminateByEquations(constraints, keep, budget));
  for (;;) {
    const variable = cheapestVariable(current, keep);
    if (variable === undefined) return withoutRedundant(current, budget);
    const next = normalise(eliminateByPairs(current, variable, budget));
    current = next.length > current.length ? withoutRedundant(next, budget) : next;
  }
}

function eliminateByEquations(
  constraints: readonly Constraint[],
  keep: (variable: Variable) => boolean,
  budget: Budget,
): Constraint[] {
  const current = [...constraints];
  for (let index = 0; index < current.length; index++) {
    const { term: zero, relation } = current[index];
    const variable = relation === "=" ? zero.variables.find((each) => !keep(each)) : undefined;
    if (variable === undefined) continue;
    budget.check();
    const factor = zero.coefficient(variable).invert().negate();
    current.forEach(({ term, relation }, other) => {
      const multiple = term.coefficient(variable).multiply(factor);
      if (!multiple.isZero()) current[other] = { term: term.add(zero, multiple), relation };
    });
  }
  return current;
}

/** The variable to drop whose elimination adds the fewest constraints. */
function cheapestVariable(
  constraints: readonly Constraint[],
  keep: (variable: Variable) => boolean,
): Variable | undefined {
  const counts = new Map<Variable, { upper: number; lower: number }>();
  for (const { term } of constraints) {
    term.variables.forEach((variable, position) => {
      if (keep(variable)) return;
      const count = counts.get(variable) ?? { upper: 0, lower: 0 };
      count[term.coefficients[position].sign > 0 ? "upper" : "lower"]++;
      counts.set(variable, count);
    });
  }
  let best: Variable | undefined;
  let lowest = Number.POSITIVE_INFINITY;
  for (const [variable, { upper, lower }] of counts) {
    const growth = upper * lower - upper - lower;
    if (growth < lowest) [best, lowest] = [variable, growth];
  }
  return best;
}

/** A value for the variable exists exactly if each lower bound is below each upper bound. */
function eliminateByPairs(
  constraints: readonly Constraint[],
  variable: Variable,
  budget: Budget,
): Constraint[] {
  const withSign = (sign: number): Constraint[] =>
    constraints.filter(({ term }) => term.coefficient(variable).sign === sign);
  const [result, lowers] = [withSign(0), withSign(-1)];
  for (const upper of withSign(1)) {
    for (const lower of lowers) {
      budget.check();
      result.push(
        weightedSum([
          { constraint: upper, weight: lower.term.coefficient(variable).negate() },
          { constraint: lower, weight: upper.term.coefficient(variable) },
        ]),
      );
    }
  }
  return result;
}

/** Scales to coprime integer coefficients, and drops repeats and what is always true. */
function normalise(constraints: readonly Constraint[]): Constraint[] {
  const distinct = new Map<string, Constraint>();
  for (const { term, relation } of constraints) {
    if (term.isConstant() && relates(term.constant, relation)) continue;
    const content = term.isConstant() ? Rational.ONE : term.content();
    const scaled = { term: term.scale(content.invert()), relation };
    distinct.set(constraintKey(scaled), scaled);
  }
  return [...distinct.values()];
}

/** Halves the list, so that each constraint is asserted only logarithmically often. */
function withoutRedundant(constraints: readonly Constraint[], budget: Budget): Constraint[] {
  if (constraints.length < 2) return [...constraints];
  const simplex = new Simplex(budget);
  const needed = (part: readonly Constraint[], others: readonly Constraint[]): Constraint[] => {
    simplex.push();
    for (const constraint of others) simplex.assert(constraint);
    let result: Constraint[];
    if (part.length === 1) {
      result = implies(simplex, part[0]) ? [] : [...part];
    } else {
      const [front, back] = [part.slice(0, part.length >> 1), part.slice(part.length >> 1)];
      const kept = needed(back, front);
      result = [...needed(front, kept), ...kept];
    }
    simplex.pop();
    return result;
  };
  return needed(constraints, []);
}

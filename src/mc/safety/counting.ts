/**
 * Counting the threads at a location. The copies of a replicated thread have no names, so a proof
 * that is not modular cannot say where each one is. It can say how many are somewhere: a lock bit
 * equals the number of threads that hold it, a reference count the number of users.
 *
 * Such equations are guessed here from how each thread, running alone, changes a variable. They
 * become predicates, and the fixpoint keeps those that hold.
 */

import type { Budget } from "../../lp/budget.js";
import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { type Counters, primed } from "../../program/assertion.js";
import type { Instruction, Program } from "../../program/program.js";
import type { Survey } from "../abstraction/survey.js";
import type { Predicate } from "./learn.js";

export interface Counting {
  readonly counters: Counters;
  /** `variable = initial value + Σ weight·counter`. */
  readonly equations: readonly Constraint[];
}

/** For each thread and location, how much a thread that is there has added to the variable. */
type Weights = readonly (readonly Rational[])[];

/** With `locksOnly`, only variables that hold a few constants are explained. */
export function guessCounting(
  program: Program,
  survey: Survey,
  locksOnly: boolean,
  budget: Budget,
): Counting {
  const explained = new Map<Variable, Weights>();
  for (const [variable, { owner, role }] of program.variables.entries()) {
    if (owner !== undefined || role === "status") continue;
    if (locksOnly && !survey.finite.has(variable)) continue;
    if (!survey.live.some((row) => row.some((live) => live.has(variable)))) continue;
    const weights = program.threads.map((_, i) => weightsOf(program, i, variable, survey, budget));
    const moved = (row: readonly Rational[] | undefined, thread: number): boolean =>
      program.threads[thread].replicated && row?.some((weight) => !weight.isZero()) === true;
    if (weights.every((row) => row !== undefined) && weights.some(moved)) {
      explained.set(variable, weights);
    }
  }
  return countersFor(program, explained);
}

/** Locations of one thread that have the same weight for every variable share a counter. */
function countersFor(program: Program, explained: ReadonlyMap<Variable, Weights>): Counting {
  const classes = new Map<string, { counter: Variable; weights: Rational[] }>();
  const at = program.threads.map(({ locations }, thread) =>
    locations.map((_, location) => {
      const weights = [...explained.values()].map((each) => each[thread][location]);
      // Main is always counted once it has moved, which tells everyone that set-up is over.
      const isMain = thread === 0 && location > 0;
      if (!isMain && weights.every((weight) => weight.isZero())) return undefined;
      const key = `${thread} ${weights}`;
      const counter = classes.get(key)?.counter ?? program.variables.length + classes.size;
      classes.set(key, { counter, weights });
      return counter;
    }),
  );
  const equations = [...explained.keys()].map((variable, index) => {
    const products = [...classes.values()].map(
      (each) => [each.counter, each.weights[index]] as const,
    );
    return equal(
      Linear.variable(variable),
      Linear.of(products, program.variables[variable].initial),
    );
  });
  return { counters: { count: classes.size, at }, equations };
}

/** The predicates that let the fixpoint confirm the equations. */
export function countingPredicates(
  program: Program,
  { counters, equations }: Counting,
): Predicate[] {
  const count = program.variables.length + counters.count;
  const one = Linear.constant(1);
  const countersOf = (thread: number): Linear[] =>
    [...new Set(counters.at[thread])].flatMap((each) =>
      each === undefined ? [] : Linear.variable(each),
    );
  const isSetUp = equal(
    countersOf(0).reduce((sum, each) => sum.add(each), Linear.ZERO),
    one,
  );
  const isStatus = ({ term }: Constraint): boolean =>
    term.variables.every((variable) => program.variables[variable].role === "status");
  return program.threads.flatMap(({ replicated, locations }, thread): Predicate[] => {
    const [{ step }] = locations;
    const started =
      thread > 0 && step.kind === "branch" && isStatus(step.condition) ? [step.condition] : [];
    const own = replicated
      ? []
      : countersOf(thread).flatMap((each) => [equal(each), equal(each, one)]);
    const restored = equations.map(({ term }) => equal(term.rename((each) => primed(each, count))));
    const of =
      (kind: Predicate["kind"]) =>
      (constraint: Constraint): Predicate => ({ thread, kind, constraint, source: "offer" });
    return [
      ...[...equations, isSetUp, ...own, ...started].map(of("state")),
      ...[...restored, isSetUp, ...own].map(of("transition")),
    ];
  });
}

/** What a thread has added so far, and the values it believes in: the variable's and its locals'. */
interface Belief {
  readonly added: Rational;
  readonly values: ReadonlyMap<Variable, Rational>;
}

const MOST_BELIEFS = 20_000;

/** Undefined if the thread's changes are not a function of its location. */
function weightsOf(
  program: Program,
  thread: number,
  variable: Variable,
  survey: Survey,
  budget: Budget,
): Rational[] | undefined {
  const { locations } = program.threads[thread];
  const weights: (Rational | undefined)[] = locations.map(() => undefined);
  weights[0] = Rational.ZERO;
  const values = new Map([[variable, program.variables[variable].initial]]);
  const pending: [Instruction, Belief][] = [[locations[0].step, { added: Rational.ZERO, values }]];
  const seen = new Map<Instruction, Set<string>>();
  let visits = 0;
  while (survey.threads[thread].written.has(variable) && pending.length > 0) {
    const [at, belief] = pending.pop() as [Instruction, Belief];
    budget.check();
    const key = `${belief.added} ${[...belief.values]}`;
    if (seen.get(at)?.has(key)) continue;
    seen.set(at, (seen.get(at) ?? new Set<string>()).add(key));
    if (++visits > MOST_BELIEFS) return undefined;
    if (at.kind === "move") {
      const known = weights[at.location];
      if (known && !known.equals(belief.added)) return undefined;
      weights[at.location] = belief.added;
      if (!known) pending.push([locations[at.location].step, belief]);
    } else if ("yes" in at) {
      pending.push([at.no, belief], [at.yes, tested(at, belief, variable)]);
    } else if ("next" in at) {
      const next = acted(at, belief, variable);
      if (!next) return undefined;
      pending.push([at.next, next]);
    }
  }
  return weights.map((weight) => weight ?? Rational.ZERO);
}

/** Passing the test `variable == c` shows that others have made it c. */
function tested(fork: Instruction, belief: Belief, variable: Variable): Belief {
  if (fork.kind !== "branch" || fork.condition.relation !== "=") return belief;
  const { variables, coefficients, constant } = fork.condition.term;
  if (variables.length !== 1 || variables[0] !== variable) return belief;
  const value = constant.divide(coefficients[0]).negate();
  return { added: belief.added, values: new Map(belief.values).set(variable, value) };
}

function acted(action: Instruction, belief: Belief, variable: Variable): Belief | undefined {
  if (!("target" in action)) return belief;
  const values = new Map(belief.values);
  const valueFor = (each: Variable): Rational => belief.values.get(each) as Rational;
  const isKnown =
    action.kind === "assign" &&
    action.value.variables.every((each) => values.has(each)) &&
    (action.target === variable || !action.value.isConstant());
  if (isKnown) values.set(action.target, action.value.evaluate(valueFor));
  else values.delete(action.target);
  const added = values.get(variable)?.subtract(valueFor(variable)).add(belief.added);
  return added && { added, values };
}

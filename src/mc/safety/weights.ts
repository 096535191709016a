/** A guess at how much a thread has added to a shared variable by the time it is at a location. */

import type { Budget } from "../../lp/budget.js";
import { relates } from "../../lp/constraint.js";
import type { Linear, Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Action, Fork, Instruction, Program } from "../../program/program.js";
import type { Survey } from "../abstraction/survey.js";

const MOST_BELIEFS = 20_000;

/** What the thread has added so far, and the values it believes in: the variable's and its locals'. */
interface Belief {
  readonly added: Rational;
  readonly values: ReadonlyMap<Variable, Rational>;
}

/** What is added up: the variable's value, or with `indicates`, 1 while it has that value. */
export interface Quantity {
  readonly variable: Variable;
  readonly indicates?: Rational;
  /** Whether believed values decide every branch, and not only those on flags. */
  readonly trusting?: boolean;
}

/** Undefined if the thread's changes are not a function of its location. */
export function weightsOf(
  program: Program,
  thread: number,
  quantity: Quantity,
  survey: Survey,
  budget: Budget,
): Rational[] | undefined {
  const { variable } = quantity;
  const { locations } = program.threads[thread];
  const weights: (Rational | undefined)[] = locations.map(() => undefined);
  const pending: [Instruction, Belief][] = [];
  const arrive = (location: number, belief: Belief): void => {
    weights[location] = belief.added;
    // A thread that has not changed a flag may find it at any of its values.
    const isOpen = belief.added.isZero() && (thread > 0 || location > 0);
    const found = (isOpen ? survey.finite.get(variable) : undefined) ?? [];
    for (const each of found.length > 0
      ? found.map((value) => believe(belief, variable, value))
      : [belief]) {
      pending.push([locations[location].step, each]);
    }
  };
  if (survey.threads[thread].written.has(variable)) {
    arrive(0, {
      added: Rational.ZERO,
      values: new Map([[variable, program.variables[variable].initial]]),
    });
  }
  const seen = new Map<Instruction, Set<string>>();
  for (let visits = 0; pending.length > 0; visits++) {
    budget.check();
    if (visits > MOST_BELIEFS) return undefined;
    const [at, belief] = pending.pop() as [Instruction, Belief];
    const key = `${belief.added} ${[...belief.values]}`;
    if (seen.get(at)?.has(key)) continue;
    seen.set(at, (seen.get(at) ?? new Set<string>()).add(key));
    if (at.kind === "move") {
      const known = weights[at.location];
      if (!known) arrive(at.location, belief);
      else if (!known.equals(belief.added)) return undefined;
    } else if ("yes" in at) {
      for (const next of waysOn(at, belief, quantity, survey)) pending.push([next, belief]);
    } else if ("next" in at) {
      const next = after(at, belief, quantity);
      if (!next) return undefined;
      pending.push([at.next, next]);
    }
  }
  return weights.map((weight) => weight ?? Rational.ZERO);
}

function believe(belief: Belief, variable: Variable, value: Rational): Belief {
  return { added: belief.added, values: new Map(belief.values).set(variable, value) };
}

function valueIn({ values }: Belief, term: Linear): Rational | undefined {
  const isKnown = term.variables.every((variable) => values.has(variable));
  return isKnown ? term.evaluate((variable) => values.get(variable) as Rational) : undefined;
}

function waysOn(
  fork: Fork,
  belief: Belief,
  { trusting }: Quantity,
  { finite }: Survey,
): Instruction[] {
  if (fork.kind === "either") return [fork.yes, fork.no];
  const { term, relation } = fork.condition;
  const value =
    trusting || term.variables.every((each) => finite.has(each))
      ? valueIn(belief, term)
      : undefined;
  if (!value) return [fork.yes, fork.no];
  return [relates(value, relation) ? fork.yes : fork.no];
}

/** Undefined if the variable gets a value that cannot be told. */
function after(
  action: Action,
  belief: Belief,
  { variable, indicates }: Quantity,
): Belief | undefined {
  if (!("target" in action)) return belief;
  const isRelated =
    action.kind === "assign" && (action.target === variable || !action.value.isConstant());
  const value = isRelated ? valueIn(belief, action.value) : undefined;
  const values = new Map(belief.values);
  if (value) values.set(action.target, value);
  else values.delete(action.target);
  const [before, now] = [belief.values, values].map((each) => {
    const held = each.get(variable);
    return held && indicates ? Rational.of(held.equals(indicates) ? 1 : 0) : held;
  });
  return before && now && { added: belief.added.add(now).subtract(before), values };
}

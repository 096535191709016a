/** What each side of a test knows. */

import { FIRST_ADDRESS } from "../../ir/memory.js";
import type { Comparison, Terminator } from "../../ir/module.js";
import type { Linear } from "../../lp/linear.js";

import { Rational } from "../../lp/rational.js";
import {
  between,
  encloses,
  join,
  meet,
  type Numbers,
  shifted,
} from "../../model/domain/numbers.js";
import { CONVERSE, isOrderedUnsigned, NEGATION, restrict } from "../../model/domain/operators.js";
import {
  type Alternative,
  hull,
  mapNumbers,
  PLAIN,
  plainConstant,
  threadOf,
  type Value,
} from "../../model/domain/values.js";
import { areInOneObject, operand } from "./compute.js";
import { type Datum, distance, plus, termOf } from "./datum.js";
import { type Fact, fork, type State } from "./state.js";
import type { Cursor } from "./tables.js";

type Branch = Extract<Terminator, { kind: "branch" }>;

const ANYWHERE = "nothing depends on the order or the alignment of objects in memory";
const NO_ADDRESS = between(0, FIRST_ADDRESS - 1);
/** Older facts are forgotten. */
const MOST_FACTS = 24;

/** The blocks that can come next, each with its state. It may change `state`. */
export function sidesOf(cursor: Cursor, state: State, at: Branch): [State, number][] {
  const [left, right] = [operand(cursor, state, at.left), operand(cursor, state, at.right)];
  const [one, other] = [plainConstant(left.value), plainConstant(right.value)];
  if (one && other && !left.term && !right.term && at.type.kind !== "pointer") {
    return [[state, holds(one.compare(other), at.comparison) ? at.yes : at.no]];
  }
  const taken = fork(state);
  const sides: [State, number][] = assume(cursor, taken, at, at.comparison)
    ? [[taken, at.yes]]
    : [];
  return assume(cursor, state, at, NEGATION[at.comparison]) ? [...sides, [state, at.no]] : sides;
}

/** Narrows the state to the runs in which the operands compare so. False if there are none. */
function assume(cursor: Cursor, state: State, at: Branch, comparison: Comparison): boolean {
  const [left, right] = [operand(cursor, state, at.left), operand(cursor, state, at.right)];
  if (isOrderedUnsigned(comparison, at.type, [left.value, right.value])) return true;
  const first = satisfying(cursor, left, comparison, right);
  const second = satisfying(cursor, right, CONVERSE[comparison], left);
  if (first.length === 0 || second.length === 0) return false;
  if (at.left.kind === "register") state.registers[at.left.register] = { ...left, value: first };
  if (at.right.kind === "register")
    state.registers[at.right.register] = { ...right, value: second };
  const isPlain = ({ value }: Datum): boolean => value.every(({ target }) => target === PLAIN);
  const areComparable = (isPlain(left) && isPlain(right)) || areInOneObject(cursor, left, right);
  if (!areComparable || (!left.term && !right.term)) return true;
  const facts = factsOf((termOf(left) as Linear).subtract(termOf(right) as Linear), comparison);
  for (const fact of facts) {
    if (contradicts(state, fact)) return false;
    if (!fact.term.isConstant())
      state.facts = [sharpened(state, fact), ...state.facts].slice(0, MOST_FACTS);
  }
  return narrowAlike(state, left.term, first) && narrowAlike(state, right.term, second);
}

/** The part of `left` that can stand in this relation to `right`. */
function satisfying(cursor: Cursor, left: Datum, comparison: Comparison, right: Datum): Value {
  return mapNumbers(left.value, (numbers, target) => {
    const one = { target, numbers };
    let kept: Numbers | undefined;
    for (const other of right.value) {
      const sign = signOf(cursor, one, comparison, other);
      const isOneObject =
        target >= 0 &&
        target === other.target &&
        areInOneObject(cursor, { ...left, value: [one] }, { ...right, value: [other] });
      if (sign !== undefined && !holds(sign, comparison)) continue;
      if (sign !== undefined || !(isOneObject || (target < 0 && other.target < 0))) return numbers;
      const part = restrict([one], comparison, [other]).at(0)?.numbers;
      kept = kept && part ? join(kept, part) : (kept ?? part);
    }
    return kept;
  });
}

/** Of `one - other`, if their targets settle the comparison. */
function signOf(
  { tables, code }: Cursor,
  one: Alternative,
  comparison: Comparison,
  other: Alternative,
): number | undefined {
  const isEquality = comparison === "==" || comparison === "!=";
  const [thread, peer] = [threadOf(one.target), threadOf(other.target)];
  if (thread !== undefined && peer !== undefined) {
    if (thread === peer) return tables.threads[thread].isMany ? undefined : 0;
    return isEquality ? 1 : undefined;
  }
  if (one.target === other.target || (one.target < 0 && other.target < 0)) return undefined;
  if (one.target < 0 || other.target < 0) {
    const { numbers } = one.target < 0 ? one : other;
    if (isEquality) return encloses({ max: NO_ADDRESS.max }, numbers) ? 1 : undefined;
    return encloses(NO_ADDRESS, numbers) ? Math.sign(one.target - other.target) : undefined;
  }
  const [first, second] = [tables.regions.all[one.target], tables.regions.all[other.target]];
  // The address of freed memory can come again.
  if (isEquality) return first.storage === "heap" && second.storage === "heap" ? undefined : 1;
  if (first.address === undefined && second.address === undefined) return undefined;
  if (!code.routine.library) tables.assumptions.add(ANYWHERE);
  return (first.address ?? 0) - (second.address ?? 0);
}

function holds(sign: number, comparison: Comparison): boolean {
  if (comparison === "!=") return sign !== 0;
  return comparison.includes(sign === 0 ? "=" : sign < 0 ? "<" : ">");
}

/** What it means that `difference` compares so with 0. */
function factsOf(difference: Linear, comparison: Comparison): Fact[] {
  if (comparison === "!=") return [{ term: difference, relation: "!=" }];
  const sides =
    comparison === "=="
      ? [difference, difference.negate()]
      : [comparison[0] === "<" ? difference : difference.negate()];
  return sides.map((side) => ({
    term: plus(side, comparison.length === 1 ? 1 : 0),
    relation: "<=",
  }));
}

/** Whether the term is known to be at most 0. */
export function isImplied({ facts }: State, term: Linear): boolean {
  if (term.isConstant()) return term.constant.sign <= 0;
  const reduced = lowestTerms(term);
  return facts.some((fact) => fact.relation === "<=" && (distance(reduced, fact.term) ?? 1) <= 0);
}

/** A term whose coefficients have no common factor, and that is at most 0 exactly when this one is. */
function lowestTerms(term: Linear): Linear {
  const varying = term.shift(term.constant.negate());
  const factor = term.isConstant() ? Rational.ONE : varying.content();
  return varying.scale(factor.invert()).shift(term.constant.divide(factor).ceil());
}

function contradicts(state: State, { term, relation }: Fact): boolean {
  if (relation === "!=") return isImplied(state, term) && isImplied(state, term.negate());
  if (isImplied(state, plus(term.negate(), 1))) return true;
  return isNonZero(state, term) && isImplied(state, term.negate());
}

function isNonZero({ facts }: State, term: Linear): boolean {
  const opposite = term.negate();
  return facts.some(
    (fact) => fact.relation === "!=" && (fact.term.equals(term) || fact.term.equals(opposite)),
  );
}

/** What is at most 0, and is not 0, is at most -1. */
function sharpened(state: State, { term, relation }: Fact): Fact {
  if (relation === "!=") return { term, relation };
  return { term: lowestTerms(isNonZero(state, term) ? plus(term, 1) : term), relation };
}

/** Narrows the numbers that differ from `term` by a constant. */
function narrowAlike(state: State, term: Linear | undefined, value: Value): boolean {
  if (!term || value[0].target !== PLAIN) return true;
  for (const [register, datum] of state.registers.entries()) {
    if (datum?.term?.variables[0] !== term.variables[0] || !datum?.term) continue;
    const difference = datum.term.subtract(term);
    if (!difference.isConstant() || datum.value.some(({ target }) => target !== PLAIN)) continue;
    const range = shifted(hull(value), difference.constant);
    const narrowed = mapNumbers(datum.value, (numbers) => meet(numbers, range));
    if (narrowed.length === 0) return false;
    state.registers[register] = { ...datum, value: narrowed };
  }
  return true;
}

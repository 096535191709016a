/**
 * Steps on sets of states. The checker and all engines share this one symbolic reading of the
 * instructions; it decides nothing but comparisons of two numbers.
 */

import {
  atLeast,
  atMost,
  type Constraint,
  equal,
  integerNegation,
  relates,
  tighten,
} from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import { compute } from "./interpret.js";
import type { Action, Exit, Fork, Instruction, Range } from "./program.js";

type Value = Rational | Linear;

export interface Mark {
  readonly trail: number;
  readonly written: number;
  readonly facts: number;
  readonly symbols: number;
}

/**
 * Each variable's value as a term over integer symbols, and facts about the symbols. Symbol `v` is
 * the value that variable `v` had at the start. Every change can be undone back to a mark.
 */
export class SymbolicState {
  /** Rounded, and never true statements about numbers. */
  readonly facts: Constraint[] = [];
  /** The variables that were assigned, in order and with repeats. */
  readonly written: Variable[] = [];
  private readonly store: (Value | undefined)[];
  private readonly trail: Variable[] = [];
  private readonly overwritten: (Value | undefined)[] = [];
  private readonly startFacts: (readonly Constraint[] | undefined)[];
  private symbols: number;

  /** `ranges` has an entry for each variable. New symbols are numbered from `firstSymbol`. */
  constructor(
    readonly ranges: readonly Range[],
    firstSymbol: number = 2 * ranges.length,
  ) {
    this.store = ranges.map(() => undefined);
    this.startFacts = ranges.map(() => undefined);
    this.symbols = firstSymbol;
  }

  mark(): Mark {
    const { trail, written, facts, symbols } = this;
    return { trail: trail.length, written: written.length, facts: facts.length, symbols };
  }

  undo(mark: Mark): void {
    while (this.trail.length > mark.trail) {
      this.store[this.trail.pop() as Variable] = this.overwritten.pop();
    }
    while (this.written.length > mark.written) this.written.pop();
    while (this.facts.length > mark.facts) this.facts.pop();
    this.symbols = mark.symbols;
  }

  /** The variable's value, if it is a number. */
  known(variable: Variable): Rational | undefined {
    const value = this.store[variable];
    return value instanceof Rational ? value : undefined;
  }

  value(variable: Variable): Linear {
    const value = this.store[variable];
    if (value) return value instanceof Rational ? Linear.constant(value) : value;
    const symbol = this.start(variable);
    this.set(variable, symbol);
    return symbol;
  }

  /** The symbol for the variable's value at the start. Its range joins the facts. */
  start(variable: Variable): Linear {
    const symbol = Linear.variable(variable);
    this.startFacts[variable] ??= rangeConstraints(symbol, this.ranges[variable]);
    for (const fact of this.startFacts[variable]) this.facts.push(fact);
    return symbol;
  }

  /** A term over variables as a term over symbols. */
  evaluate(term: Linear): Linear {
    let constant = term.constant;
    let symbolic: Linear | undefined;
    for (let index = 0; index < term.variables.length; index++) {
      const variable = term.variables[index];
      const coefficient = term.coefficients[index];
      const known = this.known(variable);
      if (known) constant = constant.add(known.multiply(coefficient));
      else symbolic = (symbolic ?? Linear.ZERO).add(this.value(variable), coefficient);
    }
    return symbolic ? symbolic.shift(constant) : Linear.constant(constant);
  }

  /** Says what a variable holds, without counting as a write. */
  set(variable: Variable, value: Value): void {
    this.trail.push(variable);
    this.overwritten.push(this.store[variable]);
    this.store[variable] = value instanceof Linear && value.isConstant() ? value.constant : value;
  }

  assign(variable: Variable, value: Value): void {
    this.set(variable, value);
    this.written.push(variable);
  }

  /** A new symbol for any value in the range. */
  fresh(range: Range = {}): Linear {
    const symbol = Linear.variable(this.symbols++);
    for (const fact of rangeConstraints(symbol, range)) this.facts.push(fact);
    return symbol;
  }

  /** Adds a fact about symbols. Returns false if it is false on its own. */
  add(constraint: Constraint): boolean {
    const fact = tighten(constraint);
    if (fact.term.isConstant()) return relates(fact.term.constant, fact.relation);
    this.facts.push(fact);
    return true;
  }

  /** Adds a fact about the variables' present values. Returns false if it is false on its own. */
  assume({ term, relation }: Constraint): boolean {
    return this.add({ term: this.evaluate(term), relation });
  }

  assumeAll(constraints: readonly Constraint[]): boolean {
    return constraints.every((constraint) => this.assume(constraint));
  }

  /** The variable's value before all writes. `fixed` is the number that it was `set` to, if any. */
  before(variable: Variable, fixed: Rational | undefined): Linear {
    if (!this.written.includes(variable)) return this.value(variable);
    return fixed ? Linear.constant(fixed) : this.start(variable);
  }
}

export function rangeConstraints(term: Linear, { min, max }: Range): Constraint[] {
  const constraints: Constraint[] = [];
  if (min) constraints.push(atLeast(term, Linear.constant(min)));
  if (max) constraints.push(atMost(term, Linear.constant(max)));
  return constraints;
}

/** Applies an action. Returns false if it leaves no state. */
export function execute(action: Action, state: SymbolicState): boolean {
  switch (action.kind) {
    case "assign":
      state.assign(action.target, state.evaluate(action.value));
      return true;
    case "input":
    case "approximate":
      state.assign(action.target, state.fresh(action.range));
      return true;
    case "within":
      return rangeConstraints(state.evaluate(action.value), action.range).every((fact) =>
        state.add(fact),
      );
    case "compute":
      state.assign(action.target, computeSymbolically(action, state));
      return true;
  }
}

/** Exact where the result is linear in the operands, and any value where it is not. */
function computeSymbolically(action: Action & { kind: "compute" }, state: SymbolicState): Value {
  const { operator } = action;
  const left = state.evaluate(action.left);
  const right = state.evaluate(action.right);
  // Only a path that no run takes divides by a number that is not positive.
  if (operator === "quotient" && right.isConstant() && right.constant.sign <= 0) {
    return state.fresh();
  }
  if (left.isConstant() && right.isConstant()) {
    return compute(operator, left.constant, right.constant);
  }
  if (operator === "multiply" && left.isConstant()) return right.scale(left.constant);
  if (operator === "multiply" && right.isConstant()) return left.scale(right.constant);
  const result = state.fresh();
  if (operator === "quotient" && right.isConstant()) {
    const remainder = left.subtract(result.scale(right.constant));
    const range = { min: Rational.ZERO, max: right.constant.subtract(Rational.ONE) };
    for (const fact of rangeConstraints(remainder, range)) state.add(fact);
  }
  return result;
}

/**
 * The ways on from a fork, each with the fact that leads there. Way 0 is `yes`; the others are `no`,
 * twice for an equation: below and above.
 */
export function waysOf(fork: Fork, state: SymbolicState): (Constraint | undefined)[] {
  if (fork.kind === "either") return [undefined, undefined];
  const condition = { ...fork.condition, term: state.evaluate(fork.condition.term) };
  return [condition, ...integerNegation(condition)];
}

export interface Visitor {
  /** Asked before a fork, if there are facts from index `since` on. False prunes the path. */
  feasible(since: number): boolean;
  /** A path has ended. The facts from `since` on are untested; `ways` has its way at each fork. */
  exit(exit: Exit, since: number, ways: readonly number[]): void;
  /** Asked about an operand of a non-linear operation. If it lists all values, each gets a path. */
  cases?(operand: Linear, since: number): Iterable<Rational> | undefined;
}

export type Span = Required<Range>;

export function* integersIn({ min, max }: Span): Generator<Rational> {
  for (let value = min.ceil(); value.compare(max) <= 0; value = value.add(Rational.ONE))
    yield value;
}

interface Trip {
  readonly state: SymbolicState;
  readonly visitor: Visitor;
  readonly ways: number[];
}

/** Visits every path of a step. `state` is as before when it returns. */
export function walk(step: Instruction, state: SymbolicState, visitor: Visitor): void {
  follow(step, undefined, state.facts.length, { state, visitor, ways: [] });
}

function follow(
  start: Instruction,
  fact: Constraint | undefined,
  untested: number,
  trip: Trip,
): void {
  const { state, visitor, ways } = trip;
  const mark = state.mark();
  const depth = ways.length;
  let at: Instruction | undefined = !fact || state.add(fact) ? start : undefined;
  while (at) {
    if (at.kind === "compute" && followCases(at, untested, trip)) break;
    if ("next" in at) {
      at = execute(at, state) ? at.next : undefined;
    } else if ("yes" in at) {
      const way = at.kind === "branch" ? forcedWay(at.condition, state) : undefined;
      if (way !== undefined) {
        ways.push(way);
        at = way === 0 ? at.yes : at.no;
        continue;
      }
      const options = waysOf(at, state);
      if (untested < state.facts.length && !visitor.feasible(untested)) break;
      for (const [index, option] of options.entries()) {
        ways.push(index);
        follow(index === 0 ? at.yes : at.no, option, state.facts.length, trip);
        ways.pop();
      }
      break;
    } else {
      visitor.exit(at, untested, ways);
      break;
    }
  }
  while (ways.length > depth) ways.pop();
  state.undo(mark);
}

/** Returns false if the operation is linear, or the visitor leaves it as it is. */
function followCases(at: Action & { kind: "compute" }, untested: number, trip: Trip): boolean {
  const { state, visitor } = trip;
  if (!visitor.cases) return false;
  for (const side of openOperands(at, state)) {
    const values = visitor.cases(at[side], untested);
    if (!values) continue;
    for (const value of values) {
      const number = Linear.constant(value);
      follow({ ...at, [side]: number }, equal(state.evaluate(at[side]), number), untested, trip);
    }
    return true;
  }
  return false;
}

/** The operands of which any one, as a number, makes the operation linear or brings that nearer. */
export function openOperands(
  action: Action & { kind: "compute" },
  state: SymbolicState,
): ("left" | "right")[] {
  const isOpen = (side: "left" | "right"): boolean => !state.evaluate(action[side]).isConstant();
  const open = (["left", "right"] as const).filter(isOpen).reverse();
  if (action.operator === "multiply") return open.length === 2 ? open : [];
  return action.operator === "quotient"
    ? open.filter((side) => side === "right")
    : open.slice(0, 1);
}

/** The one way on from a condition whose term is a number. */
function forcedWay({ term, relation }: Constraint, state: SymbolicState): number | undefined {
  const value = state.evaluate(term);
  if (!value.isConstant()) return undefined;
  if (relates(value.constant, relation)) return 0;
  return relation === "=" && value.constant.sign > 0 ? 2 : 1;
}

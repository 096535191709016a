/**
 * What one run knows about its symbols. Bounds settle most questions. For the others an oracle
 * picks an answer, which then becomes a fact.
 */

import { atMost, type Constraint, tighten } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import { fail, unsupported } from "./ending.js";
import { type Bounds, NOWHERE, type Sort, type Symbols } from "./symbols.js";
import {
  fromTerm,
  type Integer,
  integerOf,
  narrow,
  sum,
  type Type,
  termOf,
  type Value,
} from "./value.js";

/** Tightened inequalities `term ≤ 0`. No two differ only in their constant. */
export type Facts = readonly Constraint[];

export interface InputRequest {
  readonly min?: bigint | undefined;
  readonly max?: bigint | undefined;
  /** Of memory that is read before it was written. */
  readonly address?: number;
  readonly size?: number;
  /** 1 takes an atomic access further back in modification order. */
  readonly isStale?: boolean;
}

export interface Oracle {
  /** A value in the range, or undefined for a symbol. */
  input(request: InputRequest): Integer | undefined;
  /** True for `yes` and false for `no`, which is its opposite. */
  decide(facts: Facts, yes: Constraint, no: Constraint): boolean;
}

const LARGEST_SIZE = 2 ** 48;
/** A value is taken case by case. If it has more than the most, only its first cases are taken. */
const MOST_CASES = 4096n;
const FIRST_CASES = 8n;

export class Path {
  facts: Facts = [];
  /** Of the last symbol that was made. */
  serial = 0;
  /** The inputs and the facts that were added since these lists were last replaced. */
  inputs: Value[] = [];
  added: Constraint[] = [];
  /** How many inputs there have been in all. */
  taken = 0;

  constructor(
    readonly symbols: Symbols,
    public oracle: Oracle,
  ) {}

  input(bounds: Bounds, about?: Omit<InputRequest, "min" | "max">): Value {
    const [min, max] = [bounds.min, bounds.max].map((end) =>
      end === undefined ? end : BigInt(end),
    );
    const value = this.oracle.input({ min, max, ...about }) ?? this.fresh(bounds);
    this.inputs.push(value);
    this.taken++;
    return value;
  }

  /** Any value of a type. A pointer that is made up belongs to no object, wherever it points. */
  inputOf(type: Type, place?: { address: number; size: number }): Value {
    const value = this.input(inputBounds(type), place);
    return type.scalar.kind === "pointer" ? sum(this.symbols.base(NOWHERE), value) : value;
  }

  fresh(sort: Sort): Linear {
    return this.symbols.make(sort, ++this.serial);
  }

  approximate(type: Type, reason: string): Linear {
    return this.fresh({ ...inputBounds(type), approximate: reason });
  }

  doubtAbout(value: Value): string | undefined {
    return value instanceof Linear ? this.symbols.doubtAbout(value) : undefined;
  }

  /** With each symbol that has only one value replaced by it. */
  simplify(value: Value): Value {
    if (!(value instanceof Linear)) return value;
    const replace = (symbol: Variable): Linear => {
      const { min, max } = this.boundsOfSymbol(symbol);
      return min !== undefined && min === max ? Linear.constant(min) : Linear.variable(symbol);
    };
    return fromTerm(value.substitute(replace));
  }

  bounds(value: Value): Bounds {
    if (!(value instanceof Linear)) return { min: value, max: value };
    let min: Value | undefined = integerOf(value.constant);
    let max: Value | undefined = min;
    for (const [index, symbol] of value.variables.entries()) {
      const factor = integerOf(value.coefficients[index]);
      const ends = this.boundsOfSymbol(symbol);
      const [low, high] = factor > 0 ? [ends.min, ends.max] : [ends.max, ends.min];
      min = min === undefined || low === undefined ? undefined : sum(min, low, factor);
      max = max === undefined || high === undefined ? undefined : sum(max, high, factor);
    }
    return { min: min as Integer | undefined, max: max as Integer | undefined };
  }

  /** How many values the bounds leave. */
  count(value: Value): number {
    const { min, max } = this.bounds(value);
    if (min === undefined || max === undefined) return Infinity;
    const stride = value instanceof Linear ? value.content().toNumber() : 1;
    return Number(sum(max, min, -1)) / stride + 1;
  }

  isAtMost(left: Value, right: Value): boolean {
    if (!(left instanceof Linear || right instanceof Linear)) return left <= right;
    const difference = this.simplify(sum(left, right, -1));
    const { min, max } = this.bounds(difference);
    if (max !== undefined && max <= 0) return true;
    if (min !== undefined && min > 0) return false;
    const yes = tighten(atMost(termOf(difference)));
    const no = atMost(yes.term.negate().shift(Rational.ONE));
    if (this.facts.some((fact) => subsumes(fact, yes))) return true;
    if (this.facts.some((fact) => subsumes(fact, no))) return false;
    const holds = this.oracle.decide(this.facts, yes, no);
    this.assume(holds ? yes : no);
    return holds;
  }

  isEqual(left: Value, right: Value): boolean {
    return left === right || (this.isAtMost(left, right) && this.isAtMost(right, left));
  }

  /** The number that a value is on this path, small ones first. `known` has been established. */
  resolve(value: Value, known: Bounds = {}): Integer {
    const simple = this.simplify(value);
    if (!(simple instanceof Linear)) return simple;
    const { min = known.min, max = known.max } = this.bounds(simple);
    if (min === undefined || max === undefined) unsupported("an unbounded value is used as a size");
    let low = BigInt(known.min !== undefined && known.min > min ? known.min : min);
    let high = BigInt(known.max !== undefined && known.max < max ? known.max : max);
    const stride = simple.content().numerator;
    if (high - low > stride * MOST_CASES) {
      high = low + stride * FIRST_CASES;
      if (!this.isAtMost(simple, narrow(high))) {
        unsupported(this.doubtAbout(simple) ?? "a size or an index can have too many values");
      }
    }
    while (low < high) {
      const middle = low + BigInt(Math.floor(Math.sqrt(Number(high - low)))) - 1n;
      if (this.isAtMost(simple, narrow(middle))) high = middle;
      else low = middle + 1n;
    }
    return narrow(low);
  }

  /** A number of bytes. */
  size(value: Value): number {
    if (typeof value === "number" && value >= 0 && value <= LARGEST_SIZE) return value;
    if (!this.isAtMost(0, value) || !this.isAtMost(value, LARGEST_SIZE)) {
      fail("undefined", "uses a size that is negative or that no object can have");
    }
    return Number(this.resolve(value, { min: 0, max: LARGEST_SIZE }));
  }

  /** Rounds down. The divisor is positive. */
  quotient(dividend: Value, divisor: Integer): Value {
    const value = this.simplify(dividend);
    if (divisor === 1) return value;
    const divide = (end: Integer | undefined): Integer | undefined =>
      end === undefined ? end : integerOf(Rational.of(end, divisor).floor());
    const bounds = this.bounds(value);
    const [min, max] = [divide(bounds.min), divide(bounds.max)];
    if (min !== undefined && min === max) return min;
    const exact = termOf(value).scale(Rational.of(1, divisor));
    if (exact.coefficients.every((coefficient) => coefficient.isInteger())) {
      return new Linear(exact.variables, exact.coefficients, exact.constant.floor());
    }
    const whole = this.fresh({ min, max, approximate: this.doubtAbout(value) });
    const remainder = termOf(sum(value, whole, -divisor));
    this.assume(tighten(atMost(remainder.negate())));
    this.assume(tighten(atMost(remainder, termOf(sum(divisor, -1)))));
    return whole;
  }

  private assume(fact: Constraint): void {
    this.facts = withFact(this.facts, fact);
    this.added.push(fact);
  }

  private boundsOfSymbol(symbol: Variable): Bounds {
    let { min, max } = this.symbols.sortOf(symbol);
    for (const { term } of this.facts) {
      if (term.variables.length > 1 || term.variables[0] !== symbol) continue;
      const isUpper = term.coefficients[0].sign > 0;
      const end = integerOf(isUpper ? term.constant.negate() : term.constant);
      if (isUpper && (max === undefined || end < max)) max = end;
      if (!isUpper && (min === undefined || end > min)) min = end;
    }
    return { min, max };
  }
}

/** The values that an input of the type can have. */
export function inputBounds({ min, max, unbounded, signed }: Type): Bounds {
  return unbounded ? { min: signed ? undefined : 0 } : { min, max };
}

export function withFact(facts: Facts, fact: Constraint): Facts {
  if (facts.some((known) => subsumes(known, fact))) return facts;
  return [...facts.filter((known) => !subsumes(fact, known)), fact];
}

/** Whether two inequalities differ only in their constant, and the first is at least as strong. */
function subsumes({ term: strong }: Constraint, { term: weak }: Constraint): boolean {
  return (
    strong.variables.length === weak.variables.length &&
    strong.variables.every(
      (symbol, at) =>
        symbol === weak.variables[at] && strong.coefficients[at].equals(weak.coefficients[at]),
    ) &&
    strong.constant.compare(weak.constant) >= 0
  );
}

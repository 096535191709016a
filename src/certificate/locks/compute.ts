/** The instructions that work on registers. */

import { areNearNull } from "../../ir/foreign.js";
import { NO_OVERFLOW } from "../../ir/machine.js";
import type { Computation, Operand, Scalar } from "../../ir/module.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { evaluate } from "../../model/domain/evaluate.js";
import {
  addScaled,
  anyIn,
  between,
  encloses,
  meet,
  type Numbers,
  power,
  wrapped,
} from "../../model/domain/numbers.js";
import { arithmeticValue } from "../../model/domain/operators.js";
import { limits } from "../../model/domain/types.js";
import {
  type Alternative,
  constantIn,
  hull,
  joinValues,
  mapNumbers,
  NO_VALUE,
  PLAIN,
  plain,
  plainConstant,
  scrambled,
  type Target,
  UNSET,
  type Value,
} from "../../model/domain/values.js";
import { type Datum, termOf } from "./datum.js";
import type { State } from "./state.js";
import { assumeAway, type Cursor } from "./tables.js";

type Of<Kind> = Extract<Computation, { kind: Kind }>;

/** Reads an operand, and gives a register the symbols that it lacks. */
export function operand({ tables, thread }: Cursor, state: State, given: Operand): Datum {
  if (given.kind !== "register") return { value: tables.regions.constant(given, thread) };
  const datum = state.registers[given.register];
  if (!datum) throw new Error("a register is read before it is assigned");
  const { symbols, regions } = tables;
  const { value, term, instance } = datum;
  tables.work += value.length / 8;
  const lacksTerm = !term && !constantIn(value);
  const lacksInstance =
    instance === undefined &&
    value.some(({ target }) => target >= 0 && regions.all[target].kind === "summary");
  if (!lacksTerm && !lacksInstance) return datum;
  const named = {
    ...datum,
    term: lacksTerm ? Linear.variable(symbols.fresh()) : term,
    instance: lacksInstance ? symbols.fresh() : instance,
  };
  state.registers[given.register] = named;
  return named;
}

export function anything(type: Scalar): Datum {
  return { value: plain(anyIn(limits(type))) };
}

function hasAddress({ value }: Datum): boolean {
  return value.length > 0 && value[value.length - 1].target >= 0;
}

/** The numbers and handles among the alternatives, as plain numbers. */
function numeric(value: Value): Value {
  const numbers = value.filter(({ target }) => target < 0);
  return numbers.length === 0 ? NO_VALUE : plain(hull(numbers));
}

/** Any number of the type, which may be an address in an object that an operand points into. */
function mangled(type: Scalar, ...operands: Datum[]): Datum {
  const all = operands.reduce((total, { value }) => joinValues(total, value), NO_VALUE);
  const addresses = scrambled(all).filter(({ target }) => target >= 0);
  return { value: [{ target: UNSET, numbers: anyIn(limits(type)) }, ...addresses] };
}

/** A handle that is changed becomes a plain number. */
function moveNumbers(value: Value, change: (numbers: Numbers, target: Target) => Numbers): Value {
  return value.reduce((total, { target, numbers }) => {
    const moved = change(numbers, target);
    const isLost = target < UNSET && moved !== numbers;
    return joinValues(total, [{ target: isLost ? PLAIN : target, numbers: moved }]);
  }, NO_VALUE);
}

/** A counter of 64 bits is taken to stay in the lower half of its range. */
function bounded({ tables }: Cursor, datum: Datum): Datum {
  const { term } = datum;
  const isCounter =
    term?.variables.length === 1 &&
    tables.symbols.isRound(term.variables[0]) &&
    term.coefficients[0].equals(Rational.ONE) &&
    term.constant.toNumber() < 2 ** 32;
  const value = isCounter
    ? mapNumbers(datum.value, (each) => meet(each, { max: power(62) }))
    : datum.value;
  if (value === datum.value || value.length === 0) return datum;
  tables.assumptions.add("no loop has 2^61 rounds");
  return { ...datum, value };
}

export function convert(cursor: Cursor, given: Datum, type: Scalar): Datum {
  const { tables } = cursor;
  const datum = type.kind === "pointer" && !hasAddress(given) ? bounded(cursor, given) : given;
  if (hasAddress(datum) && type.bits < tables.image.pointer.bits) return mangled(type, datum);
  const range = limits(type);
  const { value } = datum;
  if (value.every(({ target, numbers }) => target >= 0 || encloses(range, numbers))) return datum;
  const result = moveNumbers(value, (numbers, target) =>
    target >= 0 ? numbers : wrapped(numbers, range),
  );
  // Every handle is a positive `int`.
  const copy =
    type.bits >= (datum.copy?.isPointer ? tables.image.pointer.bits : 32) ? datum.copy : undefined;
  if (hasAddress(datum)) return { value: result, instance: datum.instance, copy };
  const term = datum.term && tables.symbols.resultOf(`${type.kind} ${type.bits}`, [datum.term]);
  return { value: result, term, copy };
}

/** Nothing, if it fails in every run. */
export function arithmetic(cursor: Cursor, at: Of<"arithmetic">, left: Datum, right: Datum): Datum {
  const { image, symbols, assumptions } = cursor.tables;
  const { type } = cursor.code.routine.registers[at.target];
  const { operator, wraps } = at;
  if (hasAddress(left) || hasAddress(right)) return onAddresses(cursor, at, type, left, right);
  const [one, other] = [numeric(left.value), numeric(right.value)];
  const value = arithmeticValue(image.module, operator, wraps, type, one, other);
  const exact = arithmeticValue(
    { pointerSize: 8, unbounded: true },
    operator,
    false,
    type,
    one,
    other,
  );
  const fits = exact.length > 0 && encloses(limits(type), hull(exact));
  const isChecked = type.kind === "signed" && !wraps && operator !== "<<";
  if (!fits && isChecked) assumptions.add(NO_OVERFLOW);
  if ("/%".includes(operator) && meet(hull(other), between(0, 0))) {
    assumeAway(cursor, "divides by zero");
  }
  if (operator.length === 2 && !encloses(between(0, type.bits - 1), hull(other))) {
    assumeAway(cursor, "shifts by a negative count or by the type's width or more");
  }
  if (!left.term && !right.term) return { value };
  const terms = [termOf(left), termOf(right)] as [Linear, Linear];
  const linear = fits || isChecked ? combine(operator, ...terms) : undefined;
  return {
    value,
    term: linear ?? symbols.resultOf(`${operator} ${type.kind} ${type.bits}`, terms),
  };
}

function combine(operator: string, left: Linear, right: Linear): Linear | undefined {
  if (operator === "+") return left.add(right);
  if (operator === "-") return left.subtract(right);
  if (operator !== "*") return undefined;
  if (left.isConstant()) return right.scale(left.constant);
  return right.isConstant() ? left.scale(right.constant) : undefined;
}

function onAddresses(
  cursor: Cursor,
  at: Of<"arithmetic">,
  type: Scalar,
  left: Datum,
  right: Datum,
): Datum {
  const { operator } = at;
  const [base, step] = operator === "+" && !hasAddress(left) ? [right, left] : [left, right];
  const isAsWide = type.bits === cursor.tables.image.pointer.bits;
  if (isAsWide && !hasAddress(step) && "+-".includes(operator)) {
    return convert(cursor, offset(cursor, base, step, operator === "+" ? 1 : -1), type);
  }
  if (operator !== "-" || !areInOneObject(cursor, left, right)) return mangled(type, left, right);
  const difference = addScaled(hull(left.value), hull(right.value), Rational.MINUS_ONE);
  return convert(cursor, { value: plain(difference) }, type);
}

export function areInOneObject({ tables }: Cursor, left: Datum, right: Datum): boolean {
  const [{ target }] = left.value;
  if (target < 0 || left.value.length > 1 || right.value.length > 1) return false;
  const isNamed = left.instance !== undefined && left.instance === right.instance;
  const isOne = tables.regions.all[target].kind !== "summary" || isNamed;
  return right.value[0].target === target && isOne;
}

/** A variable offset that wraps around the address space leaves its object on the way. */
export function offset(cursor: Cursor, base: Datum, index: Datum, scale: number): Datum {
  const pointer = cursor.tables.image.pointer.scalar;
  const range = limits(pointer);
  const factor = Rational.of(scale);
  const steps = hasAddress(index) ? anyIn(range) : wrapped(hull(index.value), range);
  // An index into an allocation that has failed leads nowhere.
  const isNull = ({ target, numbers: { min, max } }: Alternative): boolean =>
    target === PLAIN &&
    hasAddress(base) &&
    areNearNull(min?.numerator, max?.numerator, pointer.size);
  const start = steps.stride.isZero()
    ? base.value
    : base.value.map((each) => (isNull(each) ? { ...each, target: UNSET } : each));
  const value = moveNumbers(start, (numbers, target) => {
    const total = addScaled(numbers, steps, factor);
    return target < 0 || total.stride.isZero() ? wrapped(total, range) : total;
  });
  if (hasAddress(index)) {
    const isInBase = base.value.every(({ target }) => target >= 0);
    return isInBase ? { value, instance: base.instance } : mangled(pointer, { value }, index);
  }
  const isExact =
    hasAddress(base) || encloses(range, addScaled(hull(base.value), hull(index.value), factor));
  const count = index.term ?? (plainConstant(index.value) && Linear.constant(steps.anchor));
  const hasTerm = isExact && count && (base.term || index.term);
  const term = hasTerm ? termOf(base)?.add(count, factor) : undefined;
  const copy = base.copy?.isPointer ? base.copy : undefined;
  return { value, term, instance: base.instance, copy };
}

export function float(cursor: Cursor, at: Of<"float">, operands: readonly Datum[]): Datum {
  const { type } = cursor.code.routine.registers[at.target];
  const values = operands.map((each) => (hasAddress(each) ? anything(at.from) : each).value);
  const value = evaluate(cursor.tables.image.module, at, type, values.map(numeric));
  if (at.operator === "convert" && type.kind !== "float" && !plainConstant(value)) {
    assumeAway(cursor, "converts a floating-point value that does not fit");
  }
  return operands.some(hasAddress) ? mangled(type, ...operands) : { value };
}

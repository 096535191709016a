/** Expressions, evaluated left to right. Each read and each write is a node of its own. */

import { atLeast, atMost, equal, lessThan } from "../../lp/constraint.js";
import { Rational } from "../../lp/rational.js";
import type { ArithmeticOperator, Comparison, Expression, Place } from "../type/tree.js";
import { isBool, type Type } from "../type/types.js";
import {
  arithmetic,
  complement,
  convert,
  FLOATING,
  nonZero,
  quotient,
  select,
  truth,
  typeRange,
  wrap,
} from "./arithmetic.js";
import { noteBits, noteDistance, noteEquality, noteNarrowing } from "./assumptions/addresses.js";
import { noteMove } from "./assumptions/inner-arrays.js";
import { call } from "./calls.js";
import type { Emitter, Flow } from "./emitter.js";
import { load, modify, type Reference, store } from "./memory.js";
import { objectsOf } from "./objects.js";
import { assign, copyRecord } from "./records.js";
import { enterBlock, execute } from "./statements.js";
import { functionAddress, staticAddress, stringAddress } from "./statics.js";
import { automatic, initialise } from "./storage.js";
import { CALL, EFFECT } from "./survey.js";
import { frameOf, type Translation } from "./translation.js";
import { anyIn, BIT, between, integer, plain, sum, type Value, ZERO } from "./values.js";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** Floating-point and void expressions have the value zero, which nothing looks at. */
export function evaluate(translation: Translation, expression: Expression): Value {
  const { emit } = translation;
  if (!emit.flow) return ZERO;
  switch (expression.kind) {
    case "constant":
      return integer(
        expression.type.kind === "pointer"
          ? BigInt.asIntN(8 * expression.type.size, expression.value)
          : expression.value,
      );
    case "float":
      return ZERO;
    case "load":
      return read(translation, expression);
    case "address":
      return locate(translation, expression.place).address;
    case "convert":
      return conversion(translation, expression);
    case "unary": {
      if (expression.operator === "!") return truth(emit, test(translation, expression));
      const operand = evaluate(translation, expression.operand);
      return expression.operator === "~"
        ? complement(emit, operand, expression.type)
        : combine(emit, "-", ZERO, operand, expression.type);
    }
    case "arithmetic": {
      const [left, right] = operands(translation, expression.left, expression.right);
      return combine(emit, expression.operator, left, right, expression.type);
    }
    case "compare":
    case "logical":
      return truth(emit, test(translation, expression));
    case "comma":
      evaluate(translation, expression.left);
      return evaluate(translation, expression.right);
    case "offset": {
      const { pointer, index, indexFirst, scale } = expression;
      const [base, steps] = indexFirst
        ? operands(translation, index, pointer).reverse()
        : operands(translation, pointer, index);
      return advance(emit, base, pointer.type, steps, scale);
    }
    case "difference": {
      const [left, right] = operands(translation, expression.left, expression.right);
      noteDistance(emit, left, right);
      const elements = quotient(
        emit,
        plain(left.term.subtract(right.term)),
        Rational.of(expression.scale || 1),
      );
      return wrap(emit, elements, typeRange(emit.world, expression.type));
    }
    case "conditional":
      return select(
        emit,
        test(translation, expression.condition),
        () => evaluate(translation, expression.yes),
        () => evaluate(translation, expression.no),
      );
    case "assign":
      return assignment(translation, expression, true);
    case "update":
      return update(translation, expression, true);
    case "call":
      return call(translation, expression);
    case "statements": {
      const { source } = emit;
      enterBlock(translation, expression.body);
      for (const statement of expression.body) execute(translation, statement);
      emit.source = source;
      const result = expression.result ? evaluate(translation, expression.result) : ZERO;
      translation.lifetimes.leave();
      return result;
    }
  }
}

/** Evaluates an expression for its effects only. */
export function perform(translation: Translation, expression: Expression): void {
  if (expression.kind === "assign") assignment(translation, expression, false);
  else if (expression.kind === "update") update(translation, expression, false);
  else evaluate(translation, expression);
}

/** Goes on where the condition is true, and returns the flow where it is false. */
export function test(translation: Translation, condition: Expression): Flow | undefined {
  const { emit } = translation;
  if (!emit.flow) return undefined;
  if (condition.kind === "unary" && condition.operator === "!") {
    return emit.swap(test(translation, condition.operand));
  }
  if (condition.kind === "convert" && isBool(condition.type)) {
    return test(translation, condition.operand);
  }
  if (condition.kind === "logical") {
    const leftFalse = test(translation, condition.left);
    if (condition.operator === "&&") {
      return emit.joined(leftFalse, test(translation, condition.right));
    }
    const leftTrue = emit.swap(leftFalse);
    const bothFalse = test(translation, condition.right);
    emit.merge(leftTrue);
    return bothFalse;
  }
  if (condition.kind === "compare") {
    const [left, right] = operands(translation, condition.left, condition.right);
    const { operator } = condition;
    const { type } = condition.left;
    const isOrder = operator !== "==" && operator !== "!=";
    if (isOrder) noteDistance(emit, left, right);
    else noteEquality(emit, left, right);
    if (type.kind === "float") return guess(emit);
    return isOrder && type.kind === "pointer"
      ? compare(emit, operator, unsigned(emit, left, type.size), unsigned(emit, right, type.size))
      : compare(emit, operator, left, right);
  }
  const value = evaluate(translation, condition);
  return condition.type.kind === "float" ? guess(emit) : nonZero(emit, value);
}

/** The model holds pointers as signed, but one such as `(void *)-1` is ordered above the others. */
function unsigned(emit: Emitter, pointer: Value, size: number): Value {
  if (pointer.targets.length > 0 || emit.world.options.integers === "math") return pointer;
  return wrap(emit, pointer, between(0, (1n << BigInt(8 * size)) - 1n));
}

function guess(emit: Emitter): Flow | undefined {
  return nonZero(emit, emit.approximate(anyIn(BIT), FLOATING));
}

function compare(
  emit: Emitter,
  operator: Comparison,
  { term: left }: Value,
  { term: right }: Value,
): Flow | undefined {
  switch (operator) {
    case "==":
      return emit.branch(equal(left, right));
    case "!=":
      return emit.swap(emit.branch(equal(left, right)));
    case "<":
      return emit.branch(lessThan(left, right));
    case "<=":
      return emit.branch(atMost(left, right));
    case ">":
      return emit.branch(lessThan(right, left));
    case ">=":
      return emit.branch(atLeast(left, right));
  }
}

function combine(
  emit: Emitter,
  operator: ArithmeticOperator,
  left: Value,
  right: Value,
  type: Type,
): Value {
  if (operator !== "+" && operator !== "-") noteBits(emit, left, right);
  else if (operator === "-" && right.targets.length > 0) noteDistance(emit, left, right);
  return type.kind === "integer" ? arithmetic(emit, operator, left, right, type) : ZERO;
}

function advance(emit: Emitter, pointer: Value, type: Type, steps: Value, scale: number): Value {
  const bytes = sum(ZERO, steps, scale);
  if (type.kind === "pointer") noteMove(emit, pointer, type.target, emit.bounds(bytes));
  return sum(pointer, bytes);
}

/** A value that `later` cannot change. */
function protect({ emit, surveyor }: Translation, value: Value, later: Expression): Value {
  return value.term.isConstant() || !surveyor.contains(later, EFFECT) ? value : emit.keep(value);
}

function operands(translation: Translation, left: Expression, right: Expression): Value[] {
  return [protect(translation, evaluate(translation, left), right), evaluate(translation, right)];
}

function locateBefore(translation: Translation, place: Place, later: Expression): Reference {
  const reference = locate(translation, place);
  return { ...reference, address: protect(translation, reference.address, later) };
}

function locate(translation: Translation, place: Place): Reference {
  const { type } = place;
  if (!translation.emit.flow) return { address: ZERO, type };
  switch (place.kind) {
    case "variable": {
      const { symbol } = place;
      const isAutomatic = symbol.storage === "automatic" || symbol.storage === "parameter";
      const address = isAutomatic
        ? frameOf(translation).variables.get(symbol)
        : staticAddress(translation, symbol);
      return {
        address:
          address ?? translation.emit.unmodelled(`${symbol.name} is used outside its function`),
        type,
      };
    }
    case "function":
      return { address: functionAddress(translation, place.symbol), type };
    case "dereference":
      return { address: evaluate(translation, place.pointer), type };
    case "member": {
      const { offset, bitOffset } = place.field;
      return {
        address: sum(locate(translation, place.record).address, integer(offset)),
        type,
        bitOffset,
      };
    }
    case "string":
      return { address: stringAddress(translation, type, place.elements), type };
    case "temporary": {
      const instance = automatic(
        translation,
        translation.site.child(place),
        place.symbol.name,
        type,
        "compound",
      );
      frameOf(translation).variables.set(place.symbol, instance.address);
      translation.lifetimes.begin(instance.object, translation.repeats);
      initialise(translation, instance, place.initialiser);
      return { address: instance.address, type };
    }
  }
}

function read(translation: Translation, expression: Of<"load">): Value {
  const reference = locate(translation, expression.place);
  const { type } = reference;
  if (type.kind === "void" || !translation.emit.flow) return ZERO;
  if (type.kind !== "record") return load(translation, reference);
  const name = `copy@${translation.emit.source.line}`;
  const { address } = automatic(
    translation,
    translation.site.child(expression),
    name,
    type,
    "value",
  );
  copyRecord(translation, address, reference.address, type);
  return address;
}

function conversion(translation: Translation, { operand, type }: Of<"convert">): Value {
  const value = evaluate(translation, operand);
  if (type.kind === "pointer") for (const object of objectsOf(value)) object.adopt(type.target);
  noteNarrowing(translation.emit, value, operand.type, type);
  return convert(translation.emit, value, operand.type, type);
}

function assignment(translation: Translation, expression: Of<"assign">, isUsed: boolean): Value {
  const reference = locateBefore(translation, expression.place, expression.value);
  const value = evaluate(translation, expression.value);
  const result = isUsed ? translation.emit.keep(value) : ZERO;
  assign(translation, reference, value);
  return result;
}

function update(
  translation: Translation,
  { place, operator, operand, computation, scale, postfix }: Of<"update">,
  isUsed: boolean,
): Value {
  const { emit } = translation;
  const { type } = place;
  const reference = locateBefore(translation, place, operand);
  const apply = (old: Value, right: Value, write: (value: Value) => void): Value => {
    let value: Value;
    if (type.kind === "pointer") {
      value = advance(emit, old, type, right, operator === "-" ? -scale : scale);
    } else {
      const left = convert(emit, old, type, computation);
      value = convert(emit, combine(emit, operator, left, right, computation), computation, type);
    }
    const result = isUsed ? emit.keep(postfix ? old : value, typeRange(emit.world, type)) : ZERO;
    write(value);
    return result;
  };
  if (type.atomic) {
    const right = emit.keep(evaluate(translation, operand));
    return modify(translation, reference, (old, write) => apply(old, right, write));
  }
  const write = (value: Value): void => store(translation, reference, value);
  // No call may come between the read and the write (C11 6.5.16.2p3).
  if (translation.surveyor.contains(operand, CALL)) {
    const right = evaluate(translation, operand);
    return apply(load(translation, reference), right, write);
  }
  const old = protect(translation, load(translation, reference), operand);
  return apply(old, evaluate(translation, operand), write);
}

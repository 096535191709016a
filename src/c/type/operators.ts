/** The typing rules of the operators. An operator on constants is folded. */

import { computeFloat } from "../../ir/float.js";
import { InputError, type Position } from "../../lp/input-error.js";
import { calculate, compare, isArithmeticOperator, isComparison } from "../preprocess/operators.js";
import {
  checkScalar,
  commonType,
  constant,
  convert,
  isPlace,
  type Operand,
  promote,
  promotedType,
  truth,
  truthOf,
} from "./conversions.js";
import { compareFloats, formatOf, isFloatOperator, signBit } from "./floats.js";
import {
  compatible,
  completeSize,
  exactlyCompatible,
  qualified,
  unqualified,
} from "./relations.js";
import type { Scope } from "./scope.js";
import type { ArithmeticOperator, Comparison, Expression, Place } from "./tree.js";
import {
  describeType,
  isArithmetic,
  type PointerType,
  type Type,
  voidType,
  wrap,
} from "./types.js";
import { sizeExpression, stepOver } from "./variable-length.js";

/** Unbounded constants could double in length at each step, so larger ones stay unfolded. */
const foldedBits = 4096;

export function unary(
  scope: Scope,
  operator: "+" | "-" | "~" | "!",
  value: Expression,
  position: Position,
): Expression {
  if (operator === "!") {
    const known = truthOf(checkScalar(value));
    if (known !== undefined) return truth(scope, !known, position);
    return { kind: "unary", operator, operand: value, type: scope.target.int, position };
  }
  if (operator === "~" ? value.type.kind !== "integer" : !isArithmetic(value.type)) {
    throw new InputError(
      position,
      `'${operator}' cannot be applied to ${describeType(value.type)}`,
    );
  }
  const operand = promote(scope, value);
  if (operator === "+") return operand;
  const { type } = operand;
  if (operand.kind === "float" && type.kind === "float")
    return { ...operand, bits: operand.bits ^ signBit(formatOf(type)), position };
  const exact =
    operand.kind === "constant" ? (operator === "-" ? -operand.value : ~operand.value) : undefined;
  return (
    folded(scope, exact, type, position) ?? { kind: "unary", operator, operand, type, position }
  );
}

export function binary(
  scope: Scope,
  operator: string,
  left: Expression,
  right: Expression,
  position: Position,
): Expression {
  if (isComparison(operator)) return comparison(scope, operator, left, right, position);
  if (operator === "&&" || operator === "||")
    return logical(scope, operator, left, right, position);
  if (!isArithmeticOperator(operator))
    return { kind: "comma", operator: ",", left, right, type: right.type, position };
  const { type } = left;
  if (type.kind === "pointer" && right.type.kind === "pointer" && operator === "-")
    return difference(scope, left, right, [type.target, right.type.target], position);
  const indexFirst = operator === "+" && right.type.kind === "pointer";
  const [pointer, index] = indexFirst ? [right, left] : [left, right];
  if (!movesPointer(operator, pointer.type, index.type))
    return arithmetic(scope, operator, left, right, position);
  const [steps, size] = stepOver(scope, pointer.type.target, index, position);
  const scale = operator === "-" ? 0 - size : size;
  return { kind: "offset", pointer, index: steps, scale, indexFirst, type: pointer.type, position };
}

function difference(
  scope: Scope,
  left: Expression,
  right: Expression,
  targets: Type[],
  position: Position,
): Expression {
  const type = scope.target.pointerDifference;
  const bytes = {
    kind: "difference",
    operator: "-",
    left,
    right,
    scale: 1,
    type,
    position,
  } as const;
  const [size, other] = targets.map((target) => sizeExpression(scope, target, position));
  if (size.kind !== "constant" || other.kind !== "constant")
    return arithmetic(scope, "/", bytes, convert(scope, size, type), position);
  if (size.value === 0n || size.value !== other.value) refuse("-", left.type, right.type, position);
  return { ...bytes, scale: Number(size.value) };
}

function movesPointer(operator: string, pointer: Type, index: Type): pointer is PointerType {
  return (
    pointer.kind === "pointer" && index.kind === "integer" && (operator === "+" || operator === "-")
  );
}

function refuse(operator: string, left: Type, right: Type, position: Position): never {
  throw new InputError(
    position,
    `'${operator}' cannot be applied to ${describeType(left)} and ${describeType(right)}`,
  );
}

/** The types that the operands of an arithmetic operator are converted to. The first is its result's. */
function operandTypes(
  scope: Scope,
  operator: ArithmeticOperator,
  left: Type,
  right: Type,
  position: Position,
): [Type, Type] {
  if (!isArithmetic(left) || !isArithmetic(right)) refuse(operator, left, right, position);
  if (left.kind === "float" || right.kind === "float") {
    if (!["+", "-", "*", "/"].includes(operator)) refuse(operator, left, right, position);
  } else if (operator === "<<" || operator === ">>")
    return [promotedType(scope, left), promotedType(scope, right)];
  const common = commonType(scope, left, right);
  return [common, common];
}

function arithmetic(
  scope: Scope,
  operator: ArithmeticOperator,
  first: Expression,
  second: Expression,
  position: Position,
): Expression {
  const [type, rightType] = operandTypes(scope, operator, first.type, second.type, position);
  const left = convert(scope, first, type);
  const right = convert(scope, second, rightType);
  if (
    left.kind === "float" &&
    right.kind === "float" &&
    type.kind === "float" &&
    isFloatOperator(operator)
  ) {
    const bits = computeFloat(operator, formatOf(type), formatOf(type), [left.bits, right.bits]);
    if (bits !== undefined) return { kind: "float", bits, type, position };
  }
  const known = left.kind === "constant" && right.kind === "constant";
  const exact = known ? evaluate(scope, operator, left.value, right.value, type) : undefined;
  return (
    folded(scope, exact, type, position) ?? {
      kind: "arithmetic",
      operator,
      left,
      right,
      type,
      position,
    }
  );
}

/** Undefined where C leaves the result undefined, apart from overflow. */
function evaluate(
  scope: Scope,
  operator: ArithmeticOperator,
  left: bigint,
  right: bigint,
  type: Type,
): bigint | undefined {
  const bounded = !scope.unit.unbounded && type.kind === "integer";
  if (operator === "/" || operator === "%") {
    const overflows = bounded && right === -1n && wrap(-left, type) !== -left;
    return right === 0n || overflows ? undefined : calculate[operator](left, right);
  }
  if (operator !== "<<" && operator !== ">>") return calculate[operator](left, right);
  if (right < 0n || right >= (bounded ? type.bits : foldedBits)) return undefined;
  // GCC defines a shift into the sign bit.
  const shifted = calculate[operator](left, right);
  return bounded ? wrap(shifted, type) : shifted;
}

function folded(
  scope: Scope,
  exact: bigint | undefined,
  type: Type,
  position: Position,
): Expression | undefined {
  if (exact === undefined || type.kind !== "integer") return undefined;
  const value = scope.unit.unbounded ? BigInt.asIntN(foldedBits, exact) : wrap(exact, type);
  const wraps = !type.signed && !scope.unit.unbounded;
  return value === exact || wraps ? constant(value, type, position) : undefined;
}

function comparison(
  scope: Scope,
  operator: Comparison,
  first: Expression,
  second: Expression,
  position: Position,
): Expression {
  const [one, other] = [checkScalar(first).type, checkScalar(second).type];
  const pointer = one.kind === "pointer" ? one : other;
  const common = isArithmetic(one) && isArithmetic(other) ? commonType(scope, one, other) : pointer;
  const [left, right] = [first, second].map((side) =>
    side.type.kind === "pointer" ? side : convert(scope, side, common),
  );
  if (left.kind === "constant" && right.kind === "constant") {
    return truth(scope, compare[operator](left.value, right.value), position);
  }
  if (left.kind === "float" && right.kind === "float" && common.kind === "float")
    return truth(scope, compareFloats(operator, common, left.bits, right.bits), position);
  return { kind: "compare", operator, left, right, type: scope.target.int, position };
}

function logical(
  scope: Scope,
  operator: "&&" | "||",
  left: Expression,
  right: Expression,
  position: Position,
): Expression {
  const [first, second] = [truthOf(checkScalar(left)), truthOf(checkScalar(right))];
  const known = first === undefined || first === (operator === "||") ? first : second;
  if (known !== undefined) return truth(scope, known, position);
  return { kind: "logical", operator, left, right, type: scope.target.int, position };
}

export function isZero(value: Expression): boolean {
  return value.kind === "constant" && value.value === 0n;
}

export function conditional(
  scope: Scope,
  condition: Expression,
  first: Expression,
  second: Expression,
  position: Position,
): Expression {
  const type = armType(scope, first, second, position);
  const yes = convert(scope, first, type);
  const no = convert(scope, second, type);
  const known = truthOf(checkScalar(condition));
  if (known !== undefined) return known ? yes : no;
  return { kind: "conditional", condition, yes, no, type, position };
}

function armType(scope: Scope, first: Expression, second: Expression, position: Position): Type {
  const [one, other] = [first.type, second.type];
  if (one.kind === "void" || other.kind === "void") return voidType;
  if (isArithmetic(one) && isArithmetic(other)) return commonType(scope, one, other);
  if (one.kind !== "pointer" || other.kind !== "pointer") {
    if (one.kind === "record" && !compatible(one, other)) refuse("?:", one, other, position);
    return other.kind === "pointer" ? other : one;
  }
  if (isNullPointerConstant(first)) return other;
  if (isNullPointerConstant(second)) return one;
  const target = compatible(one.target, other.target)
    ? one.target
    : qualified(voidType, one.target);
  return scope.target.pointer(qualified(target, other.target));
}

function isNullPointerConstant(value: Expression): boolean {
  const { type } = value;
  return isZero(value) && type.kind === "pointer" && exactlyCompatible(type.target, voidType);
}

export function assign(
  scope: Scope,
  operand: Operand,
  value: Expression,
  position: Position,
): Expression {
  const place = modifiable(operand, position);
  return {
    kind: "assign",
    place,
    value: convert(scope, value, place.type),
    type: unqualified(place.type),
    position,
  };
}

/** `x op= operand`, `++x` and `x++`. */
export function update(
  scope: Scope,
  operator: ArithmeticOperator,
  target: Operand,
  value: Expression,
  postfix: boolean,
  position: Position,
): Expression {
  const place = modifiable(target, position);
  const type = unqualified(place.type);
  const common = { kind: "update", place, operator, postfix, type, position } as const;
  if (movesPointer(operator, type, value.type)) {
    const [operand, scale] = stepOver(scope, type.target, value, position);
    return { ...common, operand, computation: type, scale };
  }
  const [computation, operandType] = operandTypes(scope, operator, type, value.type, position);
  return { ...common, operand: convert(scope, value, operandType), computation, scale: 1 };
}

function modifiable(operand: Operand, position: Position): Place {
  const { type } = operand;
  if (
    !isPlace(operand) ||
    type.kind === "array" ||
    type.kind === "function" ||
    type.kind === "void"
  ) {
    throw new InputError(
      position,
      "only a variable, an element, a member or *pointer can be assigned",
    );
  }
  if (type.const) throw new InputError(position, "a const object cannot be assigned");
  completeSize(type, position);
  return operand;
}

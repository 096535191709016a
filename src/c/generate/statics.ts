/** The generator's entry for objects that last the whole run, whose values are worked out here. */

import type { Global, Operand, Scalar } from "../../ir/module.js";
import { wrapped } from "../../ir/scalar.js";
import { InputError } from "../../lp/input-error.js";
import { calculate } from "../preprocess/operators.js";
import { completeSize } from "../type/relations.js";
import type { Expression, Initialiser, ObjectSymbol, Place } from "../type/tree.js";
import { isBool, type Type } from "../type/types.js";
import { mask, wordsOf } from "./bit-fields.js";
import { constant, outcome, ZERO } from "./code.js";
import type { Linkage } from "./generation.js";
import { scalarOf, shapeOf } from "./shapes.js";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** Throws an `InputError` for an initialiser that is not constant. */
export function generateGlobal(symbol: ObjectSymbol, linkage: Linkage): Global {
  const initial = initialValues(symbol.initialiser(), linkage);
  const { name, type, storage, position } = symbol;
  return {
    name,
    size: Math.max(completeSize(type, position), symbol.extent),
    align: symbol.align,
    shape: shapeOf(type),
    storage: storage === "thread-local" ? storage : isConstant(type) ? "constant" : "static",
    library: linkage.library,
    contents: "zero",
    initial,
  };
}

function isConstant(type: Type): boolean {
  return type.kind === "array" ? isConstant(type.element) : type.const === true;
}

function initialValues(parts: Initialiser, linkage: Linkage): Global["initial"] {
  const scalars = new Map<number, { offset: number; type: Scalar; value: Operand }>();
  for (const { offset, type, value, run, bitOffset = 0 } of parts) {
    const known = staticValue(value, linkage);
    if (run === undefined || type.kind !== "integer") {
      scalars.set(offset, { offset, type: scalarOf(type), value: known });
      continue;
    }
    for (const word of wordsOf({ type, run, bitOffset })) {
      const start = offset + word.offset;
      const bits = (numberIn(known, value) >> BigInt(word.inField)) & mask(word.width);
      const others = numberIn(scalars.get(start)?.value ?? ZERO, value);
      const whole = constant(others | (bits << BigInt(word.inWord)));
      scalars.set(start, { offset: start, type: word.type, value: whole });
    }
  }
  return [...scalars.values()].sort((one, other) => one.offset - other.offset);
}

function refuse({ position }: Expression | Place): never {
  throw new InputError(position, "this initial value must be a constant");
}

function numberIn(value: Operand, expression: Expression): bigint {
  return value.kind === "constant" ? value.value : refuse(expression);
}

function plus(value: Operand, bytes: bigint, type: Scalar): Operand {
  if (value.kind === "symbol") return { ...value, offset: value.offset + Number(bytes) };
  return value.kind === "constant" ? constant(wrapped(value.value + bytes, type)) : value;
}

function addressOf(place: Place, linkage: Linkage): Operand {
  if (place.kind === "string") return linkage.literal(place);
  if (place.kind === "dereference") return staticValue(place.pointer, linkage);
  if (place.kind === "temporary") return refuse(place);
  if (place.kind !== "member") return linkage.address(place.symbol);
  return plus(addressOf(place.record, linkage), BigInt(place.field.offset), linkage.pointer);
}

/** The typer has folded what is made of numbers alone, unless it overflows or is undefined. */
function staticValue(expression: Expression, linkage: Linkage): Operand {
  const type = scalarOf(expression.type);
  if (type.kind === "float" && expression.kind !== "float" && expression.kind !== "conditional")
    refuse(expression);
  const number = (operand: Expression): bigint => numberIn(staticValue(operand, linkage), operand);
  switch (expression.kind) {
    case "constant":
      return constant(type.kind === "pointer" ? wrapped(expression.value, type) : expression.value);
    case "float":
      return constant(expression.bits);
    case "address":
      return addressOf(expression.place, linkage);
    case "offset": {
      const bytes = number(expression.index) * BigInt(expression.scale);
      return plus(staticValue(expression.pointer, linkage), bytes, type);
    }
    case "convert":
      return converted(expression, linkage);
    case "unary": {
      if (expression.operator === "!") return constant(Number(isTrue(expression, linkage)));
      const value = number(expression.operand);
      return fitted(expression.operator === "-" ? -value : ~value, expression, linkage);
    }
    case "arithmetic":
    case "difference":
      return combined(expression, linkage);
    case "compare":
    case "logical":
      return constant(Number(isTrue(expression, linkage)));
    case "conditional":
      return staticValue(
        isTrue(expression.condition, linkage) ? expression.yes : expression.no,
        linkage,
      );
    default:
      return refuse(expression);
  }
}

function fitted(value: bigint, { type }: Expression, { unbounded }: Linkage): Operand {
  const scalar = scalarOf(type);
  if (unbounded) return constant(value);
  return constant(
    wrapped(value, type.kind === "integer" ? { ...scalar, bits: type.bits } : scalar),
  );
}

function converted(expression: Of<"convert">, linkage: Linkage): Operand {
  const { operand } = expression;
  if (isBool(expression.type)) return constant(Number(isTrue(operand, linkage)));
  const value = staticValue(operand, linkage);
  if (operand.type.kind === "float") refuse(expression);
  if (value.kind === "constant") return fitted(value.value, expression, linkage);
  return scalarOf(expression.type).size === linkage.pointer.size ? value : refuse(expression);
}

function combined(expression: Of<"arithmetic" | "difference">, linkage: Linkage): Operand {
  const { operator } = expression;
  const type = scalarOf(expression.type);
  const [left, right] = [
    staticValue(expression.left, linkage),
    staticValue(expression.right, linkage),
  ];
  const scale = BigInt(expression.kind === "difference" ? expression.scale : 1);
  if (
    left.kind === "symbol" &&
    right.kind === "symbol" &&
    operator === "-" &&
    left.name === right.name
  )
    return fitted(BigInt(left.offset - right.offset) / scale, expression, linkage);
  if (right.kind === "symbol" && operator === "+")
    return plus(right, numberIn(left, expression), type);
  const second = numberIn(right, expression);
  if (left.kind === "symbol" && expression.kind === "arithmetic" && "+-".includes(operator))
    return plus(left, BigInt.asIntN(type.bits, operator === "+" ? second : -second), type);
  const isShift = operator === "<<" || operator === ">>";
  if (isShift ? second < 0n || second >= type.bits : second === 0n && "/%".includes(operator))
    refuse(expression);
  return fitted(
    calculate[operator](numberIn(left, expression), second) / scale,
    expression,
    linkage,
  );
}

function isTrue(condition: Expression, linkage: Linkage): boolean {
  if (condition.kind === "unary" && condition.operator === "!")
    return !isTrue(condition.operand, linkage);
  if (condition.kind === "logical") {
    const left = isTrue(condition.left, linkage);
    return left === (condition.operator === "||") ? left : isTrue(condition.right, linkage);
  }
  const [comparison, first, second] =
    condition.kind === "compare"
      ? [condition.operator, condition.left, staticValue(condition.right, linkage)]
      : (["!=", condition, ZERO] as const);
  const [type, left] = [scalarOf(first.type), staticValue(first, linkage)];
  const known = type.kind === "float" ? undefined : outcome(comparison, type, left, second);
  return known ?? refuse(condition);
}

export function generateLiteral(
  { elements, type }: Extract<Place, { kind: "string" }>,
  name: string,
  library: boolean,
): Global {
  const element = scalarOf(type.kind === "array" ? type.element : type);
  const initial = elements.flatMap((unit, index) =>
    unit === 0 ? [] : [{ offset: index * element.size, type: element, value: constant(unit) }],
  );
  const size = elements.length * element.size;
  return {
    name,
    size,
    align: element.size,
    shape: shapeOf(type),
    storage: "constant",
    library,
    contents: "zero",
    initial,
  };
}

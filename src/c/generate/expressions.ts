/** Expressions of scalar type, evaluated from left to right. */

import type { Operand } from "../../ir/module.js";
import { wrapped } from "../../ir/scalar.js";
import type { Expression } from "../type/tree.js";
import { isBool, isScalar, sizeOf, type Type } from "../type/types.js";
import { combine, compare, convert, distance, fits, invert, moved, negate } from "./arithmetic.js";
import { call } from "./calls.js";
import { constant, ZERO } from "./code.js";
import type { Generation } from "./generation.js";
import { advance, pointerTo, read, write } from "./memory.js";
import { holdPlace, locate, pointee } from "./places.js";
import { assignRecord, withRecord } from "./records.js";
import { scalarOf, shapeOf } from "./shapes.js";
import { statementExpression } from "./statements.js";

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** The result can be the register of a variable. `Code.hold` keeps it across later side effects. */
export function evaluate(generation: Generation, expression: Expression): Operand {
  const { code } = generation;
  const { type } = expression;
  switch (expression.kind) {
    case "constant":
      return constant(
        type.kind === "pointer" ? wrapped(expression.value, scalarOf(type)) : expression.value,
      );
    case "float":
      return constant(expression.bits);
    case "load":
      return read(generation, locate(generation, expression.place));
    case "address":
    case "offset":
      return pointerTo(generation, pointee(generation, expression, false));
    case "convert":
      return conversion(generation, expression);
    case "unary": {
      if (expression.operator === "!") return truthValue(generation, expression, type);
      const operand = evaluate(generation, expression.operand);
      return (expression.operator === "-" ? negate : invert)(generation, type, operand);
    }
    case "arithmetic": {
      const [left, right] = evaluateAll(generation, [expression.left, expression.right]);
      return combine(generation, expression.operator, type, left, right);
    }
    case "compare":
    case "logical":
      return truthValue(generation, expression, type);
    case "comma":
      perform(generation, expression.left);
      return evaluate(generation, expression.right);
    case "difference": {
      const [left, right] = evaluateAll(generation, [expression.left, expression.right]);
      return distance(generation, left, right, expression.scale);
    }
    case "conditional":
      return code.choose(
        scalarOf(type),
        (yes, no) => test(generation, expression.condition, yes, no),
        () => evaluate(generation, expression.yes),
        () => evaluate(generation, expression.no),
      );
    case "assign": {
      const place = holdPlace(generation, expression.place);
      const value = evaluate(generation, expression.value);
      return write(generation, place(), value);
    }
    case "update":
      return update(generation, expression, expression.postfix);
    case "call":
      return call(generation, expression, { kind: "value" });
    case "statements":
      return (
        statementExpression(generation, expression, (result) => evaluate(generation, result)) ??
        ZERO
      );
  }
}

export function evaluateAll(generation: Generation, expressions: readonly Expression[]): Operand[] {
  const held = expressions.map((each) => generation.code.hold(evaluate(generation, each)));
  return held.map((value) => value());
}

/** Evaluates an expression of any type for its effects only. */
export function perform(generation: Generation, expression: Expression): void {
  const { kind, type } = expression;
  if (kind === "comma") {
    perform(generation, expression.left);
    perform(generation, expression.right);
  } else if (kind === "conditional") {
    generation.code.either(
      (yes, no) => test(generation, expression.condition, yes, no),
      () => perform(generation, expression.yes),
      () => perform(generation, expression.no),
    );
  } else if (kind === "statements")
    statementExpression(generation, expression, (result) => perform(generation, result));
  else if (kind === "convert" && type.kind === "void") perform(generation, expression.operand);
  else if (kind === "update") update(generation, expression, false);
  else if (type.kind === "record") {
    if (kind === "assign") assignRecord(generation, expression, undefined);
    else withRecord(generation, expression, () => {});
  } else if (kind === "call") call(generation, expression, { kind: "nothing" });
  else if (isScalar(type)) evaluate(generation, expression);
}

/** Goes to one of the two blocks. */
export function test(generation: Generation, condition: Expression, yes: number, no: number): void {
  const { code } = generation;
  if (condition.kind === "unary" && condition.operator === "!")
    test(generation, condition.operand, no, yes);
  else if (condition.kind === "convert" && keepsTruth(condition.operand.type, condition.type))
    test(generation, condition.operand, yes, no);
  else if (condition.kind === "logical") {
    const second = code.newBlock();
    if (condition.operator === "&&") test(generation, condition.left, second, no);
    else test(generation, condition.left, yes, second);
    code.start(second);
    test(generation, condition.right, yes, no);
  } else if (condition.kind === "compare") {
    const [left, right] = evaluateAll(generation, [condition.left, condition.right]);
    compare(code, condition.operator, scalarOf(condition.left.type), left, right, yes, no);
  } else {
    const value = evaluate(generation, condition);
    compare(code, "!=", scalarOf(condition.type), value, ZERO, yes, no);
  }
}

function keepsTruth(from: Type, to: Type): boolean {
  return isBool(to) || (from.kind === "integer" && to.kind === "integer" && fits(from, to));
}

function truthValue(generation: Generation, condition: Expression, type: Type): Operand {
  return generation.code.choose(scalarOf(type), (yes, no) => test(generation, condition, yes, no));
}

function conversion(generation: Generation, { operand, type }: Of<"convert">): Operand {
  if (isBool(type)) return truthValue(generation, operand, type);
  const target = type.kind === "pointer" ? type.target : undefined;
  const isSized = target && target.kind !== "void" && target.kind !== "function" && sizeOf(target);
  const value =
    operand.kind === "call" && isSized
      ? call(generation, operand, { kind: "value", shape: shapeOf(target) })
      : evaluate(generation, operand);
  return convert(generation, value, operand.type, type);
}

function update(generation: Generation, expression: Of<"update">, givesOld: boolean): Operand {
  const { code } = generation;
  const { operator, operand, computation, scale, type } = expression;
  const held = holdPlace(generation, expression.place);
  const isAtomic = expression.place.type.atomic === true;
  // No call may come between the read and the write (C11 6.5.16.2p3).
  const early = isAtomic || hasEffects(operand) ? evaluate(generation, operand) : undefined;
  const location = held();
  const isSection = isAtomic && location.kind === "memory";
  if (isSection) code.emit({ kind: "begin" });
  const current = read(generation, location);
  const old =
    givesOld && location.kind === "register" ? moved(code, scalarOf(type), current) : current;
  const right = early ?? evaluate(generation, operand);
  let value: Operand;
  if (type.kind === "pointer")
    value = advance(generation, current, right, operator === "-" ? -scale : scale);
  else {
    const left = convert(generation, current, type, computation);
    const result = combine(generation, operator, computation, left, right);
    value = convert(generation, result, computation, type);
  }
  const written = write(generation, location, value);
  if (isSection) code.emit({ kind: "end" });
  return givesOld ? old : written;
}

/** Whether it contains a call, an assignment or a statement. */
function hasEffects(node: Expression | Of<"load">["place"]): boolean {
  switch (node.kind) {
    case "constant":
    case "float":
    case "variable":
    case "function":
    case "string":
      return false;
    case "load":
    case "address":
      return hasEffects(node.place);
    case "member":
      return hasEffects(node.record);
    case "dereference":
      return hasEffects(node.pointer);
    case "convert":
    case "unary":
      return hasEffects(node.operand);
    case "offset":
      return hasEffects(node.pointer) || hasEffects(node.index);
    case "conditional":
      return [node.condition, node.yes, node.no].some(hasEffects);
    default:
      return !("left" in node) || hasEffects(node.left) || hasEffects(node.right);
  }
}

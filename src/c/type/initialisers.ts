/**
 * Flattens an initialiser to values at offsets. Each pair of braces walks its object with a stack of
 * levels, one for each aggregate that a designator or a missing brace has led into.
 */

import { InputError, type Position } from "../../lp/input-error.js";
import type {
  Designator,
  ExpressionSyntax,
  InitialiserList,
  InitialiserSyntax,
} from "../parse/syntax.js";
import { checkLimit } from "../preprocess/limits.js";
import { constant, convert, type Operand, toValue } from "./conversions.js";
import { integerConstant, typeOperand } from "./expressions.js";
import { Parts, type Slot } from "./parts.js";
import { memberPath } from "./queries.js";
import { checkSupported, compatible, completeSize, isVariableLength } from "./relations.js";
import type { Scope } from "./scope.js";
import { compoundLiteralName } from "./symbols.js";
import type { Expression, Initialiser, Place } from "./tree.js";
import { describeType, type Field, isScalar, sizeOf, type Type, wrap } from "./types.js";

/** The type comes back with its length, if it was an array without one. */
export function typeInitialiser(
  scope: Scope,
  declared: Type,
  syntax: InitialiserSyntax,
): { type: Type; parts: Initialiser; extent: number } {
  const { token } = syntax;
  checkSupported(declared, token);
  if (isVariableLength(declared))
    throw new InputError(token, "a variable-length array cannot be initialised");
  if (!isScalar(declared) && declared.kind !== "array" && declared.kind !== "record") {
    throw new InputError(token, `${describeType(declared)} cannot be initialised`);
  }
  const open = declared.kind === "array" && declared.length === undefined;
  const size = completeSize(open ? declared.element : declared, token);
  const flattener = new Flattener(scope, declared);
  flattener.whole(syntax);
  const { length, parts, extent } = flattener;
  checkLimit("objectSize", open ? length * size : extent, token);
  if (scope.within.isStatic) for (const { value } of parts.list) checkStatic(value);
  return { type: open ? { ...declared, length } : declared, parts: parts.list, extent };
}

/** An aggregate, and which of its members or elements comes next. */
interface Level {
  readonly slot: Slot;
  index: number;
}

class Flattener {
  readonly parts = new Parts();
  /** The elements that the outermost array has been given. */
  length = 0;
  /** The end of the last array element that has been given. */
  extent = 0;
  private readonly root: Slot;
  /** How often the ranges around the current item repeat it. */
  private copies = 1;
  private items = 0;
  /** A value that a range repeats is typed once, so that all copies point to one literal. */
  private readonly repeated = new Map<ExpressionSyntax, Operand>();

  constructor(
    private readonly scope: Scope,
    type: Type,
  ) {
    this.root = { type, offset: 0 };
  }

  whole(syntax: InitialiserSyntax): void {
    if (syntax.kind === "list") this.braced(this.root, syntax);
    else this.store(this.root, typeOperand(this.scope, syntax));
  }

  private braced(slot: Slot, list: InitialiserList): void {
    this.parts.clear(slot, list.token);
    const levels: Level[] = [{ slot, index: 0 }];
    for (const { designators, value } of list.items) {
      if (designators.length === 0) this.next(levels, value);
      else {
        levels.length = 0;
        this.designate(levels, slot, designators, value);
      }
    }
  }

  /** Stores an item where the levels stand, and moves them on. */
  private next(levels: Level[], value: InitialiserSyntax): void {
    checkLimit("initialiserParts", ++this.items, value.token);
    while (levels.length > 1 && isFull(levels[levels.length - 1])) {
      levels.pop();
      advance(levels[levels.length - 1]);
    }
    // Like GCC, leave out values for which there is no room.
    if (isFull(levels[levels.length - 1])) return;
    const [outermost] = levels;
    if (outermost.slot === this.root) this.length = Math.max(this.length, outermost.index + 1);
    this.scope.nested(value.token, () => this.item(levels, value));
    advance(levels[levels.length - 1]);
  }

  /** Stores one item in the next slot that can take it. */
  private item(levels: Level[], syntax: InitialiserSyntax): void {
    const { token } = syntax;
    if (syntax.kind === "list") {
      this.braced(this.enter(levels[levels.length - 1], token), syntax);
      return;
    }
    const operand = this.repeated.get(syntax) ?? typeOperand(this.scope, syntax);
    if (this.copies > 1) this.repeated.set(syntax, operand);
    const [outermost] = levels;
    if (levels.length === 1 && outermost.index === 0 && isStringFor(outermost.slot.type, operand)) {
      this.store(outermost.slot, operand);
      outermost.index = Number.POSITIVE_INFINITY;
      return;
    }
    for (;;) {
      const slot = this.enter(levels[levels.length - 1], token);
      const { type } = slot;
      checkSupported(type, token);
      if (
        isScalar(type) ||
        isStringFor(type, operand) ||
        (type.kind === "record" && compatible(type, operand.type))
      ) {
        this.store(slot, operand);
        return;
      }
      const level = { slot, index: 0 };
      if (isFull(level)) return;
      levels.push(level);
    }
  }

  /** The slot that a level stands at. Braces around a scalar hold the scalar itself. */
  private enter({ slot, index }: Level, position: Position): Slot {
    const { type, offset } = slot;
    if (type.kind === "array") {
      const size = completeSize(type.element, position);
      this.extent = Math.max(this.extent, offset + (index + 1) * size);
      return { type: type.element, offset: offset + index * size };
    }
    if (type.kind !== "record") return slot;
    const field = fieldsOf(type)[index];
    const isFlexible = field.type.kind === "array" && field.type.length === undefined;
    if (isFlexible && (slot !== this.root || !this.scope.within.isStatic)) {
      throw new InputError(
        position,
        "only a static structure's own flexible array can be initialised",
      );
    }
    this.parts.choose(slot, type.record, field, position);
    return {
      type: field.type,
      offset: offset + field.offset,
      bitOffset: field.bitOffset,
      run: field.run,
    };
  }

  /** Follows the designators from the slot, and stores the value at each place that they lead to. */
  private designate(
    levels: Level[],
    start: Slot,
    [designator, ...rest]: readonly Designator[],
    value: InitialiserSyntax,
  ): void {
    const { token } = designator;
    const descend = (slot: Slot, index: number): Slot => {
      levels.push({ slot, index });
      return this.enter({ slot, index }, token);
    };
    const proceed = (slot: Slot): void => {
      if (rest.length === 0) this.next(levels, value);
      else this.scope.nested(token, () => this.designate(levels, slot, rest, value));
    };
    if (designator.kind === "field") {
      let slot = start;
      for (const field of memberPath(slot.type, token)) {
        slot = descend(slot, fieldsOf(slot.type).indexOf(field));
      }
      proceed(slot);
      return;
    }
    const [low, high] = this.range(start.type, designator);
    const { copies } = this;
    const depth = levels.length;
    this.copies *= high - low + 1;
    checkLimit("initialiserParts", this.copies, token);
    for (let index = low; index <= high; index++) {
      levels.length = depth;
      proceed(descend(start, index));
    }
    this.copies = copies;
  }

  /** Both ends of GNU's `[low ... high]`, or a plain index twice. */
  private range(type: Type, designator: Designator & { kind: "index" }): [number, number] {
    const { token } = designator;
    if (type.kind !== "array") throw new InputError(token, `${describeType(type)} is not an array`);
    const low = Number(integerConstant(this.scope, designator.low));
    const high = designator.high ? Number(integerConstant(this.scope, designator.high)) : low;
    checkLimit("objectSize", high, token);
    if (low < 0 || high < low || high >= (type.length ?? Number.POSITIVE_INFINITY)) {
      throw new InputError(token, "this index is outside the array");
    }
    return [low, high];
  }

  private store(slot: Slot, operand: Operand): void {
    const { type, offset } = slot;
    const { position } = operand;
    this.parts.clear(slot, position);
    if (
      operand.kind === "string" &&
      type.kind === "array" &&
      type.element.kind === "integer" &&
      isStringFor(type, operand)
    ) {
      const { element } = type;
      operand.elements.slice(0, type.length).forEach((unit, index) => {
        const value = constant(wrap(BigInt(unit), element), element, position);
        this.parts.add({ type: element, offset: offset + index * element.size }, value);
      });
      if (slot === this.root) this.length = operand.elements.length;
      const length = type.length ?? operand.elements.length;
      this.extent = Math.max(this.extent, offset + length * element.size);
      return;
    }
    const isCopy = type.kind === "record" && compatible(type, operand.type);
    if (isCopy) this.parts.noteCopy(slot, type.record);
    const parts = (isCopy ? literalParts(operand) : undefined) ?? [
      { ...slot, offset: 0, value: convert(this.scope, toValue(this.scope, operand), type) },
    ];
    for (const part of parts) {
      // A range evaluates its value once, so only one that does not change can be repeated.
      if (this.copies > 1) checkStatic(part.value);
      this.parts.add({ ...part, offset: offset + part.offset }, part.value);
    }
  }
}

function fieldsOf(type: Type): readonly Field[] {
  return (type.kind === "record" && type.record.layout?.fields) || [];
}

function isFull({ slot: { type }, index }: Level): boolean {
  if (type.kind === "array") return index >= (type.length ?? Number.POSITIVE_INFINITY);
  return index >= (type.kind === "record" ? fieldsOf(type).length : 1);
}

function advance(level: Level): void {
  const { type } = level.slot;
  level.index =
    type.kind === "record" && type.record.keyword === "union"
      ? Number.POSITIVE_INFINITY
      : level.index + 1;
}

function isStringFor(type: Type, operand: Operand): boolean {
  if (operand.kind !== "string" || operand.type.kind !== "array" || type.kind !== "array")
    return false;
  const { element } = type;
  return (
    element.kind === "integer" && element.rank > 0 && element.size === sizeOf(operand.type.element)
  );
}

/** A compound literal that only gives its value needs no object of its own. */
function literalParts(operand: Operand): Initialiser | undefined {
  if (operand.kind === "temporary") return operand.initialiser;
  return operand.kind === "variable" && operand.symbol.name === compoundLiteralName
    ? operand.symbol.initialiser()
    : undefined;
}

function checkStatic(value: Expression): void {
  if (!isStatic(value))
    throw new InputError(value.position, "this initial value must be a constant");
}

/** Known before the program starts: made of constants and the addresses of static objects. */
function isStatic(node: Expression | Place): boolean {
  switch (node.kind) {
    case "constant":
    case "float":
    case "string":
    case "function":
      return true;
    case "variable":
      return ["global", "static", "extern"].includes(node.symbol.storage);
    case "address":
      return isStatic(node.place);
    case "member":
      return isStatic(node.record);
    case "dereference":
      return isStatic(node.pointer);
    case "offset":
      return isStatic(node.pointer) && isStatic(node.index);
    case "convert":
    case "unary":
      return isStatic(node.operand);
    case "arithmetic":
    case "compare":
    case "logical":
    case "difference":
      return isStatic(node.left) && isStatic(node.right);
    case "conditional":
      return [node.condition, node.yes, node.no].every(isStatic);
    default:
      return false;
  }
}

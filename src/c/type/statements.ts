/** Types statements, and joins each jump to its label. */

import type { Source } from "../../ir/module.js";
import { InputError, type Position } from "../../lp/input-error.js";
import type {
  BlockItem,
  BlockSyntax,
  SpannedExpression,
  StatementSyntax,
} from "../parse/syntax.js";
import { readText } from "../preprocess/literals.js";
import { respell, sourceOf, type Token } from "../preprocess/token.js";
import {
  addressOf,
  checkScalar,
  constant,
  convert,
  isPlace,
  promote,
  toValue,
} from "./conversions.js";
import { checkStaticAssertion, declare } from "./declarations.js";
import { integerConstant, typeOperand, typeValue } from "./expressions.js";
import type { LabelUse, Scope, Surroundings } from "./scope.js";
import type { AsmOperand, Case, Expression, Label, Statement } from "./tree.js";
import { voidType, wrap } from "./types.js";

type SyntaxOf<Kind> = Extract<StatementSyntax, { kind: Kind }>;

export function typeFunctionBody(
  outer: Scope,
  heading: Omit<NonNullable<Surroundings["function"]>, "labels" | "addresses" | "gotos">,
  body: BlockSyntax,
): Extract<Statement, { kind: "block" }> {
  const state: Surroundings["function"] = {
    ...heading,
    labels: new Map(),
    addresses: [],
    gotos: [],
  };
  const source = sourceOf(body.first, body.first);
  const items = outer.nested(source, () => typeItems(outer.inner({ function: state }), body));
  for (const { name: token, scope, use } of state.gotos) {
    if (use.scope === undefined) throw new InputError(token, `there is no label '${token.text}'`);
    const { enclosure } = use.scope.within;
    if (!scope.find(({ within }) => within.enclosure === enclosure || undefined)) {
      throw new InputError(token, "a goto cannot jump into a statement expression");
    }
  }
  return { kind: "block", body: items, source };
}

export function typeStatementExpression(
  outer: Scope,
  block: BlockSyntax,
  position: Position,
): Expression {
  if (outer.within.function === undefined || outer.within.isStatic) {
    throw new InputError(position, "a statement expression is allowed only in a function's code");
  }
  const body = typeItems(outer.inner({ enclosure: block.first, switch: undefined }), block);
  const last = body.at(-1);
  if (block.items.at(-1)?.kind !== "expression" || last?.kind !== "expression") {
    return { kind: "statements", body, result: undefined, type: voidType, position };
  }
  return {
    kind: "statements",
    body: body.slice(0, -1),
    result: last.value,
    type: last.value.type,
    position,
  };
}

/** The scope is the block's own. */
function typeItems(scope: Scope, { localLabels, items }: BlockSyntax): Statement[] {
  for (const { text } of localLabels)
    scope.labels.set(text, { label: { name: text }, scope: undefined });
  return items.flatMap((item) => typeItem(scope, item));
}

function typeItem(scope: Scope, item: BlockItem): Statement[] {
  if (item.kind === "declaration") return declare(scope, item);
  if (item.kind !== "static-assertion") return [typeStatement(scope, item)];
  checkStaticAssertion(scope, item);
  return [];
}

function typeStatement(scope: Scope, syntax: StatementSyntax): Statement {
  const source = sourceOf(syntax.first, syntax.kind === "block" ? syntax.first : syntax.last);
  return scope.nested(source, () => dispatch(scope, syntax, source));
}

function dispatch(scope: Scope, syntax: StatementSyntax, source: Source): Statement {
  switch (syntax.kind) {
    case "block":
      return { kind: "block", body: typeItems(scope.inner(), syntax), source };
    case "expression":
      return { kind: "expression", value: typeValue(scope, syntax.value), source };
    case "if":
      return ifStatement(scope.inner(), syntax, source);
    case "loop":
      return loop(scope.inner(), syntax, source);
    case "switch":
      return switchStatement(scope.inner(), syntax, source);
    case "case":
    case "default":
      return { kind: "label", label: caseLabel(scope, syntax, source), source };
    case "label": {
      const use = labelUse(scope, syntax.first);
      if (use.scope !== undefined)
        throw new InputError(source, `the label '${use.label.name}' is defined twice`);
      use.scope = scope;
      return { kind: "label", label: use.label, source };
    }
    case "goto": {
      const use = labelUse(scope, syntax.name);
      scope.within.function?.gotos.push({ name: syntax.name, scope, use });
      return { kind: "goto", label: use.label, source };
    }
    case "computed-goto":
      return computedGoto(scope, syntax, source);
    case "break":
    case "continue":
      if (syntax.kind === "break" ? scope.within.canBreak : scope.within.canContinue)
        return { kind: syntax.kind, source };
      throw new InputError(source, `'${syntax.kind}' is not in the body of a loop`);
    case "return": {
      const result = scope.within.function?.result ?? voidType;
      return {
        kind: "return",
        value: syntax.value && convert(scope, typeValue(scope, syntax.value), result),
        source,
      };
    }
    case "asm":
      return assembly(scope, syntax, source);
    case "refused":
      throw new InputError(source, syntax.reason);
  }
}

function assembly(scope: Scope, syntax: SyntaxOf<"asm">, source: Source): Statement {
  const operands = syntax.operands.map(({ name, constraint: written, value }): AsmOperand => {
    const constraint = readText(written);
    const operand = typeOperand(scope, value);
    const kind = /^[=+]?m$/.test(constraint)
      ? "memory"
      : /[=+]/.test(constraint)
        ? "output"
        : "input";
    if (kind === "input") return { kind, name, constraint, value: toValue(scope, operand) };
    if (!isPlace(operand)) throw new InputError(operand.position, "this operand must be an object");
    if (kind === "memory") addressOf(scope, operand, source);
    return { kind, name, constraint, place: operand };
  });
  return { kind: "asm", template: readText(syntax.template), operands, source };
}

/** The address of a label is its number, from 1. */
export function labelAddress(scope: Scope, name: Token, position: Position): Expression {
  const state = scope.within.function;
  if (state === undefined)
    throw new InputError(name, "a label has an address only in its function");
  const use = labelUse(scope, name);
  const { label } = use;
  state.gotos.push({ name, scope: scope.file, use });
  const known = state.addresses.find((each) => each.label === label);
  const number = known?.low ?? BigInt(state.addresses.length + 1);
  if (known === undefined) state.addresses.push({ low: number, high: number, label });
  return constant(number, scope.target.pointer(voidType), position);
}

/** A switch over all labels with an address, whose list grows until the function ends. */
function computedGoto(
  scope: Scope,
  { first, value }: SyntaxOf<"computed-goto">,
  source: Source,
): Statement {
  const callee = { kind: "name", token: respell(first, "name", "__builtin_unreachable") } as const;
  const condition = { value: convert(scope, typeValue(scope, value), scope.target.size), source };
  const cases = scope.within.function?.addresses ?? [];
  const otherwise = { name: "default" };
  const stray: Statement[] = [
    { kind: "label", label: otherwise, source },
    {
      kind: "expression",
      value: typeValue(scope, { kind: "call", token: first, callee, arguments: [] }),
      source,
    },
  ];
  return {
    kind: "switch",
    condition,
    cases,
    otherwise,
    body: { kind: "block", body: stray, source },
    source,
  };
}

function labelUse(scope: Scope, { text }: Token): LabelUse {
  const shared = scope.within.function?.labels;
  const known = scope.find(({ labels }) => labels.get(text)) ?? shared?.get(text);
  if (known !== undefined) return known;
  const use = { label: { name: text }, scope: undefined };
  shared?.set(text, use);
  return use;
}

function ifStatement(
  scope: Scope,
  { condition, yes, no }: SyntaxOf<"if">,
  source: Source,
): Statement {
  return {
    kind: "if",
    condition: { value: checkScalar(typeValue(scope, condition)), source },
    yes: typeStatement(scope.inner(), yes),
    no: no && typeStatement(scope.inner(), no),
    source,
  };
}

/** Compilers disagree on where a `break` in the heading of a loop or switch goes, so it is refused. */
const inHeading = { canBreak: false, canContinue: false };

function loop(scope: Scope, syntax: SyntaxOf<"loop">, source: Source): Statement {
  const heading = scope.inner(inHeading);
  const clause = ({
    first,
    last,
    value,
  }: SpannedExpression): { value: Expression; source: Source } => ({
    value: typeValue(heading, value),
    source: sourceOf(first, last),
  });
  const start = syntax.start && typeItem(heading, syntax.start);
  const body = (): Statement =>
    typeStatement(heading.inner({ canBreak: true, canContinue: true }), syntax.body);
  // Names are bound in the order of the text.
  const testFirst = syntax.first.text !== "do";
  const bodyBefore = testFirst ? undefined : body();
  const condition = syntax.condition && clause(syntax.condition);
  if (condition !== undefined) checkScalar(condition.value);
  const statement: Statement = {
    kind: "loop",
    condition,
    testFirst,
    step: syntax.step && { kind: "expression", ...clause(syntax.step) },
    body: bodyBefore ?? body(),
    source,
  };
  return start === undefined ? statement : { kind: "block", body: [...start, statement], source };
}

function switchStatement(scope: Scope, syntax: SyntaxOf<"switch">, source: Source): Statement {
  const value = promote(scope, typeValue(scope.inner(inHeading), syntax.value));
  if (value.type.kind !== "integer")
    throw new InputError(value.position, "a switch needs an integer");
  const state: Surroundings["switch"] = { type: value.type, cases: [], otherwise: undefined };
  const body = typeStatement(scope.inner({ switch: state, canBreak: true }), syntax.body);
  checkDistinct(state.cases, source);
  return {
    kind: "switch",
    condition: { value, source },
    cases: state.cases,
    otherwise: state.otherwise,
    body,
    source,
  };
}

function caseLabel(scope: Scope, syntax: SyntaxOf<"case" | "default">, source: Source): Label {
  const state = scope.within.switch;
  if (state === undefined)
    throw new InputError(source, `'${syntax.kind}' is not in the body of a switch`);
  const label = { name: source.text.replace(/ ?:$/, "") };
  if (syntax.kind === "default") {
    if (state.otherwise !== undefined)
      throw new InputError(source, "this switch has a default already");
    state.otherwise = label;
    return label;
  }
  const [low, high = low] = (syntax.high ? [syntax.low, syntax.high] : [syntax.low]).map((end) => {
    const value = integerConstant(scope, end);
    return scope.unit.unbounded ? value : wrap(value, state.type);
  });
  if (low <= high) state.cases.push({ low, high, label });
  return label;
}

function checkDistinct(cases: readonly Case[], position: Position): void {
  const sorted = cases.toSorted((one, other) => Number(one.low - other.low));
  const repeated = sorted.find(({ low }, index) => index > 0 && low <= sorted[index - 1].high);
  if (repeated !== undefined)
    throw new InputError(position, `this switch has two cases for ${repeated.low}`);
}

/** Statements. Blocks are started in the order of the text. */

import type { Operand } from "../../ir/module.js";
import type { Condition, Expression, Label, Statement } from "../type/tree.js";
import { isScalar } from "../type/types.js";
import { assemble } from "./assembly.js";
import { constant } from "./code.js";
import { evaluate, perform, test } from "./expressions.js";
import type { Generation } from "./generation.js";
import type { Destination } from "./lifetimes.js";
import { copy } from "./memory.js";
import { withRecord } from "./records.js";
import { scalarOf } from "./shapes.js";
import { declare } from "./variables.js";

type Of<Kind> = Extract<Statement, { kind: Kind }>;

export function execute(generation: Generation, statement: Statement): void {
  const { code, lifetimes } = generation;
  if (statement.kind !== "block") code.source = statement.source;
  switch (statement.kind) {
    case "expression":
      perform(generation, statement.value);
      break;
    case "declare":
      declare(generation, statement.symbol, statement.initialiser);
      break;
    case "block":
      code.source = statement.body[0]?.source ?? code.source;
      lifetimes.within("block", () => executeAll(generation, statement.body));
      break;
    case "if":
      code.either(
        (yes, no) => decide(generation, statement.condition, yes, no),
        () => execute(generation, statement.yes),
        () => statement.no && execute(generation, statement.no),
      );
      break;
    case "loop":
      breakable(generation, (after) => loop(generation, statement, after));
      break;
    case "switch":
      breakable(generation, (after) => choose(generation, statement, after));
      break;
    case "label":
      lifetimes.arrive(destinationOf(generation, statement.label));
      break;
    case "goto":
      lifetimes.jump(destinationOf(generation, statement.label));
      break;
    case "break":
    case "continue": {
      const destination = statement.kind === "break" ? generation.breaks : generation.continues;
      if (destination) lifetimes.jump(destination);
      break;
    }
    case "return":
      returnFrom(generation, statement.value);
      break;
    case "asm":
      assemble(generation, statement);
      break;
  }
}

export function executeAll(generation: Generation, statements: readonly Statement[]): void {
  for (const statement of statements) execute(generation, statement);
}

/** `finish` evaluates the last expression, if there is one, while the block's variables exist. */
export function statementExpression<Result>(
  generation: Generation,
  { body, result }: Extract<Expression, { kind: "statements" }>,
  finish: (result: Expression) => Result,
): Result | undefined {
  const { code } = generation;
  const { source } = code;
  return generation.lifetimes.within("block", () => {
    executeAll(generation, body);
    code.source = source;
    return result && finish(result);
  });
}

function decide(
  generation: Generation,
  { source, value }: Condition,
  yes: number,
  no: number,
): void {
  generation.code.source = source;
  test(generation, value, yes, no);
}

function destinationOf({ code, labels }: Generation, label: Label): Destination {
  const destination = labels.get(label) ?? { block: code.newBlock() };
  labels.set(label, destination);
  return destination;
}

function breakable(generation: Generation, body: (after: Destination) => void): void {
  const { breaks, continues } = generation;
  const after = generation.lifetimes.destination();
  generation.breaks = after;
  body(after);
  generation.breaks = breaks;
  generation.continues = continues;
  generation.code.start(after.block);
}

function loop(generation: Generation, statement: Of<"loop">, after: Destination): void {
  const { code, lifetimes } = generation;
  const { condition, testFirst, body, step, source } = statement;
  const head = code.newBlock();
  const check = (): void => {
    const next = code.newBlock();
    if (condition) decide(generation, condition, next, after.block);
    code.start(next);
  };
  code.start(head);
  if (testFirst) check();
  const next = lifetimes.destination();
  generation.continues = next;
  execute(generation, body);
  code.start(next.block);
  if (step) execute(generation, step);
  if (!testFirst) check();
  code.source = condition?.source ?? source;
  code.jump(head);
}

function choose(generation: Generation, statement: Of<"switch">, after: Destination): void {
  const { code, lifetimes } = generation;
  const { condition, cases, otherwise, body } = statement;
  const type = scalarOf(condition.value.type);
  const value = evaluate(generation, condition.value);
  for (const { low, high, label } of cases) {
    const matches = (yes: number, no: number): void => {
      if (low === high) code.branch("==", type, value, constant(low), yes, no);
      else {
        const next = code.newBlock();
        code.branch(">=", type, value, constant(low), next, no);
        code.start(next);
        code.branch("<=", type, value, constant(high), yes, no);
      }
    };
    code.either(matches, () => lifetimes.jump(destinationOf(generation, label)));
  }
  lifetimes.jump(otherwise ? destinationOf(generation, otherwise) : after);
  execute(generation, body);
}

function returnFrom(generation: Generation, value: Expression | undefined): void {
  const { result } = generation;
  if (value && isScalar(value.type)) {
    leave(generation, evaluate(generation, value));
    return;
  }
  if (value && result)
    withRecord(generation, value, (from) => copy(generation, result, from, value.type));
  else if (value) perform(generation, value);
  leave(generation, undefined);
}

export function leave({ code, lifetimes, isAtomic }: Generation, value: Operand | undefined): void {
  lifetimes.cleanUp();
  if (isAtomic) code.emit({ kind: "end" });
  code.end({ kind: "return", value });
}

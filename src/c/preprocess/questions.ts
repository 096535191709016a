/** The condition of an `#if` or its like, with the operators that ask the preprocessor a question. */

import { InputError } from "../../lp/input-error.js";
import { conditionHolds } from "./condition.js";
import { Expander, type Expansion } from "./expander.js";
import { hasAttribute, hasBuiltin } from "./features.js";
import { macroName } from "./macro.js";
import { respell, type Token } from "./token.js";

export interface Answerer extends Expansion {
  /** `question` is `__has_include` or `__has_include_next`. */
  hasHeader(name: readonly Token[], question: Token): boolean;
}

const operators = [
  "__has_include",
  "__has_include_next",
  "__has_attribute",
  "__has_c_attribute",
  "__has_cpp_attribute",
  "__has_builtin",
];

/** The first token is the directive's name. */
export function directiveHolds(
  answerer: Answerer,
  [directive, ...rest]: readonly Token[],
): boolean {
  if (directive.text.endsWith("def")) {
    return isDefined(answerer, macroName(rest[0], directive)) !== directive.text.endsWith("ndef");
  }
  const expander = Expander.over(answerer, rest, directive);
  const tokens: Token[] = [];
  while (tokens.at(-1)?.kind !== "end") {
    const token = expander.next();
    const asks = token.text === "defined" || operators.includes(token.text);
    tokens.push(
      asks ? respell(token, "number", answer(answerer, token, expander) ? "1" : "0") : token,
    );
  }
  return conditionHolds(tokens);
}

// question = "defined" name | ("defined" | "__has_include" | ...) "(" token* ")"
function answer(answerer: Answerer, question: Token, expander: Expander): boolean {
  let token = expander.unexpanded();
  if (token.text !== "(") {
    if (question.text === "defined") return isDefined(answerer, macroName(token, question));
    throw new InputError(question, `expected '(' after ${question.text}`);
  }
  const operand: Token[] = [];
  for (token = expander.unexpanded(); token.text !== ")"; token = expander.unexpanded()) {
    if (token.kind === "end") throw new InputError(question, `expected ')' after ${question.text}`);
    operand.push(token);
  }
  if (question.text === "defined") return isDefined(answerer, macroName(operand[0], question));
  if (question.text.startsWith("__has_include")) return answerer.hasHeader(operand, question);
  const name = Expander.over(answerer, operand, question).rest().at(-1)?.text ?? "";
  if (question.text === "__has_builtin") return hasBuiltin(name);
  // The other two ask for `[[name]]`, which is not C11.
  return question.text === "__has_attribute" && hasAttribute(name);
}

function isDefined({ macros }: Expansion, { text }: Token): boolean {
  return macros.get(text) !== undefined || operators.includes(text);
}

/** A macro's definition, and the tokens that replace one call of it. */

import { InputError, type Position } from "../../lp/input-error.js";
import { Lexer } from "./lexer.js";
import { describeToken, respell, spell, type Token } from "./token.js";

export interface Macro {
  /** The index of each parameter. Undefined for a macro that takes no arguments. */
  readonly parameters: ReadonlyMap<string, number> | undefined;
  /** The last parameter takes all remaining arguments. */
  readonly variadic: boolean;
  /** A function for a predefined macro. */
  readonly body: readonly Token[] | ((name: Token) => Token[]);
  /** True while its expansion is being read. The active macros are the standard's hide set. */
  active: boolean;
}

export function macroName(token: Token | undefined, near: Position): Token {
  if (token?.kind !== "name") throw new InputError(token ?? near, "expected the name of a macro");
  return token;
}

// definition = ("(" parameters ")")? token*, where no space comes before the parenthesis
export function readMacro(tokens: readonly Token[]): Macro {
  const takesArguments = tokens.length > 0 && tokens[0].text === "(" && !tokens[0].spaceBefore;
  const close = takesArguments ? tokens.findIndex((token) => token.text === ")") : -1;
  if (takesArguments && close < 0) throw new InputError(tokens[0], "this '(' is never closed");
  const parameters = takesArguments ? readParameters(tokens.slice(1, close)) : undefined;
  const body = tokens.slice(close + 1);
  const end = body[0]?.text === "##" ? body[0] : body.at(-1);
  if (end?.text === "##") throw new InputError(end, "'##' cannot be at either end of a macro");
  const variadic = takesArguments && tokens[close - 1].text === "...";
  return { parameters, variadic, body, active: false };
}

// parameters = (name ",")* (name | name? "...")?
function readParameters(tokens: readonly Token[]): Map<string, number> {
  const parameters = new Map<string, number>();
  const last = tokens.length - 1;
  for (let at = 0; at <= last; at += 2) {
    const token = tokens[at];
    const name = token.text === "..." && at === last ? "__VA_ARGS__" : token.text;
    const separated = at === last || tokens[at + 1].text === (at + 1 === last ? "..." : ",");
    if ((token.kind !== "name" && name === token.text) || !separated || parameters.has(name)) {
      throw new InputError(token, "a macro's parameters are distinct names between commas");
    }
    parameters.set(name, parameters.size);
  }
  return parameters;
}

export interface MacroCall {
  readonly name: Token;
  readonly macro: Macro;
  /** As written. The variable arguments are one list, which is missing if there are none. */
  readonly arguments: readonly (readonly Token[])[];
  /** An argument with its own macros expanded. */
  expanded(index: number): readonly Token[];
  /** Counts tokens and the characters of new ones towards the limit on expansion. */
  spend(count: number): void;
}

/** The body with its parameters replaced and `#` and `##` carried out. */
export function substitute(call: MacroCall, body: readonly Token[]): Token[] {
  const result: Token[] = [];
  let leftIsEmpty = true;
  for (let at = 0; at < body.length; ) {
    const pasting = body[at].text === "##" && at + 1 < body.length;
    if (pasting) at++;
    const { tokens, next } = operand(call, body, at, pasting);
    call.spend(tokens.length + 1);
    const first = tokens[0] && { ...tokens[0], spaceBefore: body[at].spaceBefore };
    if (pasting && body[at - 2]?.text === "," && isVariablePart(call, body[at])) {
      // GNU: `, ## __VA_ARGS__` pastes nothing, and drops the comma if there are no arguments.
      if (call.arguments.length < (call.macro.parameters?.size ?? 0)) result.pop();
      if (first) result.push(tokens[0]);
    } else if (first) {
      const left = pasting && !leftIsEmpty ? result.pop() : undefined;
      result.push(left ? paste(call, left, first) : first);
    }
    for (let index = 1; index < tokens.length; index++) result.push(tokens[index]);
    leftIsEmpty = tokens.length === 0 && (!pasting || leftIsEmpty);
    at = next;
  }
  return result;
}

function isVariablePart({ macro }: MacroCall, token: Token): boolean {
  return macro.variadic && macro.parameters?.get(token.text) === (macro.parameters?.size ?? 0) - 1;
}

// operand = "#" parameter | parameter | "__VA_OPT__" "(" token* ")" | token
function operand(
  call: MacroCall,
  body: readonly Token[],
  at: number,
  pasting: boolean,
): { tokens: readonly Token[]; next: number } {
  const { parameters, variadic } = call.macro;
  const token = body[at];
  if (token.text === "#" && parameters !== undefined) {
    const index = parameters.get(body[at + 1]?.text);
    if (index === undefined) throw new InputError(token, "'#' must be followed by a parameter");
    return { tokens: [stringify(call, call.arguments[index] ?? [])], next: at + 2 };
  }
  if (token.text === "__VA_OPT__" && variadic && parameters !== undefined) {
    const close = optionalEnd(body, at);
    const present = call.expanded(parameters.size - 1).length > 0;
    return { tokens: present ? substitute(call, body.slice(at + 2, close)) : [], next: close + 1 };
  }
  const index = parameters?.get(token.text);
  if (index === undefined) {
    const { file, line, column } = call.name;
    return { tokens: [{ ...token, file, line, column }], next: at + 1 };
  }
  const asWritten = pasting || body[at + 1]?.text === "##";
  return { tokens: asWritten ? (call.arguments[index] ?? []) : call.expanded(index), next: at + 1 };
}

function optionalEnd(body: readonly Token[], start: number): number {
  let depth = 0;
  for (let at = start + 1; at < body.length && body[at].text !== "__VA_OPT__"; at++) {
    if (body[at].text === "(") depth++;
    else if (depth === 0) break;
    else if (body[at].text === ")" && --depth === 0) return at;
  }
  throw new InputError(body[start], "__VA_OPT__ takes tokens in parentheses, and cannot be nested");
}

function stringify(call: MacroCall, tokens: readonly Token[]): Token {
  const text = spell(tokens, ({ kind, text }) => {
    call.spend(text.length);
    return kind === "string" || kind === "character" ? text.replace(/["\\]/g, "\\$&") : text;
  });
  return respell(call.name, "string", `"${text}"`);
}

function paste(call: MacroCall, left: Token, right: Token): Token {
  const text = left.text + right.text;
  call.spend(text.length);
  const token = text === "/*" ? undefined : new Lexer(left.file, text).next();
  if (token === undefined || token.kind === "end" || token.to < text.length) {
    const pair = `${describeToken(left)} and ${describeToken(right)}`;
    throw new InputError(call.name, `pasting ${pair} does not give one token`);
  }
  return respell(left, token.kind, token.text);
}

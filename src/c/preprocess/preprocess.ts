/**
 * The preprocessor. It reads tokens from a stack of open files, carries out each directive as it
 * comes, and hands all other tokens to the macro expander.
 */

import { InputError, type Position } from "../../lp/input-error.js";
import type { DataModel } from "../type/types.js";
import { conditionHolds } from "./condition.js";
import { Expander, type Expansion } from "./expander.js";
import {
  type File,
  findHeader,
  type IncludeOptions,
  normalise,
  readHeaderName,
} from "./includes.js";
import { Lexer } from "./lexer.js";
import { checkLimit, limits } from "./limits.js";
import { readText } from "./literals.js";
import { type Macro, readMacro } from "./macro.js";
import { predefinedMacros } from "./predefined.js";
import { describeToken, respell, spell, type Token } from "./token.js";

export interface PreprocessOptions extends IncludeOptions {
  readonly dataModel: DataModel;
  /** As after `-D`: `NAME`, `NAME=VALUE` or `NAME(x)=VALUE`. */
  readonly defines: readonly string[];
}

/** The last token is an `end`. */
export function preprocess(file: string, text: string, options: PreprocessOptions): Token[] {
  return new Preprocessor(file, text, options).run();
}

interface OpenFile {
  readonly path: string;
  readonly lexer: Lexer;
  /** The `#if`s that wait for their `#endif`. */
  readonly groups: { readonly opening: Token; taken: boolean; inElse: boolean }[];
}

/** These change what a program means. Every other pragma is advice to a compiler. */
const refusedPragmas = [
  "pack",
  "omp",
  "acc",
  "weak",
  "redefine_extname",
  "scalar_storage_order",
  "push_macro",
  "pop_macro",
];
const conditionOperators = ["__has_include", "__has_attribute", "__has_builtin"];

class Preprocessor implements Expansion {
  readonly macros: Map<string, Macro>;
  private current: OpenFile;
  private readonly includers: OpenFile[] = [];
  private readonly includedOnce = new Set<string>();
  private tokens = 0;
  private characters = 0;
  private inclusions = 0;

  constructor(
    file: string,
    text: string,
    private readonly options: PreprocessOptions,
  ) {
    this.macros = predefinedMacros(options.dataModel);
    this.current = this.open({ path: file, text, once: false }, { file, line: 1, column: 1 });
    for (const definition of options.defines) {
      const line = definition.includes("=") ? definition.replace("=", " ") : `${definition} 1`;
      const tokens = this.restOfLine(new Lexer("<command line>", line));
      this.define(tokens, { file: "<command line>", line: 1, column: 1 });
    }
  }

  run(): Token[] {
    const expander = new Expander(this, this);
    const output: Token[] = [];
    for (;;) {
      const token = expander.next();
      if (token.kind === "string" || token.kind === "character")
        this.spend(token.text.length, token);
      if (token.text === "_Pragma") this.pragmaOperator(token, expander);
      else output.push(token);
      if (token.kind === "end") return output;
    }
  }

  spend(tokens: number, position: Position): void {
    this.tokens += tokens;
    if (this.tokens > limits.tokens.most) checkLimit("tokens", this.tokens, position);
  }

  /** The next token outside directives and skipped groups. */
  next(): Token {
    for (;;) {
      const { lexer } = this.current;
      const token = lexer.next();
      this.spend(1, token);
      if (token.kind === "end") {
        this.checkGroupsClosed();
        const includer = this.includers.pop();
        if (includer === undefined) return token;
        this.current = includer;
      } else if (lexer.startedLine && token.text === "#") this.directive(this.restOfLine(lexer));
      else return token;
    }
  }

  private restOfLine(lexer: Lexer): Token[] {
    const tokens: Token[] = [];
    while (!lexer.atLineEnd()) {
      const token = lexer.next();
      this.spend(1, token);
      tokens.push(token);
    }
    return tokens;
  }

  private directive(line: readonly Token[]): void {
    if (line.length === 0) return;
    const name = line[0];
    const rest = line.slice(1);
    if (name.kind === "number") this.renumber(line, name);
    else if (name.text === "define") this.define(rest, name);
    else if (name.text === "undef") this.macros.delete(macroName(rest[0], name).text);
    else if (name.text === "include") this.include(rest, name);
    else if (isOpening(name) || isContinuation(name)) this.conditional(line);
    else if (name.text === "line") this.renumber(Expander.over(this, rest, name).rest(), name);
    else if (name.text === "pragma") this.pragma(rest, name);
    else if (name.text === "error") throw new InputError(name, `#error ${spell(rest)}`);
    else if (name.text !== "warning" && name.text !== "ident") {
      throw new InputError(name, `unknown directive ${describeToken(name)}`);
    }
  }

  private define(tokens: readonly Token[], near: Position): void {
    const name = macroName(tokens[0], near);
    this.macros.set(name.text, readMacro(name, tokens.slice(1)));
  }

  private include(tokens: readonly Token[], near: Token): void {
    const computed = tokens[0]?.kind === "name";
    const header = readHeaderName(
      computed ? Expander.over(this, tokens, near).rest() : tokens,
      near,
    );
    checkLimit("inclusions", ++this.inclusions, near);
    const file = findHeader(header, this.current.path, this.options);
    if (file === undefined) {
      throw new InputError(
        tokens[0],
        `cannot find the header ${header.name}: name its folder with -I`,
      );
    }
    if (this.includedOnce.has(file.path)) return;
    checkLimit("includeDepth", this.includers.push(this.current), near);
    this.current = this.open(file, near);
  }

  private open({ path, text, once }: File, near: Position): OpenFile {
    this.characters += text.length;
    checkLimit("characters", this.characters, near);
    if (once) this.includedOnce.add(path);
    return { path, lexer: new Lexer(path, text), groups: [] };
  }

  // line-marker = number string? flag*
  private renumber([number, file]: readonly (Token | undefined)[], near: Token): void {
    if (
      number === undefined ||
      !/^\d{1,10}$/.test(number.text) ||
      (file && file.kind !== "string")
    ) {
      throw new InputError(near, 'expected a line number and perhaps a "FILE"');
    }
    this.current.lexer.renumber(Number(number.text), file && readText([file]));
  }

  private pragma(tokens: readonly Token[], near: Token): void {
    const name = tokens[0]?.text;
    if (name === "once") this.includedOnce.add(normalise(this.current.path));
    else if (refusedPragmas.includes(name))
      throw new InputError(near, `#pragma ${name} is not supported`);
  }

  // "_Pragma" "(" string ")"
  private pragmaOperator(keyword: Token, expander: Expander): void {
    const [open, text, close] = [expander.next(), expander.next(), expander.next()];
    if (open.text !== "(" || text.kind !== "string" || close.text !== ")") {
      throw new InputError(keyword, "_Pragma takes one string in parentheses");
    }
    this.pragma(this.restOfLine(new Lexer(keyword.file, readText([text]))), keyword);
  }

  /** Carries out one of `#if` to `#endif`, and skips on to the next group that is taken. */
  private conditional(first: readonly Token[]): void {
    const { groups } = this.current;
    if (isOpening(first[0])) groups.push({ opening: first[0], taken: false, inElse: false });
    const group = groups.at(-1);
    if (group === undefined) throw new InputError(first[0], `#${first[0].text} without #if`);
    for (let line = first; line[0].text !== "endif"; line = this.skipGroup()) {
      if (group.inElse) throw new InputError(line[0], `#${line[0].text} after #else`);
      group.inElse = line[0].text === "else";
      if (!group.taken && (group.inElse || this.holds(line))) {
        group.taken = true;
        return;
      }
    }
    groups.pop();
  }

  /** Returns the directive that ends the group. */
  private skipGroup(): readonly Token[] {
    const { lexer } = this.current;
    for (let depth = 0; ; ) {
      const token = lexer.next();
      this.spend(1, token);
      if (token.kind === "end") this.checkGroupsClosed();
      const line = lexer.startedLine && token.text === "#" ? this.restOfLine(lexer) : [];
      if (line.length === 0) continue;
      if (depth === 0 && isContinuation(line[0])) return line;
      if (isOpening(line[0])) depth++;
      else if (line[0].text === "endif") depth--;
    }
  }

  private checkGroupsClosed(): void {
    const opening = this.current.groups.at(-1)?.opening;
    if (opening !== undefined) throw new InputError(opening, `#${opening.text} without #endif`);
  }

  private holds([directive, ...rest]: readonly Token[]): boolean {
    if (directive.text.endsWith("def")) {
      return this.isDefined(macroName(rest[0], directive)) !== directive.text.endsWith("ndef");
    }
    const expander = Expander.over(this, rest, directive);
    const tokens: Token[] = [];
    while (tokens.at(-1)?.kind !== "end") {
      const token = expander.next();
      const asks = token.text === "defined" || conditionOperators.includes(token.text);
      tokens.push(
        asks ? respell(token, "number", this.answer(token, expander) ? "1" : "0") : token,
      );
    }
    return conditionHolds(tokens);
  }

  // question = "defined" name | ("defined" | "__has_include" | ...) "(" token* ")"
  private answer(question: Token, expander: Expander): boolean {
    let token = expander.unexpanded();
    if (token.text !== "(") {
      if (question.text === "defined") return this.isDefined(macroName(token, question));
      throw new InputError(question, `expected '(' after ${question.text}`);
    }
    const operand: Token[] = [];
    for (token = expander.unexpanded(); token.text !== ")"; token = expander.unexpanded()) {
      if (token.kind === "end")
        throw new InputError(question, `expected ')' after ${question.text}`);
      operand.push(token);
    }
    if (question.text === "defined") return this.isDefined(macroName(operand[0], question));
    // A fallback may mean something else, while using what is not modelled is refused.
    if (question.text !== "__has_include") return true;
    const name =
      operand[0]?.kind === "name" ? Expander.over(this, operand, question).rest() : operand;
    checkLimit("inclusions", ++this.inclusions, question);
    return (
      findHeader(readHeaderName(name, question), this.current.path, this.options) !== undefined
    );
  }

  private isDefined({ text }: Token): boolean {
    return this.macros.has(text) || conditionOperators.includes(text);
  }
}

function macroName(token: Token | undefined, near: Position): Token {
  if (token?.kind !== "name") throw new InputError(token ?? near, "expected the name of a macro");
  return token;
}

function isOpening({ text }: Token): boolean {
  return text === "if" || text === "ifdef" || text === "ifndef";
}

function isContinuation({ text }: Token): boolean {
  return (
    text === "endif" ||
    text === "else" ||
    text === "elif" ||
    text === "elifdef" ||
    text === "elifndef"
  );
}

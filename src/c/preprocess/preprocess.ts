/**
 * The preprocessor. It reads tokens from a stack of open files, carries out each directive as it
 * comes, and hands all other tokens to the macro expander.
 */

import { InputError, type Position } from "../../lp/input-error.js";
import type { DataModel } from "../type/types.js";
import { Expander } from "./expander.js";
import {
  type File,
  findHeader,
  type HeaderName,
  type IncludeOptions,
  normalise,
  readHeaderName,
} from "./includes.js";
import { Lexer } from "./lexer.js";
import { checkLimit, limits } from "./limits.js";
import { readText } from "./literals.js";
import { macroName } from "./macro.js";
import { MacroTable } from "./macro-table.js";
import { Pragmas } from "./pragmas.js";
import { type Answerer, directiveHolds } from "./questions.js";
import { SystemDeclarations } from "./system-declarations.js";
import { systemHeader } from "./system-headers.js";
import { describeToken, packed, spell, type Token } from "./token.js";

export interface PreprocessOptions extends IncludeOptions {
  readonly dataModel: DataModel;
  /** As after `-D`: `NAME`, `NAME=VALUE` or `NAME(x)=VALUE`. */
  readonly defines: readonly string[];
  /** As after `-U`. They take effect before `defines`. */
  readonly undefines?: readonly string[];
  /** As after `-include`. */
  readonly forcedIncludes?: readonly string[];
}

/** The last token is an `end`. */
export function preprocess(file: string, text: string, options: PreprocessOptions): Token[] {
  return new Preprocessor({ path: file, text }, options).run();
}

interface OpenFile {
  readonly file: File;
  readonly lexer: Lexer;
  /** The `#if`s that wait for their `#endif`. */
  readonly groups: { readonly opening: Token; taken: boolean; inElse: boolean }[];
}

const commandLine = { file: "<command line>", line: 1, column: 1 };

class Preprocessor implements Answerer {
  readonly macros: MacroTable;
  private readonly pragmas: Pragmas;
  private readonly declarations = new SystemDeclarations();
  private readonly output: Token[] = [];
  private current: OpenFile;
  private readonly includers: OpenFile[] = [];
  private readonly includedOnce = new Set<string>();
  private tokens = 0;
  private characters = 0;
  private inclusions = 0;

  constructor(
    main: File,
    private readonly options: PreprocessOptions,
  ) {
    this.macros = new MacroTable(main.path);
    this.macros.compute("__INCLUDE_LEVEL__", () => this.includers.length);
    this.pragmas = new Pragmas(this.macros);
    this.current = this.open(main, { file: main.path, line: 1, column: 1 });
  }

  run(): Token[] {
    const { macros, options, output, current } = this;
    for (const name of ["predefined", options.dataModel.toLowerCase()]) {
      for (const section of systemHeader(`<heddle/${name}.h>`)?.sections ?? [])
        macros.include(section);
    }
    for (const name of options.undefines ?? []) macros.set(name, undefined);
    for (const definition of options.defines) {
      const line = definition.includes("=") ? definition.replace("=", " ") : `${definition} 1`;
      macros.define(this.restOfLine(new Lexer(commandLine.file, line)), commandLine);
    }
    for (const name of options.forcedIncludes ?? []) {
      const file = findHeader({ name, quoted: true }, { path: "", text: "" }, false, options);
      if (file === undefined) throw missingHeader(name, commandLine);
      if (this.includedOnce.has(file.path)) continue;
      this.current = this.open(file, commandLine);
      this.readToEnd();
    }
    this.current = current;
    const end = this.readToEnd();
    output.push(...this.pragmas.weakDeclarations(output), end);
    return this.declarations.insertInto(output, this);
  }

  /** Returns the `end`. */
  private readToEnd(): Token {
    const expander = new Expander(this, this);
    for (;;) {
      const token = expander.next();
      if (token.kind === "end") return token;
      if (token.kind === "string" || token.kind === "character")
        this.spend(token.text.length, token);
      if (token.text === "_Pragma") this.pragmaOperator(token, expander);
      else this.output.push(packed(token, this.pragmas.pack));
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
    else if (name.text === "define") this.macros.define(rest, name);
    else if (name.text === "undef") this.macros.set(macroName(rest[0], name).text, undefined);
    else if (name.text === "include" || name.text === "include_next") this.include(rest, name);
    else if (name.text === "section" && this.current.file.sections) this.section(rest[0]);
    else if (isOpening(name) || isContinuation(name)) this.conditional(line);
    else if (name.text === "line") this.renumber(Expander.over(this, rest, name).rest(), name);
    else if (name.text === "pragma") this.pragma(rest, name);
    else if (name.text === "error") throw new InputError(name, `#error ${spell(rest)}`);
    else if (name.text !== "warning" && name.text !== "ident") {
      throw new InputError(name, `unknown directive ${describeToken(name)}`);
    }
  }

  private include(tokens: readonly Token[], directive: Token): void {
    const header = this.headerName(tokens, directive);
    const file = this.find(header, directive);
    if (file === undefined) throw missingHeader(header.name, tokens[0]);
    if (this.includedOnce.has(file.path)) return;
    checkLimit("includeDepth", this.includers.push(this.current), directive);
    this.current = this.open(file, directive);
  }

  hasHeader(name: readonly Token[], question: Token): boolean {
    return this.find(this.headerName(name, question), question) !== undefined;
  }

  private headerName(tokens: readonly Token[], near: Token): HeaderName {
    const computed = tokens[0]?.kind === "name";
    return readHeaderName(computed ? Expander.over(this, tokens, near).rest() : tokens, near);
  }

  private find(header: HeaderName, asker: Token): File | undefined {
    checkLimit("inclusions", ++this.inclusions, asker);
    return findHeader(header, this.current.file, asker.text.endsWith("_next"), this.options);
  }

  private open(file: File, near: Position): OpenFile {
    this.characters += file.text.length;
    checkLimit("characters", this.characters, near);
    return { file, lexer: new Lexer(file.path, file.text), groups: [] };
  }

  private section(number: Token): void {
    const section = this.current.file.sections?.[Number(number.text)];
    if (section === undefined) return;
    this.macros.include(section);
    this.declarations.include(section, this.output.length, this.pragmas.pack, this.macros.aliases);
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
    if (tokens[0]?.text === "once") this.includedOnce.add(normalise(this.current.file.path));
    else this.pragmas.carryOut(tokens, near);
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
      if (!group.taken && (group.inElse || directiveHolds(this, line))) {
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
}

function missingHeader(name: string, near: Position): InputError {
  return new InputError(near, `cannot find the header ${name}: name its folder with -I`);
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

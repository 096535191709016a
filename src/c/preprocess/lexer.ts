/** Splits one file into preprocessing tokens, on demand, so that directives can steer it. */

import { InputError } from "../../lp/input-error.js";
import { checkLimit } from "./limits.js";
import type { Token, TokenKind } from "./token.js";

const newline = 10;
const doubleQuote = 34;
const singleQuote = 39;
const star = 42;
const dot = 46;
const slash = 47;
const backslash = 92;

/** Punctuators that never begin a longer one, by character code. */
const singles: string[] = [];
for (const text of ["(", ")", "[", "]", "{", "}", ",", ";", "?", "~"]) {
  singles[text.charCodeAt(0)] = text;
}

const namePattern = /[\w$]+/y;
/** It stops well past the limit on numbers. */
const numberPattern = /\.?\d(?:[eEpP][+-]|[\w$.]){0,2000}/y;
const punctuatorPattern =
  /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|<[:%]|[:%]>|%:(?:%:)?|[-+*/%&|^<>=!]=?|[.:#≤≥]|−=?/y;

/** Digraphs, and signs pasted from a paper. */
const otherSpellings = new Map([
  ["<:", "["],
  [":>", "]"],
  ["<%", "{"],
  ["%>", "}"],
  ["%:", "#"],
  ["%:%:", "##"],
  ["≤", "<="],
  ["≥", ">="],
  ["−", "-"],
  ["−=", "-="],
]);

export class Lexer {
  /** Whether the last token was the first on its line. */
  startedLine = false;
  private file: string;
  private readonly text: string;
  /** Where a backslash and a newline were taken out of `text`, last first. */
  private readonly splices: number[] = [];
  private at = 0;
  private line: number;
  private lineStart = 0;
  private atLineStart = true;
  private spaceBefore = false;

  constructor(file: string, text: string, line = 1) {
    this.file = file;
    this.line = line;
    let removed = 0;
    this.text = text
      .replace(/^\uFEFF/, "")
      .replace(/\r\n?/g, "\n")
      .replace(/\\[ \t]*\n/g, (splice: string, at: number) => {
        this.splices.push(at - removed);
        removed += splice.length;
        return "";
      });
    this.splices.reverse();
  }

  next(): Token {
    this.skipSpace(true);
    const { text, at } = this;
    if (at >= text.length) return this.token("end", "the end of the file", at);
    const code = text.charCodeAt(at);
    const single = singles[code];
    if (single !== undefined) return this.token("punctuator", single, at + 1);
    if (code === doubleQuote || code === singleQuote) return this.quoted(at);
    if (isDigit(code) || (code === dot && isDigit(text.charCodeAt(at + 1)))) {
      return this.number();
    }
    const end = this.nameEnd(at);
    if (end === at) return this.punctuator();
    const name = text.slice(at, end);
    const after = text.charCodeAt(end);
    const isPrefix = (after === doubleQuote || after === singleQuote) && /^(u8|[uUL])$/.test(name);
    return isPrefix ? this.quoted(end) : this.token("name", name, end);
  }

  atLineEnd(): boolean {
    this.skipSpace(false);
    return this.at >= this.text.length || this.text.charCodeAt(this.at) === newline;
  }

  /** Gives the next line this number and, if there is one, this file name. */
  renumber(line: number, file: string | undefined): void {
    this.countSplices();
    this.line = line - 1;
    this.file = file ?? this.file;
  }

  private token(kind: TokenKind, text: string, to: number): Token {
    if (this.splices.length > 0) this.countSplices();
    const { file, line, spaceBefore, at: from, text: written } = this;
    const column = from - this.lineStart + 1;
    this.at = to;
    this.startedLine = this.atLineStart;
    this.atLineStart = false;
    this.spaceBefore = false;
    return { kind, text, file, line, column, spaceBefore, hidden: false, written, from, to };
  }

  private countSplices(): void {
    const { splices } = this;
    while (splices.length > 0 && splices[splices.length - 1] <= this.at) {
      this.line++;
      this.lineStart = Math.max(this.lineStart, splices.pop() ?? 0);
    }
  }

  /** The end of the match at that offset, or the offset itself if there is none. */
  private match(pattern: RegExp, at: number): number {
    pattern.lastIndex = at;
    return pattern.test(this.text) ? pattern.lastIndex : at;
  }

  private nameEnd(at: number): number {
    let end = this.match(namePattern, at);
    while (end < this.text.length && this.text.charCodeAt(end) > 127 && isLetter(this.text[end])) {
      end = this.match(namePattern, end + 1);
    }
    return end;
  }

  private number(): Token {
    const end = this.match(numberPattern, this.at);
    const token = this.token("number", this.text.slice(this.at, end), end);
    checkLimit("numberLength", token.text.length, token);
    return token;
  }

  private punctuator(): Token {
    const { text, at } = this;
    const end = this.match(punctuatorPattern, at);
    if (end === at) {
      const [character] = text.slice(at, at + 2);
      return this.token("stray", character, at + character.length);
    }
    const spelling = text.slice(at, end);
    return this.token("punctuator", otherSpellings.get(spelling) ?? spelling, end);
  }

  private quoted(opening: number): Token {
    const { text } = this;
    const quote = text.charCodeAt(opening);
    let end = opening + 1;
    let kind: TokenKind = "stray";
    while (kind === "stray" && end < text.length && text.charCodeAt(end) !== newline) {
      const code = text.charCodeAt(end++);
      if (code === quote) kind = quote === doubleQuote ? "string" : "character";
      else if (code === backslash && end < text.length && text.charCodeAt(end) !== newline) end++;
    }
    return this.token(kind, text.slice(this.at, end), end);
  }

  private skipSpace(acrossLines: boolean): void {
    const { text } = this;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at);
      if (code === newline) {
        if (!acrossLines) return;
        this.line++;
        this.lineStart = ++this.at;
        this.atLineStart = true;
      } else if (code === 32 || (code >= 9 && code <= 12) || code === 0xa0) this.at++;
      else if (code !== slash || !this.skipComment()) return;
      this.spaceBefore = true;
    }
  }

  private skipComment(): boolean {
    const { text, at } = this;
    const second = text.charCodeAt(at + 1);
    if (second === slash) {
      const end = text.indexOf("\n", at);
      this.at = end < 0 ? text.length : end;
    } else if (second === star) {
      const end = text.indexOf("*/", at + 2);
      if (end < 0)
        throw new InputError(this.token("stray", "/*", at), "this comment is never closed");
      const lines = text.slice(at, end).split("\n");
      this.line += lines.length - 1;
      if (lines.length > 1) this.lineStart = end - lines[lines.length - 1].length;
      this.at = end + 2;
    }
    return this.at > at;
  }
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Written as a literal, this class would be built at every start, though few files need it. */
const letterClass = "\\p{ID_Continue}";

function isLetter(character: string): boolean {
  return new RegExp(letterClass, "u").test(character);
}

/** The scanner that our text form and the CPLEX LP format share. */
import type { Budget } from "./budget.js";
import { parseDecimal } from "./decimal.js";
import { InputError, type Position } from "./input-error.js";
import type { Rational } from "./rational.js";

export interface Token {
  readonly kind: "number" | "name" | "symbol" | "newline" | "end";
  readonly text: string;
  readonly offset: number;
}

/** Sticky patterns for what differs between formats. */
export interface Lexicon {
  /** Spaces and comments. A line end that this does not match becomes a token. */
  readonly blank: RegExp;
  readonly name: RegExp;
}

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?/y;
const SYMBOL = /<=|>=|=<|=>|==|!=|&&|->|./suy;
const SPELLINGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "≤": "<=",
    "⩽": "<=",
    "=<": "<=",
    "≥": ">=",
    "⩾": ">=",
    "==": "=",
    "≠": "!=",
    "−": "-",
    "–": "-",
    "·": "*",
    "⋅": "*",
    "×": "*",
    "∧": "&&",
  }),
);

/** The line and column of a place in a text. */
export function positionAt(file: string, text: string, offset: number): Position {
  const lines = text.slice(0, offset).split("\n");
  return { file, line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** Drops a byte-order mark and makes every line ending `\n`. */
export function plainLines(text: string): string {
  return text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
}

export class Tokens {
  private readonly text: string;
  private readonly ahead: Token[] = [];
  private offset = 0;

  constructor(
    text: string,
    private readonly file: string,
    private readonly lexicon: Lexicon,
    private readonly budget: Budget,
  ) {
    this.text = plainLines(text);
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.scan());
    return this.ahead[distance];
  }

  next(): Token {
    return this.ahead.shift() ?? this.scan();
  }

  /** Takes the next token if it is this symbol. */
  accept(symbol: string): boolean {
    const { kind, text } = this.peek();
    if (kind !== "symbol" || text !== symbol) return false;
    this.next();
    return true;
  }

  /** Takes a `name:` if one comes next. */
  label(): string | undefined {
    if (this.peek().kind !== "name" || this.peek(1).text !== ":") return undefined;
    const { text } = this.next();
    this.next();
    return text;
  }

  name(): string {
    return this.peek().kind === "name" ? this.next().text : this.expected("a variable");
  }

  number(): Rational {
    if (this.peek().kind !== "number") this.expected("a number");
    const token = this.next();
    const value = parseDecimal(token.text.replace("−", "-"));
    if (typeof value === "string") this.fail(value, token);
    const end = token.offset + token.text.length;
    if (this.text[end] === ".") this.fail("a number has a second decimal point", token);
    if (/^_\d/.test(this.text.slice(end, end + 2))) this.fail("write a number without `_`", token);
    return value;
  }

  followsBlank({ offset }: Token): boolean {
    return /\s/.test(this.text.charAt(offset - 1));
  }

  startsLine(token: Token): boolean {
    return this.indentation(token) >= 0;
  }

  /** The number of blanks before a token that starts its line, and -1 for any other token. */
  indentation({ offset }: Token): number {
    let before = offset - 1;
    while (this.text[before] === " " || this.text[before] === "\t") before--;
    return before < 0 || this.text[before] === "\n" ? offset - 1 - before : -1;
  }

  fail(reason: string, token: Token = this.peek()): never {
    throw new InputError(positionAt(this.file, this.text, token.offset), reason);
  }

  expected(what: string): never {
    const { kind, text } = this.peek();
    const ending = kind === "end" ? "the end of the input" : "the end of the line";
    const found = kind === "end" || kind === "newline" ? ending : `\`${text.slice(0, 40)}\``;
    return this.fail(`expected ${what}, found ${found}`);
  }

  private scan(): Token {
    this.budget.check();
    while (this.match(this.lexicon.blank) !== undefined);
    const { offset } = this;
    const number = this.match(NUMBER);
    if (number !== undefined) return { kind: "number", text: number, offset };
    const name = this.match(this.lexicon.name);
    if (name !== undefined) return { kind: "name", text: name, offset };
    const text = this.match(SYMBOL);
    if (text === undefined) return { kind: "end", text: "", offset };
    return {
      kind: text === "\n" ? "newline" : "symbol",
      text: SPELLINGS.get(text) ?? text,
      offset,
    };
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return undefined;
    const matched = this.text.slice(this.offset, pattern.lastIndex);
    this.offset = pattern.lastIndex;
    return matched;
  }
}

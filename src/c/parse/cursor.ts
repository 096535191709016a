/** The parser's place in the tokens, and the one thing it must remember: which names are types. */

import { InputError } from "../../lp/input-error.js";
import { checkLimit, limits } from "../preprocess/limits.js";
import { describeToken, respell, type Token } from "../preprocess/token.js";
import { builtinTypedefs, keywords } from "./keywords.js";

export class Cursor {
  token: Token;
  private readonly tokens: Token[] = [];
  private at = 0;
  private depth = 0;
  private readonly typedefs = new Set<string>(builtinTypedefs);
  /** The names that have entered or left `typedefs`, so that closing a scope can undo it. */
  private readonly changes: string[] = [];

  /** The last token is an `end`. */
  constructor(preprocessed: readonly Token[]) {
    for (let at = 0; at < preprocessed.length; at++) {
      const token = preprocessed[at];
      const keyword = token.kind === "name" ? keywords.get(token.text) : undefined;
      if (token.kind === "stray") throw new InputError(token, describeStray(token));
      if (keyword === undefined) this.tokens.push(token);
      else if (keyword !== "__extension__") this.tokens.push(respell(token, "keyword", keyword));
    }
    this.token = this.tokens[0];
  }

  get previous(): Token {
    return this.tokens[this.at - 1];
  }

  peek(distance = 1): Token {
    return this.tokens[Math.min(this.at + distance, this.tokens.length - 1)];
  }

  /** Returns the token that it steps over. It never steps over the end. */
  advance(): Token {
    const { token } = this;
    if (token.kind !== "end") this.token = this.tokens[++this.at];
    return token;
  }

  sees(text: string): boolean {
    return this.token.text === text;
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.token = this.tokens[++this.at];
    return true;
  }

  expect(text: string): Token {
    return this.token.text === text ? this.advance() : this.fail(`'${text}'`);
  }

  name(): Token {
    return this.token.kind === "name" ? this.advance() : this.fail("a name");
  }

  /** One or more adjacent string literals. */
  strings(): Token[] {
    const pieces: Token[] = [];
    while (this.token.kind === "string") pieces.push(this.advance());
    return pieces.length > 0 ? pieces : this.fail("a string");
  }

  /** Steps over a parenthesis and all up to its partner. */
  skipParentheses(): void {
    this.expect("(");
    for (let open = 1; open > 0; ) {
      const { kind, text } = this.advance();
      if (text === "(") open++;
      else if (text === ")") open--;
      else if (kind === "end") this.fail("')'");
    }
  }

  fail(wanted: string): never {
    throw new InputError(this.token, `expected ${wanted}, found ${describeToken(this.token)}`);
  }

  /** Every cycle of calls in the parser passes through `enter` and `leave`. */
  enter(): void {
    if (++this.depth > limits.nesting.most) checkLimit("nesting", this.depth, this.token);
  }

  leave<Result>(result: Result): Result {
    this.depth--;
    return result;
  }

  isTypedef(token: Token): boolean {
    return token.kind === "name" && this.typedefs.has(token.text);
  }

  declare({ text }: Token, isTypedef: boolean): void {
    if (this.typedefs.has(text) === isTypedef) return;
    this.toggle(text);
    this.changes.push(text);
  }

  /** Returns the mark that `closeScope` takes. */
  openScope(): number {
    return this.changes.length;
  }

  closeScope(mark: number): void {
    if (this.changes.length > mark) for (const name of this.changes.splice(mark)) this.toggle(name);
  }

  private toggle(name: string): void {
    if (!this.typedefs.delete(name)) this.typedefs.add(name);
  }
}

function describeStray({ text }: Token): string {
  if (/["']/.test(text)) return "this quote is not closed on its line";
  const code = (text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return `the character ${/[!-~]/.test(text) ? `'${text}'` : `U+${code}`} has no meaning in C`;
}

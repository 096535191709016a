/** S-expressions, read one at a time so that a command on a pipe is answered before the next comes. */

import { InputError, type Position } from "../../lp/input-error.js";

export interface Expression extends Position {
  readonly kind: "list" | "symbol" | "keyword" | "number" | "string";
  /** Without the bars of a quoted symbol or the quotes of a string. Empty for a list. */
  readonly text: string;
  readonly items: readonly Expression[];
}

const MAX_NESTING = 1_000_000;
const NO_ITEMS: readonly Expression[] = [];
const NEWLINE = 10;

const WORD = /[^\s()|";]+/y;
const COMMENT = /;[^\n\r]*/y;
const NUMBER = /^\d+(?:\.\d*)?$/;
const PLAIN_SYMBOL = /^[A-Za-z~!@$%^&*_+=<>.?/-][\w~!@$%^&*+=<>.?/-]*$/;
const RESERVED = new Set("! _ as exists forall let match par".split(" "));

export function fail(where: Position, reason: string): never {
  throw new InputError(where, reason);
}

export class ExpressionReader {
  private offset = 0;
  private line = 1;
  /** The offset at which the current line starts. It is negative once that text is dropped. */
  private lineStart = 0;

  /** `more` gives the text after `buffer`, piece by piece, and then undefined. */
  constructor(
    private readonly file: string,
    private buffer: string,
    private readonly more: () => string | undefined = () => undefined,
  ) {}

  /** The next whole expression. Nothing after its closing parenthesis is asked for. */
  next(): Expression | undefined {
    const open: (Expression & { items: Expression[] })[] = [];
    for (;;) {
      const character = this.skipBlanks();
      if (character === undefined) {
        return open.length === 0 ? undefined : fail(open[0], "this parenthesis is never closed");
      }
      const { file, line } = this;
      const column = this.offset - this.lineStart + 1;
      if (character === "(") {
        open.push({ file, line, column, kind: "list", text: "", items: [] });
        if (open.length > MAX_NESTING) fail(open[0], `nesting exceeds the limit of ${MAX_NESTING}`);
        this.offset++;
        continue;
      }
      if (character === ")") this.offset++;
      const finished = character === ")" ? open.pop() : this.token(character, column);
      if (!finished) return fail({ file, line, column }, "this parenthesis closes nothing");
      if (open.length === 0) return finished;
      open[open.length - 1].items.push(finished);
    }
  }

  private skipBlanks(): string | undefined {
    while (this.offset < this.buffer.length || this.refill()) {
      const character = this.buffer[this.offset];
      if (character === ";") this.match(COMMENT);
      else if (character === " ") this.offset++;
      else if ((character > " " && character <= "~") || character.trim() !== "") return character;
      else this.advance(1);
    }
    return undefined;
  }

  private token(first: string, column: number): Expression {
    const { file, line } = this;
    let kind: Expression["kind"] = first === '"' ? "string" : "symbol";
    let text: string | undefined;
    if (first === "|" || first === '"') {
      text = this.quoted(first) ?? fail({ file, line, column }, `this ${first} is never closed`);
    } else {
      text = this.match(WORD);
      if (first === ":") kind = "keyword";
      else if (first <= "9" && NUMBER.test(text)) kind = "number";
    }
    return { file, line, column, kind, text, items: NO_ITEMS };
  }

  private quoted(mark: string): string | undefined {
    for (let searched = 1; ; ) {
      const end = this.buffer.indexOf(mark, this.offset + searched) - this.offset;
      if (end < 0) {
        searched = this.buffer.length - this.offset;
        if (!this.refill()) return undefined;
        continue;
      }
      // In a string, two quotes stand for one.
      if (mark === '"' && this.offset + end + 1 === this.buffer.length) this.refill();
      searched = end + 2;
      if (mark === '"' && this.buffer[this.offset + end + 1] === mark) continue;
      const text = this.buffer.slice(this.offset + 1, this.offset + end);
      this.advance(end + 1);
      return mark === '"' ? text.replaceAll('""', '"') : text;
    }
  }

  /** The pattern matches here, and nothing that it matches holds a line end. */
  private match(pattern: RegExp): string {
    do {
      pattern.lastIndex = this.offset;
      pattern.test(this.buffer);
    } while (pattern.lastIndex === this.buffer.length && this.refill());
    const text = this.buffer.slice(this.offset, pattern.lastIndex);
    this.offset += text.length;
    return text;
  }

  private advance(length: number): void {
    for (const end = this.offset + length; this.offset < end; this.offset++) {
      if (this.buffer.charCodeAt(this.offset) !== NEWLINE) continue;
      this.line++;
      this.lineStart = this.offset + 1;
    }
  }

  private refill(): boolean {
    let piece = this.more();
    while (piece === "") piece = this.more();
    if (piece === undefined) return false;
    this.buffer = this.buffer.slice(this.offset) + piece;
    this.lineStart -= this.offset;
    this.offset = 0;
    return true;
  }
}

/** The symbol at the front of a list, or "". */
export function headOf({ items }: Expression): string {
  return items.length > 0 && items[0].kind === "symbol" ? items[0].text : "";
}

export function symbolOf(expression: Expression): string {
  return expression.kind === "symbol" ? expression.text : fail(expression, "expected a name");
}

export function itemsOf(expression: Expression): readonly Expression[] {
  return expression.kind === "list" ? expression.items : fail(expression, "expected a list");
}

/** What follows the front of a list. `form` shows the user what it should look like. */
export function operandsOf(list: Expression, count: number, form: string): Expression[] {
  return list.items.length === count + 1 ? list.items.slice(1) : fail(list, `expected ${form}`);
}

export function quoteSymbol(name: string): string {
  return PLAIN_SYMBOL.test(name) && !RESERVED.has(name) ? name : `|${name}|`;
}

export function quoteString(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

export function showExpression(expression: Expression): string {
  let shown = "";
  let opening = true;
  const pending: (Expression | undefined)[] = [expression];
  while (pending.length > 0) {
    const next = pending.pop();
    if (next && !opening) shown += " ";
    opening = next?.kind === "list";
    if (!next) shown += ")";
    else if (next.kind === "string") shown += quoteString(next.text);
    else if (next.kind === "symbol" && !RESERVED.has(next.text)) shown += quoteSymbol(next.text);
    else if (next.kind !== "list") shown += next.text;
    else {
      shown += "(";
      pending.push(undefined);
      for (const item of next.items.toReversed()) pending.push(item);
    }
  }
  return shown;
}

/** Tokens, and the way back from them to the text that the user wrote. */

import type { Source } from "../../ir/module.js";
import type { Position } from "../../lp/input-error.js";

export type TokenKind =
  | "name"
  /** Only after preprocessing, which treats keywords as names. */
  | "keyword"
  | "number"
  | "character"
  | "string"
  | "punctuator"
  /** Allowed in a skipped group or an unused macro, and an error anywhere else. */
  | "stray"
  | "end";

export interface Token extends Position {
  readonly kind: TokenKind;
  readonly text: string;
  readonly spaceBefore: boolean;
  /** A name met within its own macro's expansion is never expanded again. */
  readonly hidden: boolean;
  /** `written.slice(from, to)` is this token, or the outermost macro call that it came from. */
  readonly written: string;
  readonly from: number;
  readonly to: number;
  /** The greatest alignment of a member that `#pragma pack` allows here, in bytes. */
  readonly pack?: number;
}

export function packed(token: Token, pack: number | undefined): Token {
  return pack === undefined ? token : { ...token, pack };
}

/** Another token in the same place. Every token lists its fields in this order, to share a shape. */
export function respell(token: Token, kind: TokenKind, text: string): Token {
  const { file, line, column, spaceBefore, written, from, to } = token;
  return { kind, text, file, line, column, spaceBefore, hidden: false, written, from, to };
}

export function describeToken({ kind, text }: Token): string {
  if (kind === "end") return text;
  return `'${text.length > 40 ? `${text.slice(0, 40)}...` : text}'`;
}

export function positionOf({ file, line, column }: Position): Position {
  return { file, line, column };
}

/** Tokens with one space wherever the text had any. */
export function spell(tokens: readonly Token[], spelling = (token: Token) => token.text): string {
  return tokens
    .map((token, at) => (at > 0 && token.spaceBefore ? " " : "") + spelling(token))
    .join("");
}

const longestQuotation = 2_000;
const literalOrGap =
  /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|(?:\n[ \t]*#.*|\s|\/\/.*|\/\*[\s\S]*?(?:\*\/|$))+/g;

/** The text from one token to another on one line, without comments and before macro expansion. */
export function sourceOf(first: Token, last: Token): Source {
  const { file, line, column, written, from } = first;
  const to = last.written === written ? Math.max(first.to, last.to) : first.to;
  const cut = Math.min(to, from + longestQuotation);
  const text = written.slice(from, cut).replace(literalOrGap, (_, literal) => literal ?? " ");
  return { file, line, column, text: cut < to ? `${text}...` : text };
}

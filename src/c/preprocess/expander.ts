/**
 * Macro expansion. The replacement of each call goes on a stack and is read again, before the rest
 * of the input. Its macro stays active until the replacement has been read to the end.
 */

import { InputError, type Position } from "../../lp/input-error.js";
import { checkLimit } from "./limits.js";
import { type Macro, type MacroCall, substitute } from "./macro.js";
import { respell, type Token } from "./token.js";

/** What all the expanders of one translation unit share. */
export interface Expansion {
  readonly macros: { get(name: string): Macro | undefined };
  spend(tokens: number, position: Position): void;
}

export class Expander {
  /** Each list of tokens is in reverse. */
  private readonly replacements: { readonly macro: Macro; readonly tokens: Token[] }[] = [];
  private lookahead: Token | undefined = undefined;

  constructor(
    private readonly expansion: Expansion,
    private readonly input: { next(): Token },
    private readonly depth = 0,
  ) {}

  /** Reads a list on its own, as for an argument or the rest of a directive's line. */
  static over(expansion: Expansion, tokens: readonly Token[], near: Token, depth = 0): Expander {
    checkLimit("macroDepth", depth, near);
    const end = respell(near, "end", "the end of the line");
    let at = 0;
    return new Expander(expansion, { next: () => tokens[at++] ?? end }, depth);
  }

  /** The next token that is not a macro call. */
  next(): Token {
    for (;;) {
      const token = this.unexpanded();
      if (token.kind !== "name" || token.hidden) return token;
      const macro = this.expansion.macros.get(token.text);
      if (macro === undefined || !this.expand(token, macro)) return token;
    }
  }

  rest(): Token[] {
    const tokens: Token[] = [];
    for (let token = this.next(); token.kind !== "end"; token = this.next()) tokens.push(token);
    return tokens;
  }

  unexpanded(): Token {
    const { lookahead, replacements } = this;
    if (lookahead !== undefined) {
      this.lookahead = undefined;
      return lookahead;
    }
    while (replacements.length > 0) {
      const { macro, tokens } = replacements[replacements.length - 1];
      const token = tokens.pop();
      if (token !== undefined) return this.hideIfActive(token);
      macro.active = false;
      replacements.pop();
    }
    return this.depth > 0 ? this.hideIfActive(this.input.next()) : this.input.next();
  }

  private hideIfActive(token: Token): Token {
    const active = token.kind === "name" && this.expansion.macros.get(token.text)?.active;
    return active ? { ...token, hidden: true } : token;
  }

  /** False if the macro takes arguments and none follow. */
  private expand(name: Token, macro: Macro): boolean {
    const written: Token[][] = [];
    let last = name;
    if (macro.parameters !== undefined) {
      const following = this.unexpanded();
      if (following.text !== "(") {
        this.lookahead = following;
        return false;
      }
      last = this.readArguments(name, macro, written);
    }
    const { body } = macro;
    const replacement =
      typeof body === "function" ? body(name) : substitute(this.call(name, macro, written), body);
    const to = last.written === name.written ? Math.max(name.to, last.to) : name.to;
    const tokens = replacement.map((token, at) => {
      const { spaceBefore } = at === 0 ? name : token;
      return { ...token, spaceBefore, written: name.written, from: name.from, to };
    });
    macro.active = true;
    this.replacements.push({ macro, tokens: tokens.reverse() });
    return true;
  }

  private call(name: Token, macro: Macro, written: readonly Token[][]): MacroCall {
    const { expansion, depth } = this;
    const expanded: Token[][] = [];
    return {
      name,
      macro,
      arguments: written,
      expanded(index: number): Token[] {
        expanded[index] ??= Expander.over(expansion, written[index] ?? [], name, depth + 1).rest();
        return expanded[index];
      },
      spend: (count) => expansion.spend(count, name),
    };
  }

  /** Fills in the arguments, and returns the closing parenthesis. */
  private readArguments(name: Token, macro: Macro, written: Token[][]): Token {
    const wanted = macro.parameters?.size ?? 0;
    written.push([]);
    let depth = 0;
    let token = this.unexpanded();
    for (; token.text !== ")" || depth > 0; token = this.unexpanded()) {
      if (token.kind === "end")
        throw new InputError(name, `the call of macro ${name.text} is never closed`);
      this.expansion.spend(1, name);
      if (token.text === "(") depth++;
      else if (token.text === ")") depth--;
      const separates =
        token.text === "," && depth === 0 && !(macro.variadic && written.length === wanted);
      if (separates) written.push([]);
      else written[written.length - 1].push(token);
    }
    const required = macro.variadic ? wanted - 1 : wanted;
    if (required === 0 && written.length === 1 && written[0].length === 0) written.pop();
    if (written.length < required || written.length > wanted) {
      const count = `${macro.variadic ? "at least " : ""}${required} argument${required === 1 ? "" : "s"}`;
      throw new InputError(name, `macro ${name.text} takes ${count}, not ${written.length}`);
    }
    return token;
  }
}

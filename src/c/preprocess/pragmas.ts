/** The pragmas that change what a program means. Every other pragma is advice to a compiler. */

import { InputError } from "../../lp/input-error.js";
import { Lexer } from "./lexer.js";
import { readInteger, readText } from "./literals.js";
import type { Macro } from "./macro.js";
import type { MacroTable } from "./macro-table.js";
import { respell, type Token } from "./token.js";

const refused = ["omp", "acc", "redefine_extname", "scalar_storage_order"];

export class Pragmas {
  /** The greatest alignment of a member, if `#pragma pack` has set one. */
  pack: number | undefined = undefined;
  private readonly packs: { label: string | undefined; pack: number | undefined }[] = [];
  private readonly pushed = new Map<string, (Macro | undefined)[]>();
  private readonly weak: { name: Token; target: Token | undefined }[] = [];

  constructor(private readonly macros: MacroTable) {}

  /** The tokens are those after `#pragma`. As in GCC, their macros are not expanded. */
  carryOut([first, ...rest]: readonly Token[], near: Token): void {
    const name = first?.text;
    if (name === "pack") this.setPack(operands(first, rest));
    else if (name === "push_macro" || name === "pop_macro") this.saveOrRestore(first, rest);
    else if (name === "weak") this.addWeak(first, rest);
    else if (refused.includes(name)) throw new InputError(near, `#pragma ${name} is not supported`);
  }

  // pack = "(" number? ")" | "(" "push" ("," name)? ("," number)? ")" | "(" "pop" ("," name)? ")"
  private setPack(tokens: readonly Token[]): void {
    const [action, label] = tokens.filter(({ kind }) => kind === "name").map(({ text }) => text);
    const number = tokens.find(({ kind }) => kind === "number");
    const bytes = number && Number(readInteger(number)?.value);
    // GCC warns of these and ignores them.
    if (bytes !== undefined && (action === "pop" || ![0, 1, 2, 4, 8, 16].includes(bytes))) return;
    if (action === undefined) this.pack = bytes || undefined;
    else if (action === "push") {
      this.packs.push({ label, pack: this.pack });
      if (bytes !== undefined) this.pack = bytes || undefined;
    } else if (action === "pop" && this.packs.length > 0) {
      const at =
        label === undefined ? -1 : this.packs.findLastIndex((each) => each.label === label);
      this.pack = this.packs.splice(at)[0].pack;
    }
  }

  // ("push_macro" | "pop_macro") "(" string ")"
  private saveOrRestore(action: Token, rest: readonly Token[]): void {
    const [operand] = operands(action, rest);
    if (operand?.kind !== "string") {
      throw new InputError(action, `#pragma ${action.text} takes a macro's name in quotes`);
    }
    const name = readText([operand]);
    const stack = this.pushed.get(name) ?? [];
    this.pushed.set(name, stack);
    if (action.text === "push_macro") stack.push(this.macros.get(name));
    else if (stack.length > 0) this.macros.set(name, stack.pop());
  }

  // "weak" name ("=" name)?
  private addWeak(keyword: Token, rest: readonly Token[]): void {
    const [name, equals, target] = rest;
    if (name?.kind !== "name" || (equals && (equals.text !== "=" || target?.kind !== "name"))) {
      throw new InputError(keyword, "expected #pragma weak NAME or #pragma weak NAME = OTHER");
    }
    this.weak.push({ name, target });
  }

  /** Declarations to follow the program, which say what `#pragma weak` said. */
  weakDeclarations(program: readonly Token[]): Token[] {
    const tokens: Token[] = [];
    if (this.weak.length === 0) return tokens;
    const mentioned = new Set(program.map(({ text }) => text));
    for (const { name, target } of this.weak) {
      if (target === undefined && !mentioned.has(name.text)) continue;
      const attributes = target ? `weak, alias("${target.text}")` : "weak";
      const type = `__typeof__(${(target ?? name).text})`;
      const lexer = new Lexer(
        name.file,
        `extern ${type} ${name.text} __attribute__((${attributes}));`,
      );
      for (let token = lexer.next(); token.kind !== "end"; token = lexer.next()) {
        tokens.push(respell(name, token.kind, token.text));
      }
    }
    return tokens;
  }
}

function operands(pragma: Token, tokens: readonly Token[]): readonly Token[] {
  const close = tokens.findIndex(({ text }) => text === ")");
  if (tokens[0]?.text === "(" && close > 0) return tokens.slice(1, close);
  throw new InputError(pragma, `#pragma ${pragma.text} takes its operands in parentheses`);
}

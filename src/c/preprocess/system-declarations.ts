/** Puts the declarations that a program needs from built-in headers where it included them. */

import { Expander, type Expansion } from "./expander.js";
import { declarationEntries, type Entry, type Section } from "./system-headers.js";
import { packed, respell, type Token } from "./token.js";

interface Inclusion {
  /** The number of the program's tokens that come before it. */
  readonly at: number;
  readonly pack: number | undefined;
  /** The entries that have been read, by their place in the section. */
  readonly needed: Map<number, readonly Token[]>;
}

export class SystemDeclarations {
  private readonly inclusions = new Map<Section, Inclusion>();
  /** After `-Dmalloc=allocate`, <stdlib.h> declares `allocate`. */
  private readonly renamed = new Map<Entry, { from: string; to: string }>();

  include(
    section: Section,
    at: number,
    pack: number | undefined,
    aliases: ReadonlyMap<string, string>,
  ): void {
    if (this.inclusions.has(section)) return;
    this.inclusions.set(section, { at, pack, needed: new Map() });
    for (const [from, to] of aliases) {
      let entry = declarationEntries.get(from);
      while (entry !== undefined && entry.section !== section) entry = entry.other;
      if (entry !== undefined) this.renamed.set(entry, { from, to });
    }
  }

  insertInto(program: readonly Token[], expansion: Expansion): Token[] {
    this.readNeeded(program, expansion);
    const output: Token[] = [];
    let copied = 0;
    for (const { at, pack, needed } of this.inclusions.values()) {
      if (needed.size === 0) continue;
      while (copied < at) output.push(program[copied++]);
      for (const [, tokens] of [...needed].sort(([a], [b]) => a - b)) {
        for (const token of tokens) output.push(packed(token, pack));
      }
    }
    return output.concat(program.slice(copied));
  }

  /** Reads each declaration whose name occurs in the program, or in another that is read. */
  private readNeeded(program: readonly Token[], expansion: Expansion): void {
    // The macros that are in force at the end must not change what was included earlier.
    const reserved: Expansion = {
      macros: { get: (name) => (/^__[A-Z]/.test(name) ? expansion.macros.get(name) : undefined) },
      spend: (tokens, position) => expansion.spend(tokens, position),
    };
    const names = new Set<string>();
    const mention = (tokens: readonly Token[]): void => {
      for (const { kind, text } of tokens) if (kind === "name") names.add(text);
    };
    mention(program);
    for (const { from } of this.renamed.values()) names.add(from);
    for (const name of names) {
      if (name.startsWith("__builtin_")) names.add(name.slice("__builtin_".length));
      for (let entry = declarationEntries.get(name); entry !== undefined; entry = entry.other) {
        const needed = this.inclusions.get(entry.section)?.needed;
        if (needed === undefined || needed.has(entry.at)) continue;
        const written = this.rename(entry, entry.section.tokensAt(entry.at));
        const tokens = Expander.over(reserved, written, written[0]).rest();
        needed.set(entry.at, tokens);
        mention(tokens);
      }
    }
  }

  private rename(entry: Entry, tokens: Token[]): Token[] {
    const alias = this.renamed.get(entry);
    if (alias === undefined) return tokens;
    return tokens.map((token) =>
      token.text === alias.from ? respell(token, "name", alias.to) : token,
    );
  }
}

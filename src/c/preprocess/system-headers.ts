/**
 * The built-in headers. A program uses few of their thousands of names, so a header is not lexed.
 * The build splits it into entries, each a `#define` or a declaration, and an entry is read only if
 * the program mentions one of its names. A section is the entries between two other directives.
 *
 * In `HEADERS`, form feeds part the directives and the sections. The lines of a section are the
 * number of its first line in the file, the macro of each entry, the names that each entry
 * declares, and then the entries.
 */

import { HEADERS } from "../system/embedded.js";
import { Lexer } from "./lexer.js";
import type { Token } from "./token.js";

export interface SystemHeader {
  readonly path: string;
  /** The directives, with `#section N` in the place of each section. */
  readonly text: string;
  readonly sections: readonly Section[];
}

export interface Entry {
  readonly section: Section;
  readonly at: number;
  /** The next entry for the same name. */
  readonly other: Entry | undefined;
}

// These three only remember what has been indexed so far. No result depends on what they hold.
const headers = new Map<string, SystemHeader>();
const macros = new Map<string, Entry>();
const declarations = new Map<string, Entry>();

export const macroEntries: ReadonlyMap<string, Entry> = macros;
export const declarationEntries: ReadonlyMap<string, Entry> = declarations;

/** The path of a standard header is `<stdio.h>`. */
export function systemHeader(path: string): SystemHeader | undefined {
  if (!headers.has(path) && Object.hasOwn(HEADERS, path)) {
    const [text, ...parts] = HEADERS[path]().split("\f");
    headers.set(path, { path, text, sections: parts.map((part) => new Section(path, part)) });
  }
  return headers.get(path);
}

const FIRST_ENTRY = 3;

export class Section {
  private lines: readonly string[] = [];

  constructor(
    private readonly path: string,
    private readonly text: string,
  ) {}

  /** Adds its entries to `macroEntries` and `declarationEntries`. */
  index(): void {
    if (this.lines.length > 0) return;
    this.lines = this.text.split("\n");
    this.addTo(macros, this.lines[1].split(" "));
    this.addTo(declarations, this.lines[2].split(" "));
  }

  /** Of a macro, the tokens after its name. */
  tokensAt(at: number): Token[] {
    const lexer = new Lexer(this.path, this.lines[FIRST_ENTRY + at], Number(this.lines[0]) + at);
    const tokens: Token[] = [];
    for (let token = lexer.next(); token.kind !== "end"; token = lexer.next()) tokens.push(token);
    return tokens;
  }

  private addTo(index: Map<string, Entry>, keys: readonly string[]): void {
    for (let at = 0; at < keys.length; at++) {
      const key = keys[at];
      if (key === "") continue;
      if (!key.includes(",")) index.set(key, { section: this, at, other: index.get(key) });
      else
        for (const name of key.split(","))
          index.set(name, { section: this, at, other: index.get(name) });
    }
  }
}

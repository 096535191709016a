/**
 * The built-in headers. A program uses few of their thousands of names, so a header is not lexed.
 * It is split into entries, each a `#define` or a declaration, and an entry is read only if the
 * program mentions one of its names.
 *
 * An entry starts in the first column, and its further lines are indented or start with a brace.
 * A declaration has one declarator, unless it is an `extern` variable, and uses only macros whose
 * names start with `__`.
 */

import { HEADERS } from "../system/embedded.js";
import { Lexer } from "./lexer.js";
import type { Token } from "./token.js";

/** The entries between two directives, which a conditional takes or skips together. */
export interface Section {
  readonly path: string;
}

export interface Entry {
  readonly section: Section;
  readonly line: number;
  /** Without `#define`. */
  readonly text: string;
}

export interface SystemHeader {
  readonly path: string;
  /** The directives, with `#section N` in the place of each section. */
  readonly text: string;
  readonly sections: readonly Section[];
}

// These three only remember what has been split so far. No result depends on what they hold.
const headers = new Map<string, SystemHeader>();
const macros = new Map<string, Entry[]>();
const declarations = new Map<string, Entry[]>();

export const macroEntries: ReadonlyMap<string, readonly Entry[]> = macros;
export const declarationEntries: ReadonlyMap<string, readonly Entry[]> = declarations;

export function systemHeader(name: string): SystemHeader | undefined {
  if (!Object.hasOwn(HEADERS, name)) return undefined;
  const header = headers.get(name) ?? split(`<${name}>`, HEADERS[name]);
  headers.set(name, header);
  return header;
}

export function tokensOf({ section, line, text }: Entry): Token[] {
  const lexer = new Lexer(section.path, text, line);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token.kind !== "end"; token = lexer.next()) tokens.push(token);
  return tokens;
}

function split(path: string, source: string): SystemHeader {
  const sections: Section[] = [];
  let section: Section | undefined;
  let directives = "";
  const lines = source.split("\n");
  for (let at = 0; at < lines.length; ) {
    let text = lines[at++];
    const line = at;
    while (lines[at]?.[0] === " " || lines[at]?.[0] === "}") text += `\n${lines[at++]}`;
    if (text === "") continue;
    const isMacro = text.startsWith("#define ");
    if (text[0] === "#" && !isMacro) {
      directives += `${text}\n`;
      section = undefined;
      continue;
    }
    if (section === undefined) {
      section = { path };
      directives += `#section ${sections.push(section) - 1}\n`;
    }
    const entry = { section, line, text: isMacro ? text.slice(8) : text };
    if (isMacro) add(macros, entry.text.split(/\W/, 1)[0], entry);
    else for (const name of declaredNames(text)) add(declarations, name, entry);
  }
  return { path, text: directives, sections };
}

function add(index: Map<string, Entry[]>, name: string, entry: Entry): void {
  const entries = index.get(name);
  if (entries === undefined) index.set(name, [entry]);
  else entries.push(entry);
}

export function declaredNames(text: string): readonly string[] {
  if (!/[{[]/.test(text)) {
    const name = /\w+(?=\(|\)\()/.exec(text);
    if (name !== null) return name;
  }
  const outside = /^(typedef )?enum/.test(text) ? text : text.replace(/\{[\s\S]*\}/, "{");
  return outside.match(/\b[A-Za-z_]\w*(?=[;,[]| [={]|\s\})/g)?.filter(isNotKeyword) ?? [];
}

function isNotKeyword(name: string): boolean {
  return name !== "struct" && name !== "union" && name !== "enum";
}

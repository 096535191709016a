/** The macros in force: the program's own, and those of the built-in headers that it has included. */

import type { Position } from "../../lp/input-error.js";
import { type Macro, macroName, readMacro } from "./macro.js";
import { macroEntries, type Section } from "./system-headers.js";
import { respell, type Token } from "./token.js";

export class MacroTable {
  /** The macros that stand for one other name. */
  readonly aliases = new Map<string, string>();
  /** `time` is that of the latest section at the moment of the `#define` or `#undef`. */
  private readonly known = new Map<string, { macro: Macro | undefined; time: number }>();
  private readonly times = new Map<Section, number>();
  private time = 0;

  constructor(mainFile: string) {
    let counter = 0;
    this.compute("__COUNTER__", () => counter++);
    this.compute("__LINE__", ({ line }) => line);
    this.compute("__FILE__", ({ file }) => file ?? "");
    this.compute("__FILE_NAME__", ({ file }) => file?.replace(/.*[/\\]/, "") ?? "");
    this.compute("__BASE_FILE__", () => mainFile);
  }

  get(name: string): Macro | undefined {
    let latest = this.known.get(name);
    for (let entry = macroEntries.get(name); entry !== undefined; entry = entry.other) {
      const time = this.times.get(entry.section) ?? 0;
      if (time <= (latest?.time ?? 0)) continue;
      latest = { macro: readMacro(entry.section.tokensAt(entry.at)), time };
      this.known.set(name, latest);
    }
    return latest?.macro;
  }

  /** Without a macro, this is `#undef`. */
  set(name: string, macro: Macro | undefined): void {
    this.known.set(name, { macro, time: this.time });
    const body = macro?.parameters === undefined ? macro?.body : undefined;
    if (typeof body === "object" && body.length === 1 && body[0].kind === "name") {
      this.aliases.set(name, body[0].text);
    } else this.aliases.delete(name);
  }

  /** The tokens are those after `#define`. */
  define(tokens: readonly Token[], near: Position): void {
    const name = macroName(tokens[0], near);
    this.set(name.text, readMacro(tokens.slice(1)));
  }

  include(section: Section): void {
    section.index();
    this.times.set(section, ++this.time);
  }

  compute(name: string, valueAt: (use: Token) => string | number): void {
    const body = (use: Token): Token[] => {
      const value = valueAt(use);
      return [respell(use, typeof value === "number" ? "number" : "string", JSON.stringify(value))];
    };
    this.set(name, { parameters: undefined, variadic: false, body, active: false });
  }
}

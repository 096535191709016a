/** JSON from a file. `JSON.parse` would round long numbers and forget where a field stood. */

import type { Budget } from "../lp/budget.js";
import { type Token, Tokens } from "../lp/tokens.js";

const MAX_NESTING = 100;

export interface ParsedJson {
  /** Its numbers are `Rational`s. */
  readonly value: unknown;
  /** Throws an `InputError` at this field of an object in `value`, else at the object or the start. */
  fail(reason: string, holder?: unknown, key?: string): never;
}

export function parseJson(
  text: string,
  file: string,
  longestString: number,
  budget: Budget,
): ParsedJson {
  const name = new RegExp(String.raw`"(?:[^"\\\n]|\\.){0,${longestString}}"|\w+`, "y");
  const tokens = new Tokens(text, file, { blank: /\s+/y, name }, budget);
  const first = tokens.peek();
  const keys = new Map<unknown, Map<string, Token>>();

  const literal = (): unknown => {
    try {
      const value: unknown = JSON.parse(tokens.peek().text);
      tokens.next();
      return value;
    } catch {
      return tokens.expected("a JSON value");
    }
  };

  const value = (depth: number): unknown => {
    if (depth > MAX_NESTING) tokens.fail(`JSON nests beyond the limit of ${MAX_NESTING}`);
    if (tokens.accept("{")) return object(depth);
    if (tokens.accept("[")) return list("]", () => value(depth + 1));
    if (tokens.accept("-")) return tokens.number().negate();
    return tokens.peek().kind === "number" ? tokens.number() : literal();
  };

  const list = <Item>(closer: string, item: () => Item): Item[] => {
    const items: Item[] = [];
    while (!tokens.accept(closer)) {
      if (items.length > 0 && !tokens.accept(",")) tokens.expected(`\`,\` or \`${closer}\``);
      items.push(item());
    }
    return items;
  };

  const object = (depth: number): unknown => {
    const places = new Map<string, Token>();
    const entries = list("}", () => {
      const token = tokens.peek();
      if (!token.text.startsWith('"')) tokens.expected("the name of a field in double quotes");
      const key = literal() as string;
      if (places.has(key)) tokens.fail(`the field ${token.text} is given twice`, token);
      places.set(key, token);
      return tokens.accept(":") ? [key, value(depth + 1)] : tokens.expected("`:`");
    });
    const fields: unknown = Object.fromEntries(entries);
    keys.set(fields, places);
    return fields;
  };

  const whole = value(0);
  if (tokens.peek().kind !== "end") tokens.expected("the end of the input");
  return {
    value: whole,
    fail(reason, holder, key = "") {
      const places = keys.get(holder);
      return tokens.fail(reason, places?.get(key) ?? places?.values().next().value ?? first);
    },
  };
}

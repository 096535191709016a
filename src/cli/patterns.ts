/** Patterns for file names, as a task's `input_files` has them: `*`, `?`, `[a-z]` and `[!a-z]`. */

import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { isFolder } from "./paths.js";

const TOKEN = /\[!?.[^\]]*\]|./gsu;

/** The paths that match, sorted. A relative pattern starts at `folder`, which is no pattern. */
export function matching(pattern: string, folder: string): string[] {
  if (!/[*?[]/.test(pattern)) {
    return [isAbsolute(pattern) ? pattern : join(folder, pattern)].filter((it) => existsSync(it));
  }
  const last = basename(pattern);
  const tokens = last.match(TOKEN) ?? [];
  const namesIn = (parent: string): string[] => {
    if (last === "." || last === "..") return [last];
    const isVisible = (name: string): boolean => !name.startsWith(".") || last.startsWith(".");
    return readdirSync(parent).filter((name) => isVisible(name) && matches(tokens, [...name]));
  };
  return matching(dirname(pattern), folder)
    .filter(isFolder)
    .flatMap((parent) => namesIn(parent).map((name) => join(parent, name)))
    .sort();
}

/** Tracks which beginnings of the name match, since a regular expression can take for ever on stars. */
function matches(tokens: readonly string[], name: readonly string[]): boolean {
  let fits = [true, ...name.map(() => false)];
  for (const token of tokens) {
    const shortest = fits.indexOf(true);
    if (shortest < 0) return false;
    fits = fits.map((_, length, before) =>
      token === "*" ? length >= shortest : before[length - 1] && accepts(token, name[length - 1]),
    );
  }
  return fits[name.length];
}

function accepts(token: string, character: string): boolean {
  if (token.length < 3) return token === "?" || token === character;
  const isNegated = token[1] === "!";
  const ranges = [...token.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  return isNegated !== ranges.some(([, low, high = low]) => low <= character && character <= high);
}

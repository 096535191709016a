/** Reads a loop: constraints in the text form of `heddle solve`, with `or` between its paths. */

import { InputError } from "../lp/input-error.js";
import { Names } from "../lp/problem.js";
import { parseProblem } from "../lp/text.js";
import { plainLines, positionAt } from "../lp/tokens.js";
import type { Loop } from "./loop.js";

const MAX_PATHS = 100;
const MAX_VARIABLES = 500;

/** A comment, which is skipped, or the word between two paths. */
const SEPARATOR = /(?:#|\/\/)[^\n]*|(?<![\p{L}\p{N}_.'])(or)(?![\p{L}\p{N}_.'])|(\|\|)/gu;

export function parseLoop(given: string, file: string): Loop {
  const text = plainLines(given);
  const fail = (offset: number, reason: string): never => {
    throw new InputError(positionAt(file, text, offset), reason);
  };
  const separators = [...text.matchAll(SEPARATOR)].filter((match) => match[1] ?? match[2]);
  if (separators.length >= MAX_PATHS) {
    fail(separators[MAX_PATHS - 1].index, `a loop has more paths than the limit of ${MAX_PATHS}`);
  }
  const used = new Names();
  const problems = [0, ...separators.map(({ index }) => index + 2)].map((start, path) => {
    // Padding keeps the positions in error messages right.
    const { line, column } = positionAt(file, text, start);
    const padding = "\n".repeat(line - 1) + " ".repeat(column - 1);
    const part = text.slice(start, separators[path]?.index);
    const { constraints, objective } = parseProblem(padding + part, file, used);
    if (objective) {
      fail(start + Math.max(0, part.search(/\b(min|max)/i)), "a loop has no objective");
    }
    if (constraints.length === 0) fail(start, "expected constraints such as x > 0, x' = x - 1");
    return constraints;
  });
  const twice = used.list.find((name) => name.endsWith("''"));
  if (twice) {
    fail(text.search(/['′’]{2}/), `${twice} has two primes: x is an old value, x' a new one`);
  }
  const names = [...new Set(used.list.map((name) => name.replace(/'$/, "")))];
  if (names.length > MAX_VARIABLES) {
    fail(0, `a loop has more variables than the limit of ${MAX_VARIABLES}`);
  }
  const numbers = used.list.map((name) =>
    name.endsWith("'") ? names.length + names.indexOf(name.slice(0, -1)) : names.indexOf(name),
  );
  const paths = problems.map((constraints) =>
    constraints.map(({ term, relation }) => ({ term: term.rename((it) => numbers[it]), relation })),
  );
  return { names, paths };
}

/** Where a statement stands in a text whose line markers give it another file or line. */

import type { Site } from "./verify-result.js";

const MARKER = /^[ \t]*#[ \t]*(?:line[ \t]+)?(\d+)(?:[ \t]+"((?:[^"\\]|\\.)*)")?/;

/** The line of the text, counted from 1, if the statement is in it and its place is certain. */
export type LineFinder = (site: Omit<Site, "thread">) => number | undefined;

export function lineFinder(file: string, lines: readonly string[]): LineFinder {
  if (!lines.some((text) => MARKER.test(text))) {
    return (site) => (site.file === file ? site.line : undefined);
  }
  const places = new Map<string, number[]>();
  let said = { file, line: 1 };
  for (const [index, text] of lines.entries()) {
    const marker = MARKER.exec(text);
    if (marker) {
      said = { file: marker[2]?.replace(/\\(.)/g, "$1") ?? said.file, line: Number(marker[1]) };
    } else {
      const key = `${said.line++}:${said.file}`;
      if (!places.get(key)?.push(index + 1)) places.set(key, [index + 1]);
    }
  }
  return (site) => {
    const [start] = site.statement.split(/\s/, 1);
    const fitting = places
      .get(`${site.line}:${site.file}`)
      ?.filter((line) => lines[line - 1].includes(start));
    return fitting?.length === 1 ? fitting[0] : undefined;
  };
}

/** Paths as plain strings, since a browser has no file system. Results use `/` on every system. */

import type { SourceFile } from "./claim.js";

type Anchor = Pick<SourceFile, "file" | "workingDirectory">;

const ABSOLUTE = /^([/\\]|[a-z]:[/\\])/i;

/** The way from the first file's folder to a path. Without a working directory it may be unknown. */
export function fromFirst({ file, workingDirectory }: Anchor, path: string): string | undefined {
  const whole = (each: string): string[] =>
    partsOf(workingDirectory && !ABSOLUTE.test(each) ? `${workingDirectory}/${each}` : each);
  const from = whole(file).slice(0, -1);
  const to = whole(path);
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const isRooted = (parts: string[]): boolean => parts.length > 0 && ABSOLUTE.test(`${parts[0]}/`);
  if (shared === 0 && (isRooted(from) || isRooted(to))) return undefined;
  const up = from.slice(shared);
  if (up.includes("..")) return undefined;
  return [...up.map(() => ".."), ...to.slice(shared)].join("/") || ".";
}

/** The inverse of `fromFirst`. */
export function besideFirst({ file }: Anchor, path: string): string {
  return partsOf(`${file}/../${path}`).join("/") || ".";
}

export function baseName(path: string): string {
  return partsOf(path).at(-1) ?? "";
}

/** Without `.` and `folder/..`. The first part of an absolute path is empty, or a drive. */
function partsOf(path: string): string[] {
  const parts: string[] = ABSOLUTE.test(path) && !/^[a-z]/i.test(path) ? [""] : [];
  for (const part of path.split(/[/\\]/)) {
    const last = parts.at(-1);
    if (part === "" || part === "." || (part === ".." && last === "")) continue;
    if (part === ".." && last !== undefined && last !== "..") parts.pop();
    else parts.push(part);
  }
  return parts;
}

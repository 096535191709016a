/** Which files a call names, and where their certificates go. */

import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { UsageError } from "../exit.js";

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** The paths, with each folder replaced by the C files below it. */
export function filesIn(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    const found = isFolder(path) ? sourcesBelow(path) : [path];
    if (found.length === 0) throw new UsageError(`${path}: the folder has no .c or .i file`);
    return found;
  });
  return [...new Set(files)];
}

/** Hidden entries are passed over, and links to folders are not followed: they can form a cycle. */
function sourcesBelow(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith("."))
      .sort((one, other) => (one.name < other.name ? -1 : 1))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        return entry.isDirectory() ? sourcesBelow(path) : /\.[ci]$/i.test(path) ? [path] : [];
      });
  } catch {
    // Reading it as a file then fails too, and says why without stopping the other files.
    return [folder];
  }
}

/** Gives each file a certificate path in `folder`, laid out as the files are. */
export function certificatePaths(files: readonly string[], folder: string): Map<string, string> {
  let root = dirname(resolve(files[0]));
  const outside = (file: string): boolean => relative(root, file).startsWith(`..${sep}`);
  while (files.some(outside)) root = dirname(root);
  return new Map(files.map((file) => [file, join(folder, `${relative(root, file)}.json`)]));
}

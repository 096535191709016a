/** Which files a call names, and where their certificates go. */

import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { UsageError } from "./exit.js";

/** A compilation database, which is usually called `compile_commands.json`. */
export function isDatabase(path: string): boolean {
  return /\.json$/i.test(path);
}

/** A folder that `filesIn` has left in its place has nothing to verify. */
export function requireNoFolder(path: string): void {
  if (isFolder(path)) throw new UsageError(`${path}: no .c or .i file can be found in the folder`);
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** The paths, with each folder replaced by the C files below it. One that has none stays. */
export function filesIn(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    const found = isFolder(path) ? sourcesBelow(path) : [];
    return found.length > 0 ? found : path;
  });
  return [...new Set(files)];
}

/** Hidden entries are passed over, and links to folders are not followed: they can form a cycle. */
function sourcesBelow(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => !entry.name.startsWith(".") && !entry.isFIFO())
      .sort((one, other) => (one.name < other.name ? -1 : 1))
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        return entry.isDirectory() ? sourcesBelow(path) : /\.[ci]$/i.test(path) ? [path] : [];
      });
  } catch {
    // A folder that cannot be listed gets an error of its own, and the other files go on.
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

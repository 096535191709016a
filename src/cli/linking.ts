/** Which files make up one program. */

import { realpathSync } from "node:fs";
import type { Claim, LinkedFile } from "../certificate/program/claim.js";
import { cannotBe, UsageError } from "./exit.js";
import { filesIn, isDatabase, requireNoFolder } from "./paths.js";

export type NamedFile = Omit<LinkedFile, "text">;

/**
 * Each file once, where it is first named, with the flags that a database has for it. A folder stands
 * for its C files. Headers are left to the files that include them.
 */
export async function linkedFiles(
  paths: readonly string[],
  dataModel?: Claim["dataModel"],
): Promise<NamedFile[]> {
  const files = new Map<string, NamedFile>();
  for (const path of filesIn(paths).filter((each) => !/\.h$/i.test(each))) {
    requireNoFolder(path);
    const named = isDatabase(path)
      ? (await import("./database.js")).filesOfDatabase(path, dataModel)
      : [{ file: path }];
    for (const each of named) {
      const identity = identityOf(each.file);
      files.set(identity, { ...each, ...files.get(identity) });
    }
  }
  if (files.size === 0) throw new UsageError("give a C file: a header alone is not a program");
  return [...files.values()];
}

function identityOf(path: string): string {
  try {
    return path === "-" ? path : realpathSync(path);
  } catch (error) {
    throw cannotBe("read", path, error);
  }
}

/** Files that were verified one by one, and look like the parts of one program. */

import { dirname } from "node:path";
import { printable } from "../../report/table.js";
import type { FileError, VerifyResult } from "../../report/verify-result.js";

const NO_MAIN = /: there is no function main\b/;

/** One hint if only one of all the files has a `main`, or else one for each folder of that kind. */
export function hintsToLink(results: readonly (VerifyResult | FileError)[]): string[] {
  const hintFor = (group: typeof results, where: string): string[] => {
    const others = group.filter((result) => !("error" in result && NO_MAIN.test(result.error)));
    if (others.length !== 1 || group.length === 1) return [];
    const hint = `Only ${others[0].file} has a main${where}. If the files are one program, add --link.`;
    return [printable(hint)];
  };
  const whole = hintFor(results, "");
  if (whole.length > 0) return whole;
  return [...new Set(results.map(({ file }) => dirname(file)))].flatMap((folder) =>
    hintFor(
      results.filter(({ file }) => dirname(file) === folder),
      " in its folder",
    ),
  );
}

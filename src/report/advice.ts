/** What a user can do about an `unknown`. */

import type { Module } from "../ir/module.js";
import { OUT_OF_MEMORY, OUT_OF_TIME } from "../lp/budget.js";
import type { Settings } from "../mc/verify/settings.js";
import type { VerifyResult } from "./verify-result.js";

export function adviceFor(reason: string, module: Module, { claim, engine }: Settings): string[] {
  const isOut =
    reason === OUT_OF_TIME || reason === OUT_OF_MEMORY || reason.includes("out of memory");
  const takesArguments = (module.functions.get("main")?.parameters ?? 0) > 1;
  const missing = module.missing.map(({ name }) => name);
  const lacksBody = missing.some((name) => reason.includes(`${name} has no body`));
  const advice: [boolean, string][] = [
    // One function without a body seldom comes alone.
    [lacksBody, `functions without a body: ${missing.join(", ")}`],
    [lacksBody, "try --link with the files that define them"],
    [lacksBody, `try --harmless ${missing.join(",")} for those that change nothing`],
    [
      !lacksBody && takesArguments && !claim.arguments,
      'try --args "…": without it, the proof has to cover any arguments',
    ],
    [!lacksBody && engine !== "auto", "try --engine auto, which runs the other engine too"],
    [reason === OUT_OF_TIME, "try a longer --timeout"],
    [
      isOut && module.threadEntry !== undefined,
      "try fewer threads or rounds, with -D where they are macros: most bugs need only two or three",
    ],
  ];
  return advice.flatMap(([applies, text]) => (applies ? text : []));
}

/** Those of several attempts together: what they covered, once, and then what to try. */
export function hintsOf(
  results: readonly VerifyResult[],
  { engine }: Pick<Settings, "engine">,
): string[] {
  const all = [...new Set(results.flatMap((result) => result.hints ?? []))];
  const [coverage] = all
    .filter((hint) => hint.startsWith("no failure"))
    .sort((one, other) => other.localeCompare(one, "en", { numeric: true }));
  return (
    all
      .filter((hint) => hint === coverage || !hint.startsWith("no failure"))
      // A thread that ran one engine alone does not know that the other has run as well.
      .filter((hint) => engine !== "auto" || !hint.includes("--engine auto"))
      .sort((one, other) => Number(one.startsWith("try ")) - Number(other.startsWith("try ")))
  );
}

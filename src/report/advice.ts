/** What a user can do about an `unknown`. */

import type { Module } from "../ir/module.js";
import type { Unknown } from "../mc/engine.js";
import { lacksBody } from "../mc/verify/outcome.js";
import type { Settings } from "../mc/verify/settings.js";
import type { VerifyResult } from "./verify-result.js";

export function adviceFor(unknown: Unknown, module: Module, { claim, engine }: Settings): string[] {
  const cause = unknown.cause?.kind;
  const isOut = cause === "time" || cause === "memory";
  const takesArguments = (module.functions.get("main")?.parameters ?? 0) > 1;
  const missing = module.missing.map(({ name }) => name);
  const needsBodies = lacksBody(unknown, module);
  const advice: [boolean, string][] = [
    // One function without a body seldom comes alone.
    [needsBodies, `functions without a body: ${missing.join(", ")}`],
    [needsBodies, "try --link with the files that define them"],
    [needsBodies, `try --harmless ${missing.join(",")} for those that change nothing`],
    [
      !needsBodies && takesArguments && !claim.arguments,
      'try --args "…": without it, the proof has to cover any arguments',
    ],
    [
      !needsBodies && !module.isWeak && engine !== "auto",
      "try --engine auto, which runs the other engine too",
    ],
    [cause === "time", "try a longer --timeout"],
    [
      isOut && module.threadEntry !== undefined,
      "try fewer threads or rounds, with -D where they are macros: most bugs need only two or three",
    ],
  ];
  return advice.flatMap(([applies, text]) => (applies ? text : []));
}

/** Those of several attempts together: what they covered, once, and then what to try. */
export function hintsOf(results: readonly VerifyResult[]): string[] {
  const all = [...new Set(results.flatMap((result) => result.hints ?? []))];
  const [coverage] = all
    .filter((hint) => hint.startsWith("no failure"))
    .sort((one, other) => other.localeCompare(one, "en", { numeric: true }));
  return all
    .filter((hint) => hint === coverage || !hint.startsWith("no failure"))
    .sort((one, other) => Number(one.startsWith("try ")) - Number(other.startsWith("try ")));
}

/** What to say beside `holds` when the proof may not mean what its reader takes it to mean. */

import { checksOf, FORBIDDEN_BY } from "../ir/checks.js";
import { NO_OVERFLOW } from "../ir/machine.js";
import type { Module } from "../ir/module.js";
import { located } from "../lp/input-error.js";
import { type Hollowness, searchHollowness, UNDEFINED_BEHAVIOUR } from "../mc/direct/hollow.js";
import { describeRun } from "./execution.js";
import type { Warning } from "./verify-result.js";

export function warningsFor(
  module: Module,
  property: string,
  assumptions: readonly string[],
  known: Hollowness | undefined,
  errorCalls?: readonly string[],
): Warning[] {
  const assumesDefined = assumptions.some(
    (text) => text === NO_OVERFLOW || /^no |^every /.test(text),
  );
  const { run, assertions } = known ?? searchHollowness(module, property, assumesDefined);
  const warnings: Warning[] = [];
  if (run) {
    const { violation, trace } = describeRun(module, checksOf(UNDEFINED_BEHAVIOUR), run);
    const [site] = violation.sites;
    const forbidding = FORBIDDEN_BY[violation.kind as keyof typeof FORBIDDEN_BY];
    const what = located(site, `${site.thread} ${site.message}`);
    const message = `a run breaks an assumption of this proof, and violates ${forbidding}: ${what}`;
    warnings.push({ kind: "assumption-broken", message, violation, trace });
  }
  if (assertions && property.split(",").includes("safety")) {
    const call = errorCalls && `call of ${errorCalls.join(" or ")}`;
    warnings.push(
      assertions === "none"
        ? {
            kind: "no-assertion",
            message: `the program has no ${call ?? "assertion"}, so there was nothing to prove`,
          }
        : {
            kind: "assertions-unreached",
            message: `no run reaches ${call ? `the test before a ${call}` : "an assertion"}`,
          },
    );
  }
  return warnings;
}

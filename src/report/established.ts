/** What `heddle check` says of a program whose certificate it accepts. */

import type { Claim, Established } from "../certificate/program/claim.js";
import { quoteWord } from "../formats/words.js";
import { printable } from "./table.js";
import { statementOf } from "./verify-text.js";

export function describeEstablished({ verdict, claim, modular, assumptions }: Established): string {
  const outcome =
    verdict === "holds"
      ? `holds, by a ${modular ? "modular" : "non-modular"} proof: ${statementOf(claim)}`
      : `violated, by a run that replays: it is not true that ${statementOf(claim)}`;
  const assumed = assumptions.map((assumption) => `Assumed: ${assumption}`);
  return [outcome, `Options: ${flagsOf(claim).join(" ")}`, ...assumed].map(printable).join("\n");
}

/** The flags of `verify` that ask for exactly this. */
function flagsOf(claim: Claim): string[] {
  return [
    `--property ${claim.property}`,
    ...(claim.thread === undefined ? [] : [`--thread ${quoteWord(claim.thread)}`]),
    ...(claim.fair ? ["--fair"] : []),
    `--integers ${claim.integers}`,
    `--data-model ${claim.dataModel}`,
    ...claim.defines.map((define) => `-D ${quoteWord(define)}`),
    ...claim.includeFolders.map((folder) => `-I ${quoteWord(folder)}`),
    ...(claim.arguments ? [`--args ${quoteWord(claim.arguments.map(quoteWord).join(" "))}`] : []),
    ...(claim.harmless.length > 0 ? [`--harmless ${claim.harmless.join(",")}`] : []),
  ];
}

/** What `heddle check` says of a program whose certificate it accepts. */

import {
  type Claim,
  type Established,
  type FileFlags,
  narrowed,
  type Proved,
} from "../certificate/program/claim.js";
import { quoteWord } from "../formats/words.js";
import { groupAssumptions } from "./assumptions.js";
import { printable } from "./table.js";
import { statementOf } from "./verify-text.js";

const MIGRATED =
  "Migrated: the files are the same, but their model differs from the certificate's, so the claim was proved afresh.";

export function describeEstablished(established: Established): string {
  const { verdict, claim, results, assumptions, files = [], migrated } = established;
  const each = results?.map(
    (result) => `  ${result.property}: ${describe(result, narrowed(claim, result.property))}`,
  );
  const lines = [
    ...(each ? [verdict, ...each] : [describe(established, claim)]),
    `Options: ${flagsOf(claim).join(" ")}`,
    ...files.map((linked) => ["Linked:", quoteWord(linked.file), ...flagsOfFile(linked)].join(" ")),
    ...groupAssumptions(assumptions).map((assumption) => `Assumed: ${assumption}`),
    ...(migrated ? [MIGRATED] : []),
  ];
  return lines.map(printable).join("\n");
}

function describe({ verdict, modular }: Proved, claim: Claim): string {
  return verdict === "holds"
    ? `holds, by a ${modular ? "modular" : "non-modular"} proof: ${statementOf(claim)}`
    : `violated, by a run that replays: it is not true that ${statementOf(claim)}`;
}

function flagsOfFile(flags: FileFlags): string[] {
  const each = (flag: string, values: readonly string[] = []): string[] =>
    values.map((value) => `${flag} ${quoteWord(value)}`);
  return [
    ...each("-U", flags.undefines),
    ...each("-D", flags.defines),
    ...each("-iquote", flags.quoteFolders),
    ...each("-I", flags.includeFolders),
    ...each("-include", flags.forcedIncludes),
  ];
}

/** The flags of `verify` that ask for exactly this. */
function flagsOf(claim: Claim): string[] {
  return [
    `--property ${claim.property}`,
    ...(claim.errorCalls ? [`--error-calls ${claim.errorCalls.join(",")}`] : []),
    ...(claim.thread === undefined ? [] : [`--thread ${quoteWord(claim.thread)}`]),
    ...(claim.fair ? ["--fair"] : []),
    `--integers ${claim.integers}`,
    `--data-model ${claim.dataModel}`,
    ...(claim.memoryModel ? [`--memory-model ${claim.memoryModel}`] : []),
    ...flagsOfFile(claim),
    ...(claim.arguments ? [`--args ${quoteWord(claim.arguments.map(quoteWord).join(" "))}`] : []),
    ...(claim.harmless.length > 0 ? [`--harmless ${claim.harmless.join(",")}`] : []),
    ...(claim.mayFail.length > 0 ? [`--may-fail ${claim.mayFail.join(",")}`] : []),
  ];
}

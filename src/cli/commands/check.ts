import type { Command } from "commander";
import { open, requireInput, type Subject } from "../../certificate/envelope.js";
import { type JsonObject, Rejection } from "../../certificate/json.js";
import type { SourceFile } from "../../certificate/program/claim.js";
import { describeEstablished } from "../../report/established.js";
import { printable } from "../../report/table.js";
import { inTime } from "../checks/in-time.js";
import { EXIT } from "../exit.js";
import { readText } from "../files.js";
import { repeated, seconds } from "../options.js";
import { onDisk, readSource } from "../program-input.js";
import { print } from "../terminal.js";

/** Says what the certificate establishes, or throws a `Rejection`. */
export type Check = (
  source: SourceFile,
  body: JsonObject,
  options: CheckOptions,
) => string | Promise<string>;

interface CheckOptions {
  readonly include?: readonly string[];
  readonly timeout?: number;
}

const CHECKS: Readonly<Record<Subject, () => Promise<{ check: Check }>>> = {
  program: () => import("../checks/program.js"),
  lp: () => import("../checks/lp.js"),
  smtlib: () => import("../checks/smtlib.js"),
  loop: () => import("../checks/loop.js"),
};

const VERSION_1 = "The certificate is of version 1, and was checked by that version's checker.";
const SINCE_FOUND = `These faults have
since been found in its reading of C. If one could matter here, verify the program again.`;

const EXAMPLE = `
Example:
  heddle verify examples/peterson.c --certificate proof.json
  heddle check examples/peterson.c proof.json`;

export function define(command: Command): void {
  command
    .description("check a certificate against its input")
    .argument("<file>", "the input that it was written for; of linked files, the first")
    .argument("<certificate>", "a file written by --certificate")
    .option("-I, --include <folder>", "look for included files here, not where it says", repeated)
    .option(
      "--timeout <seconds>",
      "reject after this long; a migration gets 60 by default",
      seconds,
    )
    .addHelpText("after", EXAMPLE)
    .action(async (given: string, certificate: string, options: CheckOptions) => {
      try {
        print(`accepted: ${await check(given, readText(certificate), options)}`);
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        print(`rejected: ${printable(error.message)}`);
        process.exitCode = EXIT.no;
      }
    });
}

async function check(path: string, certificate: string, options: CheckOptions): Promise<string> {
  const { version, subject, body } = open(certificate);
  const source =
    subject === "program" ? await readSource(path) : { file: path, text: readText(path) };
  requireInput(body, source.text);
  if (version > 1) return (await CHECKS[subject]()).check(source, body, options);
  const { checkVersion1 } = await import("../../version-1/check.js");
  const result = inTime(options.timeout, () =>
    checkVersion1(onDisk(source), certificate, options.include),
  );
  if (typeof result === "string") return `${result}\n${VERSION_1}`;
  const faults = (result.knownFaults ?? []).map((fault) => `  ${fault}`);
  return [describeEstablished(result), `${VERSION_1} ${SINCE_FOUND}`, ...faults].join("\n");
}

import type { Command } from "commander";
import { MAX_BOUND, PROPERTIES } from "../../certificate/program/claim.js";
import { type LocationEncoding, writePremises } from "../../formats/chc/premises.js";
import { UNLIMITED } from "../../lp/budget.js";
import { Models } from "../../mc/verify/models.js";
import { UsageError } from "../exit.js";
import { wholeNumber } from "../options.js";
import { requireWritable, writeWhole } from "../output.js";
import { onDisk, type ProgramOptions, readProgramInput } from "../program-input.js";
import { choiceOption, withProgramOptions } from "../program-options.js";

interface ExportOptions extends ProgramOptions {
  readonly locations?: LocationEncoding;
  readonly bound?: number;
  readonly output?: string;
}

export function define(command: Command): void {
  const properties = PROPERTIES.filter((property) => property !== "termination");
  const encodings: LocationEncoding[] = ["integers", "relations"];
  withProgramOptions(command, properties)
    .description("write the proof rule's premises as Horn clauses in CHC-COMP format")
    .argument("<file>", "a C file, an SV-COMP task (.yml), or - for standard input")
    .addOption(choiceOption("--locations <as>", "how locations are encoded", encodings))
    .option("--bound <n>", "at most n threads a pthread_create, not any", wholeNumber(MAX_BOUND))
    .option("-o, --output <out>", "write to this file, not to standard output")
    .addHelpText("after", "\nExample:\n  heddle export examples/peterson.c -o peterson.smt2")
    .action(async (path: string, options: ExportOptions) => {
      requireWritable(options.output, [path]);
      const { file, text, settings } = await readProgramInput(path, options);
      if (settings.claim.property === "termination") {
        throw new UsageError("termination cannot be exported: CHC-COMP has no well-foundedness");
      }
      const lowered = new Models(onDisk(file, text), settings.claim).get(options.bound, UNLIMITED);
      const clauses = writePremises(lowered, options.locations ?? "integers");
      writeWhole(options.output ?? "-", `${clauses}\n`);
    });
}

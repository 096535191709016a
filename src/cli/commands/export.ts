import type { Command } from "commander";
import { MAX_BOUND, PROPERTIES } from "../../certificate/program/claim.js";
import { type LocationEncoding, writePremises } from "../../formats/chc/premises.js";
import { UNLIMITED } from "../../lp/budget.js";
import { Models } from "../../mc/verify/models.js";
import { UsageError } from "../exit.js";
import { wholeNumber } from "../options.js";
import { requireWritable, writeWhole } from "../output.js";
import { filesOf, onDisk, type ProgramOptions, readProgramInput } from "../program-input.js";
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
    .argument("<files...>", "a C file, an SV-COMP task (.yml), or - for standard input")
    .addOption(choiceOption("--locations <as>", "how locations are encoded", encodings))
    .option("--bound <n>", "at most n threads a pthread_create, not any", wholeNumber(MAX_BOUND))
    .option("-o, --output <out>", "write to this file, not to standard output")
    .addHelpText("after", "\nExample:\n  heddle export examples/peterson.c -o peterson.smt2")
    .action(async (paths: string[], options: ExportOptions) => {
      requireWritable(options.output, paths);
      const input = await readProgramInput(paths, options);
      requireWritable(options.output, filesOf(input));
      const { source, settings } = input;
      if (settings.claim.property === "termination") {
        throw new UsageError("termination cannot be exported: CHC-COMP has no well-foundedness");
      }
      const lowered = new Models(onDisk(source), settings.claim).get(options.bound, UNLIMITED);
      const clauses = writePremises(lowered, options.locations ?? "integers");
      writeWhole(options.output ?? "-", `${clauses}\n`);
    });
}

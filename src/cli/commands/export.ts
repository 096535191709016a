import { type Command, Option } from "commander";
import { MAX_BOUND } from "../../certificate/program/claim.js";
import { hasRecursion } from "../../certificate/recursion/calls.js";
import { goalOf } from "../../certificate/recursion/check.js";
import { unlessTooLarge } from "../../certificate/recursion/translate.js";
import { type LocationEncoding, writePremises } from "../../formats/chc/premises.js";
import { writeProcedures } from "../../formats/chc/procedures.js";
import { printModule } from "../../ir/print.js";
import { UNLIMITED } from "../../lp/budget.js";
import { Models } from "../../mc/verify/models.js";
import { moduleOf } from "../../mc/verify/sources.js";
import { UsageError } from "../exit.js";
import { wholeNumber } from "../options.js";
import { requireWritable, writeWhole } from "../output.js";
import {
  filesOf,
  onDisk,
  type ProgramInput,
  type ProgramOptions,
  readProgramInput,
  requireOneProperty,
} from "../program-input.js";
import { choiceOption, withProgramOptions } from "../program-options.js";

interface ExportOptions extends ProgramOptions {
  readonly locations?: LocationEncoding;
  readonly bound?: number;
  readonly ir?: boolean;
  readonly output?: string;
}

const EXAMPLES = `
Examples:
  heddle export examples/peterson.c -o peterson.smt2
  heddle export examples/work-queue --link --ir`;

export function define(command: Command): void {
  const encodings: LocationEncoding[] = ["integers", "relations"];
  const ir = new Option("--ir", "write the linked program's intermediate form instead");
  withProgramOptions(command)
    .description("write the proof rule's premises as Horn clauses in CHC-COMP format")
    .argument("<files...>", "a C file, an SV-COMP task (.yml), or - for standard input")
    .addOption(choiceOption("--locations <as>", "how locations are encoded", encodings))
    .option("--bound <n>", "at most n threads a pthread_create, not any", wholeNumber(MAX_BOUND))
    .addOption(ir.conflicts(["locations", "bound"]))
    .option("-o, --output <out>", "write to this file, not to standard output")
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], options: ExportOptions) => {
      requireWritable(options.output, paths);
      const input = await readProgramInput(paths, options);
      requireWritable(options.output, filesOf(input));
      if (!options.ir) requireOneProperty(input);
      const text = options.ir
        ? printModule(moduleOf(onDisk(input.source), input.settings.claim))
        : clausesOf(input, options);
      writeWhole(options.output ?? "-", text);
    });
}

function clausesOf({ source, settings }: ProgramInput, options: ExportOptions): string {
  if (settings.claim.property === "termination") {
    throw new UsageError("termination cannot be exported: CHC-COMP has no well-foundedness");
  }
  const models = new Models(onDisk(source), settings.claim);
  const { module, claim } = models;
  const wantsModel = options.bound || options.locations || /race|deadlock/.test(claim.property);
  if (!wantsModel && !module.threadEntry && hasRecursion(module)) {
    const goal = unlessTooLarge(() => goalOf(module, claim.property, UNLIMITED));
    if (goal) return `${writeProcedures(goal)}\n`;
  }
  const lowered = models.get(options.bound, UNLIMITED);
  return `${writePremises(lowered, options.locations ?? "integers")}\n`;
}

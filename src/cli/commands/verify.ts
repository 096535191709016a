import type { Command } from "commander";
import { wholeNumber, withAnswerOptions } from "../options.js";
import { withEngineOptions, withProgramOptions } from "../program-options.js";
import { type VerifyOptions, verify } from "../verify/run.js";
import { serve, WORKER_ARGUMENT } from "../verify/worker.js";

const MAX_JOBS = 1024;

const EXAMPLES = `
Examples:
  heddle verify examples/lock-id.c --show-proof
  heddle verify examples/transfer.c --property no-deadlock
  heddle verify examples/work-queue --link --engine search
  heddle verify examples/lock-bit.c examples/lost-update.c --sarif results.sarif

Exit code: 0 holds, 1 violated, 2 bad input, 3 unknown, 4 internal error.`;

export function define(command: Command): void {
  withAnswerOptions(withEngineOptions(withProgramOptions(command)))
    .description("prove a property of a C program, or show a run that breaks it")
    .argument("<files...>", "C files, folders, SV-COMP tasks (.yml), or - for standard input")
    .option("--show-proof", "print the proof in the source's names")
    .option("--sarif <out>", "write the results as SARIF 2.1.0")
    .option("--html <out>", "write the results as one offline page")
    .option("--witness <out>", "write a violation as an SV-COMP witness")
    .option("--jobs <n>", "how many files to verify at once", wholeNumber(MAX_JOBS))
    .addHelpText("after", EXAMPLES)
    .action(async (paths: string[], options: VerifyOptions) => {
      if (paths[0] === WORKER_ARGUMENT) serve();
      else process.exitCode = await verify(paths, options);
    });
}

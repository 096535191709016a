import type { Command } from "commander";
import { seal } from "../../certificate/envelope.js";
import { checkLoop } from "../../certificate/loop.js";
import type { Budget } from "../../lp/budget.js";
import { certifyLoop } from "../../mc/certify/loop.js";
import { analyseLoop } from "../../rank/loop.js";
import { parseLoop } from "../../rank/parse.js";
import { type RankResult, resultOf } from "../../rank/result.js";
import { rankText } from "../../report/rank.js";
import { VERDICT_EXIT } from "../exit.js";
import { readText } from "../files.js";
import { withinLimits } from "../limits.js";
import { type AnswerOptions, withAnswerOptions } from "../options.js";
import { requireWritable, writeWhole } from "../output.js";
import { print } from "../terminal.js";

const EXAMPLE = `
The file has constraints over integers x and their new values x', with "or" between paths.

Example:
  echo "x > 0, x' = x - y, y' = y + 1" | heddle rank -`;

interface Decided {
  readonly result: RankResult;
  readonly certificate?: string;
}

export function define(command: Command): void {
  withAnswerOptions(command)
    .description("find a ranking function for a loop, or a run of it that never ends")
    .argument("<file>", "the loop, or - for standard input")
    .addHelpText("after", EXAMPLE)
    .action((path: string, options: AnswerOptions) => {
      requireWritable(options.certificate, [path]);
      const text = readText(path);
      const { result, certificate } = withinLimits<Decided>(
        options.timeout,
        (budget) => decide(text, path, budget),
        (reason) => ({ result: { verdict: "unknown", reason, notes: [] } }),
      );
      if (options.certificate && certificate) writeWhole(options.certificate, certificate);
      print(options.json ? JSON.stringify(result) : rankText(result));
      process.exitCode = VERDICT_EXIT[result.verdict];
    });
}

/** The checker sees every answer before the user does. */
function decide(text: string, path: string, budget: Budget): Decided {
  const loop = parseLoop(text, path);
  const answer = analyseLoop(loop, budget);
  const body = certifyLoop(loop, answer, budget);
  if (body) checkLoop(loop, body, budget);
  return { result: resultOf(loop, answer), certificate: body && seal("loop", text, body) };
}

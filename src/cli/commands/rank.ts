import type { Command } from "commander";
import { seal } from "../../certificate/envelope.js";
import { checkLoop } from "../../certificate/loop.js";
import { type Budget, Exhausted } from "../../lp/budget.js";
import { certifyLoop } from "../../mc/certify/loop.js";
import { analyseLoop } from "../../rank/loop.js";
import { parseLoop } from "../../rank/parse.js";
import { type RankResult, resultOf } from "../../rank/result.js";
import { rankText } from "../../report/rank.js";
import { EXIT } from "../exit.js";
import { readText, writeWhole } from "../files.js";
import { type AnswerOptions, budgetOf, withAnswerOptions } from "../options.js";
import { print } from "../terminal.js";

const EXAMPLE = `
The file has constraints over integers x and their new values x', with "or" between paths.

Example:
  echo "x > 0, x' = x - y, y' = y + 1" | heddle rank -`;

const EXITS = { holds: EXIT.yes, violated: EXIT.no, unknown: EXIT.unknown } as const;

export function define(command: Command): void {
  withAnswerOptions(command)
    .description("find a ranking function for a loop, or a run of it that never ends")
    .argument("<file>", "the loop, or - for standard input")
    .addHelpText("after", EXAMPLE)
    .action((path: string, options: AnswerOptions) => {
      const { result, certificate } = decide(readText(path), path, budgetOf(options));
      if (options.certificate && certificate) writeWhole(options.certificate, certificate);
      print(options.json ? JSON.stringify(result) : rankText(result));
      process.exitCode = EXITS[result.verdict];
    });
}

/** The checker sees every answer before the user does. */
function decide(
  text: string,
  path: string,
  budget: Budget,
): { result: RankResult; certificate?: string } {
  const loop = parseLoop(text, path);
  try {
    const answer = analyseLoop(loop, budget);
    const body = certifyLoop(loop, answer, budget);
    if (body) checkLoop(loop, body, budget);
    return { result: resultOf(loop, answer), certificate: body && seal("loop", text, body) };
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
    return { result: { verdict: "unknown", reason: error.message, notes: [] } };
  }
}

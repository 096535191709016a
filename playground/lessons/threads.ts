/** A program's rounds of refinement, and its verdict. */

import type { Budget } from "../../src/lp/budget.js";
import { settingsOf } from "../../src/mc/verify/settings.js";
import { type Block, heading, math, row, type Text } from "../../src/report/explain/document.js";
import type { PlaygroundInput } from "../../src/report/explain/playground-input.js";
import {
  describeEvidence,
  headline,
  introduce,
  KEY,
  runProgram,
  summary,
} from "../../src/report/explain/program.js";
import type { Detail, Round } from "../../src/report/explain/rounds.js";
import type { VerifyResult } from "../../src/report/verify-result.js";

export interface ThreadsLesson {
  readonly kind: "program";
  readonly verdict: VerifyResult["verdict"];
  readonly headline: Text;
  readonly key: Block;
  /** The first rounds. The summary has them all. */
  readonly rounds: readonly Round[];
  readonly evidence: readonly Block[];
}

const DETAILED_ROUNDS = 60;
const LONGEST_SECTION = 200;

export function threadsLesson(
  { options = {}, includes = {}, ...program }: PlaygroundInput,
  budget: Budget,
  onRound: (round: number) => void,
): ThreadsLesson {
  const files = new Map(Object.entries(includes));
  const detailOf = (round: number): Detail => {
    onRound(round);
    return round <= DETAILED_ROUNDS ? "full" : "none";
  };
  const source = { ...program, readFile: (path: string) => files.get(path) };
  const run = runProgram(source, settingsOf(options), detailOf, budget);
  const { rounds, result } = run;
  const proof = (result.proof ?? []).flatMap(({ title, lines }): Block[] => {
    const shown =
      lines.length > LONGEST_SECTION ? [...lines.slice(0, LONGEST_SECTION), "…"] : lines;
    return [
      heading(title, 2),
      { kind: "table", align: "l", rows: shown.map((it) => row(math(it))) },
    ];
  });
  const story = rounds.length > 0 ? [heading("The rounds", 2), summary(rounds)] : [];
  return {
    kind: "program",
    verdict: result.verdict,
    headline: headline(run),
    key: KEY,
    rounds: rounds.slice(0, DETAILED_ROUNDS).map((it) => ({ ...it, opening: introduce(it) })),
    evidence: [...describeEvidence(run), ...story, ...proof],
  };
}

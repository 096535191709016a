/** Horn clauses with Boolean structure. They have no single tree of sums, so the answer is shown. */

import { answerHorn } from "../../formats/smtlib/answer.js";
import { showDerivation, showSolution } from "../../formats/smtlib/responses.js";
import type { Script } from "../../formats/smtlib/script.js";
import type { Instance } from "../../logic/formula.js";
import type { Budget } from "../../lp/budget.js";
import { type Block, code, type Explanation, heading, math, paragraph, row } from "./document.js";

const METHOD: Block = paragraph`Not every clause is a conjunction of linear constraints over one
  sort, so no single tree of Farkas sums decides them. The solver's answer is shown instead, as the
  checker has accepted it.`;

export function explainRules(script: Script, budget: Budget): Explanation {
  const answer = answerHorn(script, budget);
  const blocks = [heading("The method"), METHOD];
  if ("texts" in answer) {
    blocks.push(
      heading("The solution"),
      paragraph`With these formulas for the relations, every clause holds for all values:`,
      listing(showSolution(script, answer.texts)),
    );
  } else if ("derivation" in answer) {
    blocks.push(...describeDerivation(script, answer.derivation));
  } else if ("reason" in answer) {
    blocks.push(heading("No answer"), paragraph`Unknown: ${answer.reason}.`);
  }
  return { blocks, answered: answer.status !== "unknown" };
}

export function describeDerivation(script: Script, derivation: readonly Instance[]): Block[] {
  return [
    heading("A derivation of false"),
    paragraph`Each fact follows from earlier ones by the clause with that number. The last is
      ${math("false")}, so the clauses have no solution.`,
    listing(showDerivation(script, derivation)),
  ];
}

function listing(response: string): Block {
  return { kind: "table", align: "l", rows: response.split("\n").map((line) => row(code(line))) };
}

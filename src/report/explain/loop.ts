/** A loop: the system of Podelski and Rybalchenko, its multipliers, and the function they give. */

import { checkLoop } from "../../certificate/loop.js";
import type { Budget } from "../../lp/budget.js";
import { type Constraint, type FarkasCertificate, tighten } from "../../lp/constraint.js";
import { formatConstraint, formatLinear, type Naming } from "../../lp/format.js";
import type { Rational } from "../../lp/rational.js";
import { feasibility } from "../../lp/simplex.js";
import { certifyLoop } from "../../mc/certify/loop.js";
import {
  type LinearRanking,
  linearRanking,
  type NoLinearRanking,
  rankingSystem,
} from "../../rank/linear.js";
import { analyseLoop, type Loop, type LoopAnswer } from "../../rank/loop.js";
import { loopNaming, type RankResult, resultOf } from "../../rank/result.js";
import {
  type Block,
  type Explanation,
  heading,
  listed,
  math,
  paragraph,
  type Row,
  row,
  subscripted,
  type Text,
  text,
} from "./document.js";
import { constraintTable } from "./formula.js";
import { columnAddition } from "./sum.js";

export interface ExplainedLoop extends Explanation {
  readonly answer: LoopAnswer;
  /** The last blocks. */
  readonly verdict: readonly Block[];
}

export function explainLoop(loop: Loop, budget: Budget): ExplainedLoop {
  const answer = analyseLoop(loop, budget);
  const proof = certifyLoop(loop, answer, budget);
  if (proof) checkLoop(loop, proof, budget);
  const paths = loop.paths.flatMap((path, index) => [
    heading(loop.paths.length > 1 ? `Path ${index + 1}, on its own` : "The loop"),
    ...describePath(loop, path.map(tighten), budget),
  ]);
  const result = resultOf(loop, answer);
  const verdict = [paragraph`${verdictOn(result)}`, ...result.notes.map((it) => paragraph`${it}`)];
  const blocks = [...paths, heading("The verdict"), ...verdict];
  return { blocks, answered: answer.verdict !== "unknown", answer, verdict };
}

function describePath(loop: Loop, path: readonly Constraint[], budget: Budget): Block[] {
  const nameOf = loopNaming(loop);
  const step: Block[] = [
    paragraph`A prime marks the value after a step. The constraints, rounded over the integers:`,
    constraintTable(path, (index) => `(${index + 1})`, nameOf),
  ];
  if (feasibility(path, budget).status === "unsat") {
    return [...step, paragraph`They contradict each other, so this step is never taken.`];
  }
  const ranking = linearRanking(path, loop.names.length, budget);
  return [
    ...step,
    heading("The Podelski-Rybalchenko system", 2),
    paragraph`A ranking function is bounded below, and falls. If that follows from the constraints,
      then by Farkas' lemma each half is a weighted sum of them. Let the weights be ${math("λ")} for
      the bound and ${math("μ")} for the fall. What they must meet is again linear:`,
    { kind: "table", align: "ll", rows: systemRows(loop, path) },
    ...(ranking.status === "ranked" ? ranked(ranking, nameOf) : unranked(ranking, nameOf)),
  ];
}

/** `rankingSystem` gives the signs, then three balances for each variable, then the fall. */
function systemRows({ names }: Loop, path: readonly Constraint[]): Row[] {
  const nameOf: Naming = (unknown) =>
    subscripted(unknown < path.length ? "λ" : "μ", (unknown % path.length) + 1);
  const reasons = names.flatMap((name) => {
    const [old, next] = [math(name), math(`${name}'`)];
    return [
      text`the bound has no ${next}`,
      text`both sums have the same ${old}`,
      text`in the fall, ${next} is the opposite of ${old}`,
    ];
  });
  reasons.push(text`the fall is positive`);
  const system = rankingSystem(path, names.length);
  const signs = system.splice(0, system.length - reasons.length);
  const rows = system.flatMap((constraint, index) =>
    constraint.term.isConstant() && constraint.relation === "="
      ? []
      : row(math(formatConstraint(constraint, nameOf)), reasons[index]),
  );
  if (signs.length === 0) return rows;
  const signed = signs.map(({ term }) => term.variables[0]).sort((a, b) => a - b);
  const positive = math(`${signed.map(nameOf).join(", ")} ≥ 0`);
  return [row(positive, "only an equation may be subtracted"), ...rows];
}

function ranked(ranking: LinearRanking, nameOf: Naming): Block[] {
  const vector = (name: string, sum: FarkasCertificate): Text => [
    math(`${name} = (${sum.map(({ weight }) => weight).join(", ")})`),
  ];
  const addition = (sum: FarkasCertificate): Block =>
    columnAddition(
      sum
        .map((summand, index) => ({ ...summand, label: `(${index + 1})` }))
        .filter(({ weight }) => !weight.isZero()),
      nameOf,
    );
  const { boundMultipliers, decreaseMultipliers, bound, decrease } = ranking;
  const written = formatLinear(ranking.function, nameOf);
  return [
    heading("The multipliers", 2),
    paragraph`Up to a common factor, the simplex finds ${vector("λ", boundMultipliers)} and
      ${vector("μ", decreaseMultipliers)}. The sum with ${math("λ")} says that
      ${math(`${written} ≥ ${bound}`)} before each step:`,
    addition(boundMultipliers),
    paragraph`The sum with ${math("μ")} says that a step lowers ${math(written)} by at least
      ${math(`${decrease}`)}:`,
    addition(decreaseMultipliers),
  ];
}

function unranked({ step, direction }: NoLinearRanking, nameOf: Naming): Block[] {
  const values = (vector: readonly Rational[]): Text => [
    math(vector.map((value, variable) => `${nameOf(variable)} = ${value}`).join(", ")),
  ];
  return [
    heading("No multipliers", 2),
    paragraph`The system has no solution, so there is no linear ranking function over the rationals.
      Its dual says why: ${values(step)} is a step, and stays one if any multiple of
      ${values(direction)} is added. That moves the variables as the step does, so whatever the step
      lowers has no lower bound.`,
  ];
}

function verdictOn(result: RankResult): Text {
  if (result.verdict === "unknown") return text`Unknown: ${result.reason}.`;
  if (result.verdict === "violated") {
    const start = Object.entries(result.start).map(([name, value]) => math(`${name} = ${value}`));
    return text`A run never ends. From every state with
      ${math(result.recurrentSet.join(" ∧ ") || "true")} the loop can come to another such state, and
      ${listed(start)} is one.`;
  }
  if (result.kind === "by cases") {
    const cases = result.cases.map(({ path, constraints, ranking }) => {
      const where = constraints.length > 0 ? text`, where ${math(constraints.join(" ∧ "))}` : [];
      const tuple = math(`(${ranking.map((each) => each.text).join(", ")})`);
      return text` After path ${path}${where}: ${tuple}.`;
    });
    return text`Every run ends, by a ranking that depends on the path just taken.${cases.flat()} On
      each step one of the functions is at least 0 and falls, and none before it rises.`;
  }
  const functions = result.ranking.map((each) => each.text);
  if (functions.length === 0) return text`Every run ends, because no step is possible.`;
  if (functions.length === 1) {
    return text`Every run ends. The ranking function ${math(functions[0])} is at least 0 before each
      step, and each step lowers it by at least 1.`;
  }
  return text`Every run ends, by the ${result.kind} ranking ${math(`(${functions.join(", ")})`)}. On
    each step one of these functions is at least 0 and falls, and none before it rises.`;
}

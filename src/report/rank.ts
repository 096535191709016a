/** The answer of `heddle rank` as text. */

import type { LinearResult, Multiplier, RankResult, Values } from "../rank/result.js";

const HOW_TUPLES_FALL =
  "  On each step one of these is at least 0 and falls, and none before it rises.";

export function rankText(result: RankResult): string {
  const sections = [verdictLines(result), result.linear ? linearLines(result.linear) : []];
  const notes = result.notes.map((note) => `Note: ${note}`);
  return [...sections, notes]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function verdictLines(result: RankResult): string[] {
  if (result.verdict === "unknown") return [`unknown: ${result.reason}`];
  if (result.verdict === "violated") {
    const steps = result.cycle.map(({ path, values }) => {
      const where = result.cycle.length > 1 || path > 1 ? ` (path ${path})` : "";
      return `  step${where}: ${listed(values, "' = ")}`;
    });
    return [
      "violated: a run of the loop never ends",
      `  recurrent set (${result.kind}): ${result.recurrentSet.join(", ") || "every state"}`,
      `  start: ${listed(result.start)}`,
      ...steps,
    ];
  }
  const heading = "holds: every run of the loop ends";
  if (result.kind === "by cases") {
    const cases = result.cases.map(({ path, constraints, ranking }) => {
      const where = constraints.length > 0 ? `, where ${constraints.join(", ")}` : "";
      return `  after path ${path}${where}: (${ranking.map(({ text }) => text).join(", ")})`;
    });
    return [heading, ...cases, HOW_TUPLES_FALL];
  }
  const texts = result.ranking.map(({ text }) => text);
  if (texts.length === 0) return [heading, "  no step is possible"];
  if (texts.length === 1) return [heading, `  ranking function: ${texts[0]}`];
  return [heading, `  ${result.kind} ranking: (${texts.join(", ")})`, HOW_TUPLES_FALL];
}

function linearLines(linear: LinearResult): string[] {
  if (!linear.exists) {
    return [
      "No linear ranking function exists over the rationals:",
      `  ${listed(linear.step)} is a step,`,
      `  and stays one if any multiple of ${listed(linear.direction)} is added.`,
      "  That moves the variables as the step does, so what the step lowers has no lower bound.",
    ];
  }
  const { text } = linear.function;
  return [
    `${text} is at least ${linear.bound} before a step, by the sum of`,
    ...sumLines(linear.boundMultipliers),
    `A step lowers it by at least ${linear.decrease}, by the sum of`,
    ...sumLines(linear.decreaseMultipliers),
  ];
}

function sumLines(multipliers: readonly Multiplier[]): string[] {
  return multipliers
    .filter(({ weight }) => weight !== "0")
    .map(({ constraint, term, weight }) => {
      return `  ${weight} × (${term} ${constraint.includes(" = ") ? "=" : "≤"} 0)`;
    });
}

function listed(values: Values, between = " = "): string {
  return Object.entries(values)
    .map(([name, value]) => name + between + value)
    .join(", ");
}

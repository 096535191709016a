import { type JsonObject, writeRational } from "../../certificate/json.js";
import { programOf } from "../../certificate/loop.js";
import type { Rank } from "../../certificate/termination/ranking.js";
import type { Budget } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import type { Cube } from "../../program/assertion.js";
import type { Loop, LoopAnswer, LoopCase } from "../../rank/loop.js";
import { certifyTermination, type TerminationEvidence } from "./termination.js";

/** The body of a certificate, for `checkLoop`. Undefined if nothing was established. */
export function certifyLoop(
  loop: Loop,
  answer: LoopAnswer,
  budget: Budget,
): JsonObject | undefined {
  const evidence = evidenceOf(loop, answer);
  const proof = evidence && certifyTermination(programOf(loop), { fair: false }, evidence, budget);
  if (answer.linear?.status !== "none") return proof && { proof };
  const step = answer.linear.step.map(writeRational);
  return {
    proof,
    noLinearRanking: { step, direction: answer.linear.direction.map(writeRational) },
  };
}

function evidenceOf(loop: Loop, answer: LoopAnswer): TerminationEvidence | undefined {
  if (answer.verdict === "unknown") return undefined;
  if (answer.verdict === "violated") {
    const cycle = answer.cycle.map(({ path, values }) => {
      const choices = loop.paths
        .slice(1)
        .map((_, index) => Linear.constant(Number(index === path)));
      return { thread: 0, inputs: [...values, ...choices] };
    });
    const recurrent = { variables: [], cubes: [cubeAt(1, answer.recurrent)] };
    const lasso = { stem: [{ thread: 0, inputs: answer.start }], recurrent, cycles: [cycle] };
    return { verdict: "violated", lasso };
  }
  // Cubes 0 and 1 come before the first step. The place 0 of the tuples counts down to the cases.
  const cases = answer.kind === "by cases" ? answer.cases : [onlyCase(answer.functions)];
  const rank = (stage: number, functions: readonly Linear[], edges: LoopCase["edges"]): Rank => ({
    tuple: [Linear.constant(stage), ...functions],
    helpful: undefined,
    edges: edges.map(({ to, place }) => ({ thread: 0, to, place })),
  });
  const ranks = [
    rank(2, [], [{ to: 1, place: 0 }]),
    rank(
      1,
      [],
      cases.map((_, index) => ({ to: 2 + index, place: 0 })),
    ),
    ...cases.map(({ functions, edges }) =>
      rank(
        0,
        functions,
        edges.map(({ to, place }) => ({ to: 2 + to, place: 1 + place })),
      ),
    ),
  ];
  const cubes = [cubeAt(0, []), cubeAt(1, []), ...cases.map((each) => cubeAt(1, each.constraints))];
  const states = { variables: [], cubes };
  const invariant = { kind: "global", states } as const;
  return { verdict: "holds", rule: "Ranking", invariant, ranks };
}

function onlyCase(functions: readonly Linear[]): Omit<LoopCase, "path"> {
  return { constraints: [], functions, edges: functions.map((_, place) => ({ to: 0, place })) };
}

function cubeAt(location: number, constraints: readonly Constraint[]): Cube {
  return { locations: [location], values: [], constraints };
}

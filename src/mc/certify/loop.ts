import { type JsonObject, writeRational } from "../../certificate/json.js";
import { programOf } from "../../certificate/loop.js";
import type { Budget } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import type { Cube } from "../../program/assertion.js";
import type { Loop, LoopAnswer } from "../../rank/loop.js";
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
  const edge = (place: number) => ({ thread: 0, to: 1, place });
  const edges = answer.functions.map((_, index) => edge(index + 1));
  const ranks = [
    { tuple: [Linear.constant(1)], helpful: undefined, edges: [edge(0)] },
    { tuple: [Linear.ZERO, ...answer.functions], helpful: undefined, edges },
  ];
  const states = { variables: [], cubes: [cubeAt(0, []), cubeAt(1, [])] };
  const invariant = { kind: "global", states } as const;
  return { verdict: "holds", rule: "Ranking", invariant, ranks };
}

function cubeAt(location: number, constraints: readonly Constraint[]): Cube {
  return { locations: [location], values: [], constraints };
}

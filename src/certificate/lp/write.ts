import { Exhausted } from "../../lp/budget.js";
import type { Constraint, Refutation } from "../../lp/constraint.js";
import { type Answer, type Point, type Problem, preorder } from "../../lp/problem.js";
import type { Rational } from "../../lp/rational.js";
import { type Json, type JsonObject, MAX_DIGITS, writeLinear, writeRational } from "../json.js";

/** The body of the certificate for an answer. */
export function writeAnswer(
  { constraints }: Problem,
  answer: Exclude<Answer, { status: "unknown" }>,
): JsonObject {
  const { status } = answer;
  switch (answer.status) {
    case "sat":
      return { status, point: writePoint(answer.point) };
    case "unbounded":
      return { status, point: writePoint(answer.point), ray: answer.ray.map(writeNumber) };
    case "optimal":
      return {
        status,
        objective: `${writeNumber(answer.value)}`,
        point: writePoint(answer.point),
        proof: writeProof([...constraints, answer.better], answer.refutation),
      };
    default:
      return { status, proof: writeProof(constraints, answer.refutation) };
  }
}

function writeNumber(value: Rational): number | string {
  const written = writeRational(value);
  if (typeof written === "number" || written.length <= MAX_DIGITS) return written;
  throw new Exhausted(`the evidence has a number longer than the limit of ${MAX_DIGITS} digits`);
}

function writePoint({ numerators, denominator }: Point): Json {
  return { numerators: numerators.map(writeNumber), denominator: writeNumber(denominator) };
}

/** The case of a split at depth d has the number `premises.length + d`. */
function writeProof(premises: readonly Constraint[], refutation: Refutation): Json {
  const numbers = new Map(premises.map((constraint, number) => [constraint, number]));
  const depths = [0];
  return preorder(refutation).map((part) => {
    const depth = depths.pop() as number;
    if (part.kind === "farkas") {
      const sum = part.certificate.flatMap(({ constraint, weight }) => [
        numbers.get(constraint) ?? null,
        writeNumber(weight),
      ]);
      return { sum };
    }
    for (const side of [part.below, part.above]) {
      numbers.set(side.constraint, premises.length + depth);
      depths.push(depth + 1);
    }
    const { term, relation } = part.below.constraint;
    return relation === "<" ? { cut: writeLinear(term.negate()) } : { split: writeLinear(term) };
  });
}

/** Writes what the files beside this one read. Nothing here needs to be trusted. */

import type { Instance, Proof, ProofStep, Sums } from "../../logic/formula.js";
import type { Model } from "../../lp/constraint.js";
import { type Json, writeLinear, writeRational } from "../json.js";

export function writeModel(model: Model): Json {
  return [...model].flatMap(([node, value]) =>
    value.isZero() ? [] : [node, writeRational(value)],
  );
}

export function writeDerivation(derivation: readonly Instance[]): Json {
  return derivation.map(({ rule, values }) => [rule, writeModel(values)]);
}

export function writeProof({ atoms, steps }: Proof): Json {
  return { atoms: atoms.map(({ term }) => writeLinear(term)), steps: steps.map(writeStep) };
}

function writeStep(step: ProofStep): Json {
  switch (step.rule) {
    case "assert":
      return [step.rule, step.index];
    case "define":
      return [step.rule, step.variable];
    case "gate":
      return [step.rule, step.node, step.index];
    case "arithmetic":
      return [step.rule, step.clause, ...writeSums(step.reason)];
    case "chain":
      return [step.rule, step.clause, step.steps];
  }
}

function writeSums(sums: Sums): Json[] {
  return sums.map((part) =>
    "split" in part
      ? { split: writeLinear(part.split) }
      : part.weights.flatMap(([at, weight]) => [at, writeRational(weight)]),
  );
}

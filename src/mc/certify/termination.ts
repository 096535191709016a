import { type JsonObject, writeLinear } from "../../certificate/json.js";
import { type Argument, checkTermination } from "../../certificate/termination/check.js";
import type { Lasso } from "../../certificate/termination/lasso.js";
import type { TerminationQuestion } from "../../certificate/termination/question.js";
import type { Remainder } from "../../certificate/termination/remainders.js";
import type { Budget } from "../../lp/budget.js";
import type { Invariant } from "../../program/assertion.js";
import type { Program } from "../../program/program.js";
import { HintWriter } from "./hints.js";
import { writeInvariant, writeRun, writeStateSet } from "./write.js";

/** The assertions that an engine has to find. */
export type TerminationEvidence = {
  /** The assertions are about the program with these ghost variables. */
  readonly remainders?: readonly Remainder[];
} & (
  | ({ readonly verdict: "holds"; readonly invariant: Invariant } & Argument)
  | { readonly verdict: "violated"; readonly lasso: Lasso }
);

/** The proof part of a certificate, for `checkTermination`. Throws a `Rejection` if there is none. */
export function certifyTermination(
  program: Program,
  question: TerminationQuestion,
  evidence: TerminationEvidence,
  budget: Budget,
): JsonObject {
  const { verdict, remainders } = evidence;
  const proof = { verdict, ...(remainders && { remainders }), ...writeAssertions(evidence) };
  const writer = new HintWriter(budget);
  checkTermination(program, question, proof, budget, writer.hints);
  return { ...proof, premises: writer.premises };
}

function writeAssertions(evidence: TerminationEvidence): JsonObject {
  if (evidence.verdict === "violated") {
    const { stem, recurrent, cycles } = evidence.lasso;
    return {
      stem: writeRun(stem),
      recurrent: writeStateSet(recurrent),
      cycles: cycles.map((cycle) =>
        cycle.map(({ thread, inputs }) => [thread, inputs?.map(writeLinear) ?? null]),
      ),
    };
  }
  const common = { rule: evidence.rule, invariant: writeInvariant(evidence.invariant) };
  if (evidence.rule === "Ranking") {
    const ranks = evidence.ranks.map(({ tuple, helpful, edges }) => [
      tuple.map(writeLinear),
      helpful ?? null,
      edges.map(({ thread, to, place }) => [thread, to, place ?? null]),
    ]);
    return { ...common, ranks };
  }
  const relations = evidence.relations.map((it) => [it.thread, it.cutpoint, writeLinear(it.term)]);
  return { ...common, relations };
}

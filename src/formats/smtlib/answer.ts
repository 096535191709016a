/** Answers that the checker has accepted. A rejection here is a fault of the solver. */

import type { JsonObject } from "../../certificate/json.js";
import { writeDerivation, writeModel, writeProof } from "../../certificate/logic/write.js";
import { solveRules } from "../../horn/rules.js";
import type { RuleSystem } from "../../horn/system.js";
import { Formulas } from "../../logic/builder.js";
import { coreOf, decide } from "../../logic/decide.js";
import type { Formula, Graph, Instance } from "../../logic/formula.js";
import { variableOf } from "../../logic/substitute.js";
import type { Budget } from "../../lp/budget.js";
import type { Model } from "../../lp/constraint.js";
import { checkAnswer, checkHornAnswer, obligations, parameterName } from "./check.js";
import { showFormula } from "./print.js";

type Certified<Outcome> = Outcome & { readonly certificate: JsonObject };

export type Answer =
  | HornAnswer
  | Certified<{ readonly status: "sat"; readonly model: Model }>
  /** The core holds indices into the question. */
  | Certified<{ readonly status: "unsat"; readonly core: readonly number[] }>;

type HornAnswer = Certified<
  /** For each relation, a formula of `graph` and its text over the parameters `x!0`, `x!1`, … */
  | {
      readonly status: "sat";
      readonly graph: Graph;
      readonly solution: readonly Formula[];
      readonly texts: readonly string[];
    }
  | { readonly status: "unsat"; readonly derivation: readonly Instance[] }
  | { readonly status: "unknown"; readonly reason: string }
>;

export function unknown(reason: string): HornAnswer {
  return { status: "unknown", reason, certificate: { status: "unknown" } };
}

export function answerQuestion(graph: Graph, question: readonly Formula[], budget: Budget): Answer {
  const result = decide(graph, question, budget);
  const answer: Answer =
    result.status === "sat"
      ? { ...result, certificate: { status: "sat", model: writeModel(result.model) } }
      : {
          status: "unsat",
          core: coreOf(result.proof),
          certificate: { status: "unsat", proof: writeProof(result.proof) },
        };
  checkAnswer(graph, question, answer.certificate, budget);
  return answer;
}

export function answerHorn(system: RuleSystem, budget: Budget, solve = solveRules): HornAnswer {
  const { relations, rules } = system;
  // The search works in a copy, because the checker must find the graph as the script left it.
  const formulas = new Formulas(system.formulas);
  const result = solve({ formulas, relations, rules }, budget);
  if (result.status === "unknown") return unknown(result.reason);
  let answer: HornAnswer;
  if (result.status === "unsatisfiable") {
    const { derivation } = result;
    const certificate = { status: "unsat", derivation: writeDerivation(derivation) };
    answer = { status: "unsat", derivation, certificate };
  } else {
    const { solution } = result;
    const texts = relations.map(({ parameters }, relation) => {
      const variables = parameters.map(variableOf);
      return showFormula(formulas, solution[relation], (each) =>
        parameterName(variables.indexOf(each)),
      );
    });
    const certificate = certifySolution(system, texts, budget);
    answer = { status: "sat", graph: formulas, solution, texts, certificate };
  }
  checkHornAnswer(system, answer.certificate, budget);
  return answer;
}

function certifySolution(system: RuleSystem, solution: string[], budget: Budget): JsonObject {
  const { graph, violations } = obligations(system, solution, budget);
  const proofs = violations.map((violation, index) => {
    const result = decide(graph, violation, budget);
    if (result.status === "sat") throw new Error(`the solution breaks clause ${index + 1}`);
    return writeProof(result.proof);
  });
  return { status: "sat", solution, proofs };
}

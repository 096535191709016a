/**
 * Checks a certificate against a script. It replays the declarations and assertions, and hands each
 * `check-sat` to the checker with the answer that the certificate gives. No solver is imported.
 */

import {
  type JsonObject,
  readChoice,
  readList,
  readObject,
  readString,
  reject,
} from "../../certificate/json.js";
import { checkRefutation, within } from "../../certificate/logic/proof.js";
import { checkDerivation, checkModel } from "../../certificate/logic/values.js";
import { type RuleSystem, sortOfVariable, violation } from "../../horn/system.js";
import { Formulas } from "../../logic/builder.js";
import type { Formula, Graph } from "../../logic/formula.js";
import { type Budget, UNLIMITED } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import { ExpressionReader, headOf } from "./expression.js";
import { isQuestion, refuseCommand, Script } from "./script.js";
import { readFormula } from "./terms.js";

const STATUSES = ["sat", "unsat", "unknown"] as const;
/** The commands that add nothing to a question. To skip any other could change the answer. */
const INERT = /^(get-.*|set-info|set-option|echo|reset)$/;

/** Returns the status of each `check-sat`, or throws a `Rejection`. `unknown` claims nothing. */
export function checkScript(file: string, text: string, body: JsonObject): string[] {
  const answers = readList(body.answers).map(readObject);
  const statuses: string[] = [];
  const reader = new ExpressionReader(file, text);
  let script = new Script(UNLIMITED);
  for (
    let command = reader.next();
    command && headOf(command) !== "exit";
    command = reader.next()
  ) {
    if (headOf(command) === "reset") script = new Script(UNLIMITED);
    if (script.execute(command) || INERT.test(headOf(command))) continue;
    if (!isQuestion(command)) refuseCommand(command);
    const question = script.question(command);
    const answer = answers.at(statuses.length) ?? reject(`line ${command.line} has no answer`);
    const status = readChoice(answer.status, STATUSES);
    statuses.push(status);
    if (status === "unknown") continue;
    within(`the answer to line ${command.line}`, () => {
      if (script.isHorn) checkHornAnswer(script, answer, UNLIMITED);
      else checkAnswer(script.formulas, question, answer, UNLIMITED);
    });
  }
  if (answers.length > statuses.length) reject("there are more answers than check-sat commands");
  if (statuses.every((status) => status === "unknown")) reject("it holds no answer");
  return statuses;
}

export function checkAnswer(
  graph: Graph,
  question: readonly Formula[],
  answer: JsonObject,
  budget: Budget,
): void {
  if (answer.status === "sat") checkModel(graph, question, answer.model);
  else checkRefutation(graph, question, answer.proof, budget);
}

export function checkHornAnswer(system: RuleSystem, answer: JsonObject, budget: Budget): void {
  if (answer.status !== "sat") {
    checkDerivation(system.formulas, system.rules, answer.derivation);
    return;
  }
  const solution = readList(answer.solution, system.relations.length).map(readString);
  const { graph, violations } = obligations(system, solution, budget);
  const proofs = readList(answer.proofs, violations.length);
  for (const [index, formulas] of violations.entries()) {
    within(`clause ${index + 1}`, () => checkRefutation(graph, formulas, proofs[index], budget));
  }
}

export function parameterName(position: number): string {
  return `x!${position}`;
}

/** For each rule, what has to be refuted. The solution is a term of SMT-LIB for each relation. */
export function obligations(
  { formulas: original, relations, rules }: RuleSystem,
  texts: readonly string[],
  budget: Budget,
): { graph: Graph; violations: Formula[][] } {
  const formulas = new Formulas(original);
  const context = { formulas, budget, lookUp: () => undefined };
  const solution = relations.map(({ name, parameters }, relation) => {
    const bindings = parameters.map(
      (term, at) => [parameterName(at), { sort: sortOfVariable(formulas, term), term }] as const,
    );
    try {
      const reader = new ExpressionReader(`the solution for ${name}`, texts[relation]);
      const expression = reader.next();
      if (!expression || reader.next()) reject(`the solution for ${name} is not one term`);
      return readFormula(expression, context, bindings);
    } catch (error) {
      if (error instanceof InputError) reject(error.message);
      throw error;
    }
  });
  const violations = rules.map((rule) => {
    budget.check();
    return violation({ formulas, relations, rules }, rule, solution);
  });
  return { graph: formulas, violations };
}

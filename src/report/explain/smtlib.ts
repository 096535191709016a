/** An SMT-LIB script as something to explain: in linear form if it has one. */

import { ExpressionReader, fail, headOf } from "../../formats/smtlib/expression.js";
import type { Value } from "../../formats/smtlib/operators.js";
import { isQuestion, Script } from "../../formats/smtlib/script.js";
import { dependencyOrder } from "../../horn/clause.js";
import { linearClauses } from "../../horn/rules.js";
import type { Formula } from "../../logic/formula.js";
import { variableOf } from "../../logic/substitute.js";
import type { Budget } from "../../lp/budget.js";
import type { Naming } from "../../lp/format.js";
import type { Position } from "../../lp/input-error.js";
import type { Variable } from "../../lp/linear.js";
import type { Problem } from "../../lp/problem.js";
import type { Question } from "./boolean.js";
import type { HornSystem } from "./horn.js";

export type ScriptSubject =
  | { readonly kind: "constraints"; readonly problem: Problem }
  | { readonly kind: "constraints"; readonly question: Question }
  | { readonly kind: "interpolant"; readonly system: HornSystem }
  | { readonly kind: "interpolant"; readonly rules: Script }
  | { readonly kind: "interpolant"; readonly recursive: Script };

/** What the first `check-sat` asks. */
export function readScript(file: string, text: string, budget: Budget): ScriptSubject {
  const reader = new ExpressionReader(file, text);
  const script = new Script(budget);
  /** Where each assertion in force is. */
  const places: Position[] = [];
  let command = reader.next();
  for (; command && !isQuestion(command) && headOf(command) !== "exit"; command = reader.next()) {
    if (!script.execute(command) && !/^(set-|get-|echo$)/.test(headOf(command))) {
      fail(command, `the command \`${headOf(command)}\` cannot be explained`);
    }
    if (headOf(command) === "assert") places.push(command);
    places.length = script.rules.length + script.assertions.length;
  }
  if (script.isHorn && places.length > 0) {
    if (dependencyOrder(script.rules).kind === "cycle")
      return { kind: "interpolant", recursive: script };
    const system = hornSystem(script);
    return system ? { kind: "interpolant", system } : { kind: "interpolant", rules: script };
  }
  const { assertions } = script;
  const formulas =
    command && isQuestion(command)
      ? script.question(command)
      : assertions.map(({ formula }) => formula);
  if (formulas.length === 0) fail({ file, line: 1, column: 1 }, "the script asserts nothing");
  const problem = conjunction(script, formulas);
  if (problem) return { kind: "constraints", problem };
  const labels = formulas.map((_, index) => {
    if (index >= assertions.length) return `assumption ${index - assertions.length + 1}`;
    return assertions[index].name ?? `assertion ${index + 1} (line ${places[index].line})`;
  });
  return { kind: "constraints", question: { script, formulas, labels } };
}

function hornSystem(script: Script): HornSystem | undefined {
  const { relations, rules } = script;
  const names = relations.map(({ name }) => name);
  const linear = linearClauses(script);
  const namings = rules.map(({ variables }) => naming(variables));
  return linear && { ...linear, relations: names, namings };
}

/** An argument that is not a plain variable has been given one, which has no name yet. */
function naming(variables: ReadonlyMap<string, Value>): Naming {
  const names = new Map([...variables].map(([name, { term }]) => [variableOf(term), name]));
  return (variable) => {
    if (!names.has(variable)) names.set(variable, `arg${names.size - variables.size + 1}`);
    return names.get(variable) as string;
  };
}

/** Undefined unless each formula is a conjunction of linear constraints over one sort. */
function conjunction(script: Script, asked: readonly Formula[]): Problem | undefined {
  const { formulas, assertions, constants } = script;
  const numeric = constants.filter(({ sort }) => sort !== "Bool");
  const numbers = new Map(numeric.map(({ term }, index) => [variableOf(term), index]));
  const constraints: Problem["constraints"][number][] = [];
  for (const [index, constraint] of asked.entries()) {
    const rules = [{ head: undefined, body: [], constraint }];
    const linear = linearClauses({ formulas, relations: [], rules });
    if (!linear) return undefined;
    for (const { term, relation } of linear.clauses[0].constraints) {
      const renamed = term.rename((variable) => numbers.get(variable) as Variable);
      constraints.push({ term: renamed, relation, name: assertions[index]?.name });
    }
  }
  const integers = new Set([...numeric.keys()].filter((index) => numeric[index].sort === "Int"));
  return { names: numeric.map(({ name }) => name), integers, constraints };
}

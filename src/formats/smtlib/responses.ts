/** What an answer looks like to the user: as z3 prints it, and as JSON. */

import type { JsonObject } from "../../certificate/json.js";
import { sortOfVariable } from "../../horn/system.js";
import { type Call, type Instance, type Sort, termsOf, Valuation } from "../../logic/formula.js";
import { variableOf } from "../../logic/substitute.js";
import type { Model } from "../../lp/constraint.js";
import { Rational } from "../../lp/rational.js";
import type { Answer } from "./answer.js";
import { parameterName } from "./check.js";
import { quoteSymbol } from "./expression.js";
import type { Value } from "./operators.js";
import { showValue } from "./print.js";
import type { Script } from "./script.js";

function block(lines: readonly string[]): string {
  return ["(", ...lines.map((line) => `  ${line}`), ")"].join("\n");
}

function valueOfVariable(model: Model, { term }: Value): Rational {
  return model.get(variableOf(term)) ?? Rational.ZERO;
}

export function showModel({ constants }: Script, model: Model): string {
  return block(
    constants.map((constant) => {
      const value = showValue(valueOfVariable(model, constant), constant.sort);
      return `(define-fun ${quoteSymbol(constant.name)} () ${constant.sort}\n    ${value})`;
    }),
  );
}

export function showSolution({ formulas, relations }: Script, texts: readonly string[]): string {
  return block(
    relations.map(({ name, parameters }, relation) => {
      const list = parameters.map(
        (each, at) => `(${parameterName(at)} ${sortOfVariable(formulas, each)})`,
      );
      return `(define-fun ${quoteSymbol(name)} (${list.join(" ")}) Bool\n    ${texts[relation]})`;
    }),
  );
}

export function showDerivation(script: Script, derivation: readonly Instance[]): string {
  return block(
    derivation.map((instance) => {
      const { clause, fact, premises } = describeInstance(script, instance);
      const from = premises.length > 0 ? ` :from (${premises.join(" ")})` : "";
      return `(derive ${fact} :clause ${clause}${from})`;
    }),
  );
}

/** Clauses count from 1, in the order of their assertions. */
function describeInstance(
  { formulas, relations, rules }: Script,
  { rule: index, values }: Instance,
): { clause: number; fact: string; premises: string[] } {
  const rule = rules[index];
  const valuation = new Valuation(formulas, values, termsOf(rule));
  const show = (call: Call): string => {
    const { name, parameters } = relations[call.relation];
    const shown = call.arguments.map((term, at) =>
      showValue(valuation.of(term), sortOfVariable(formulas, parameters[at])),
    );
    return shown.length === 0 ? quoteSymbol(name) : `(${quoteSymbol(name)} ${shown.join(" ")})`;
  };
  return {
    clause: index + 1,
    fact: rule.head ? show(rule.head) : "false",
    premises: rule.body.map(show),
  };
}

/** Numbers are strings in lowest terms, unless `showNumber` says otherwise. */
export function describeAnswer(
  script: Script,
  answer: Answer,
  showNumber: (value: Rational, sort: Sort) => string,
): JsonObject {
  const { status } = answer;
  const valuesOf = (variables: Iterable<readonly [string, Value]>, model: Model): JsonObject =>
    Object.fromEntries(
      [...variables].map(([name, variable]) => {
        const value = valueOfVariable(model, variable);
        return [
          name,
          variable.sort === "Bool" ? !value.isZero() : showNumber(value, variable.sort),
        ];
      }),
    );
  if ("reason" in answer) return { status, reason: answer.reason };
  if ("model" in answer) {
    return {
      status,
      model: valuesOf(
        script.constants.map((each) => [each.name, each]),
        answer.model,
      ),
    };
  }
  if ("texts" in answer) {
    const entries = script.relations.map(({ name }, relation) => [name, answer.texts[relation]]);
    return { status, solution: Object.fromEntries(entries) };
  }
  if ("core" in answer) return { status };
  const derivation = answer.derivation.map((instance) => ({
    ...describeInstance(script, instance),
    values: valuesOf(script.rules[instance.rule].variables, instance.values),
  }));
  return { status, derivation };
}

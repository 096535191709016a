/** The premises of the rule Summaries as Horn clauses in CHC-COMP format. */

import { ALWAYS } from "../../certificate/recursion/condition.js";
import type { Goal } from "../../certificate/recursion/premises.js";
import { withVariableArguments } from "../../horn/system.js";
import { type Call, nodesBeneath, termsOf } from "../../logic/formula.js";
import { variableOf } from "../../logic/substitute.js";
import { Clauses } from "../../mc/recursion/clauses.js";
import { showFormula } from "../smtlib/print.js";
import { applied, clause, declaration, FAILURE, script, symbol } from "./script.js";

export function writeProcedures(goal: Required<Goal>): string {
  const unknown = new Map(
    goal.procedures.map((each) => [each, { requires: ALWAYS, ensures: ALWAYS }]),
  );
  const system = new Clauses(goal, unknown);
  const { formulas, relations } = system;
  const names = relations.map(({ name }, index) => symbol(name, index));
  const lines = system.rules.map((given) => {
    const rule = withVariableArguments(system, given);
    const variables = [...nodesBeneath(formulas, termsOf(rule))].filter(
      (at) => formulas.nodes[at].kind === "variable",
    );
    const nameOf = (variable: number): string => `x${variables.indexOf(variable)}`;
    const call = (each: Call): string =>
      applied(names[each.relation], each.arguments.map(variableOf).map(nameOf));
    const body = [...rule.body.map(call), showFormula(formulas, rule.constraint, nameOf)];
    return clause(
      variables.map((each) => `(${nameOf(each)} Int)`),
      body,
      rule.head ? call(rule.head) : FAILURE,
    );
  });
  const comments = [
    "The premises S1 to S4 of the rule Summaries.",
    "sat: the property holds. unsat: no conclusion, because the clauses may allow more runs than the program has.",
    "Assumed: no run has undefined behaviour other than what the property forbids.",
  ];
  return script(
    comments,
    relations.map(({ parameters }, index) => declaration(names[index], parameters.length)),
    lines,
  );
}

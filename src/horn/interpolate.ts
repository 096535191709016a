/** Sequence interpolants, as the solution of a chain of Horn clauses. */

import type { Formulas } from "../logic/builder.js";
import { type Call, type Formula, nodesBeneath } from "../logic/formula.js";
import { termOfVariable } from "../logic/substitute.js";
import type { RuleSystem } from "./system.js";

/**
 * One relation between each part and the next, over the variables that both sides mention, with
 * the rules `before ∧ part → after`. The parameters are those variables themselves.
 */
export function interpolationSystem(formulas: Formulas, parts: readonly Formula[]): RuleSystem {
  const spans = new Map<number, { first: number; last: number }>();
  for (const [at, part] of parts.entries()) {
    for (const index of nodesBeneath(formulas, [part])) {
      if (formulas.nodes[index].kind !== "variable") continue;
      spans.set(index, { first: spans.get(index)?.first ?? at, last: at });
    }
  }
  const calls = parts.slice(1).map((_, relation): Call => {
    const shared = [...spans].filter(([, { first, last }]) => first <= relation && relation < last);
    return { relation, arguments: shared.map(([index]) => termOfVariable(formulas, index)) };
  });
  return {
    formulas,
    relations: calls.map((call) => ({ name: `I${call.relation + 1}`, parameters: call.arguments })),
    rules: parts.map((constraint, at) => ({
      head: calls.at(at),
      body: at > 0 ? [calls[at - 1]] : [],
      constraint,
    })),
  };
}

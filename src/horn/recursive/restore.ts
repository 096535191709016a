/** Extends a solution to the relations that were inlined. */

import { removeDefined } from "../../logic/definitions.js";
import { type Call, type Formula, not, type Term, TRUE } from "../../logic/formula.js";
import { interpolate } from "../../logic/interpolate.js";
import { replace, variableOf } from "../../logic/substitute.js";
import type { Budget, Task } from "../../lp/budget.js";
import type { RuleSystem } from "../system.js";
import { type DerivedRule, equalArguments, renamed } from "./derived.js";
import type { Inlined } from "./inline.js";

/**
 * Goes back through the removals. At each, the other relations are solved already, so the one that
 * went lies between what its rules derive and what each of its calls can bear: an interpolant.
 */
export function* restore(
  { formulas, relations }: RuleSystem,
  inlined: readonly Inlined[],
  partial: readonly Formula[],
  budget: Budget,
): Task<Formula[]> {
  const solution = partial.slice();
  const meaning = ({ relation, arguments: given }: Call): Formula =>
    replace(formulas, solution[relation], relations[relation].parameters, given);

  for (const { relation, definitions, uses } of inlined.toReversed()) {
    const { parameters } = relations[relation];
    const removal = { kept: new Set(parameters.map(variableOf)), cases: false };
    const overParameters = (parts: readonly Formula[], given: readonly Term[]): Formula => {
      const constraint = formulas.and([...parts, equalArguments(formulas, parameters, given)]);
      return removeDefined(formulas, { constraint, terms: [] }, removal, budget).constraint;
    };
    const premises = ({ constraint, body }: DerivedRule): Formula[] => [
      constraint,
      ...body.map(meaning),
    ];
    const derives = (given: readonly Term[]): Formula =>
      formulas.or(
        definitions.map((definition) => {
          const rule = renamed(formulas, definition);
          const passed = equalArguments(formulas, (rule.head as Call).arguments, given);
          return formulas.and([...premises(rule), passed]);
        }),
      );
    const least = formulas.or(
      definitions.map((rule) => overParameters(premises(rule), (rule.head as Call).arguments)),
    );

    solution[relation] = TRUE;
    for (const { head, body, constraint } of uses) {
      for (const [at, call] of body.entries()) {
        if (call.relation !== relation) continue;
        // Later calls of the relation still stand for its rules.
        const calls = body.map((other, place) =>
          other.relation === relation && place > at ? derives(other.arguments) : meaning(other),
        );
        const broken = [constraint, ...calls, head ? not(meaning(head)) : TRUE];
        const harmful = overParameters(broken, call.arguments);
        const between = yield* interpolate(formulas, least, harmful, parameters, budget);
        solution[relation] = formulas.and([solution[relation], between]);
      }
    }
  }
  return solution;
}

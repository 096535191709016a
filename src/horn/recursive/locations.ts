/**
 * A program that was encoded as one transition relation keeps its location in Boolean parameters.
 * One relation for each of their values gives back its control flow, most of which can be inlined.
 */

import { type Call, type Formula, not, type Term, Valuation } from "../../logic/formula.js";
import { Solver } from "../../logic/solver.js";
import type { Budget, Task } from "../../lp/budget.js";
import type { Relation, RuleSystem } from "../system.js";
import { type DerivedRule, derivedFrom, normalise } from "./derived.js";

/** Booleans that take more values than this, in all or after one step, are data. */
const MOST_LOCATIONS = 500;
const MOST_SUCCESSORS = 4;

export interface Located extends RuleSystem {
  readonly rules: readonly DerivedRule[];
  /** From a solution of this system to one of the given system. */
  merge(solution: readonly Formula[]): Formula[];
}

interface Location {
  readonly relation: number;
  readonly values: readonly boolean[];
}

/** Gives nothing unless each rule has at most one call, and the Booleans act like a location. */
export function* splitByLocation(system: RuleSystem, budget: Budget): Task<Located | undefined> {
  const { formulas, relations, rules: given } = system;
  if (given.some(({ body }) => body.length > 1)) return undefined;
  if (!given.some(({ body }) => body.some((call) => call.arguments.some(isBoolean))))
    return undefined;
  const locations: Location[] = [];
  const numbers = new Map<string, number>();
  const rules: DerivedRule[] = [];
  const having = (terms: readonly Term[], values: readonly boolean[]): Formula =>
    formulas.and(terms.filter(isBoolean).map((term, at) => (values[at] ? term : not(term))));

  /** The call at a location, and the condition for being there. */
  function locate(call: Call, values: readonly boolean[]): [Call, Formula] {
    const key = [call.relation, ...values].join();
    const relation = numbers.get(key) ?? locations.push({ relation: call.relation, values }) - 1;
    numbers.set(key, relation);
    return [{ relation, arguments: numeric(call.arguments) }, having(call.arguments, values)];
  }

  /** Adds a rule for each location that the head can be at. False if they are too many. */
  function* addRules(general: DerivedRule): Task<boolean> {
    const rule = normalise(formulas, general, budget);
    if (rule.head === undefined) return rules.push(rule) > 0;
    const solver = new Solver(formulas, [rule.constraint], budget);
    for (const seen: Formula[] = []; yield* solver.check(seen.map(not)); yield) {
      const valuation = new Valuation(formulas, solver.model());
      const values = rule.head.arguments.filter(isBoolean).map((term) => valuation.holds(term));
      const [head, condition] = locate(rule.head, values);
      rules.push({ ...rule, head, constraint: formulas.and([rule.constraint, condition]) });
      if (seen.push(condition) > MOST_SUCCESSORS) return false;
    }
    return locations.length <= MOST_LOCATIONS;
  }

  const derived = given.map((rule, index) => derivedFrom(formulas, rule, index));
  for (const rule of derived) if (rule.body.length === 0 && !(yield* addRules(rule))) return;
  // The list grows while it is visited.
  for (const { relation, values } of locations) {
    for (const rule of derived.filter(({ body }) => body.at(0)?.relation === relation)) {
      const [call, condition] = locate(rule.body[0], values);
      const constraint = formulas.and([rule.constraint, condition]);
      if (!(yield* addRules({ ...rule, body: [call], constraint }))) return undefined;
    }
  }
  return {
    formulas,
    rules,
    relations: locations.map(({ relation }): Relation => {
      const { name, parameters } = relations[relation];
      return { name, parameters: numeric(parameters) };
    }),
    merge: (solution) =>
      relations.map(({ parameters }, relation) =>
        formulas.or(
          locations.flatMap((location, at) =>
            location.relation === relation
              ? formulas.and([having(parameters, location.values), solution[at]])
              : [],
          ),
        ),
      ),
  };
}

function isBoolean(term: Term): term is Formula {
  return typeof term === "number";
}

function numeric(terms: readonly Term[]): Term[] {
  return terms.filter((term) => !isBoolean(term));
}

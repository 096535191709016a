/**
 * Derives single tuples forwards, by the rules that have at most one call. This finds a derivation of
 * `false` that is thousands of steps long, where a search by levels would need as many levels.
 */

import type { Formulas } from "../../logic/builder.js";
import {
  type Instance,
  isNegated,
  nodeOf,
  sortOf,
  termsOf,
  Valuation,
  variablesBeneath,
} from "../../logic/formula.js";
import type { Budget, Task } from "../../lp/budget.js";
import { type Model, valueIn } from "../../lp/constraint.js";
import { Rational } from "../../lp/rational.js";
import type { RuleSystem, RulesResult } from "../system.js";
import { type Site, type Step, stepsByHead } from "./step.js";

/** The most characters in all tuples together, which bounds the memory also where numbers explode. */
const MOST_TEXT = 2_000_000;
const TUPLES_PER_PAUSE = 20;

interface Derived {
  readonly relation: number;
  readonly tuple: readonly Rational[];
  readonly instance: Instance;
  readonly premise: Derived | undefined;
}

/** Gives nothing if it finds no derivation. It takes one instance of each rule for each tuple. */
export function* deriveForwards(system: RuleSystem, budget: Budget): Task<RulesResult | undefined> {
  const { formulas, relations, rules } = system;
  const steps = stepsByHead(system, budget).flat();
  const variables = rules.map((rule) => variablesBeneath(formulas, termsOf(rule)).length);
  const seen = new Set<string>();
  const pending: Derived[] = [];
  let text = 0;

  function* apply(step: Step, premise?: Derived): Task<Derived | undefined> {
    const tuple = premise?.tuple ?? [];
    const [site] = step.body;
    let values: Model = premise ? match(formulas, site, tuple) : new Map();
    // Only a rule with inputs of its own needs the solver.
    if (values.size < variables[step.rule]) {
      if (!(yield* step.check(premise ? site.having(tuple) : []))) return undefined;
      values = step.solver.model();
    }
    const valuation = new Valuation(formulas, values);
    const fits = tuple.every((value, at) => valuation.of(site.arguments[at]).equals(value));
    if (!fits || !valuation.holds(step.constraint)) return undefined;
    return {
      relation: step.head.relation,
      tuple: step.head.arguments.map((term) => valuation.of(term)),
      instance: { rule: step.rule, values },
      premise,
    };
  }

  const callers = new Map<number | undefined, Step[]>();
  for (const step of steps.filter(({ body }) => body.length <= 1)) {
    const callee = step.body.at(0)?.relation;
    callers.set(callee, [...(callers.get(callee) ?? []), step]);
  }
  // Taking the newest and the oldest tuple in turn goes both deep and wide.
  let oldest = 0;
  let premise: Derived | undefined;
  for (let turn = 0; text < MOST_TEXT; turn++) {
    budget.check();
    for (const step of callers.get(premise?.relation) ?? []) {
      const derived = yield* apply(step, premise);
      if (derived?.relation === relations.length)
        return { status: "unsatisfiable", derivation: pathTo(derived) };
      const key = derived && [derived.relation, ...derived.tuple].join();
      if (!key || seen.has(key)) continue;
      seen.add(key);
      text += key.length;
      pending.push(derived);
    }
    if (oldest === pending.length) break;
    premise = turn % 2 === 0 ? pending.pop() : pending[oldest++];
    if (turn % TUPLES_PER_PAUSE === 0) yield;
  }
  return undefined;
}

/** Values of the variables that the tuple plainly forces. They need not give the tuple. */
function match({ nodes }: Formulas, site: Site, tuple: readonly Rational[]): Model {
  const values = new Map<number, Rational>();
  for (const [at, term] of site.arguments.entries()) {
    if (typeof term === "number") {
      const value = isNegated(term) ? Rational.ONE.subtract(tuple[at]) : tuple[at];
      if (nodes[nodeOf(term)].kind === "variable") values.set(nodeOf(term), value);
      continue;
    }
    const [open, ...more] = term.variables.filter((variable) => !values.has(variable));
    if (open === undefined || more.length > 0 || nodes[open].kind !== "variable") continue;
    const value = tuple[at].subtract(valueIn(values, term)).divide(term.coefficient(open));
    if (value.isInteger() || sortOf(nodes[open]) === "Real") values.set(open, value);
  }
  return values;
}

function pathTo(last: Derived): Instance[] {
  const instances: Instance[] = [];
  for (let each: Derived | undefined = last; each; each = each.premise)
    instances.push(each.instance);
  return instances.reverse();
}

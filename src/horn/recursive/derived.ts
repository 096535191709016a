/** Rules that are made of other rules, and the way back from their instances to the given ones. */

import type { Formulas } from "../../logic/builder.js";
import { type Constrained, removeDefined } from "../../logic/definitions.js";
import {
  type Call,
  type Formula,
  type Instance,
  type Rule,
  sortOf,
  type Term,
  termsOf,
  Valuation,
  variablesBeneath,
} from "../../logic/formula.js";
import { Substitution, termOfVariable } from "../../logic/substitute.js";
import type { Budget } from "../../lp/budget.js";
import type { Model } from "../../lp/constraint.js";
import type { Variable } from "../../lp/linear.js";
import type { RuleSystem } from "../system.js";

export interface DerivedRule extends Rule {
  /** Instances of these, in this order, do what an instance of the rule does. */
  readonly sources: readonly Source[];
}

interface Source {
  /** A number stands for a given rule. */
  readonly rule: DerivedRule | number;
  readonly variables: readonly Variable[];
  /** For each variable, a term over the variables of the derived rule. */
  readonly values: readonly Term[];
}

export function derivedFrom(formulas: Formulas, rule: Rule, index: number): DerivedRule {
  const { head, body, constraint } = rule;
  return { head, body, constraint, sources: [sourceOf(formulas, rule, index)] };
}

function sourceOf(formulas: Formulas, rule: Rule, name: Source["rule"]): Source {
  const variables = variablesBeneath(formulas, termsOf(rule));
  return { rule: name, variables, values: variables.map((each) => termOfVariable(formulas, each)) };
}

/** The same rule over fresh variables. */
export function renamed(formulas: Formulas, rule: DerivedRule): DerivedRule {
  const source = sourceOf(formulas, rule, rule);
  const values = source.variables.map((each) => formulas.variable(sortOf(formulas.nodes[each])));
  const substitution = Substitution.of(formulas, source.values, values);
  const copy = { ...rule, sources: [source] };
  return withTerms(copy, {
    constraint: substitution.formula(rule.constraint),
    terms: termsIn(copy).map((term) => substitution.term(term)),
  });
}

/** `outer` with the body of `inner` in the place of its call number `at`. */
export function resolve(
  formulas: Formulas,
  outer: DerivedRule,
  at: number,
  inner: DerivedRule,
): DerivedRule {
  const { head, body, constraint, sources } = renamed(formulas, inner);
  const passed = equalArguments(formulas, (head as Call).arguments, outer.body[at].arguments);
  return {
    head: outer.head,
    body: outer.body.toSpliced(at, 1, ...body),
    constraint: formulas.and([outer.constraint, constraint, passed]),
    sources: [...sources, sourceOf(formulas, outer, outer)],
  };
}

export function equalArguments(
  formulas: Formulas,
  left: readonly Term[],
  right: readonly Term[],
): Formula {
  return formulas.and(left.map((term, at) => formulas.equal(term, right[at])));
}

/** Makes the head a function of the body and of the rule's inputs, as far as that is possible. */
export function normalise(formulas: Formulas, rule: DerivedRule, budget: Budget): DerivedRule {
  const inBody = rule.body.flatMap((call) => call.arguments);
  const kept = new Set(variablesBeneath(formulas, inBody));
  let state: Constrained = { constraint: rule.constraint, terms: termsIn(rule) };
  state = removeDefined(formulas, state, { kept, cases: true }, budget);
  state = removeDefined(formulas, state, { kept: new Set(), cases: false }, budget);
  const result = withTerms(rule, state);
  return { ...result, body: [...new Map(result.body.map((call) => [keyOf(call), call])).values()] };
}

/** Equal for equal calls. */
export function keyOf({ relation, arguments: given }: Call): string {
  return [relation, ...given.map((term) => (typeof term === "number" ? term : term.key()))].join();
}

function termsIn({ head, body, sources }: DerivedRule): Term[] {
  const calls = head ? [head, ...body] : body;
  return [...calls.flatMap((call) => call.arguments), ...sources.flatMap(({ values }) => values)];
}

/** The inverse of `termsIn`. */
function withTerms(rule: DerivedRule, { constraint, terms }: Constrained): DerivedRule {
  let taken = 0;
  const take = (old: readonly Term[]): Term[] => old.map(() => terms[taken++]);
  const call = (old: Call): Call => ({ relation: old.relation, arguments: take(old.arguments) });
  return {
    head: rule.head && call(rule.head),
    body: rule.body.map(call),
    constraint,
    sources: rule.sources.map((source) => ({ ...source, values: take(source.values) })),
  };
}

/** The derivation in terms of the given rules, with each fact derived once. */
export function expand(
  { formulas, rules: given }: RuleSystem,
  rules: readonly DerivedRule[],
  derivation: readonly Instance[],
  budget: Budget,
): Instance[] {
  const instances = new Map<string, Instance>();
  const pending: { rule: Source["rule"]; values: Model }[] = derivation
    .map(({ rule, values }) => ({ rule: rules[rule], values }))
    .reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    budget.check();
    const { rule, values } = next;
    const valuation = new Valuation(formulas, values);
    if (typeof rule === "number") {
      const { head } = given[rule];
      const fact = head && [head.relation, ...head.arguments.map((term) => valuation.of(term))];
      if (!instances.has(`${fact}`)) instances.set(`${fact}`, { rule, values });
      continue;
    }
    for (const source of rule.sources.toReversed()) {
      const model = new Map(
        source.variables.map((variable, at) => [variable, valuation.of(source.values[at])]),
      );
      pending.push({ rule: source.rule, values: model });
    }
  }
  return [...instances.values()];
}

/**
 * Recursion-free Horn clauses with Boolean structure, where unfolding into trees would explode.
 * Each relation is bracketed: lemmas hold of all its tuples, and facts describe tuples that it
 * surely has. A goal asks whether a relation has a tuple in a region, and ends in a new lemma that
 * shuts the region out or a new fact that meets it. This is the method of Komuravelli, Gurfinkel
 * and Chaki for bounded model checking of procedures.
 */

import type { Formulas } from "../logic/builder.js";
import { coreOf, decide } from "../logic/decide.js";
import {
  type Call,
  type Formula,
  type Instance,
  nodesBeneath,
  not,
  type Rule,
  type Term,
  termsOf,
  Valuation,
} from "../logic/formula.js";
import { project } from "../logic/project.js";
import { replace } from "../logic/substitute.js";
import type { Budget } from "../lp/budget.js";
import type { Model } from "../lp/constraint.js";
import { Linear } from "../lp/linear.js";
import type { Rational } from "../lp/rational.js";
import { type RuleSystem, type RulesResult, withVariableArguments } from "./system.js";

/** Every tuple in `region` follows by `rule` from one tuple in each of `premises`. */
interface Fact {
  readonly region: Formula;
  readonly rule: number;
  readonly premises: readonly Fact[];
}

interface Summary {
  readonly parameters: readonly Term[];
  readonly rules: number[];
  readonly lemmas: Formula[];
  readonly facts: Fact[];
}

/** A call whose arguments are distinct variables. */
interface Use {
  readonly summary: Summary;
  readonly variables: readonly Term[];
  /** Formulas over the parameters, rewritten for the variables. */
  readonly copies: Map<Formula, Formula>;
}

interface PlainRule {
  readonly head: Use;
  readonly body: readonly Use[];
  readonly constraint: Formula;
}

interface Goal {
  readonly summary: Summary;
  /** A conjunction over the parameters. */
  readonly region: readonly Formula[];
  /** How many of the rules are known to miss the region, and the conjuncts that this needed. */
  missed: number;
  readonly needed: Set<Formula>;
  /**
   * For each call in the current rule, the lemmas known at the start and those that the call's own
   * goals gave. Two calls of one relation that saw each other's new lemmas could trade them for ever.
   */
  known: Formula[][] | undefined;
  /** The list of the call that this goal is for. */
  readonly caller: Formula[];
}

export function solveBySummaries(system: RuleSystem, budget: Budget): RulesResult {
  return new Summaries(system, budget).solve();
}

class Summaries {
  private readonly formulas: Formulas;
  private readonly summaries: Summary[];
  /** `false` as a relation without parameters. */
  private readonly failure: Summary = { parameters: [], rules: [], lemmas: [], facts: [] };
  private readonly rules: PlainRule[];

  constructor(
    private readonly system: RuleSystem,
    private readonly budget: Budget,
  ) {
    this.formulas = system.formulas;
    this.summaries = system.relations.map(({ parameters }) => ({
      parameters,
      rules: [],
      lemmas: [],
      facts: [],
    }));
    this.rules = system.rules.map((rule) => this.plain(rule));
    for (const [index, { head }] of this.rules.entries()) head.summary.rules.push(index);
  }

  solve(): RulesResult {
    const goals = [goalOf(this.failure, [], [])];
    for (let goal = goals.at(-1); goal; goal = goals.at(-1)) {
      const outcome = this.advance(goal);
      if (outcome === "settled") goals.pop();
      else goals.push(outcome);
    }
    const [fact] = this.failure.facts;
    if (fact) return { status: "unsatisfiable", derivation: this.derive(fact) };
    return {
      status: "solved",
      solution: this.summaries.map(({ lemmas }) => this.formulas.and(lemmas)),
    };
  }

  /** Settles a goal, or returns one about a relation in a body that has to be settled first. */
  private advance(goal: Goal): Goal | "settled" {
    const { summary, region, needed } = goal;
    for (; goal.missed < summary.rules.length; goal.missed++) {
      const index = summary.rules[goal.missed];
      const { head, body, constraint } = this.rules[index];
      const target = region.map((conjunct) => this.copy(head, conjunct));
      goal.known ??= body.map((use) => use.summary.lemmas.slice());
      const lemmas = goal.known.map((list, at) =>
        this.formulas.and(list.map((lemma) => this.copy(body[at], lemma))),
      );
      const result = decide(this.formulas, [...target, constraint, ...lemmas], this.budget);
      if (result.status === "sat") {
        const open = this.descend(index, target, lemmas, result.model);
        return open ? goalOf(body[open.at].summary, open.region, goal.known[open.at]) : "settled";
      }
      for (const at of coreOf(result.proof)) if (at < region.length) needed.add(region[at]);
      goal.known = undefined;
    }
    const lemma = not(this.formulas.and([...needed]));
    summary.lemmas.push(lemma);
    goal.caller.push(lemma);
    return "settled";
  }

  /**
   * The lemmas let a rule reach the target. Puts facts in their place, from left to right, and
   * records a fact about the head, or returns the first call that has none and where it needs one.
   */
  private descend(
    index: number,
    target: Formula[],
    lemmas: Formula[],
    first: Model,
  ): { at: number; region: Formula[] } | undefined {
    const { formulas } = this;
    const { head, body, constraint } = this.rules[index];
    const certain = [constraint];
    const premises: Fact[] = [];
    let model = first;
    for (const [at, use] of body.entries()) {
      const context = [...target, ...certain, ...lemmas.slice(at + 1)];
      const regions = use.summary.facts.map(({ region }) => this.copy(use, region));
      const result = decide(formulas, [formulas.or(regions), ...context], this.budget);
      if (result.status === "unsat") {
        return { at, region: this.projected(context, model, use) };
      }
      model = result.model;
      const valuation = new Valuation(formulas, model, regions);
      const met = regions.findIndex((region) => valuation.holds(region));
      premises.push(use.summary.facts[met]);
      certain.push(regions[met]);
    }
    const region = formulas.and(this.projected(certain, model, head));
    head.summary.facts.push({ region, rule: index, premises });
    return undefined;
  }

  /** Instances for a fact about `false`, each after those that it needs. */
  private derive(root: Fact): Instance[] {
    const instances: Instance[] = [];
    const derived = new Set<string>();
    const pending: (Instance | { fact: Fact; tuple: readonly Rational[] })[] = [
      { fact: root, tuple: [] },
    ];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if ("rule" in next) {
        instances.push(next);
        continue;
      }
      const { fact, tuple } = next;
      const key = `${this.system.rules[fact.rule].head?.relation} ${tuple.join()}`;
      if (derived.has(key)) continue;
      derived.add(key);
      const model = this.witness(fact, tuple);
      const rule = this.system.rules[fact.rule];
      const valuation = new Valuation(this.formulas, model, termsOf(rule));
      pending.push({ rule: fact.rule, values: this.restricted(model, rule) });
      for (const [at, call] of [...rule.body.entries()].reverse()) {
        pending.push({
          fact: fact.premises[at],
          tuple: call.arguments.map((term) => valuation.of(term)),
        });
      }
    }
    return instances;
  }

  private restricted(model: Model, rule: Rule): Model {
    const own = new Set(nodesBeneath(this.formulas, termsOf(rule)));
    return new Map([...model].filter(([variable]) => own.has(variable)));
  }

  private witness({ rule, premises }: Fact, tuple: readonly Rational[]): Model {
    const { head, body, constraint } = this.rules[rule];
    const fixed = head.variables.map((variable, at) => {
      if (typeof variable === "number") return tuple[at].isZero() ? not(variable) : variable;
      return this.formulas.equal(variable, Linear.constant(tuple[at]));
    });
    const regions = body.map((use, at) => this.copy(use, premises[at].region));
    const result = decide(this.formulas, [...fixed, constraint, ...regions], this.budget);
    if (result.status === "unsat") throw new Error("a fact holds a tuple that has no derivation");
    return result.model;
  }

  private projected(
    parts: readonly Formula[],
    model: Model,
    { summary, variables }: Use,
  ): Formula[] {
    const { formulas } = this;
    return project(formulas, formulas.and(parts), model, variables).map((conjunct) =>
      replace(formulas, conjunct, variables, summary.parameters),
    );
  }

  private copy({ summary, variables, copies }: Use, formula: Formula): Formula {
    const copy =
      copies.get(formula) ?? replace(this.formulas, formula, summary.parameters, variables);
    copies.set(formula, copy);
    return copy;
  }

  private plain(rule: Rule): PlainRule {
    const { head, body, constraint } = withVariableArguments(this.system, rule);
    const useOf = (call: Call | undefined): Use => ({
      summary: call ? this.summaries[call.relation] : this.failure,
      variables: call?.arguments ?? [],
      copies: new Map(),
    });
    return { head: useOf(head), body: body.map(useOf), constraint };
  }
}

function goalOf(summary: Summary, region: readonly Formula[], caller: Formula[]): Goal {
  return { summary, region, missed: 0, needed: new Set(), known: undefined, caller };
}

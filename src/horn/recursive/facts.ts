/** Regions in which every tuple has a derivation, and the derivation of any one of those tuples. */

import type { Formulas } from "../../logic/builder.js";
import { type Formula, type Instance, Valuation } from "../../logic/formula.js";
import type { Task } from "../../lp/budget.js";
import type { Model } from "../../lp/constraint.js";
import type { Rational } from "../../lp/rational.js";
import type { Site, Step } from "./step.js";

/** Every tuple in `region` follows by `step` from one tuple in each of `premises`. */
export interface Fact {
  readonly region: Formula;
  readonly step: Step;
  readonly premises: readonly Fact[];
}

export class Facts {
  count = 0;
  private readonly byRelation = new Map<number, Fact[]>();

  constructor(private readonly formulas: Formulas) {}

  of(relation: number): readonly Fact[] {
    return this.byRelation.get(relation) ?? [];
  }

  /** Says that the call's tuple is in one of the facts. */
  covering({ relation, instance }: Site): Formula {
    return this.formulas.or(this.of(relation).map(({ region }) => instance.formula(region)));
  }

  /** The oldest fact that has the call's tuple in the model. */
  holding(site: Site, model: Model): Fact | undefined {
    const facts = this.of(site.relation);
    if (facts.length === 0) return undefined;
    const tuple = new Valuation(this.formulas, site.tuple(new Valuation(this.formulas, model)));
    return facts.find(({ region }) => tuple.holds(region));
  }

  /** The model is an instance of the step in which each call's tuple is in a fact. */
  add(step: Step, model: Model): Fact {
    const premises = step.body.map((site) => this.holding(site, model) as Fact);
    const region = step.head.project([step.constraint, ...regionsIn(step, premises)], model);
    const fact = { region: this.formulas.and(region), step, premises };
    this.byRelation.set(step.head.relation, [...this.of(step.head.relation), fact]);
    this.count++;
    return fact;
  }

  /** Instances for a fact about `false`, each after those that it needs. */
  *derive(root: Fact): Task<Instance[]> {
    const instances: Instance[] = [];
    const derived = new Set<string>();
    const pending: ({ key: string } & (Instance | { fact: Fact; tuple: readonly Rational[] }))[] = [
      { key: "", fact: root, tuple: [] },
    ];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { key } = next;
      if (derived.has(key)) continue;
      if ("rule" in next) {
        derived.add(key);
        instances.push({ rule: next.rule, values: next.values });
        continue;
      }
      const { step, premises } = next.fact;
      const values = yield* this.witness(next.fact, next.tuple);
      const valuation = new Valuation(this.formulas, values);
      pending.push({ key, rule: step.rule, values });
      for (const [at, site] of [...step.body.entries()].reverse()) {
        const tuple = site.arguments.map((term) => valuation.of(term));
        pending.push({ key: [site.relation, ...tuple].join(), fact: premises[at], tuple });
      }
    }
    return instances;
  }

  private *witness({ step, premises }: Fact, tuple: readonly Rational[]): Task<Model> {
    const fixed = step.head.having(tuple);
    if (yield* step.check([...fixed, ...regionsIn(step, premises)])) return step.solver.model();
    throw new Error("a fact holds a tuple that has no derivation");
  }
}

function regionsIn({ body }: Step, premises: readonly Fact[]): Formula[] {
  return body.map(({ instance }, at) => instance.formula(premises[at].region));
}

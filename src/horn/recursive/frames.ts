/**
 * The lemmas of each relation, by level. One of level k holds of all tuples with a derivation of
 * height at most k. Invariant: each rule keeps the lemmas of level k + 1 and above for its head, if
 * its calls satisfy those of level k and above.
 */

import type { Formulas } from "../../logic/builder.js";
import { type Formula, not, Valuation } from "../../logic/formula.js";
import type { Task } from "../../lp/budget.js";
import type { Model } from "../../lp/constraint.js";
import type { Regions } from "./regions.js";
import type { Site, Step } from "./step.js";

export interface Lemma {
  readonly relation: number;
  /** The conjunction that it denies. */
  readonly region: readonly Formula[];
  readonly formula: Formula;
  level: number;
  /** Whether another lemma has taken its place. */
  isRedundant: boolean;
  /** Tuples from which a rule leads into the region. It stays at its level until one is shut out. */
  obstacle: readonly { relation: number; tuple: Valuation }[] | undefined;
}

export interface Blocked {
  readonly blocked: true;
  /** Conjuncts of the region that no rule reaches either, up to `level`. */
  readonly core: Formula[];
  readonly level: number;
}

/** The solver of `step` has a model that leads into the region. */
export interface Entered {
  readonly blocked: false;
  readonly step: Step;
}

export class Frames {
  /** By relation, those of the highest level first, so that cores prefer them. */
  private readonly lemmas: Lemma[][];

  constructor(
    private readonly formulas: Formulas,
    private readonly regions: Regions,
    private readonly steps: readonly Step[][],
  ) {
    this.lemmas = steps.map(() => []);
  }

  all(): Lemma[] {
    return this.lemmas.flat();
  }

  /** The lemmas that hold at the level. */
  at(relation: number, level: number): Lemma[] {
    return this.lemmas[relation].filter((lemma) => lemma.level >= level);
  }

  /** The same, said of a call. */
  about({ relation, instance }: Site, level: number): Formula[] {
    return this.at(relation, level).map(({ formula }) => instance.formula(formula));
  }

  /** The highest level at which a lemma plainly denies the region, or -1. */
  levelAgainst(relation: number, region: readonly Formula[]): number {
    const lemma = this.lemmas[relation].find((each) => this.regions.within(region, each.region));
    return lemma?.level ?? -1;
  }

  add(relation: number, region: readonly Formula[], level: number): Lemma {
    const formula = not(this.formulas.and(region));
    const lemma = { relation, region, formula, level, isRedundant: false, obstacle: undefined };
    this.raise(lemma, level);
    return lemma;
  }

  /** Drops the lemmas that this one makes redundant. */
  raise(lemma: Lemma, level: number): void {
    lemma.level = level;
    lemma.obstacle = undefined;
    const kept = this.lemmas[lemma.relation].filter((other) => {
      if (other === lemma) return false;
      other.isRedundant = other.level <= level && this.regions.within(other.region, lemma.region);
      return !other.isRedundant;
    });
    kept.splice(kept.findLastIndex((other) => other.level >= level) + 1, 0, lemma);
    this.lemmas[lemma.relation] = kept;
  }

  /**
   * Whether a rule leads into the region from tuples that satisfy the lemmas one level down. By
   * induction on the height, those of the same relation may be taken to lie outside the region.
   * `refuted` is called for each rule that does not, while its solver holds the reason.
   */
  *block(
    relation: number,
    region: readonly Formula[],
    level: number,
    refuted?: (step: Step) => void,
  ): Task<Blocked | Entered> {
    const steps = this.steps[relation];
    const outside = not(this.formulas.and(region));
    const needed = new Set<Formula>();
    let highest = Infinity;
    for (const [place, step] of steps.entries()) {
      if (level === 0 && step.body.length > 0) {
        highest = 0;
        continue;
      }
      const levels = new Map<Formula, number>();
      const assume = (formula: Formula, from: number): unknown =>
        levels.set(formula, Math.max(from, levels.get(formula) ?? 0));
      for (const { relation: callee, instance } of step.body) {
        for (const lemma of this.lemmas[callee]) {
          if (lemma.level < level - 1) break;
          assume(instance.formula(lemma.formula), lemma.level);
        }
        if (callee === relation) assume(instance.formula(outside), Infinity);
      }
      // The conjuncts that earlier rules needed come first, so that the cores overlap.
      const conjuncts = [...new Set([...needed, ...region])];
      const target = conjuncts.map((conjunct) => step.head.instance.formula(conjunct));
      if (yield* step.check([...levels.keys(), ...target])) {
        // The next region is much like this one.
        steps.unshift(...steps.splice(place, 1));
        return { blocked: false, step };
      }
      refuted?.(step);
      for (const assumption of step.solver.core()) {
        const from = levels.get(assumption);
        if (from === undefined) needed.add(conjuncts[target.indexOf(assumption)]);
        else highest = Math.min(highest, from + 1);
      }
    }
    return { blocked: true, core: region.filter((each) => needed.has(each)), level: highest };
  }

  /** Raises the lemma by at least one level, if it holds there. */
  *push(lemma: Lemma): Task<boolean> {
    const stands = lemma.obstacle?.every(({ relation, tuple }) =>
      this.at(relation, lemma.level).every(({ formula }) => tuple.holds(formula)),
    );
    if (stands) return false;
    const outcome = yield* this.block(lemma.relation, lemma.region, lemma.level + 1);
    if (outcome.blocked) this.raise(lemma, outcome.level);
    else lemma.obstacle = this.tuplesOf(outcome.step, outcome.step.solver.model());
    return outcome.blocked;
  }

  /** The invariants that it takes to prove those of the relation. */
  *support(relation: number): Task<Lemma[]> {
    // The set grows while it is visited.
    const needed = new Set(this.at(relation, Infinity));
    for (const lemma of needed) {
      const outcome = yield* this.block(
        lemma.relation,
        lemma.region,
        Infinity,
        ({ body, solver }) => {
          const core = solver.core();
          for (const { relation: callee, instance } of body) {
            for (const other of this.at(callee, Infinity))
              if (core.has(instance.formula(other.formula))) needed.add(other);
          }
        },
      );
      if (!outcome.blocked) throw new Error("an invariant is not inductive");
    }
    return [...needed];
  }

  private tuplesOf({ body }: Step, model: Model): Lemma["obstacle"] {
    const valuation = new Valuation(this.formulas, model);
    return body.map((site) => ({
      relation: site.relation,
      tuple: new Valuation(this.formulas, site.tuple(valuation)),
    }));
  }
}

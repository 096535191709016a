/**
 * Property-directed reachability for Horn clauses (Komuravelli, Gurfinkel and Chaki, CAV 2014). Each
 * relation is bracketed between lemmas, which hold of its tuples up to some height of derivation,
 * and facts, which it surely has. A goal asks for a tuple in a region, and ends in a lemma that
 * shuts the region out or a fact that meets it. The search ends with a fact about `false`, or when
 * the lemmas of one level all hold at the next.
 */

import type { Formula } from "../../logic/formula.js";
import type { Budget, Task } from "../../lp/budget.js";
import type { Model } from "../../lp/constraint.js";
import type { RuleSystem, RulesResult } from "../system.js";
import type { RecursiveObserver } from "./events.js";
import { Facts } from "./facts.js";
import { Frames, type Lemma } from "./frames.js";
import type { Invariant } from "./guess.js";
import { Regions } from "./regions.js";
import { type Step, stepsByHead } from "./step.js";
import { sumsBehind } from "./sums.js";
import { Widening } from "./widen.js";

/**
 * A blocked goal is tried again one level up, unless it is this far from `false`. With infinitely
 * many tuples, one level could otherwise go on for ever.
 */
const DEPTH_PER_LEVEL = 3;

interface Goal {
  readonly relation: number;
  readonly region: readonly Formula[];
  readonly parent: Goal | undefined;
  /** How many rules lie between it and `false`. */
  readonly depth: number;
  level: number;
  /** How many facts there were when they last failed to reach it. */
  factsTried: number;
  isReached: boolean;
}

export class Reachability {
  private readonly frames: Frames;
  private readonly steps: Step[][];
  private readonly regions: Regions;
  private readonly facts: Facts;
  private readonly widening: Widening;
  /** The number of `false` as a relation. */
  private readonly failure: number;

  constructor(
    private readonly system: RuleSystem,
    budget: Budget,
    private readonly observer?: RecursiveObserver,
  ) {
    const { formulas } = system;
    this.steps = stepsByHead(system, budget);
    this.regions = new Regions(formulas);
    this.frames = new Frames(formulas, this.regions, this.steps);
    this.facts = new Facts(formulas);
    this.widening = new Widening(formulas, this.regions, this.frames);
    this.failure = system.relations.length;
  }

  /** The invariants have to be inductive together. */
  *solve(invariants: readonly Invariant[]): Task<RulesResult> {
    const { frames, facts, failure } = this;
    for (const { relation, region } of invariants) frames.add(relation, region, Infinity);
    for (let level = 0; frames.at(failure, Infinity).length === 0; level++) {
      this.observer?.({ kind: "level", level });
      yield* this.settle(level);
      const [fact] = facts.of(failure);
      if (fact) return { status: "unsatisfiable", derivation: yield* facts.derive(fact) };
      yield* this.propagate(level);
    }
    const needed = yield* frames.support(failure);
    const solution = this.system.relations.map((_, relation) =>
      this.system.formulas.and(
        needed.filter((lemma) => lemma.relation === relation).map(({ formula }) => formula),
      ),
    );
    return { status: "solved", solution };
  }

  /** Derives `false`, or shows that no derivation of this height does. */
  private *settle(height: number): Task<void> {
    // By level. The lowest goes first, and within it the latest.
    const queue = Array.from({ length: height + 1 }, (): Goal[] => []);
    queue[height].push(goalOf(this.failure, [], height, undefined));
    for (;;) {
      const goal = queue.find((goals) => goals.length > 0)?.pop();
      if (goal === undefined) return;
      if (goal.isReached) continue;
      const outcome = yield* this.advance(goal);
      if (outcome === "reached") {
        if (goal.parent === undefined) return;
        goal.isReached = true;
        const lowest = queue.find((goals) => goals.length > 0) ?? queue[0];
        lowest.push(goal.parent);
      } else if (typeof outcome !== "number") {
        queue[goal.level].push(goal);
        queue[outcome.level].push(outcome);
      } else if (outcome + 1 < height && goal.depth < DEPTH_PER_LEVEL * height) {
        // A longer derivation may still reach it.
        goal.level = outcome + 1;
        queue[goal.level].push(goal);
      }
    }
  }

  /** Returns the level up to which the goal is blocked, or a goal that has to be settled first. */
  private *advance(goal: Goal): Task<"reached" | number | Goal> {
    const { frames } = this;
    const { relation, region, level } = goal;
    if (yield* this.reachByFacts(goal)) return "reached";
    const known = frames.levelAgainst(relation, region);
    if (known >= level) return known;
    const outcome = yield* frames.block(relation, region, level);
    if (!outcome.blocked) return yield* this.descend(goal, outcome.step);
    const widest = yield* this.widening.widen(relation, outcome, level);
    const lemma = frames.add(relation, widest.core, widest.level);
    if (this.observer && relation !== this.failure) {
      const sums = yield* sumsBehind(this.system.formulas, frames, lemma, level);
      this.observer({
        kind: "lemma",
        relation,
        level: lemma.level,
        region,
        lemma: lemma.formula,
        sums,
      });
    }
    return lemma.level;
  }

  private *reachByFacts(goal: Goal): Task<boolean> {
    const { facts } = this;
    if (goal.factsTried === facts.count) return false;
    goal.factsTried = facts.count;
    for (const step of this.steps[goal.relation]) {
      const { head, body } = step;
      if (body.length === 0 || body.some(({ relation }) => facts.of(relation).length === 0))
        continue;
      const target = goal.region.map((conjunct) => head.instance.formula(conjunct));
      if (yield* step.check([...target, ...body.map((site) => facts.covering(site))])) {
        this.addFact(step, step.solver.model());
        return true;
      }
    }
    return false;
  }

  /**
   * The lemmas let the step reach the goal. Puts facts in their place, one call after another, and
   * ends with a fact about the head, or with a goal for the first call that no fact serves.
   */
  private *descend(goal: Goal, step: Step): Task<"reached" | Goal> {
    const { facts, frames } = this;
    const level = goal.level - 1;
    const certain = goal.region.map((conjunct) => step.head.instance.formula(conjunct));
    let model = step.solver.model();
    for (const [at, site] of step.body.entries()) {
      const later = step.body.slice(at + 1).flatMap((other) => frames.about(other, level));
      const context = [...certain, ...later];
      let fact = facts.holding(site, model);
      if (!fact && facts.of(site.relation).length > 0) {
        if (yield* step.check([...context, facts.covering(site)])) {
          model = step.solver.model();
          fact = facts.holding(site, model);
        }
      }
      if (!fact) {
        const region = this.regions.tidy(site.project([step.constraint, ...context], model));
        this.observer?.({ kind: "goal", relation: site.relation, level, region });
        return goalOf(site.relation, region, level, goal);
      }
      certain.push(site.instance.formula(fact.region));
    }
    this.addFact(step, model);
    return "reached";
  }

  private addFact(step: Step, model: Model): void {
    const { region } = this.facts.add(step, model);
    this.observer?.({
      kind: "fact",
      relation: this.system.rules[step.rule].head?.relation,
      rule: step.rule,
      region: this.system.formulas.conjuncts(region),
    });
  }

  /** Pushes each lemma up. If that empties a level, the lemmas above it are invariants. */
  private *propagate(height: number): Task<void> {
    const { frames } = this;
    const byLevel = Array.from({ length: height + 1 }, (): Lemma[] => []);
    for (const lemma of frames.all()) byLevel.at(lemma.level)?.push(lemma);
    for (const [level, lemmas] of byLevel.entries()) {
      for (const lemma of lemmas) {
        if (lemma.isRedundant || !(yield* frames.push(lemma))) continue;
        byLevel.at(lemma.level)?.push(lemma);
        this.reportPush(lemma);
      }
      if (lemmas.some((lemma) => lemma.level === level && !lemma.isRedundant)) continue;
      for (const lemma of frames.all()) {
        if (lemma.level < level || lemma.level === Infinity || lemma.isRedundant) continue;
        frames.raise(lemma, Infinity);
        this.reportPush(lemma);
      }
      return;
    }
  }

  private reportPush({ relation, level, formula }: Lemma): void {
    if (relation !== this.failure)
      this.observer?.({ kind: "push", relation, level, lemma: formula });
  }
}

function goalOf(
  relation: number,
  region: readonly Formula[],
  level: number,
  parent: Goal | undefined,
): Goal {
  const depth = parent ? parent.depth + 1 : 0;
  return { relation, region, level, parent, depth, factsTried: 0, isReached: false };
}

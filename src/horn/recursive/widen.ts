/** Widens a region that no rule reaches, so that its lemma says more. */

import type { Formulas } from "../../logic/builder.js";
import type { Formula } from "../../logic/formula.js";
import { partialSums } from "../../logic/generalise.js";
import type { Task } from "../../lp/budget.js";
import { type FarkasCertificate, weightedSum } from "../../lp/constraint.js";
import type { Blocked, Frames } from "./frames.js";
import type { Regions } from "./regions.js";

/** How many earlier lemmas of the same shape are tried, the latest first. */
const MOST_EXTRAPOLATIONS = 2;

/** A bound whose constant differs between two lemmas, with the weight that makes the difference 1. */
type Moving = FarkasCertificate[number];

export class Widening {
  constructor(
    private readonly formulas: Formulas,
    private readonly regions: Regions,
    private readonly frames: Frames,
  ) {}

  /** The result is blocked at `level` or above, and contains the given region. */
  *widen(relation: number, given: Blocked, level: number): Task<Blocked> {
    let best = yield* this.byDropping(relation, given, level);
    for (const method of [this.bySums, this.byExtrapolating]) {
      const wider = yield* method.call(this, relation, best, level);
      if (wider !== best) best = yield* this.byDropping(relation, wider, level);
    }
    return best;
  }

  private *byDropping(relation: number, given: Blocked, level: number): Task<Blocked> {
    let best = given;
    for (const conjunct of given.core.toReversed()) {
      if (best.core.length === 1) break;
      if (!best.core.includes(conjunct)) continue;
      const rest = best.core.filter((other) => other !== conjunct);
      const outcome = yield* this.frames.block(relation, rest, level);
      if (outcome.blocked) best = outcome;
    }
    return best;
  }

  /** Puts their part of each Farkas sum in the place of the conjuncts that it takes. */
  private *bySums(relation: number, given: Blocked, level: number): Task<Blocked> {
    const { formulas, regions, frames } = this;
    const { core } = given;
    if (core.filter((conjunct) => regions.shapeOf(conjunct).bound).length < 2) return given;
    const parts = new Map<Formula, Formula[]>();
    yield* frames.block(relation, core, level, ({ solver, head }) => {
      for (const [part, summands] of partialSums(formulas, solver, core, head.instance))
        parts.set(part, summands);
    });
    if (parts.size === 0 || parts.size > core.length) return given;
    const summed = new Set([...parts.values()].flat());
    const region = regions.tidy([...parts.keys(), ...core.filter((each) => !summed.has(each))]);
    const outcome = yield* frames.block(relation, region, level);
    return outcome.blocked ? outcome : given;
  }

  /**
   * If an earlier lemma differs only in its constants, the two are likely to be the start of an
   * endless series. Tries the union of all regions along the line through them.
   */
  private *byExtrapolating(relation: number, given: Blocked, level: number): Task<Blocked> {
    const { regions, frames } = this;
    const shapes = given.core.map((conjunct) => regions.shapeOf(conjunct));
    let tries = MOST_EXTRAPOLATIONS;
    for (const { region } of frames.at(relation, 0).reverse()) {
      if (region.length !== shapes.length) continue;
      const others = region.map((conjunct) => regions.shapeOf(conjunct));
      const twins = shapes.map((shape) =>
        others.find((each) => each.direction === shape.direction),
      );
      if (twins.includes(undefined)) continue;
      const fixed: Formula[] = [];
      const tightening: Moving[] = [];
      const loosening: Moving[] = [];
      for (const [at, { bound }] of shapes.entries()) {
        const before = twins[at]?.bound;
        const change = bound && before && bound.term.constant.subtract(before.term.constant);
        if (!bound || !change?.sign) fixed.push(given.core[at]);
        else
          (change.sign > 0 ? tightening : loosening).push({
            constraint: bound,
            weight: change.abs().invert(),
          });
      }
      if (tightening.length === 0 || loosening.length === 0) continue;
      const joined = tightening.flatMap((first) =>
        loosening.map((second) => this.formulas.compare(weightedSum([first, second]))),
      );
      const ray = tightening.map(({ constraint }) => this.formulas.compare(constraint));
      const outcome = yield* frames.block(
        relation,
        regions.tidy([...fixed, ...joined, ...ray]),
        level,
      );
      if (outcome.blocked) return outcome;
      if (--tries === 0) break;
    }
    return given;
  }
}

/**
 * Chooses the pivots of one check. Any choice is sound, so the rule is free to use floating point.
 * It has three stages:
 *
 * 1. Short rows and rare unknowns, which keeps the tableau sparse. Most checks end here.
 * 2. Once unknowns keep coming back, the dual simplex for a made-up cost, which gives a direction.
 * 3. If even that takes too long, Bland's rule, which cannot cycle.
 */
import type { Bound } from "../bounds.js";
import type { PivotReason } from "./events.js";
import type { Row } from "./row.js";
import type { Unknown } from "./tableau.js";

const RETURNS_BEFORE_PRICING = 2;
const PIVOTS_BEFORE_BLAND = 50;
const PIVOTS_PER_UNKNOWN = 10;

export class PivotRule {
  stage: Exclude<PivotReason, "only-candidate"> = "fewest-rows";
  private pivots = 0;
  /** The unknowns that have left the basis. */
  private readonly left = new Set<Unknown>();
  /** The reduced costs of the second stage. */
  private prices: Map<Unknown, number> | undefined = undefined;

  constructor(private readonly unknowns: readonly Unknown[]) {}

  chooseLeaving(violated: readonly Unknown[]): Unknown {
    let best = violated[0];
    let lowest = Number.POSITIVE_INFINITY;
    for (const unknown of violated) {
      const cost = this.costOfLeaving(unknown);
      if (cost < lowest) {
        best = unknown;
        lowest = cost;
      }
    }
    return best;
  }

  /** An unknown of the row that can move `leaving` in `direction`, if there is one. */
  chooseEntering(leaving: Unknown, direction: number): Unknown | undefined {
    const row = leaving.row as Row;
    let best: Unknown | undefined;
    let lowest = 0;
    for (let at = 0; at < row.variables.length; at++) {
      const unknown = this.unknowns[row.variables[at]];
      const cost = this.costOfEntering(unknown, row, at);
      if (best !== undefined && !(cost < lowest)) continue;
      if (!unknown.canMove(direction * row.signAt(at))) continue;
      best = unknown;
      lowest = cost;
    }
    return best;
  }

  /** To be called before each pivot. */
  record(leaving: Unknown, entering: Unknown): void {
    if (this.stage === "least-ratio") this.updatePrices(leaving, entering);
    this.left.add(leaving);
    if (++this.pivots > PIVOTS_BEFORE_BLAND + PIVOTS_PER_UNKNOWN * this.unknowns.length) {
      this.stage = "bland";
    } else if (this.pivots - this.left.size > RETURNS_BEFORE_PRICING) {
      this.stage = "least-ratio";
    }
  }

  private costOfLeaving(unknown: Unknown): number {
    const row = unknown.row as Row;
    if (this.stage === "bland") return unknown.index;
    if (this.stage === "fewest-rows") return row.variables.length;
    const bound = unknown.boundTowards(-unknown.neededDirection()) as Bound;
    const violation = Math.abs(unknown.value.real.toNumber() - bound.value.real.toNumber());
    // The steepest edge. A violation that is only infinitesimal still counts for a little.
    return (
      Math.sqrt(row.estimates.reduce((sum, each) => sum + each * each, 1)) / (violation + 1e-9)
    );
  }

  private costOfEntering(unknown: Unknown, row: Row, at: number): number {
    if (this.stage === "bland") return unknown.index;
    if (this.stage === "fewest-rows") return unknown.occurrences;
    return (Math.abs(this.priceOf(unknown)) + 1e-12) / Math.abs(row.estimates[at]);
  }

  /** At first, leaving a bound costs a little more than 1, and moving between bounds is free. */
  private priceOf(unknown: Unknown): number {
    this.prices ??= new Map();
    let price = this.prices.get(unknown);
    if (price === undefined) {
      const side = Number(unknown.canMove(1)) - Number(unknown.canMove(-1));
      price = side * (1 + ((unknown.index * 0.618) % 1));
      this.prices.set(unknown, price);
    }
    return price;
  }

  private updatePrices(leaving: Unknown, entering: Unknown): void {
    const row = leaving.row as Row;
    const step = this.priceOf(entering) / row.estimates[row.find(entering.index)];
    const prices = this.prices as Map<Unknown, number>;
    row.variables.forEach((index, at) => {
      const unknown = this.unknowns[index];
      prices.set(unknown, this.priceOf(unknown) - step * row.estimates[at]);
    });
    prices.set(leaving, step);
  }
}

import type { Budget } from "../../lp/budget.js";
import { connected } from "../../lp/connected.js";
import { atLeast, atMost, type Constraint, tighten, valueIn } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { Simplex } from "../../lp/simplex.js";
import { boundOf, isRelated } from "../facts.js";

/**
 * Finds between which thresholds a term can lie, given facts that have a solution. Bounds on single
 * symbols answer most questions. For the others, one model rules out every predicate on its far
 * side, and the simplex is asked only about the near ones.
 */
export class RegionFinder {
  private simplex: Simplex | undefined;
  private readonly asserted = new Set<Constraint>();

  /** `facts` may grow while the finder is in use, but not shrink. */
  constructor(
    private readonly facts: readonly Constraint[],
    private readonly budget: Budget,
  ) {}

  /** Appends the lowest and the highest region to `box`. */
  find(term: Linear, thresholds: readonly Rational[], box: number[]): void {
    if (term.isConstant()) {
      const region = regionOf(term.constant, thresholds);
      box.push(region, region);
      return;
    }
    const min = boundOf(this.facts, term, -1);
    const max = boundOf(this.facts, term, 1);
    const lowest = min ? regionOf(min, thresholds) : 0;
    const highest = max ? regionOf(max, thresholds) : thresholds.length;
    if (lowest >= highest || !term.variables.some((symbol) => isRelated(this.facts, symbol))) {
      box.push(lowest, Math.max(lowest, highest));
    } else {
      box.push(...this.search(term, thresholds, lowest, highest));
    }
  }

  private search(
    term: Linear,
    thresholds: readonly Rational[],
    lowest: number,
    highest: number,
  ): [number, number] {
    const simplex = this.simplexFor(term.variables);
    const sample = (extra: Constraint | undefined): number | undefined => {
      simplex.push();
      if (extra) simplex.assert(tighten(extra));
      const model = simplex.findConflict() ? undefined : simplex.model();
      simplex.pop();
      const value = model && valueIn(model, term);
      return value && Math.min(highest, Math.max(lowest, regionOf(value.floor(), thresholds)));
    };
    let low = sample(undefined) ?? lowest;
    let high = low;
    while (low > lowest) {
      const region = sample(atMost(term, Linear.constant(thresholds[low - 1])));
      if (region === undefined) break;
      low = region;
    }
    while (high < highest) {
      const region = sample(atLeast(term, Linear.constant(thresholds[high].add(Rational.ONE))));
      if (region === undefined) break;
      high = region;
    }
    return [low, high];
  }

  private simplexFor(symbols: readonly Variable[]): Simplex {
    this.simplex ??= new Simplex(this.budget);
    for (const fact of connected(this.facts, symbols)) {
      if (!this.asserted.has(fact)) this.simplex.assert(fact);
      this.asserted.add(fact);
    }
    return this.simplex;
  }
}

/** How many thresholds lie below the value. */
function regionOf(value: Rational, thresholds: readonly Rational[]): number {
  let region = 0;
  while (region < thresholds.length && thresholds[region].compare(value) < 0) region++;
  return region;
}

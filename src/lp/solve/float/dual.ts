/**
 * The dual simplex in floating point, with steepest-edge pricing (Forrest and Goldfarb) and a ratio
 * test that flips bounds. It keeps the reduced costs optimal, by shifting costs if it must, and
 * works towards values within their bounds.
 */
import { AT_LOWER, AT_ZERO, BASIC } from "../standard-form.js";
import { DUAL_TOLERANCE, type Guess, PRIMAL_TOLERANCE, type Revised } from "./revised.js";

const NONE = -1;
const SMALLEST_PIVOT = 1e-9;
const SMALLEST_WEIGHT = 1e-4;
const FEW_CANDIDATES = 8;
const PERTURBATION = 5e-7;

export class DualSimplex {
  /** Variables whose reduced costs fall towards zero as the dual step grows. */
  private readonly candidates: Int32Array;
  /** For each of them, the step at which it reaches zero. */
  private readonly ratio: Float64Array;
  private readonly solution: Float64Array;
  /** How many candidates, from the first, the chosen step passes. They flip to their other bound. */
  private passed = 0;

  constructor(private readonly lp: Revised) {
    this.candidates = new Int32Array(lp.width);
    this.ratio = new Float64Array(lp.width);
    this.solution = new Float64Array(lp.height);
  }

  run(): Guess {
    const { lp } = this;
    this.restoreOptimality();
    while (lp.iterationsLeft-- > 0) {
      lp.budget.check();
      const position = this.chooseLeaving();
      if (position === NONE) return { kind: "optimal" };
      const leaving = lp.basic[position];
      const side = lp.violatedSide(leaving);
      lp.computeRow(position);
      const entering = this.soundEntering(position, side);
      if (entering === NONE) {
        if (lp.factors.replacements === 0) return { kind: "infeasible", variable: leaving };
        lp.refresh();
        this.restoreOptimality();
        continue;
      }
      this.flipPassed();
      this.updateWeights(position);
      if (lp.gain(entering) > 0) this.shiftCost(entering, 0);
      if (lp.pivot(position, entering, side)) this.restoreOptimality();
    }
    return { kind: "stalled" };
  }

  /** Whether all values are within their bounds. */
  hasArrived(): boolean {
    return this.chooseLeaving() === NONE;
  }

  /** Makes ties in the ratio test unlikely, so that degenerate problems do not stall. */
  perturbCosts(): void {
    const { lp } = this;
    for (let variable = 0; variable < lp.width; variable++) {
      const hasLower = lp.lower[variable] > Number.NEGATIVE_INFINITY;
      const hasUpper = lp.upper[variable] < Number.POSITIVE_INFINITY;
      const status = lp.status[variable];
      if (lp.lower[variable] === lp.upper[variable] || status === BASIC) continue;
      const sign = hasLower && hasUpper ? status : Number(hasLower) - Number(hasUpper);
      const change = sign * PERTURBATION * (1 + Math.abs(lp.cost[variable])) * (1 + lp.random());
      this.shiftCost(variable, lp.reduced[variable] + change);
    }
  }

  private shiftCost(variable: number, reduced: number): void {
    this.lp.cost[variable] += reduced - this.lp.reduced[variable];
    this.lp.reduced[variable] = reduced;
  }

  private restoreOptimality(): void {
    const { lp } = this;
    let flipped = false;
    for (let variable = 0; variable < lp.width; variable++) {
      if (lp.gain(variable) <= DUAL_TOLERANCE) continue;
      const side = lp.status[variable];
      if (lp.upper[variable] - lp.lower[variable] < Number.POSITIVE_INFINITY) {
        lp.status[variable] = -side;
        flipped = true;
      } else {
        this.shiftCost(variable, side === AT_ZERO ? 0 : side * DUAL_TOLERANCE * (1 + lp.random()));
      }
    }
    if (flipped) lp.computeValues();
  }

  private chooseLeaving(): number {
    const { basic, value, lower, upper, edgeWeights, height } = this.lp;
    let best = NONE;
    let steepest = 0;
    for (let position = 0; position < height; position++) {
      const variable = basic[position];
      const below = lower[variable] - value[variable];
      const violation = below > 0 ? below : value[variable] - upper[variable];
      if (
        violation > PRIMAL_TOLERANCE &&
        violation * violation > steepest * edgeWeights[position]
      ) {
        best = position;
        steepest = (violation * violation) / edgeWeights[position];
      }
    }
    return best;
  }

  /** With fresh factors, a pivot that the column does not confirm is noise, and is taken for zero. */
  private soundEntering(position: number, side: number): number {
    const { lp } = this;
    for (;;) {
      lp.budget.check();
      const entering = this.chooseEntering(lp.basic[position], side);
      if (entering === NONE) return NONE;
      lp.computeColumn(entering);
      if (lp.pivotIsSound(position, entering)) return entering;
      if (lp.factors.replacements > 0) return NONE;
      lp.row[entering] = 0;
    }
  }

  /**
   * Passes candidates in order of ratio while flipping them leaves some violation to remove. Among
   * those within tolerance of the stop (Harris), it takes the largest pivot.
   */
  private chooseEntering(leaving: number, side: number): number {
    const { row, lower, upper, value } = this.lp;
    const { candidates, ratio } = this;
    let violation = side * ((side === AT_LOWER ? lower : upper)[leaving] - value[leaving]);
    const count = this.nearestCandidates(this.collectCandidates(side), violation);
    candidates.subarray(0, count).sort((a, b) => ratio[a] - ratio[b]);
    let stop = 0;
    for (; stop < count; stop++) {
      const variable = candidates[stop];
      violation -= Math.abs(row[variable]) * (upper[variable] - lower[variable]);
      if (violation <= PRIMAL_TOLERANCE) break;
    }
    if (stop === count) return NONE;
    let best = stop;
    const size = (at: number): number => Math.abs(row[candidates[at]]);
    let reach = Number.POSITIVE_INFINITY;
    for (let at = stop; at < count && ratio[candidates[at]] <= reach; at++) {
      reach = Math.min(reach, ratio[candidates[at]] + DUAL_TOLERANCE / size(at));
      if (size(at) > size(best)) best = at;
    }
    // A shorter step is better than a far smaller pivot.
    for (let at = stop - 1; at >= 0 && size(best) < 0.1; at--) {
      if (size(at) > 10 * size(best)) best = at;
    }
    this.passed = Math.min(stop, best);
    return candidates[best];
  }

  /** Leaves out those that lie beyond a candidate which cannot flip. Returns how many remain. */
  private collectCandidates(side: number): number {
    const { row, rowSupport, rowLength, status, reduced, lower, upper } = this.lp;
    const { candidates, ratio } = this;
    let count = 0;
    let reach = Number.POSITIVE_INFINITY;
    for (let at = 0; at < rowLength; at++) {
      const variable = rowSupport[at];
      const slope = -side * row[variable];
      const size = status[variable] === AT_ZERO ? Math.abs(slope) : slope * status[variable];
      if (!(size >= SMALLEST_PIVOT)) continue;
      const range = upper[variable] - lower[variable];
      const step = reduced[variable] / slope;
      if (range === 0 || step > reach) continue;
      ratio[variable] = step;
      candidates[count++] = variable;
      if (range === Number.POSITIVE_INFINITY) {
        reach = Math.min(reach, Math.max(step + DUAL_TOLERANCE / size, 0));
      }
    }
    return this.bringForward(0, count, reach);
  }

  /** Keeps enough of the lowest ratios to remove the violation, so that few need sorting. */
  private nearestCandidates(count: number, violation: number): number {
    const { row, lower, upper } = this.lp;
    const { candidates, ratio } = this;
    let kept = 0;
    for (let rest = violation; count - kept > FEW_CANDIDATES; ) {
      let least = Number.POSITIVE_INFINITY;
      for (let at = kept; at < count; at++) least = Math.min(least, ratio[candidates[at]]);
      const end = this.bringForward(kept, count, 4 * Math.abs(least) + 10 * DUAL_TOLERANCE);
      for (; kept < end; kept++) {
        const variable = candidates[kept];
        rest -= Math.abs(row[variable]) * (upper[variable] - lower[variable]);
      }
      if (!(rest > 0)) return kept;
    }
    return count;
  }

  /** Moves the candidates from `first` on that lie within `reach` to the front, and finds their end. */
  private bringForward(first: number, count: number, reach: number): number {
    const { candidates, ratio } = this;
    let end = first;
    for (let at = first; at < count; at++) {
      const variable = candidates[at];
      if (ratio[variable] > reach) continue;
      candidates[at] = candidates[end];
      candidates[end++] = variable;
    }
    return end;
  }

  private flipPassed(): void {
    if (this.passed === 0) return;
    const { lp } = this;
    for (let at = 0; at < this.passed; at++) {
      const variable = this.candidates[at];
      lp.status[variable] = -lp.status[variable];
      const target = (lp.status[variable] === AT_LOWER ? lp.lower : lp.upper)[variable];
      lp.columns.addTo(lp.work, variable, target - lp.value[variable]);
      lp.value[variable] = target;
    }
    lp.factors.solve(lp.work, this.solution);
    lp.follow(this.solution, 1);
  }

  private updateWeights(leaving: number): void {
    const { inverseRow, column, edgeWeights, work, height, factors } = this.lp;
    const { solution } = this;
    const weight = this.lp.inverseRowWeight;
    work.set(inverseRow);
    factors.solve(work, solution);
    const inverse = 1 / column[leaving];
    for (let position = 0; position < height; position++) {
      if (column[position] === 0) continue;
      const share = column[position] * inverse;
      const updated = edgeWeights[position] + share * (share * weight - 2 * solution[position]);
      edgeWeights[position] = Math.max(updated, SMALLEST_WEIGHT);
    }
    edgeWeights[leaving] = Math.max(weight * inverse * inverse, SMALLEST_WEIGHT);
  }
}

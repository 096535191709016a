/** The cases into which one step is split, by the values of the operands of non-linear operations. */

import type { Budget } from "../../lp/budget.js";
import type { Linear } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";
import { integersIn, type Span, type SymbolicState } from "../../program/symbolic.js";
import { narrowSpan } from "../operands.js";
import type { Effort } from "./effort.js";

/** Cases multiply along a step. After so many, the operations that are left stay open. */
const MOST_CASES = 20_000;

export class Cases {
  private count = 0;
  private readonly current: [operand: Linear, value: Rational][] = [];

  constructor(
    private readonly state: SymbolicState,
    private readonly budget: Budget,
    private readonly effort: Effort,
  ) {}

  /** For `walk`. */
  of(operand: Linear, since: number): Iterable<Rational> | undefined {
    const { state } = this;
    if (this.count > MOST_CASES) return undefined;
    this.effort.reason(4);
    const span = narrowSpan(state, state.evaluate(operand), since, this.budget);
    return span && this.each(operand, span);
  }

  /** The values on the path that is being followed. */
  chosen(): ReadonlyMap<Linear, Rational> | undefined {
    return this.current.length > 0 ? new Map(this.current) : undefined;
  }

  private *each(operand: Linear, span: Span): Generator<Rational> {
    for (const value of integersIn(span)) {
      this.count++;
      this.current.push([operand, value]);
      yield value;
      this.current.pop();
    }
  }
}

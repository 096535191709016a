/** Compares conjunctions by the form of their conjuncts alone. */

import type { Formula, Graph } from "../../logic/formula.js";
import { directionOf, inequalityIn } from "../../logic/generalise.js";
import type { Constraint } from "../../lp/constraint.js";

interface Shape {
  /** Equal for bounds on the same sum from the same side. Any other formula has its own. */
  readonly direction: number;
  readonly bound: Constraint | undefined;
}

export class Regions {
  private readonly shapes = new Map<Formula, Shape>();
  private readonly directions = new Map<string, number>();

  constructor(private readonly graph: Graph) {}

  shapeOf(conjunct: Formula): Shape {
    let shape = this.shapes.get(conjunct);
    if (shape === undefined) {
      const bound = inequalityIn(this.graph, conjunct);
      const key = bound ? directionOf(bound.term) : `${conjunct}`;
      shape = { direction: this.directions.get(key) ?? this.directions.size, bound };
      this.directions.set(key, shape.direction);
      this.shapes.set(conjunct, shape);
    }
    return shape;
  }

  /** Whether each conjunct of `outer` follows from one of `inner`. */
  within(inner: readonly Formula[], outer: readonly Formula[]): boolean {
    return outer.every((weak) => inner.some((strong) => this.implies(strong, weak)));
  }

  /** The same region with one bound for each direction. */
  tidy(region: readonly Formula[]): Formula[] {
    const tightest = new Map<number, Formula>();
    for (const conjunct of region) {
      const { direction } = this.shapeOf(conjunct);
      const other = tightest.get(direction);
      if (other === undefined || this.implies(conjunct, other)) tightest.set(direction, conjunct);
    }
    return [...tightest.values()];
  }

  private implies(strong: Formula, weak: Formula): boolean {
    if (strong === weak) return true;
    const [first, second] = [this.shapeOf(strong), this.shapeOf(weak)];
    if (first.direction !== second.direction || !first.bound || !second.bound) return false;
    const order = first.bound.term.constant.compare(second.bound.term.constant);
    return order > 0 || (order === 0 && first.bound.relation === "<");
  }
}

import type { Budget } from "../../lp/budget.js";
import { atMost } from "../../lp/constraint.js";
import type { Delta } from "../../lp/delta.js";
import type { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Unknown } from "../../lp/simplex/tableau.js";
import type { Simplex } from "../../lp/simplex.js";

/**
 * The greatest value of an integer term, rounded down, or undefined if it has none. The simplex has
 * a solution, and no strict constraint. This is the primal method with Bland's rule.
 */
export function supremum(simplex: Simplex, term: Linear, budget: Budget): Rational | undefined {
  if (term.isConstant()) return term.constant;
  simplex.findConflict();
  const { tableau } = simplex;
  const { unknown: goal } = simplex.atomOf(atMost(term));
  const factor = term.coefficients[0].divide(goal.term.coefficients[0]);
  for (;;) {
    budget.check();
    const entering = tableau.unknowns.find((each) => {
      const direction = each.row ? 0 : slope(goal, each)?.sign;
      return direction && each.canMove(direction * factor.sign);
    });
    if (!entering) return goal.value.real.multiply(factor).add(term.constant).floor();
    const direction = (slope(goal, entering) as Rational).sign * factor.sign;
    let first: { unknown: Unknown; target: Delta; room: Rational } | undefined;
    for (const unknown of tableau.unknowns) {
      const rate = slope(unknown, entering);
      const target = rate && unknown.boundTowards(direction * rate.sign)?.value;
      if (!target) continue;
      const room = target.real.subtract(unknown.value.real).divide(rate).abs();
      if (!first || room.compare(first.room) < 0) first = { unknown, target, room };
    }
    if (!first) return undefined;
    if (first.unknown === entering) tableau.move(entering, first.target.subtract(entering.value));
    else tableau.pivot(first.unknown, entering, first.target);
  }
}

/** How fast one unknown changes with a non-basic one, if it does. */
function slope({ row, index }: Unknown, moved: Unknown): Rational | undefined {
  if (!row) return index === moved.index ? Rational.ONE : undefined;
  const at = row.find(moved.index);
  return at < 0 ? undefined : row.coefficientAt(at);
}

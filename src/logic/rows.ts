/**
 * Bound propagation. A row of the tableau is a sum that equals zero, so bounds on all but one of
 * its unknowns bound the last, and that may settle an atom before the search guesses it wrong.
 */

import { Delta } from "../lp/delta.js";
import type { Linear } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type { Bound, Tableau, Unknown } from "../lp/tableau.js";
import type { Atoms, Side } from "./atoms.js";
import type { Trail } from "./trail.js";

/** Longer rows seldom give a bound, and their reasons make poor clauses. */
const LONGEST_ROW = 16;

interface Row {
  readonly unknowns: readonly Unknown[];
  readonly coefficients: readonly Rational[];
}

/** Forces the atoms that follow from one row in which a bound was tightened. */
export function propagateRows(
  tightened: readonly Unknown[],
  tableau: Tableau,
  atoms: Atoms,
  trail: Trail,
): void {
  if (tightened.length === 0) return;
  const basics = new Set<Unknown>();
  for (const unknown of tightened) {
    for (const basic of unknown.row ? [unknown] : unknown.users) {
      if (basic.row && basic.row.variables.length <= LONGEST_ROW) basics.add(basic);
    }
  }
  for (const basic of basics) {
    const { variables, coefficients } = basic.row as Linear;
    const row = {
      unknowns: [basic, ...variables.map((index) => tableau.unknowns[index])],
      coefficients: [Rational.MINUS_ONE, ...coefficients],
    };
    propagateRow(row, 1, atoms, trail);
    propagateRow(row, -1, atoms, trail);
  }
}

/** Uses the bounds that keep the row's sum from growing (1) or from falling (-1). */
function propagateRow(row: Row, direction: number, atoms: Atoms, trail: Trail): void {
  const { unknowns, coefficients } = row;
  const limitOf = (at: number): Bound | undefined =>
    unknowns[at].boundTowards(direction * coefficients[at].sign);
  let unlimited = -1;
  for (let at = 0; at < unknowns.length; at++) {
    if (limitOf(at)) continue;
    if (unlimited >= 0) return;
    unlimited = at;
  }
  for (let target = 0; target < unknowns.length; target++) {
    if (unlimited >= 0 && target !== unlimited) continue;
    const ladder = atoms.ladderOf(unknowns[target]);
    if (ladder.every(({ literal }) => trail.values[literal] !== 0)) continue;
    let others = Delta.ZERO;
    for (let at = 0; at < unknowns.length; at++) {
      if (at !== target) others = others.add((limitOf(at) as Bound).value, coefficients[at]);
    }
    const reach = others.scale(coefficients[target].invert().negate());
    const denied = weakestDenied(ladder, reach, direction * coefficients[target].sign, atoms);
    if (denied === undefined || trail.values[denied.literal] !== 0) continue;
    const certificate = unknowns.map((_, at) => {
      const { constraint, weight } = at === target ? denied.bound : (limitOf(at) as Bound);
      return { constraint, weight: weight.multiply(coefficients[at].abs()) };
    });
    // The forced literal has to come first.
    certificate.unshift(...certificate.splice(target, 1));
    trail.force(atoms.lemma({ kind: "farkas", certificate }));
  }
}

/** The loosest bound in `direction` that shuts out `reach`. The ladder denies the tighter ones. */
function weakestDenied(
  ladder: readonly Side[],
  reach: Delta,
  direction: number,
  atoms: Atoms,
): Side | undefined {
  if (direction > 0) return ladder.findLast(({ bound }) => bound.value.compare(reach) < 0);
  for (const { literal } of ladder) {
    const side = atoms.sideOf(literal ^ 1) as Side;
    if (side.bound.value.compare(reach) > 0) return side;
  }
  return undefined;
}

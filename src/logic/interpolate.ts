/** Craig interpolants of formulas, from projections, cores and Farkas sums. */

import type { Budget, Task } from "../lp/budget.js";
import type { Formulas } from "./builder.js";
import { type Formula, not, type Term } from "./formula.js";
import { partialSums } from "./generalise.js";
import { project } from "./project.js";
import { Solver } from "./solver.js";
import { Substitution } from "./substitute.js";

/** Regions of the second side say only what it needs, so they give the shorter interpolant. */
const HEAD_START = 12;

interface Side {
  readonly formula: Formula;
  readonly solver: Solver;
  /** Regions over the shared variables that the other side misses. */
  readonly cover: Formula[];
}

/**
 * A formula over `shared` that `first` implies and that contradicts `second`. Any other variable is
 * local to its side. Either side may have far fewer cases than the other, so the two take turns at
 * being covered with regions, until one is.
 */
export function* interpolate(
  formulas: Formulas,
  first: Formula,
  second: Formula,
  shared: readonly Term[],
  budget: Budget,
): Task<Formula> {
  const sides = [first, second].map(
    (formula): Side => ({ formula, solver: new Solver(formulas, [formula], budget), cover: [] }),
  );
  for (let round = 0; ; round++) {
    const turn = round < HEAD_START ? 1 : round % 2;
    const { formula, solver, cover } = sides[turn];
    if (!(yield* solver.check(cover.map(not)))) {
      const needed = formulas.or([...solver.core()].map(not));
      return turn === 0 ? needed : not(needed);
    }
    const region = project(formulas, formula, solver.model(), shared, () => true);
    cover.push(formulas.and(yield* widen(formulas, sides[1 - turn].solver, region)));
    yield;
  }
}

/** A weaker conjunction that the solver still refutes. */
function* widen(formulas: Formulas, solver: Solver, region: Formula[]): Task<Formula[]> {
  if (yield* solver.check(region)) throw new Error("the sides of an interpolant do not clash");
  const core = [...solver.core()];
  const parts = partialSums(formulas, solver, core, new Substitution(formulas));
  if (parts.size === 0 || parts.size > core.length) return core;
  const summed = new Set([...parts.values()].flat());
  const wider = [...parts.keys(), ...core.filter((conjunct) => !summed.has(conjunct))];
  return (yield* solver.check(wider)) ? core : [...solver.core()];
}

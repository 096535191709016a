/** Weakens a conjunction that a solver has refuted, by the Farkas sums of the refutation. */

import { type Constraint, weightedSum } from "../lp/constraint.js";
import { Linear } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type { Formulas } from "./builder.js";
import { type Formula, type Graph, inequalityOf, nodeOf, TRUE } from "./formula.js";
import type { Solver, WeightedAtoms } from "./solver.js";
import type { Substitution } from "./substitute.js";

/** What a formula says if it is an atom or a negated one. */
export function inequalityIn(graph: Graph, formula: Formula): Constraint | undefined {
  const node = graph.nodes[nodeOf(formula)];
  return node.kind === "atom" ? inequalityOf(node, formula) : undefined;
}

/**
 * The solver has refuted assumptions that stand for the conjuncts under `instance`. Where a Farkas
 * sum takes several of them, their part of the sum does the same work and says less: `x ≥ 5 ∧ y ≤ 4`
 * becomes `x - y ≥ 1`. Returns those parts, each with the conjuncts that imply it.
 */
export function partialSums(
  formulas: Formulas,
  solver: Solver,
  conjuncts: readonly Formula[],
  instance: Substitution,
): Map<Formula, Formula[]> {
  const core = solver.core();
  const bounds = new Map<Formula, Assumed>();
  const sums: WeightedAtoms[] = [];
  const directions = new Map<string, Formula>();
  for (const conjunct of conjuncts) {
    const assumption = instance.formula(conjunct);
    const constraint = inequalityIn(formulas, conjunct);
    const atom = inequalityIn(formulas, assumption);
    if (!constraint || !atom || !core.has(assumption)) continue;
    const scale = (instance.term(constraint.term) as Linear).content().invert();
    bounds.set(assumption, { conjunct, constraint, scale });
    // Two bounds on one sum clash before the simplex sees them.
    const opposed = directions.get(directionOf(atom.term.negate()));
    if (opposed !== undefined) sums.push([opposed, assumption].map((each) => [each, Rational.ONE]));
    directions.set(directionOf(atom.term), assumption);
  }
  const parts = new Map<Formula, Formula[]>();
  if (bounds.size < 2) return parts;
  sums.push(...solver.sums((atoms) => atoms.filter((atom) => bounds.has(atom)).length > 1));
  for (const sum of sums) {
    const summands = sum.flatMap(([atom, weight]) => {
      const bound = bounds.get(atom);
      return bound ? { ...bound, weight: weight.multiply(bound.scale) } : [];
    });
    const part = formulas.compare(weightedSum(summands));
    if (part === TRUE) continue;
    parts.set(
      part,
      summands.map(({ conjunct }) => conjunct),
    );
  }
  return parts;
}

/** Equal for terms that differ only in their constants. */
export function directionOf({ variables, coefficients }: Linear): string {
  return new Linear(variables, coefficients, Rational.ZERO).key();
}

interface Assumed {
  readonly conjunct: Formula;
  readonly constraint: Constraint;
  /** The factor that brought its instance to the normal form of an atom. */
  readonly scale: Rational;
}

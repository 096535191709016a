/** Feasibility when only some variables are integers, by projecting the others away. */
import type { Budget } from "../budget.js";
import {
  type Constraint,
  type FarkasCertificate,
  type Refutation,
  variablesOf,
} from "../constraint.js";
import { farkasProof, joinCases, type Outcome, type Proof } from "../integer/split.js";
import { integerFeasibility } from "../integer.js";
import type { Variable } from "../linear.js";
import { project } from "../project.js";
import { type Simplex, simplexOf } from "../simplex.js";

/** Projection can square the number of constraints at each step, so only small systems are tried. */
const MAX_RATIONAL_VARIABLES = 6;
const MAX_PROJECTED_CONSTRAINTS = 40;
const MAX_VARIABLES = 100;

/** A model gives values of the integer variables that extend to a solution. */
export function mixedFeasibility(
  constraints: readonly Constraint[],
  integers: ReadonlySet<Variable>,
  budget: Budget,
): Outcome {
  const variables = variablesOf(constraints);
  const rational = [...variables].filter((variable) => !integers.has(variable)).length;
  const projectable =
    rational <= MAX_RATIONAL_VARIABLES && constraints.length <= MAX_PROJECTED_CONSTRAINTS;
  if (variables.size > MAX_VARIABLES || (rational > 0 && !projectable))
    return { status: "unknown" };
  const shadow =
    rational > 0 ? project(constraints, (each) => integers.has(each), budget) : constraints;
  const result = integerFeasibility(shadow, budget);
  return result.status === "unsat"
    ? { status: "unsat", proof: replay(result.refutation, simplexOf(constraints, budget)) }
    : result;
}

/** The shadow follows from the constraints, so the splits that refute it refute them too. */
function replay(refutation: Refutation, simplex: Simplex): Proof {
  if (refutation.kind === "farkas") return farkasProof(simplex.findConflict() as FarkasCertificate);
  const [below, above] = [refutation.below, refutation.above].map((side) => {
    simplex.push();
    simplex.assert(side.constraint);
    const proof = replay(side.refutation, simplex);
    simplex.pop();
    return proof;
  });
  const split = { below: refutation.below.constraint, above: refutation.above.constraint };
  return joinCases(split, below, above);
}

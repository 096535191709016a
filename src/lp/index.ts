/** `heddle/lp`: exact linear arithmetic. `docs/solver.md` is its manual. */
export { InputError } from "./input-error.js";
export { type Model, type Solution, Solve } from "./library/compatible.js";
export {
  type Constraint,
  type Constraints,
  constraints,
  type Expression,
  expression,
  type Operand,
  sum,
  variable,
} from "./library/expression.js";
export {
  entails,
  type InterpolantTree,
  interpolant,
  minimalInfeasibleSubset,
  project,
  sequenceInterpolants,
  type Tree,
  treeInterpolants,
} from "./library/reasoning.js";
export type { CheckResult, OptimizeResult, Options, Result, Values } from "./library/result.js";
export { Solver, solve } from "./library/solver.js";
export { type Numeric, rational, toDecimal } from "./numeric.js";
export { Rational } from "./rational.js";

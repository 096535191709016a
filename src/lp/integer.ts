/**
 * Feasibility over the integers. The simplex always works on the given variables, so each leaf of
 * the search is a plain Farkas sum. The lattice of the equations only advises: which constraints
 * can be rounded, which points to try, and which integer terms to split on.
 *
 * This is for the small systems of verification, whose integers often have no bounds. Large
 * problems with an objective go to `solve/branch-and-bound.ts`.
 */
import { type Budget, UNLIMITED } from "./budget.js";
import {
  atLeast,
  atMost,
  type Constraint,
  type FarkasCertificate,
  type Model,
  type Refutation,
  satisfies,
  tighten,
  valueIn,
} from "./constraint.js";
import { HALF, Lattice, nearestInteger } from "./integer/lattice.js";
import {
  farkasProof,
  joinCases,
  type Outcome,
  type Proof,
  type Split,
  splitAround,
  splitFrom,
} from "./integer/split.js";
import { reduceBasis, thinFirst } from "./integer/thin-directions.js";
import { Linear, type Variable } from "./linear.js";
import { Rational } from "./rational.js";
import { type Simplex, simplexOf } from "./simplex.js";

export type IntegerFeasibility =
  | { status: "sat"; model: Model }
  | { status: "unsat"; refutation: Refutation }
  | { status: "unknown" };

const DEFAULT_NODE_LIMIT = 2000;
/** Nodes in the first attempt. Each later attempt gets twice as many. */
const FIRST_ATTEMPT = 24;
const MAX_DEPTH = 1000;
/** The most coordinates for which basis reduction, cuts and a smaller model are worth their cost. */
const FEW_COORDINATES = 40;
const LEVELS_PER_CUT = 3;
const SMALL = Rational.of(1024);

/** Decides a conjunction over the integers, or gives up after `limit` nodes of the search. */
export function integerFeasibility(
  constraints: readonly Constraint[],
  budget: Budget = UNLIMITED,
  limit: number = DEFAULT_NODE_LIMIT,
): IntegerFeasibility {
  const simplex = simplexOf(constraints, budget);
  const relaxed = simplex.check();
  if (relaxed.status === "unsat") {
    return { status: "unsat", refutation: { kind: "farkas", certificate: relaxed.certificate } };
  }
  const values = [...relaxed.model.values()];
  if (values.every((value) => value.isInteger() && isSmall(value))) return relaxed;
  const search = new LatticeSearch(constraints, simplex, relaxed.model, budget);
  const outcome = search.run(limit);
  if (outcome.status === "unknown") return outcome;
  return outcome.status === "sat"
    ? { status: "sat", model: search.shrink(outcome.model) }
    : { status: "unsat", refutation: search.justifyRounding(outcome.proof).refutation };
}

function isSmall(value: Rational): boolean {
  return value.abs().compare(SMALL) <= 0;
}

class LatticeSearch {
  private readonly variables: readonly Variable[];
  private readonly lattice: Lattice;
  /** The constraints whose terms are zero at every solution, as pairs of bounds or as equations. */
  private readonly equations: Constraint[] = [];
  /** Each rounded constraint with the one it came from and how many equations it used, in order. */
  private readonly rounded = new Map<Constraint, { source: Constraint; equations: number }>();
  /** The integer terms to split on, best first. A solution is integral if they all are. */
  private terms: readonly Linear[] = [];
  private nodesLeft = 0;
  private cutting = false;

  /** `simplex` holds the constraints, and `relaxed` is a rational solution. */
  constructor(
    private readonly constraints: readonly Constraint[],
    private readonly simplex: Simplex,
    private readonly relaxed: Model,
    private readonly budget: Budget,
  ) {
    this.variables = [...relaxed.keys()];
    this.lattice = new Lattice(this.variables, budget);
  }

  run(limit: number): Outcome {
    if ([...this.relaxed.values()].every((value) => value.isInteger())) {
      return { status: "sat", model: this.relaxed };
    }
    const decided = this.eliminateAndRound();
    if (decided !== undefined) return decided;
    const { lattice, simplex } = this;
    const few = lattice.coordinates().length <= FEW_COORDINATES;
    for (let attempt = 0, spent = 0; spent < limit; attempt++) {
      if (attempt < 2) {
        const order = attempt === 1 && few ? reduceBasis : thinFirst;
        this.terms = order(lattice, simplex.tableau.unknowns, this.budget).map((each) =>
          lattice.form(each),
        );
      }
      const centre = attempt === 1 ? this.cubeTest() : undefined;
      if (centre !== undefined) return { status: "sat", model: centre };
      this.cutting = few && attempt > 0 && attempt % 2 === 0;
      const share = (FIRST_ATTEMPT + (attempt > 0 ? this.terms.length : 0)) * 2 ** attempt;
      this.nodesLeft = Math.min(share, limit - spent);
      spent += this.nodesLeft;
      const outcome = this.branch(0, Math.min(MAX_DEPTH, this.terms.length + 12 * (attempt + 1)));
      if (outcome.status !== "unknown") return outcome;
    }
    return { status: "unknown" };
  }

  /** Rounds each inequality by its gcd on the lattice. That can give new equations, so it repeats. */
  private eliminateAndRound(): Outcome | undefined {
    const { lattice, simplex } = this;
    const inequalities = this.constraints.filter(({ relation }) => relation !== "=");
    const eliminated = new Set<number>();
    for (let round = 0; ; round++) {
      const before = eliminated.size;
      for (const [index, { term, lower, upper }] of simplex.tableau.unknowns.entries()) {
        if (!lower || upper?.value.compare(lower.value) !== 0 || eliminated.has(index)) continue;
        eliminated.add(index);
        this.equations.push(lower.constraint, upper.constraint);
        const fraction = lattice.restrict(term.shift(lower.value.real.negate()));
        if (fraction !== undefined) {
          this.terms = [fraction];
          this.nodesLeft = 3;
          return this.branch(0, 1);
        }
      }
      if (round > 0 && eliminated.size === before) return undefined;
      inequalities.forEach((source, index) => {
        inequalities[index] = this.round(source);
      });
      const certificate = simplex.findConflict();
      if (certificate !== undefined) return { status: "unsat", proof: farkasProof(certificate) };
    }
  }

  private round(source: Constraint): Constraint {
    const term = this.lattice.toCoordinates(source.term);
    if (term.isConstant()) return source;
    if (source.relation === "<=" && term.constant.divide(term.content()).isInteger()) return source;
    const result = atMost(this.lattice.toVariables(tighten({ ...source, term }).term));
    this.rounded.set(result, { source, equations: this.equations.length });
    this.simplex.assert(result);
    return result;
  }

  /** Makes each rounded constraint that the proof uses a case of a split. The other case is absurd. */
  justifyRounding(proof: Proof): Proof {
    let whole = proof;
    for (const [result, { source, equations }] of [...this.rounded].reverse()) {
      if (!whole.premises.has(result)) continue;
      const split = splitFrom(result);
      const simplex = simplexOf([source, split.above], this.budget);
      if (simplex.findConflict() === undefined) {
        for (const equation of this.equations.slice(0, equations)) simplex.assert(equation);
      }
      whole = joinCases(split, whole, farkasProof(simplex.findConflict() as FarkasCertificate));
    }
    return whole;
  }

  private branch(depth: number, maxDepth: number): Outcome {
    if (this.nodesLeft-- <= 0 || depth > maxDepth) return { status: "unknown" };
    const relaxed = this.simplex.check();
    if (relaxed.status === "unsat") {
      return { status: "unsat", proof: farkasProof(relaxed.certificate) };
    }
    const fractional = this.terms.find((term) => !valueIn(relaxed.model, term).isInteger());
    if (fractional === undefined) return relaxed;
    const nearby = this.roundedPoint(relaxed.model);
    if (nearby !== undefined) return { status: "sat", model: nearby };
    const cut = this.cutting && depth % LEVELS_PER_CUT === 0 ? this.cutFromVertex() : undefined;
    const value = valueIn(relaxed.model, cut ?? fractional);
    return this.cases(splitAround(cut ?? fractional, value), value.sign > 0, depth, maxDepth);
  }

  /** The case nearer to zero goes first, which keeps models small. */
  private cases(split: Split, belowFirst: boolean, depth: number, maxDepth: number): Outcome {
    const proofs = new Map<Constraint, Proof>();
    for (const side of belowFirst ? [split.below, split.above] : [split.above, split.below]) {
      this.simplex.push();
      this.simplex.assert(side);
      const outcome = this.branch(depth + 1, maxDepth);
      this.simplex.pop();
      if (outcome.status === "unknown") continue;
      if (outcome.status === "sat" || !outcome.proof.premises.has(side)) return outcome;
      proofs.set(side, outcome.proof);
    }
    const [below, above] = [proofs.get(split.below), proofs.get(split.above)];
    return below && above
      ? { status: "unsat", proof: joinCases(split, below, above) }
      : { status: "unknown" };
  }

  /** The lattice point nearest to a rational solution, if it is a solution too. */
  private roundedPoint(model: Model): Model | undefined {
    const { lattice } = this;
    const nearest = new Map(
      lattice
        .coordinates()
        .map((each) => [each, nearestInteger(valueIn(model, lattice.form(each)))]),
    );
    const point = lattice.pointAt((coordinate) => nearest.get(coordinate) as Rational);
    return this.constraints.every((each) => satisfies(point, each)) ? point : undefined;
  }

  /** Bromberger and Weidenbach: if a unit cube fits into the region, its centre rounds to a solution. */
  private cubeTest(): Model | undefined {
    const { simplex } = this;
    simplex.push();
    for (const { term, relation } of this.constraints) {
      let reach = Rational.ZERO;
      for (const each of this.lattice.toCoordinates(term).coefficients)
        reach = reach.add(each.abs());
      simplex.assert({ term: term.shift(reach.multiply(HALF)), relation });
    }
    const centre = simplex.check();
    simplex.pop();
    return centre.status === "sat" ? this.roundedPoint(centre.model) : undefined;
  }

  /**
   * Dillig, Dillig and Aiken's cuts from proofs: an integer term that the bounds met at this vertex
   * force to be a fraction. A split on it removes their whole face, and often one case is empty.
   */
  private cutFromVertex(): Linear | undefined {
    const face = new Lattice(this.variables, this.budget);
    const tight = this.simplex.tableau.unknowns.map(({ term, value, lower, upper }) => {
      const met = [lower, upper].filter((bound) => bound?.value.compare(value) === 0);
      return { zero: term.shift(value.real.negate()), ends: met.length };
    });
    for (const ends of [2, 1]) {
      for (const { zero } of tight.filter((each) => each.ends === ends)) {
        const fraction = face.restrict(zero);
        if (fraction !== undefined)
          return fraction.coefficients.every(isSmall) ? fraction : undefined;
      }
    }
    return undefined;
  }

  /** Tries for a model in which the variables that can be small are small. */
  shrink(model: Model): Model {
    const { simplex, variables } = this;
    if (variables.length > FEW_COORDINATES || [...model.values()].every(isSmall)) return model;
    const confine = (variable: Variable): void => {
      simplex.assert(atMost(Linear.variable(variable), Linear.constant(SMALL)));
      simplex.assert(atLeast(Linear.variable(variable), Linear.constant(SMALL.negate())));
    };
    for (const [variable, value] of model) if (isSmall(value)) confine(variable);
    if (this.terms.length === 0) this.terms = variables.map((each) => Linear.variable(each));
    this.cutting = false;
    let best = model;
    for (const variable of variables) {
      simplex.push();
      confine(variable);
      if (isSmall(best.get(variable) as Rational)) continue;
      this.nodesLeft = FIRST_ATTEMPT;
      const outcome = this.branch(0, FIRST_ATTEMPT);
      if (outcome.status === "sat") best = outcome.model;
      else simplex.pop();
    }
    return best;
  }
}

/**
 * Judges a basis in exact arithmetic, and repairs it until it proves an answer: first by floating
 * point on the magnified error, and in the end by exact pivots under Bland's rule.
 */
import type { Budget } from "../../budget.js";
import type { FarkasCertificate } from "../../constraint.js";
import type { Guess } from "../float/revised.js";
import type { FloatSolver } from "../float/solver.js";
import { BASIC, type Box } from "../standard-form.js";
import type { ExactBasis } from "./basis.js";
import type { Fractions } from "./fractions.js";
import { leastOver } from "./least.js";
import { magnify } from "./magnify.js";
import { signOf, Vertex } from "./vertex.js";

type Infeasible = { status: "infeasible"; certificate: FarkasCertificate };

export type Outcome =
  | { status: "optimal"; vertex: Vertex; reduced: Fractions }
  | { status: "unbounded"; vertex: Vertex; ray: readonly bigint[] }
  | Infeasible;

const NO_GUESS: Guess = { kind: "stalled" };

export class Repair {
  constructor(
    private readonly basis: ExactBasis,
    private readonly status: Int8Array,
    private readonly float: FloatSolver,
    private refinementsLeft: number,
    private readonly budget: Budget,
  ) {}

  /** `solvable` says that the box is known to hold a solution. */
  minimise(box: Box, cost: Fractions, firstGuess: Guess, solvable = false): Outcome {
    const { basis, status, float } = this;
    for (let guess = firstGuess; ; ) {
      this.budget.check();
      basis.factorise(status);
      const refuted = guess.kind === "infeasible" && this.refuteByRow(box, guess.variable);
      if (refuted) return refuted;
      const vertex = new Vertex(basis, status, box);
      const refining = this.refinementsLeft-- > 0;
      const doubted = !solvable && (guess.kind === "infeasible" || guess.kind === "stalled");
      if (!vertex.feasible && (doubted || !refining)) {
        const infeasible = this.lessenViolations(vertex);
        if (infeasible) return infeasible;
        guess = NO_GUESS;
        continue;
      }
      const reduced = basis.reduce(cost);
      const improves = (variable: number): boolean =>
        vertex.improves(variable, reduced.numerators[variable]);
      const suspect = guess.kind === "unbounded" && improves(guess.variable) ? guess.variable : -1;
      const entering = suspect >= 0 ? suspect : status.findIndex((_, each) => improves(each));
      if (entering < 0 && vertex.feasible) return { status: "optimal", vertex, reduced };
      if (suspect >= 0 || !refining) {
        const edge = vertex.edge(entering, -signOf(reduced.numerators[entering]));
        const blocker = vertex.blocker(edge);
        if (blocker === undefined) return this.followRay(box, edge);
        if (vertex.feasible) {
          status[entering] = BASIC;
          status[blocker.variable] = blocker.side;
          guess = NO_GUESS;
          continue;
        }
      }
      guess = float.refine(magnify(vertex, reduced, float.units));
    }
  }

  /** A ray along which the cost falls settles the matter, if there is any solution to start from. */
  private followRay(box: Box, ray: readonly bigint[]): Outcome {
    const start = this.minimise(box, integers(ray.map(() => 0n)), { kind: "optimal" });
    return start.status === "infeasible"
      ? start
      : { status: "unbounded", vertex: start.vertex, ray };
  }

  /**
   * Phase 1. Each variable that is out of bounds is pushed towards them, and stops when it gets there.
   * Either one does, or the least violation that is left refutes the box.
   */
  private lessenViolations({ box, excess }: Vertex): Infeasible | undefined {
    const relaxed: Box = {
      lower: excess.map((sign, at) =>
        sign === 0 ? box.lower[at] : sign > 0 ? box.upper[at] : undefined,
      ),
      upper: excess.map((sign, at) =>
        sign === 0 ? box.upper[at] : sign < 0 ? box.lower[at] : undefined,
      ),
    };
    // Violations count in the units of floating point, which are powers of two.
    const { units } = this.float;
    const largest = units.reduce(
      (most, unit, at) => (excess[at] === 0 ? most : Math.max(most, unit)),
      0,
    );
    const weight = (at: number): bigint => BigInt(Math.ceil(Math.min(largest / units[at], 1e300)));
    const cost = integers(excess.map((sign, at) => (sign === 0 ? 0n : BigInt(sign) * weight(at))));
    const least = this.minimise(relaxed, cost, NO_GUESS, true);
    excess.forEach((sign, variable) => {
      if (sign !== 0 && this.status[variable] !== BASIC) this.status[variable] = -sign;
    });
    return least.status === "optimal" ? refute(box, cost, least.reduced) : undefined;
  }

  private refuteByRow(box: Box, variable: number): Infeasible | undefined {
    const unit = integers(box.lower.map((_, at) => BigInt(at === variable)));
    const reduced = this.basis.reduce(unit);
    return refute(box, unit, reduced) ?? refute(box, negated(unit), negated(reduced));
  }
}

function integers(numerators: readonly bigint[]): Fractions {
  return { numerators, denominator: 1n };
}

function negated({ numerators, denominator }: Fractions): Fractions {
  return { numerators: numerators.map((each) => -each), denominator };
}

/**
 * An integer cost and its reduced form differ by a sum that is zero wherever the rows hold. If the
 * bounds keep that sum positive, there is no solution.
 */
function refute(
  box: Box,
  cost: Fractions,
  { numerators, denominator }: Fractions,
): Infeasible | undefined {
  const least = leastOver(
    box,
    numerators.map((each, at) => each - cost.numerators[at] * denominator),
  );
  return least && least.value.sign > 0
    ? { status: "infeasible", certificate: least.certificate() }
    : undefined;
}

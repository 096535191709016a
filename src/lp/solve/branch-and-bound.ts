/**
 * Minimises over non-strict constraints, some of whose variables are integers. Any split is sound,
 * so inner nodes are solved in floating point only. Each leaf is closed exactly, by a Farkas sum
 * which shows that it holds no solution, or none better than the best one found.
 */
import { type BoundedSum, boundsOf } from "../bounds.js";
import type { Budget } from "../budget.js";
import {
  type Constraint,
  equal,
  type FarkasCertificate,
  lessThan,
  type Model,
  tighten,
} from "../constraint.js";
import {
  byRounding,
  farkasProof,
  joinCases,
  type Proof,
  type Split,
  splitAround,
} from "../integer/split.js";
import { Linear, type Variable } from "../linear.js";
import { isIntegerAt, type Point, valueAt } from "../problem.js";
import { Rational } from "../rational.js";
import { Pseudocosts, Queue } from "./branching.js";
import { mixedFeasibility } from "./mixed.js";
import { Relaxation } from "./relaxation.js";
import { type Box, narrow, type StandardForm, standardForm } from "./standard-form.js";

export interface Region {
  readonly variableCount: number;
  readonly integers: ReadonlySet<Variable>;
  readonly constraints: readonly Constraint[];
}

export type Minimum =
  /** `better` says that the cost is below `value`, and `proof` refutes it. */
  | { status: "optimal"; point: Point; value: Rational; better: Constraint; proof: Proof }
  | { status: "infeasible"; proof: Proof }
  /** The cost falls along `ray` from any solution. `point` need not be integral. */
  | { status: "unbounded"; point: Point; ray: readonly Rational[] }
  | { status: "unknown"; reason: string };

interface Node {
  /** How the parent's region was narrowed, and by how much that moves the variable. */
  readonly origin?: { parent: Node; variable: Variable; bounds: BoundedSum; distance: number };
  readonly depth: number;
  /** The approximate least cost. */
  estimate: number;
  /** The parent's basis, while the node waits. */
  basis?: Int8Array;
  end?:
    | { split: Split; below: Node; above: Node }
    /** With `scale` times the cutoff added, the sum is a contradiction. */
    | { sum: FarkasCertificate; scale: Rational };
}

/** The proof is kept in memory, so its nodes and summands are counted. */
const MAX_PROOF_SIZE = 4_000_000;
/** Levels beyond one for each integer variable. */
const MAX_DEPTH = 5000;
const NODE_SIZE = 8;
const NODES_BEFORE_LATTICE_SEARCH = 100;
const LATTICE_ROUNDS = 20;
const INTEGRALITY = 1e-6;

export function minimise(region: Region, cost: Linear, budget: Budget): Minimum {
  const form = standardForm(region.constraints, region.variableCount, budget);
  if (form.clash !== undefined) return { status: "infeasible", proof: farkasProof(form.clash) };
  return new BranchAndBound(region, form, cost, budget).run();
}

class BranchAndBound {
  private readonly relaxation: Relaxation;
  private readonly nodes: Node[] = [{ depth: 0, estimate: Number.NEGATIVE_INFINITY }];
  private readonly waiting = new Queue<Node>();
  private readonly pseudocosts = new Pseudocosts();
  /** The costs of any two solutions differ by a multiple of this. Zero if nothing is known. */
  private readonly step: Rational;
  private best: { point: Point; value: Rational } | undefined;
  private proofSize = 0;

  constructor(
    private readonly region: Region,
    private readonly form: StandardForm,
    private readonly cost: Linear,
    private readonly budget: Budget,
  ) {
    this.relaxation = new Relaxation(form, cost, budget);
    const integral = cost.variables.every((variable) => region.integers.has(variable));
    this.step = integral ? cost.content() : Rational.ZERO;
  }

  run(): Minimum {
    let node: Node | undefined = this.nodes[0];
    for (let visited = 1; node !== undefined; visited++) {
      this.budget.check();
      const decided =
        this.visit(node) ??
        (visited === NODES_BEFORE_LATTICE_SEARCH ? this.searchLattice() : undefined);
      if (decided !== undefined) return decided;
      if (this.proofSize > MAX_PROOF_SIZE) {
        const reason = `the branch-and-bound proof grew past the limit of ${MAX_PROOF_SIZE} entries`;
        return { status: "unknown", reason };
      }
      if (node.depth > MAX_DEPTH + this.region.integers.size) {
        const reason = "branch and bound went past its limit on depth: try bounds on the integers";
        return { status: "unknown", reason };
      }
      node = this.next(node);
    }
    return this.conclude();
  }

  /** Splits the node or closes it. Returns a result only if that ends the whole search. */
  private visit(node: Node): Minimum | undefined {
    const { relaxation, cost, region } = this;
    const box = this.boxOf(node);
    const guess = relaxation.guess(box);
    if (guess.kind === "optimal" && this.splitByEstimate(node, box)) return undefined;
    const relaxed = relaxation.settle(box, guess);
    if (relaxed.status === "unbounded") return relaxed;
    if (relaxed.status === "infeasible")
      return this.close(node, relaxed.certificate, Rational.ZERO);
    const { point } = relaxed;
    const value = valueAt(cost, point);
    if (this.mayImprove(value)) {
      const variable = [...region.integers].find((each) => !isIntegerAt(each, point));
      if (variable !== undefined) {
        const exact = valueAt(Linear.variable(variable), point);
        return this.split(node, variable, exact.floor(), exact.subtract(exact.floor()).toNumber());
      }
      this.best = { point, value };
    }
    return this.close(node, relaxed.dual, relaxed.scale);
  }

  private mayImprove(leastCost: Rational): boolean {
    if (this.best === undefined) return true;
    const room = this.best.value.subtract(leastCost);
    return room.sign > 0 && room.compare(this.step) >= 0;
  }

  /** Integer variables have integer bounds and are split between them, so no bounds cross. */
  private boxOf(node: Node): Box {
    const box = { lower: [...this.form.box.lower], upper: [...this.form.box.upper] };
    for (let { origin } = node; origin !== undefined; origin = origin.parent.origin) {
      narrow(box, origin.variable, origin.bounds.lower, origin.bounds.upper);
    }
    return box;
  }

  /** Splits if floating point leaves no doubt that the node is promising and fractional. */
  private splitByEstimate(node: Node, { lower, upper }: Box): boolean {
    const { relaxation, cost, best } = this;
    node.estimate = cost.variables.reduce(
      (sum, variable, at) => sum + cost.coefficients[at].toNumber() * relaxation.estimate(variable),
      cost.constant.toNumber(),
    );
    if (node.origin !== undefined) {
      const { parent, variable, distance } = node.origin;
      this.pseudocosts.record(variable, distance, node.estimate - parent.estimate);
    }
    const cutoff = best?.value.subtract(this.step).toNumber() ?? Number.POSITIVE_INFINITY;
    if (!(node.estimate + INTEGRALITY * (1 + Math.abs(node.estimate)) < cutoff)) return false;
    let choice: { variable: Variable; floor: number; fraction: number; score: number } | undefined;
    for (const variable of this.region.integers) {
      const value = relaxation.estimate(variable);
      const floor = Math.floor(value);
      const fraction = value - floor;
      if (!(fraction > INTEGRALITY && fraction < 1 - INTEGRALITY)) continue;
      const score = this.pseudocosts.score(variable, fraction);
      if (!choice || score > choice.score) choice = { variable, floor, fraction, score };
    }
    if (choice === undefined) return false;
    const floor = Rational.of(choice.floor);
    if (lower[choice.variable]?.value.real.compare(floor) === 1) return false;
    if ((upper[choice.variable]?.value.real.compare(floor) ?? 1) < 1) return false;
    this.split(node, choice.variable, floor, choice.fraction);
    return true;
  }

  private split(parent: Node, variable: Variable, floor: Rational, fraction: number): undefined {
    const split = splitAround(Linear.variable(variable), floor);
    const child = (constraint: Constraint, distance: number): Node => ({
      origin: { parent, variable, bounds: boundsOf(constraint), distance },
      depth: parent.depth + 1,
      estimate: parent.estimate,
    });
    const [below, above] = [child(split.below, -fraction), child(split.above, 1 - fraction)];
    parent.end = { split, below, above };
    this.nodes.push(below, above);
    this.proofSize += 2 * NODE_SIZE + this.relaxation.status.length / 64;
  }

  private close(node: Node, sum: FarkasCertificate, scale: Rational): undefined {
    node.end = { sum, scale };
    this.proofSize += sum.length;
  }

  /** Dives into the nearer case, which finds solutions early. Otherwise the least cost goes first. */
  private next({ end, depth }: Node): Node | undefined {
    const { status } = this.relaxation;
    if (end !== undefined && "split" in end) {
      const nearer = (end.above.origin?.distance as number) <= 0.5 ? end.above : end.below;
      // Without bounds a dive may never end.
      const diving = depth < 2 * this.region.integers.size + 20;
      for (const child of [end.below, end.above]) {
        if (diving && child === nearer) continue;
        child.basis = status.slice();
        this.waiting.add(child.estimate + (diving ? 0 : depth * INTEGRALITY), child);
      }
      if (diving) return nearer;
    }
    const node = this.waiting.take();
    if (node?.basis !== undefined) {
      status.set(node.basis);
      node.basis = undefined;
    }
    return node;
  }

  /**
   * Splitting single variables never refutes `x = 2a, x = 2b + 1`. The lattice search does, so it
   * gets a turn if there is no solution yet, or if an integer variable lacks a bound.
   */
  private searchLattice(): Minimum | undefined {
    const { constraints, integers } = this.region;
    const { lower, upper } = this.form.box;
    const bounded = [...integers].every((variable) => lower[variable] && upper[variable]);
    for (let round = 0; round < LATTICE_ROUNDS && !(bounded && this.best); round++) {
      const { best } = this;
      const better = best ? [lessThan(this.cost, Linear.constant(best.value))] : [];
      const result = mixedFeasibility([...constraints, ...better], integers, this.budget);
      if (result.status === "unknown") break;
      if (result.status === "sat") this.completeSolution(result.model);
      else if (best) return { status: "optimal", ...best, better: better[0], proof: result.proof };
      else return { status: "infeasible", proof: result.proof };
    }
    return undefined;
  }

  /** Takes the best solution that has these values for the integer variables. */
  private completeSolution(model: Model): void {
    const box = this.boxOf(this.nodes[0]);
    for (const variable of this.region.integers) {
      const value = Linear.constant(model.get(variable) ?? Rational.ZERO);
      const { lower, upper } = boundsOf(equal(Linear.variable(variable), value));
      narrow(box, variable, lower, upper);
    }
    const relaxed = this.relaxation.settle(box, this.relaxation.guess(box));
    if (relaxed.status !== "optimal")
      throw new Error("a point of the shadow has no solution above it");
    this.best = { point: relaxed.point, value: valueAt(this.cost, relaxed.point) };
  }

  private conclude(): Minimum {
    const { best, step, nodes } = this;
    if (best === undefined) return { status: "infeasible", proof: this.assemble(() => []) };
    const better: Constraint = { term: this.cost.shift(best.value.negate()), relation: "<" };
    if (step.isZero() || nodes.length === 1) {
      const proof = this.assemble((weight) => [{ constraint: better, weight }]);
      return { status: "optimal", ...best, better, proof };
    }
    const cutoff = tighten(better);
    const proof = this.assemble((scale) => [{ constraint: cutoff, weight: scale.multiply(step) }]);
    return { status: "optimal", ...best, better, proof: byRounding(better, cutoff, proof) };
  }

  /** Children were made after their parents, so going backwards needs no recursion. */
  private assemble(cutoffTimes: (scale: Rational) => FarkasCertificate): Proof {
    const proofs = new Map<Node, Proof>();
    const take = (node: Node): Proof => {
      const proof = proofs.get(node) as Proof;
      proofs.delete(node);
      return proof;
    };
    for (const node of this.nodes.toReversed()) {
      this.budget.check();
      const end = node.end as NonNullable<Node["end"]>;
      const proof =
        "split" in end
          ? joinCases(end.split, take(end.below), take(end.above))
          : farkasProof(end.scale.isZero() ? end.sum : [...end.sum, ...cutoffTimes(end.scale)]);
      proofs.set(node, proof);
    }
    return take(this.nodes[0]);
  }
}

/**
 * Minimises over non-strict constraints, some of whose variables are integers. Any split is sound,
 * so inner nodes are solved in floating point only. Each leaf is closed exactly, by a Farkas sum
 * which shows that it holds no solution, or none better than the best one found.
 */
import { boundsOf } from "../bounds.js";
import { type Budget, Exhausted } from "../budget.js";
import { type Constraint, equal, lessThan, type Model, tighten } from "../constraint.js";
import { byRounding, farkasProof, type Proof } from "../integer/split.js";
import { Linear, type Variable } from "../linear.js";
import { isIntegerAt, type Point, type Unfinished, valueAt } from "../problem.js";
import { Rational } from "../rational.js";
import { chooseSplit, INTEGRALITY, Pseudocosts, Queue } from "./branching.js";
import { strengthen } from "./cuts/strengthen.js";
import { mixedFeasibility } from "./mixed.js";
import { Relaxation } from "./relaxation.js";
import { type Box, narrow, type StandardForm, standardForm } from "./standard-form.js";
import { type Node, Tree } from "./tree.js";

export interface Region {
  readonly variableCount: number;
  readonly integers: ReadonlySet<Variable>;
  readonly constraints: readonly Constraint[];
}

export interface SearchOptions {
  /** The search may stop at a solution that is within this share of the bound. */
  readonly gap?: number;
  /** Keeps lemmas out of the proof. */
  readonly withoutCuts?: boolean;
}

export type Minimum =
  /** `better` says that the cost is below `value`, and `proof` refutes it. */
  | { status: "optimal"; point: Point; value: Rational; better: Constraint; proof: Proof }
  | { status: "infeasible"; proof: Proof }
  /** The cost falls along `ray` from any solution. `point` need not be integral. */
  | { status: "unbounded"; point: Point; ray: readonly Rational[] }
  | Unfinished;

/** The proof is kept in memory, so its nodes and summands are counted. */
const MAX_PROOF_SIZE = 4_000_000;
/** Levels beyond one for each integer variable. */
const MAX_DEPTH = 5000;
/** A problem that needs no more nodes than this keeps a plain proof, and pays for no other method. */
const FEW_NODES = 100;
/** The search on a larger lattice can take long, so it waits for `MANY_NODES`. */
const SMALL_LATTICE = 20;
const MANY_NODES = 3000;
const LATTICE_ROUNDS = 20;
const MILLIONTH = Rational.of(1, 1_000_000);

export function minimise(
  region: Region,
  cost: Linear,
  budget: Budget,
  options: SearchOptions = {},
): Minimum {
  const form = standardForm(region.constraints, region.variableCount, budget);
  if (form.clash !== undefined) return { status: "infeasible", proof: farkasProof(form.clash) };
  const search = new BranchAndBound(region, form, cost, budget, options);
  try {
    return search.run();
  } catch (error) {
    if (error instanceof Exhausted) return search.unfinished(error.message);
    throw error;
  }
}

class BranchAndBound {
  private relaxation: Relaxation;
  private tree: Tree;
  private waiting = new Queue<Node>();
  private readonly pseudocosts = new Pseudocosts();
  /** The costs of any two solutions differ by a multiple of this. Zero if nothing is known. */
  private readonly step: Rational;
  private best: { point: Point; value: Rational } | undefined;
  private visited = 0;

  constructor(
    private readonly region: Region,
    private readonly form: StandardForm,
    private readonly cost: Linear,
    private readonly budget: Budget,
    private readonly options: SearchOptions,
  ) {
    this.relaxation = new Relaxation(form, cost, budget);
    this.tree = new Tree(form.box, [], cost.isConstant() ? cost.constant : undefined);
    const integral = cost.variables.every((variable) => region.integers.has(variable));
    this.step = integral ? cost.content() : Rational.ZERO;
  }

  run(): Minimum {
    const latticeTurn = this.region.integers.size <= SMALL_LATTICE ? FEW_NODES : MANY_NODES;
    for (let node: Node | undefined = this.tree.nodes[0]; node !== undefined; ) {
      this.budget.check();
      const visited = ++this.visited;
      const decided =
        this.visit(node) ??
        (visited === latticeTurn ? this.searchLattice() : undefined) ??
        this.stop(node);
      if (decided !== undefined) return decided;
      node = visited === FEW_NODES && !this.options.withoutCuts ? this.restart() : this.next(node);
    }
    return this.conclude();
  }

  unfinished(reason: string): Unfinished {
    const least = this.tree.bound(this.best?.value);
    return { status: "unknown", reason, best: this.best, bound: least && this.shortened(least) };
  }

  /** A bound rises to the next cost that a solution can have. If any can be, it falls to a decimal. */
  private shortened(bound: Rational): Rational {
    const { step, cost } = this;
    if (step.isZero()) return bound.divide(MILLIONTH).floor().multiply(MILLIONTH);
    return bound.subtract(cost.constant).divide(step).ceil().multiply(step).add(cost.constant);
  }

  private stop({ depth }: Node): Unfinished | undefined {
    if (this.tree.size > MAX_PROOF_SIZE) {
      return this.unfinished(
        `the branch-and-bound proof grew past the limit of ${MAX_PROOF_SIZE} entries`,
      );
    }
    if (depth > MAX_DEPTH + this.region.integers.size) {
      return this.unfinished(
        "branch and bound went past its limit on depth: try bounds on the integers",
      );
    }
    const { gap } = this.options;
    if (!gap || !this.best || this.visited % FEW_NODES !== 0) return undefined;
    const result = this.unfinished("the best solution is within the tolerance");
    const [value, bound] = [this.best.value.toNumber(), result.bound?.toNumber() ?? Number.NaN];
    return value - bound <= gap * Math.abs(bound) ? result : undefined;
  }

  /** Starts again with presolve and cuts. The best solution and the pseudocosts stay. */
  private restart(): Node | undefined {
    const { cost, budget, region } = this;
    const start = this.relaxation.status;
    const { form, basis, lemmas } = strengthen(this.form, start, cost, region.integers, budget);
    this.relaxation = new Relaxation(form, cost, budget, basis);
    this.tree = new Tree(form.box, lemmas, this.tree.bound(this.best?.value));
    this.waiting = new Queue();
    const [root] = this.tree.nodes;
    return form.clash ? this.tree.close(root, form.clash, Rational.ZERO) : root;
  }

  /** A better solution can make whole subtrees needless. */
  private prune(): undefined {
    this.waiting = new Queue();
    for (const node of this.tree.prune((bound) => this.mayImprove(bound))) {
      this.waiting.add(node.estimate, node);
    }
  }

  /** Splits the node or closes it. Returns a result only if that ends the whole search. */
  private visit(node: Node): Minimum | undefined {
    const { relaxation, tree, cost, region } = this;
    const box = tree.boxOf(node);
    const guess = relaxation.guess(box);
    if (guess.kind === "optimal" && region.integers.size > 0 && this.endByEstimate(node, box)) {
      return undefined;
    }
    const refuted =
      guess.kind === "infeasible" && node.origin && relaxation.refute(box, guess.variable);
    if (refuted) return tree.close(node, refuted, Rational.ZERO);
    const relaxed = relaxation.settle(box, guess);
    if (relaxed.status === "unbounded") return relaxed;
    if (relaxed.status === "infeasible")
      return tree.close(node, relaxed.certificate, Rational.ZERO);
    const { point } = relaxed;
    const value = valueAt(cost, point);
    node.bound = value;
    if (this.mayImprove(value)) {
      const variable = [...region.integers].find((each) => !isIntegerAt(each, point));
      if (variable !== undefined) {
        const exact = valueAt(Linear.variable(variable), point);
        return tree.split(node, variable, exact.floor(), exact.subtract(exact.floor()).toNumber());
      }
      this.best = { point, value };
      tree.close(node, relaxed.dual, relaxed.scale);
      return this.prune();
    }
    return tree.close(node, relaxed.dual, relaxed.scale);
  }

  private mayImprove(leastCost: Rational): boolean {
    if (this.best === undefined) return true;
    const room = this.best.value.subtract(leastCost);
    return room.sign > 0 && room.compare(this.step) >= 0;
  }

  /** Closes or splits the node without solving it exactly, if floating point leaves no doubt. */
  private endByEstimate(node: Node, box: Box): boolean {
    const { relaxation, tree, best, step, pseudocosts } = this;
    node.estimate = relaxation.estimatedCost();
    if (node.origin !== undefined) {
      const { parent, variable, distance } = node.origin;
      pseudocosts.record(variable, distance, node.estimate - parent.estimate);
    }
    const proved = relaxation.bound(box);
    if (proved && !this.mayImprove(proved.value)) {
      tree.close(node, proved.certificate(), proved.scale);
      return true;
    }
    if (proved && node.bound?.compare(proved.value) !== 1) node.bound = proved.value;
    // A tie with the cutoff closes the node only if costs have no step.
    const doubt = (step.isZero() ? -1e-9 : 1e-9) * (1 + Math.abs(node.estimate));
    const cutoff = (best?.value.subtract(step).toNumber() ?? Number.POSITIVE_INFINITY) + doubt;
    if (!(node.estimate < cutoff)) return false;
    const choice = chooseSplit(relaxation, box, this.region.integers, pseudocosts, cutoff);
    if (choice) tree.split(node, choice.variable, choice.floor, choice.fraction);
    return choice !== undefined;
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
    const { lower, upper } = this.tree.box;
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
    const box = this.tree.boxOf(this.tree.nodes[0]);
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
    const { best, step, tree, budget } = this;
    if (best === undefined) return { status: "infeasible", proof: tree.proof(() => [], budget) };
    const better: Constraint = { term: this.cost.shift(best.value.negate()), relation: "<" };
    if (step.isZero() || this.visited === 1) {
      const proof = tree.proof((weight) => [{ constraint: better, weight }], budget);
      return { status: "optimal", ...best, better, proof };
    }
    const cutoff = tighten(better);
    const proof = tree.proof(
      (scale) => [{ constraint: cutoff, weight: scale.multiply(step) }],
      budget,
    );
    return { status: "optimal", ...best, better, proof: byRounding(better, cutoff, proof) };
  }
}

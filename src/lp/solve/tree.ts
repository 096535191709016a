/** The cases of branch and bound, and the proof that they make once each is closed. */
import { type BoundedSum, boundsOf } from "../bounds.js";
import type { Budget } from "../budget.js";
import type { Constraint, FarkasCertificate } from "../constraint.js";
import { farkasProof, joinCases, type Proof, type Split, splitAround } from "../integer/split.js";
import { Linear, type Variable } from "../linear.js";
import type { Rational } from "../rational.js";
import type { Lemma } from "./cuts/lemma.js";
import { type Box, narrow } from "./standard-form.js";

export interface Node {
  /** How the parent's region was narrowed, and by how much that moves the variable. */
  readonly origin?: { parent: Node; variable: Variable; bounds: BoundedSum; distance: number };
  readonly depth: number;
  /** The approximate least cost. */
  estimate: number;
  /** No solution in the node costs less. This one is exact. */
  bound?: Rational;
  /** The parent's basis, while the node waits. */
  basis?: Int8Array;
  end?:
    | { split: Split; below: Node; above: Node }
    /** With `scale` times the cutoff added, the sum is a contradiction. */
    | { sum: FarkasCertificate; scale: Rational };
}

/** What a node counts for, beside one for each summand. */
const NODE_SIZE = 8;

export class Tree {
  /** Each comes after its parent. */
  nodes: Node[];
  /** A measure of the memory that the proof takes. */
  size = 0;

  /** The box may rest on the lemmas. */
  constructor(
    readonly box: Box,
    private readonly lemmas: readonly Lemma[],
    bound: Rational | undefined,
  ) {
    this.nodes = [{ depth: 0, estimate: Number.NEGATIVE_INFINITY, bound }];
  }

  /** Integer variables have integer bounds and are split between them, so no bounds cross. */
  boxOf(node: Node): Box {
    const box = { lower: this.box.lower.slice(), upper: this.box.upper.slice() };
    for (let { origin } = node; origin !== undefined; origin = origin.parent.origin) {
      narrow(box, origin.variable, origin.bounds.lower, origin.bounds.upper);
    }
    return box;
  }

  split(parent: Node, variable: Variable, floor: Rational, fraction: number): undefined {
    const split = splitAround(Linear.variable(variable), floor);
    const child = (constraint: Constraint, distance: number): Node => ({
      origin: { parent, variable, bounds: boundsOf(constraint), distance },
      depth: parent.depth + 1,
      estimate: parent.estimate,
      bound: parent.bound,
    });
    const [below, above] = [child(split.below, -fraction), child(split.above, 1 - fraction)];
    parent.end = { split, below, above };
    this.nodes.push(below, above);
    this.size += this.sizeOf(parent);
  }

  close(node: Node, sum: FarkasCertificate, scale: Rational): undefined {
    node.end = { sum, scale };
    this.size += this.sizeOf(node);
  }

  /** Takes back the split of each node that one sum can now close. Returns all open nodes. */
  prune(mayImprove: (bound: Rational) => boolean): Node[] {
    const kept = [this.nodes[0]];
    for (const node of kept) {
      const { end, bound } = node;
      if (end === undefined || !("split" in end)) continue;
      if (bound === undefined || mayImprove(bound)) kept.push(end.below, end.above);
      else node.end = undefined;
    }
    this.nodes = kept;
    this.size = kept.reduce((sum, node) => sum + this.sizeOf(node), 0);
    return kept.filter(({ end }) => end === undefined);
  }

  /** The least of `best` and the bounds of the open nodes, if each of them has one. */
  bound(best: Rational | undefined): Rational | undefined {
    let least = best;
    for (const { end, bound } of this.nodes) {
      if (end !== undefined) continue;
      if (bound === undefined) return undefined;
      if (least === undefined || bound.compare(least) < 0) least = bound;
    }
    return least;
  }

  /** Going backwards needs no recursion. */
  proof(cutoffTimes: (scale: Rational) => FarkasCertificate, budget: Budget): Proof {
    const proofs = new Map<Node, Proof>();
    const take = (node: Node): Proof => {
      const proof = proofs.get(node) as Proof;
      proofs.delete(node);
      return proof;
    };
    for (const node of this.nodes.toReversed()) {
      budget.check();
      const end = node.end as NonNullable<Node["end"]>;
      const proof =
        "split" in end
          ? joinCases(end.split, take(end.below), take(end.above))
          : farkasProof(end.scale.isZero() ? end.sum : [...end.sum, ...cutoffTimes(end.scale)]);
      proofs.set(node, proof);
    }
    return this.lemmas.reduceRight((proof, lemma) => {
      budget.check();
      return lemma.justify(proof);
    }, take(this.nodes[0]));
  }

  private sizeOf({ end }: Node): number {
    if (end === undefined) return 0;
    return "sum" in end ? end.sum.length : 2 * NODE_SIZE + this.box.lower.length / 64;
  }
}

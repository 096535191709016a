/** Refine (POPL, Figure 9): rules out a spurious error, or says why it cannot. */

import { solveHorn } from "../../horn/solve.js";
import { equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import type { Session } from "../engine.js";
import { realise } from "../realise.js";
import { makeHornClauses, type Slice } from "./clauses.js";
import { jumps, refineControl } from "./control.js";
import type { RelyGuaranteeEvent } from "./events.js";
import { Learner } from "./learn.js";
import type { Precision } from "./precision.js";
import { modularSlices, nonModularSlices } from "./slices.js";
import { type Edge, pathsTo, type Tree } from "./trees.js";

const MOST_TREE_NODES = 3000;

export class Refiner {
  readonly learner: Learner;
  private progressed = false;

  constructor(
    readonly precision: Precision,
    private readonly session: Session<RelyGuaranteeEvent>,
    isModular: boolean,
  ) {
    this.learner = new Learner(precision, session.budget, isModular);
  }

  /** Whether at least one of a round's errors was ruled out. */
  refine(trees: readonly Tree[], errors: readonly Edge[], modular: boolean): boolean {
    this.progressed = false;
    for (const error of errors) {
      const ruledOut = modular ? this.modular(trees, error) : this.nonModular(trees, error);
      this.progressed ||= ruledOut;
    }
    return this.progressed;
  }

  /** False if the modular clauses have no solution, or are too large to tell. */
  private modular(trees: readonly Tree[], error: Edge): boolean {
    for (const slice of modularSlices(this.precision)) {
      const outcome = this.solve(trees, error, slice);
      if (outcome === "refined") return true;
      if (slice.depth > 2 && outcome !== "cut") break;
    }
    return false;
  }

  /** Flags first, then control, then the other data: the first two cannot go on for ever. */
  private nonModular(trees: readonly Tree[], error: Edge): boolean {
    const { finite, others } = nonModularSlices(this.precision);
    return (
      this.solve(trees, error, finite) === "refined" ||
      this.control(error) ||
      others.some((slice) => this.solve(trees, error, slice) === "refined") ||
      this.pinValues(error) ||
      (!this.progressed && this.precision.posts.startSplitting())
    );
  }

  private solve(trees: readonly Tree[], error: Edge, slice: Slice): "refined" | "cut" | "failed" {
    const { budget, observer } = this.session;
    const problem = makeHornClauses(this.precision, trees, error, slice);
    const maxNodes = slice.depth === 0 ? Infinity : MOST_TREE_NODES;
    const result = solveHorn(problem.clauses, { integers: true, budget, maxNodes });
    if (result.status === "unknown") return "failed";
    if (result.status === "unsatisfiable") return problem.cut ? "cut" : "failed";
    const { solution } = result;
    const predicates = this.learner.learn(problem.unknowns, solution);
    // Nothing new: an earlier error of this round had the same cause, or the atoms are too weak.
    if (!predicates) return this.progressed ? "refined" : "cut";
    observer?.({ kind: "refinement", error, problem, solution, predicates });
    return "refined";
  }

  private control(error: Edge): boolean {
    const distinguished = jumps(pathsTo(error))
      .map((path) => refineControl(this.precision, error.state.thread, path))
      .filter(({ locations }) => locations.length > 0);
    if (distinguished.length === 0) return false;
    this.session.observer?.({ kind: "control-refinement", error, distinguished });
    return true;
  }

  /** Clauses are linear, but a step on known values is exact. So track the values on this run. */
  private pinValues(error: Edge): boolean {
    const { program, states } = this.precision;
    const predicates = states[error.state.thread];
    const before = predicates.size;
    realise(program, pathsTo(error), this.session.budget, {
      afterStep: ({ updates }, state) => {
        for (const variable of updates.keys()) {
          const value = state.known(variable);
          if (value) predicates.add(equal(Linear.variable(variable), Linear.constant(value)));
        }
      },
    });
    return predicates.size > before;
  }
}

/** AbstReachEnv (POPL, Figure 7): the least fixpoint of CS1 to CS4 under the abstraction. */

import type { Task } from "../../lp/budget.js";
import type { Precision } from "./precision.js";
import { Successors } from "./successors.js";
import { type AbstractState, type Edge, Tree } from "./trees.js";

const STATES_BETWEEN_PAUSES = 64;

export interface Reachability {
  readonly trees: readonly Tree[];
  /** Steps that fail or leave the model, one a thread at most. With any, the trees are unfinished. */
  readonly errors: readonly Edge[];
}

export function* abstractReach(precision: Precision): Task<Reachability> {
  const trees = precision.program.threads.map((_, thread) => new Tree(precision, thread));
  const successors = trees.map((tree) => new Successors(precision, tree, trees));
  const errors = new Map<number, Edge>();
  // CS1: the initial state.
  for (const each of successors) each.addInitial();
  let expanded = 0;
  for (let finished = false; !finished && errors.size === 0; ) {
    finished = true;
    for (const tree of trees) {
      // A pass looks only at the states from before it, which keeps counterexamples short.
      for (const state of tree.states.slice()) {
        if (state.covered || state.applied === tree.environment.length) continue;
        precision.budget.check();
        expand(state, tree, successors[tree.thread], errors);
        finished = false;
        if (++expanded % STATES_BETWEEN_PAUSES === 0) yield;
      }
    }
  }
  return { trees, errors: [...errors.values()] };
}

/** Applies every transition that the state has not met yet. */
function expand(
  state: AbstractState,
  tree: Tree,
  successors: Successors,
  errors: Map<number, Edge>,
): void {
  const { applied } = state;
  state.applied = tree.environment.length;
  for (const { path, regions } of applied < 0 ? successors.ownSteps(state) : []) {
    const edge = { state, path };
    if (path.exit.kind !== "move") {
      // CS5: no step fails.
      if (!errors.has(tree.thread)) errors.set(tree.thread, edge);
      continue;
    }
    // CS2: closed under the thread's own steps.
    successors.addAfterStep(edge, regions);
    // CS4: the step is in the environment of each thread that can notice it.
    successors.announce(edge);
  }
  // CS3: closed under the environment.
  for (let index = Math.max(applied, 0); index < state.applied; index++) {
    successors.addAfterTransition(state, tree.environment[index]);
  }
}

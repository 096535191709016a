/** AbstReachEnv (POPL, Figure 7): the least fixpoint of CS1 to CS4 under the abstraction. */

import { take } from "../../certificate/program/environment.js";
import { rangesOf } from "../../certificate/program/reach-env.js";
import type { Budget, Task } from "../../lp/budget.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { SymbolicState, walk } from "../../program/symbolic.js";
import { assumeConjunction, type Conjunction } from "../abstraction/domain.js";
import { counted, recount } from "../abstraction/paths.js";
import { abstractPost, type Origin } from "../abstraction/post.js";
import { RegionFinder } from "../abstraction/regions.js";
import { refute } from "../facts.js";
import type { Precision } from "./precision.js";
import { type AbstractState, type AbstractTransition, type Edge, Tree } from "./trees.js";
import { ELSEWHERE } from "./view.js";

const STATES_BETWEEN_PAUSES = 32;

export interface Reachability {
  readonly trees: readonly Tree[];
  /** Steps that fail or leave the model, one a thread at most. With any, the trees are unfinished. */
  readonly errors: readonly Edge[];
}

export function* abstractReach(precision: Precision, budget: Budget): Task<Reachability> {
  const explorer = new Explorer(precision, budget);
  const { trees, errors } = explorer;
  for (const tree of trees) explorer.start(tree);
  let expanded = 0;
  for (let finished = false; !finished && errors.size === 0; ) {
    finished = true;
    for (const tree of trees) {
      // A pass looks only at the states from before it, which keeps counterexamples short.
      for (const state of tree.states.slice()) {
        if (state.covered || state.applied === tree.environment.length) continue;
        explorer.expand(tree, state);
        finished = false;
        if (++expanded % STATES_BETWEEN_PAUSES === 0) yield;
      }
    }
  }
  return { trees, errors: [...errors.values()] };
}

/** An abstract state while the symbolic state stands for it. */
interface Expansion extends Origin {
  readonly tree: Tree;
  readonly source: AbstractState;
  readonly conjunction: Conjunction;
}

class Explorer {
  readonly trees: readonly Tree[];
  readonly errors = new Map<number, Edge>();
  private readonly state: SymbolicState;

  constructor(
    private readonly precision: Precision,
    private readonly budget: Budget,
  ) {
    const { program, counters } = precision;
    this.trees = program.threads.map((_, thread) => new Tree(precision, thread));
    this.state = new SymbolicState(rangesOf(program, counters.count));
  }

  // CS1: the initial state.
  start(tree: Tree): void {
    const { variables } = this.precision.program;
    const initial = (variable: Variable): Rational => variables[variable]?.initial ?? Rational.ZERO;
    const locations = tree.views.map((view, j) => (j === tree.thread ? 0 : view.classOf(0)));
    const box = tree.domain.abstract(new RegionFinder([], this.budget), (term) =>
      term.variables.some((variable) => this.isDead(variable, locations))
        ? "any"
        : Linear.constant(term.evaluate(initial)),
    );
    tree.addState(locations, box, undefined);
  }

  /** Applies every transition that the state has not met yet. */
  expand(tree: Tree, source: AbstractState): void {
    const { state } = this;
    this.budget.check();
    const mark = state.mark();
    const conjunction = tree.domain.conjunction(source.box);
    const applied = source.applied;
    source.applied = tree.environment.length;
    if (assumeConjunction(state, conjunction) && this.assumeCounted(this.counterOf(source), 1)) {
      const expansion = { tree, source, conjunction, box: source.box, facts: state.facts.length };
      if (applied < 0 && !this.isEmpty(0)) this.ownSteps(expansion);
      for (let index = Math.max(applied, 0); index < source.applied; index++) {
        this.environmentStep(expansion, tree.environment[index]);
      }
    }
    state.undo(mark);
  }

  // CS2: closed under the thread's own steps. CS5: none of them fails.
  private ownSteps(expansion: Expansion): void {
    const { program, counters, paths } = this.precision;
    const { source } = expansion;
    const { thread } = source;
    const from = source.locations[thread];
    walk(program.threads[thread].locations[from].step, this.state, {
      feasible: (since) => !this.isEmpty(since),
      exit: (exit, since, ways) => {
        const isError = exit.kind === "fail" || exit.kind === "unmodelled";
        if ((exit.kind !== "move" && !isError) || this.isEmpty(since)) return;
        const edge = { state: source, path: paths.get(thread, from, exit, ways) };
        if (exit.kind === "move") {
          recount(this.state, counters.at[thread][from], counters.at[thread][exit.location]);
          this.addSuccessor(expansion, source.locations.with(thread, exit.location), edge);
          this.guarantee(expansion, edge);
        } else if (!this.errors.has(thread)) {
          this.errors.set(thread, edge);
        }
      },
    });
  }

  // CS3: closed under the environment.
  private environmentStep(expansion: Expansion, environment: AbstractTransition): void {
    const { state } = this;
    const { source } = expansion;
    const { thread: actor, fromClass, toClass, counter } = environment.outline;
    const isCopy = actor === source.thread;
    if (environment.covered || (!isCopy && source.locations[actor] !== fromClass)) return;
    const mark = state.mark();
    const enabled =
      this.assumeCounted(counter, counter === this.counterOf(source) ? 2 : 1) &&
      take(state, environment.transition) &&
      !this.isEmpty(mark.facts);
    if (enabled) {
      const locations = isCopy ? source.locations : source.locations.with(actor, toClass);
      const edge = { state: source, path: environment.origin.path, environment };
      this.addSuccessor(expansion, locations, edge);
    }
    state.undo(mark);
  }

  // CS4: the step joins the environment of each thread that can notice it.
  private guarantee({ conjunction }: Expansion, edge: Edge): void {
    const { state } = this;
    const { thread } = edge.path;
    const before = (variable: Variable): Linear => {
      if (!state.written.includes(variable)) return state.value(variable);
      const value = conjunction.values.get(variable);
      return value ? Linear.constant(value) : state.start(variable);
    };
    for (const observer of this.trees) {
      if (!this.precision.observes(observer.thread, thread)) continue;
      const view = observer.views[thread];
      const outline = view.outline(edge.path);
      if (outline) observer.addTransition(outline, view.abstract(state, before, this.budget), edge);
    }
  }

  private addSuccessor(expansion: Expansion, locations: readonly number[], edge: Edge): void {
    const { tree } = expansion;
    const isDead = (variable: Variable): boolean => this.isDead(variable, locations);
    const box = abstractPost(tree.domain, this.state, expansion, isDead, this.budget);
    tree.addState(locations, box, edge);
  }

  private isDead(variable: Variable, locations: readonly number[]): boolean {
    const owner = this.precision.ownerOf(variable);
    if (owner === undefined || locations[owner] === ELSEWHERE) return false;
    return !this.precision.survey.live[owner][locations[owner]].has(variable);
  }

  private counterOf({ thread, locations }: AbstractState): Variable | undefined {
    return this.precision.counters.at[thread][locations[thread]];
  }

  private assumeCounted(counter: Variable | undefined, threads: number): boolean {
    return counted(counter, threads).every((constraint) => this.state.assume(constraint));
  }

  private isEmpty(since: number): boolean {
    return refute(this.state.facts, since, this.budget) !== undefined;
  }
}

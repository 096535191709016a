/** The abstract successors of one tree's states, during one round. */

import { Linear, type Variable } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";
import { initialValue, present, presentBeside, recount } from "../../program/counters.js";
import { transitionVariables } from "../../program/environment.js";
import type { Box, Part } from "../abstraction/domain.js";
import { followPath, type Path, targetOf } from "../abstraction/paths.js";
import { Memo, type Successor } from "../abstraction/post.js";
import { RegionFinder } from "../abstraction/regions.js";
import type { Precision } from "./precision.js";
import type { AbstractState, AbstractTransition, Edge, Tree } from "./trees.js";
import type { Outline } from "./view.js";

/** A step as one observer sees it. */
interface Announcement {
  readonly observer: Tree;
  readonly outline: Outline;
  readonly box: Box;
}

export class Successors {
  private readonly counters: readonly (Variable | undefined)[];
  private readonly steps: Memo<readonly Successor[]>[] = [];
  /** By the counter of the thread's own location. */
  private readonly transitions = new Map<AbstractTransition, Map<unknown, Memo<readonly Box[]>>>();
  private readonly announcements = new Map<Path, Memo<Announcement[]>>();

  constructor(
    private readonly precision: Precision,
    private readonly tree: Tree,
    private readonly trees: readonly Tree[],
  ) {
    this.counters = precision.counters.at[tree.thread];
  }

  addInitial(): void {
    const { tree } = this;
    const { program, budget } = this.precision;
    const initial = (each: Variable): Rational => initialValue(program, each);
    const locations = tree.views.map((view, j) => (j === tree.thread ? 0 : view.classOf(0)));
    const finder = new RegionFinder([], budget);
    const box = tree.domain.abstract(finder, (term) => Linear.constant(term.evaluate(initial)));
    tree.addState(tree.placeAt(locations), [...box], undefined);
  }

  /** The paths that move, fail or leave the model. */
  ownSteps({ place, box }: AbstractState): readonly Successor[] {
    const from = place.locations[this.tree.thread];
    this.steps[from] ??= this.stepFrom(from);
    return this.steps[from].get(box);
  }

  addAfterStep(edge: Edge, regions: Box): void {
    const { state, path } = edge;
    const box = state.box.slice();
    this.steps[path.from].part.write(regions, box);
    this.tree.addState(this.tree.placeAfter(state.place, state.thread, targetOf(path)), box, edge);
  }

  addAfterTransition(state: AbstractState, environment: AbstractTransition): void {
    const { thread: actor, fromClass, toClass } = environment.outline;
    const isCopy = actor === state.thread;
    if (environment.covered || (!isCopy && state.place.locations[actor] !== fromClass)) return;
    const memo = this.transitionAt(environment, this.counters[state.place.locations[state.thread]]);
    for (const regions of memo.get(state.box)) {
      const box = state.box.slice();
      memo.part.write(regions, box);
      const place = isCopy ? state.place : this.tree.placeAfter(state.place, actor, toClass);
      this.tree.addState(place, box, { state, path: environment.origin.path, environment });
    }
  }

  announce(edge: Edge): void {
    const memo = this.announcements.get(edge.path) ?? this.announcementsOf(edge.path);
    this.announcements.set(edge.path, memo);
    // Taken out of the list, so that each is made once.
    for (const { observer, outline, box } of memo.get(edge.state.box).splice(0)) {
      observer.addTransition(outline, box, edge);
    }
  }

  private stepFrom(from: number): Memo<readonly Successor[]> {
    const { thread } = this.tree;
    const { program, paths, posts } = this.precision;
    const { step } = program.threads[thread].locations[from];
    const given = present(this.counters[from]);
    return posts.ofStep(
      `${thread} ${from}`,
      this.partFor(from, []),
      { step, given },
      (exit, ways) => {
        if (exit.kind === "move") {
          recount(posts.state, this.counters[from], this.counters[exit.location]);
        } else if (exit.kind !== "fail" && exit.kind !== "unmodelled") return undefined;
        return paths.get(thread, from, exit, ways);
      },
    );
  }

  /** The families that matter to the step from a location, or to the other variables. */
  private partFor(from: number, others: readonly Variable[]): Part {
    const { touched, successors } = this.precision.survey.threads[this.tree.thread];
    const counters = [from, ...successors[from]].flatMap((each) => this.counters[each] ?? []);
    return this.tree.domain.partAbout([...touched[from], ...counters, ...others]);
  }

  private transitionAt(
    environment: AbstractTransition,
    own: Variable | undefined,
  ): Memo<readonly Box[]> {
    const known = this.transitions.get(environment)?.get(own);
    if (known) return known;
    const { transition } = environment;
    const { posts, variableCount } = this.precision;
    const given = [...present(own), ...presentBeside(transition.counter, own)];
    const counters = given.flatMap(({ term }) => term.variables);
    const part = this.tree.domain.partAbout([
      ...transitionVariables(transition, variableCount),
      ...counters,
    ]);
    const memo = posts.ofTransition(part, transition, given);
    this.transitions.set(
      environment,
      (this.transitions.get(environment) ?? new Map()).set(own, memo),
    );
    return memo;
  }

  private announcementsOf(path: Path): Memo<Announcement[]> {
    const { precision } = this;
    const { posts, program, variableCount } = precision;
    const { thread, from } = path;
    const audience = this.trees.flatMap((observer) => {
      const isObserver = precision.observes(observer.thread, thread);
      const outline = isObserver ? observer.views[thread].outline(path) : undefined;
      return outline ? [{ observer, outline }] : [];
    });
    const described = [...precision.transitions[thread].variables].map(
      (each) => each % variableCount,
    );
    const part =
      audience.length > 0 ? this.partFor(from, described) : this.tree.domain.partAbout([]);
    const { state } = posts;
    const announce = (regions: Box): Announcement[] => {
      const { values } = part.domain.conjunction(regions);
      const before = (variable: Variable): Linear => state.before(variable, values.get(variable));
      followPath(program.threads[thread].locations[from].step, path.ways, state, () => {});
      recount(state, this.counters[from], this.counters[targetOf(path)]);
      return audience.flatMap(({ observer, outline }) =>
        observer.views[thread].abstract(before).map((box) => ({ observer, outline, box })),
      );
    };
    const given = present(this.counters[from]);
    return new Memo(part, new Map(), (regions) => {
      if (audience.length === 0) return [];
      return posts.assuming(part.domain, regions, given, () => announce(regions)) ?? [];
    });
  }
}

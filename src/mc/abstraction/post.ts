/**
 * α(post), remembered. A transition reads and writes a few variables, so its effect depends only
 * on the families that are linked to those, and the others are carried over. The same few regions
 * turn up in state after state and round after round, and the solver sees them once.
 */

import type { Budget } from "../../lp/budget.js";
import { linkedVariables } from "../../lp/connected.js";
import { atMost, type Constraint, constraintKey, integerNegation } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import type { EnvironmentTransition } from "../../program/assertion.js";
import { take } from "../../program/environment.js";
import type { Instruction } from "../../program/program.js";
import { type SymbolicState, walk } from "../../program/symbolic.js";
import { refute } from "../facts.js";
import { assumeConjunction, type Box, type Domain, type Part } from "./domain.js";
import type { Path } from "./paths.js";
import { RegionFinder } from "./regions.js";

/** A feasible path of a step, and the regions that it leaves. */
export interface Successor {
  readonly path: Path;
  readonly regions: Box;
}

/** A function of a box that depends on one part of it. */
export class Memo<Result> {
  constructor(
    readonly part: Part,
    private readonly results: Map<string, Result>,
    private readonly compute: (regions: Box) => Result,
  ) {}

  get(box: Box): Result {
    const key = this.part.keyOf(box);
    let result = this.results.get(key);
    if (result === undefined) {
      result = this.compute(this.part.regionsOf(box));
      this.results.set(key, result);
    }
    return result;
  }
}

export class Posts {
  private readonly steps = new Map<string, Map<string, readonly Successor[]>>();
  private readonly transitions = new Map<string, Map<string, readonly Box[]>>();

  private splitting = false;

  constructor(
    readonly state: SymbolicState,
    private readonly budget: Budget,
  ) {}

  /**
   * From now on, a set of states becomes one box for each combination of predicates that it meets.
   * That costs more than one box for all, but can express "x ≤ 1 or x ≥ 3". False if it already did.
   */
  startSplitting(): boolean {
    if (this.splitting) return false;
    this.splitting = true;
    this.steps.clear();
    this.transitions.clear();
    return true;
  }

  /** α of the symbolic state, as in `Domain.abstract`. */
  boxes(domain: Domain, symbolic: (term: Linear) => Linear | undefined, previous?: Box): Box[] {
    const { state } = this;
    this.budget.check();
    const box = domain.abstract(new RegionFinder(state.facts, this.budget), symbolic, previous);
    for (const { term, threshold } of this.splitting ? domain.undecided(box) : []) {
      const value = symbolic(term);
      if (!value) continue;
      const below = atMost(value, Linear.constant(threshold));
      return [below, ...integerNegation(below)].flatMap((side) => {
        const mark = state.mark();
        const isPossible = state.add(side) && !this.isEmpty(mark.facts);
        const boxes = isPossible ? this.boxes(domain, symbolic, previous) : [];
        state.undo(mark);
        return boxes;
      });
    }
    return [box];
  }

  /** Runs `use` while the symbolic state stands for the box and the extra constraints. */
  assuming<Result>(
    domain: Domain,
    box: Box,
    extra: readonly Constraint[],
    use: () => Result,
  ): Result | undefined {
    const { state } = this;
    this.budget.check();
    const mark = state.mark();
    const possible =
      assumeConjunction(state, domain.conjunction(box)) &&
      state.assumeAll(extra) &&
      !this.isEmpty(0);
    const result = possible ? use() : undefined;
    state.undo(mark);
    return result;
  }

  /**
   * The paths of a step that a box allows. `name` tells the step from all others, and `finish`
   * gives the `Path` of an exit that is of interest, after making any changes that go with it.
   */
  ofStep(
    name: string,
    part: Part,
    { step, given }: { step: Instruction; given: readonly Constraint[] },
    finish: (exit: Path["exit"], ways: readonly number[]) => Path | undefined,
  ): Memo<readonly Successor[]> {
    return new Memo(part, tableFor(this.steps, name, part), (regions) => {
      const successors: Successor[] = [];
      this.assuming(part.domain, regions, given, () => {
        const known = this.state.facts.length - given.length;
        walk(step, this.state, {
          feasible: (since) => !this.isEmpty(since),
          exit: (exit, since, ways) => {
            const path = this.isEmpty(since) ? undefined : finish(exit, ways);
            if (!path) return;
            const boxes =
              exit.kind === "move" ? this.after(part.domain, regions, known) : [regions];
            for (const box of boxes) successors.push({ path, regions: box });
          },
        });
      });
      return successors;
    });
  }

  /** The regions after an environment transition: none if it is not enabled. */
  ofTransition(
    part: Part,
    transition: EnvironmentTransition,
    given: readonly Constraint[],
  ): Memo<readonly Box[]> {
    const changes = transition.changes.map(({ variable, value }) => `${variable}=${value?.key()}`);
    const name = `${changes};${[...given, ...transition.constraints].map(constraintKey)}`;
    return new Memo(part, tableFor(this.transitions, name, part), (regions) => {
      const after = this.assuming(part.domain, regions, given, () => {
        const known = this.state.facts.length;
        const enabled = take(this.state, transition) && !this.isEmpty(known);
        return enabled ? this.after(part.domain, regions, known - given.length) : [];
      });
      return after ?? [];
    });
  }

  /** What was neither written nor linked to a fact from `known` on is as in `before`. */
  private after(domain: Domain, before: Box, known: number): Box[] {
    const { facts, written } = this.state;
    const learned = facts.slice(Math.max(0, known)).flatMap(({ term }) => term.variables);
    const tested = linkedVariables(facts, learned);
    const isTouched = (each: Variable): boolean => written.includes(each) || tested.has(each);
    const symbolic = (term: Linear): Linear | undefined =>
      term.variables.some(isTouched) ? this.state.evaluate(term) : undefined;
    return this.boxes(domain, symbolic, before);
  }

  private isEmpty(since: number): boolean {
    return refute(this.state.facts, since, this.budget) !== undefined;
  }
}

function tableFor<Result>(
  tables: Map<string, Map<string, Result>>,
  name: string,
  part: Part,
): Map<string, Result> {
  const key = `${name}|${part.signature}`;
  const table = tables.get(key) ?? new Map<string, Result>();
  tables.set(key, table);
  return table;
}

/**
 * α(post), remembered. A transition reads and writes a few variables, so its effect depends only
 * on the families that are linked to those, and the others are carried over. The same few regions
 * turn up in state after state and round after round, and the solver sees them once.
 */

import { take } from "../../certificate/program/environment.js";
import type { Budget } from "../../lp/budget.js";
import { linkedVariables } from "../../lp/connected.js";
import { type Constraint, constraintKey } from "../../lp/constraint.js";
import type { Linear, Variable } from "../../lp/linear.js";
import type { EnvironmentTransition } from "../../program/assertion.js";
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
  private readonly transitions = new Map<string, Map<string, Box | null>>();

  constructor(
    readonly state: SymbolicState,
    private readonly budget: Budget,
  ) {}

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
      extra.every((constraint) => state.assume(constraint)) &&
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
            if (path)
              successors.push({ path, regions: this.abstract(part.domain, regions, known) });
          },
        });
      });
      return successors;
    });
  }

  /** The regions after an environment transition, or null if it is not enabled. */
  ofTransition(
    part: Part,
    transition: EnvironmentTransition,
    given: readonly Constraint[],
  ): Memo<Box | null> {
    const changes = transition.changes.map(({ variable, value }) => `${variable}=${value?.key()}`);
    const name = `${changes};${[...given, ...transition.constraints].map(constraintKey)}`;
    return new Memo(part, tableFor(this.transitions, name, part), (regions) => {
      const after = this.assuming(part.domain, regions, given, () => {
        const known = this.state.facts.length;
        const enabled = take(this.state, transition) && !this.isEmpty(known);
        return enabled ? this.abstract(part.domain, regions, known - given.length) : null;
      });
      return after ?? null;
    });
  }

  /** What was neither written nor linked to a fact from `known` on is as in `before`. */
  private abstract(domain: Domain, before: Box, known: number): Box {
    const { facts, written } = this.state;
    const learned = facts.slice(Math.max(0, known)).flatMap(({ term }) => term.variables);
    const tested = linkedVariables(facts, learned);
    const isTouched = (each: Variable): boolean => written.includes(each) || tested.has(each);
    const symbolic = (term: Linear): Linear | undefined =>
      term.variables.some(isTouched) ? this.state.evaluate(term) : undefined;
    return domain.abstract(new RegionFinder(facts, this.budget), symbolic, before);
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

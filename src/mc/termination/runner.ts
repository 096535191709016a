/** Runs a program on numbers, and says which path each step took. */

import { Rational } from "../../lp/rational.js";
import type { Move, State } from "../../program/interpret.js";
import type { Instruction, Range } from "../../program/program.js";
import { execute, type SymbolicState, waysOf } from "../../program/symbolic.js";
import type { Path } from "../abstraction/paths.js";
import { initialSymbolicState } from "./candidate.js";
import type { Model } from "./model.js";

const YES_OR_NO: Range = { min: Rational.ZERO, max: Rational.ONE };

export interface Taken extends Move {
  readonly path: Path;
}

export class Runner {
  readonly locations: number[];
  private readonly state: SymbolicState;

  constructor(private readonly model: Model) {
    this.locations = model.program.threads.map(() => 0);
    this.state = initialSymbolicState(model.program);
  }

  snapshot(): State {
    const values = this.state.ranges.map((_, variable) => this.state.known(variable) as Rational);
    return { locations: [...this.locations], values };
  }

  /** Only a path that moves changes the state. Undefined if the model does not know a value. */
  step(thread: number, choose: (range: Range, at: Instruction) => Rational): Taken | undefined {
    const { state, locations } = this;
    const mark = state.mark();
    const ways: number[] = [];
    const inputs: Rational[] = [];
    const input = (range: Range): Rational => inputs[inputs.push(choose(range, at)) - 1];
    let at = this.model.program.threads[thread].locations[locations[thread]].step;
    while ("next" in at || "yes" in at) {
      if (at.kind === "approximate") {
        state.undo(mark);
        return undefined;
      }
      if ("next" in at) {
        if (at.kind === "input") state.assign(at.target, input(at.range));
        else execute(at, state);
        at = at.next;
      } else {
        const way: number =
          at.kind === "either"
            ? Number(input(YES_OR_NO).isZero())
            : waysOf(at, state).findIndex((fact) => fact && state.add(fact));
        ways.push(way);
        at = way === 0 ? at.yes : at.no;
      }
    }
    const path = this.model.paths.get(thread, locations[thread], at, ways);
    if (at.kind === "move") locations[thread] = at.location;
    else state.undo(mark);
    return { thread, inputs, path };
  }
}

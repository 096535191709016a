/**
 * Variables for which one extreme value stands for all values on one side of it.
 *
 * With direction 1, a state in which `x` is 7 stands for all states with x ≤ 7. That carries over
 * to the next state if the step only adds positive multiples of `x` to other such variables, and
 * each test on `x` comes out as it would for every smaller value. The first condition is read off
 * the program. The second is assumed, until a step shows otherwise and the variable is given up.
 */

import type { Linear, Variable } from "../../lp/linear.js";
import type { Instruction } from "../../program/program.js";
import type { Layout } from "./layout.js";
import type { Watcher } from "./state.js";

/** 1 for upper bounds, -1 for lower bounds. */
export type Direction = 1 | -1;

export class MonotoneVariables implements Watcher {
  /** Counts the variables that have been given up. */
  version = 0;
  private readonly exact = new Set<Variable>();
  /** For each variable, those that flow into it. */
  private readonly sources = new Map<Variable, Set<Variable>>();

  constructor(
    private readonly layout: Layout,
    readonly direction: Direction,
  ) {
    const unfit: Variable[] = [];
    for (const action of layout.needed) {
      if (action.kind === "compute") {
        unfit.push(...action.left.variables, ...action.right.variables);
      }
      if (action.kind !== "assign") continue;
      const sources = this.sources.get(action.target) ?? new Set();
      this.sources.set(action.target, sources);
      for (const source of action.value.variables) sources.add(source);
      unfit.push(...withSign(action.value, -1));
    }
    // A variable that is only ever given constants has few values anyway.
    this.read([...unfit, ...layout.variables.filter((each) => !this.sources.get(each)?.size)]);
  }

  /** The cells that hold a bound instead of a value. */
  cells(): number[] {
    const { variables, cellOf } = this.layout;
    return variables.filter((each) => !this.exact.has(each)).map((each) => cellOf[each]);
  }

  tested(test: Instruction, holds: boolean): void {
    if (test.kind === "within" && !holds) this.read(test.value.variables);
    if (test.kind !== "branch") return;
    const { term, relation } = test.condition;
    if (term.variables.every((variable) => this.exact.has(variable))) return;
    if (relation === "=") this.read(term.variables);
    else this.read(withSign(term, holds ? -this.direction : this.direction));
  }

  /** Gives up the variables, and with them all that flow into them. */
  read(variables: Iterable<Variable>): void {
    const pending = [...variables];
    for (const variable of pending) {
      if (this.exact.has(variable)) continue;
      this.exact.add(variable);
      this.version++;
      for (const source of this.sources.get(variable) ?? []) pending.push(source);
    }
  }
}

function withSign({ variables, coefficients }: Linear, sign: number): Variable[] {
  return variables.filter((_, index) => coefficients[index].sign === sign);
}

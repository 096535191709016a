/**
 * A step as one formula, whose size follows the step's graph and not the number of its paths. Each
 * point where paths meet gets a Boolean that says whether it is reached, and each variable that the
 * paths disagree on gets a new symbol there.
 */

import { Linear, type Variable } from "../../lp/linear.js";
import { compute } from "../../program/interpret.js";
import type { Action, Exit, Instruction, Range } from "../../program/program.js";
import { successorsOf } from "../../program/rewrite.js";
import { rangeConstraints } from "../../program/symbolic.js";
import { all, any, comparison, numeral, sum } from "./terms.js";

export interface StepFormula {
  /** Declarations such as `(t!1 Int)` of the symbols that the formula adds. */
  readonly symbols: readonly string[];
  readonly conjuncts: readonly string[];
  /** The new value of each variable that may be written. */
  readonly updates: ReadonlyMap<Variable, string>;
  /** False if the formula allows more than the step does. */
  readonly exact: boolean;
}

/** One way into an instruction: when it is taken, and the values written on it. */
interface Arrival {
  readonly condition: string;
  readonly store: ReadonlyMap<Variable, Linear>;
}

/**
 * "The step gets to one of `exits`." In `order`, each of its instructions comes before all that can
 * follow it. `names` has each variable.
 */
export function encodeStep(
  order: readonly Instruction[],
  exits: readonly Exit[],
  names: readonly string[],
): StepFormula {
  const arrivals = new Map<Instruction, Arrival[]>(exits.map((exit) => [exit, []]));
  for (const at of order.toReversed()) {
    if (successorsOf(at).some((next) => arrivals.has(next))) arrivals.set(at, []);
  }
  const encoder = new Encoder(names);
  const ends: Arrival[] = [];
  arrivals.get(order[0])?.push({ condition: "true", store: new Map() });
  for (const at of order) {
    const ways = arrivals.get(at);
    if (!ways) continue;
    const here = encoder.join(ways);
    if ("next" in at) {
      arrivals.get(at.next)?.push(encoder.act(at, here));
    } else if ("yes" in at) {
      const condition = encoder.named(here.condition);
      const test = encoder.test(at, here);
      arrivals.get(at.yes)?.push({ ...here, condition: all([condition, test]) });
      arrivals.get(at.no)?.push({ ...here, condition: all([condition, `(not ${test})`]) });
    } else {
      ends.push(here);
    }
  }
  return encoder.finish(encoder.join(ends));
}

/** Every definition can be met whatever the path, so none of them needs a guard. */
class Encoder {
  private readonly symbols: string[] = [];
  private readonly definitions: string[] = [];
  private readonly names: string[];
  private exact = true;
  private readonly nameOf = (symbol: Variable): string => this.names[symbol];

  constructor(names: readonly string[]) {
    this.names = [...names];
  }

  join(ways: readonly Arrival[]): Arrival {
    if (ways.length === 1) return ways[0];
    const conditions = ways.map(({ condition }) => this.named(condition));
    const store = new Map<Variable, Linear>();
    for (const variable of new Set(ways.flatMap((way) => [...way.store.keys()]))) {
      const values = ways.map((way) => way.store.get(variable) ?? Linear.variable(variable));
      const choice = (): string =>
        values
          .map((value) => sum(value, this.nameOf))
          .reduce((rest, value, index) => `(ite ${conditions[index]} ${value} ${rest})`);
      const agree = values.every((value) => value.equals(values[0]));
      store.set(variable, agree ? values[0] : this.defined(choice()));
    }
    return { condition: any(conditions), store };
  }

  act(action: Action, here: Arrival): Arrival {
    if (action.kind !== "within") {
      return { ...here, store: new Map(here.store).set(action.target, this.value(action, here)) };
    }
    const bounds = this.bounds(evaluate(action.value, here), action.range);
    return { ...here, condition: all([here.condition, ...bounds]) };
  }

  test(fork: Instruction & { kind: "branch" | "either" }, here: Arrival): string {
    if (fork.kind === "either") return this.declare("Bool");
    const term = evaluate(fork.condition.term, here);
    return comparison({ ...fork.condition, term }, this.nameOf);
  }

  /** A symbol for a formula that is about to be used twice. */
  named(formula: string): string {
    if (!formula.startsWith("(")) return formula;
    const name = this.declare("Bool");
    this.definitions.push(`(= ${name} ${formula})`);
    return name;
  }

  finish({ condition, store }: Arrival): StepFormula {
    const updates = new Map([...store].map(([target, value]) => [target, sum(value, this.nameOf)]));
    const { symbols, definitions, exact } = this;
    return { symbols, conjuncts: [...definitions, condition], updates, exact };
  }

  private value(action: Exclude<Action, { kind: "within" }>, here: Arrival): Linear {
    if (action.kind === "assign") return evaluate(action.value, here);
    if (action.kind !== "compute") {
      this.exact &&= action.kind === "input";
      return this.fresh(action.range);
    }
    const { operator } = action;
    const [left, right] = [evaluate(action.left, here), evaluate(action.right, here)];
    if (operator === "quotient") {
      if (right.isConstant() && right.constant.sign > 0) {
        return this.defined(`(div ${sum(left, this.nameOf)} ${numeral(right.constant)})`);
      }
    } else if (left.isConstant() && right.isConstant()) {
      return Linear.constant(compute(operator, left.constant, right.constant));
    } else if (operator === "multiply" && (left.isConstant() || right.isConstant())) {
      return left.isConstant() ? right.scale(left.constant) : left.scale(right.constant);
    }
    this.exact = false;
    return this.fresh({});
  }

  private fresh(range: Range): Linear {
    const symbol = Linear.variable(this.names.push(this.declare("Int")) - 1);
    this.definitions.push(...this.bounds(symbol, range));
    return symbol;
  }

  private defined(term: string): Linear {
    const symbol = this.fresh({});
    this.definitions.push(`(= ${sum(symbol, this.nameOf)} ${term})`);
    return symbol;
  }

  private declare(sort: "Int" | "Bool"): string {
    const name = `t!${this.symbols.length}`;
    this.symbols.push(`(${name} ${sort})`);
    return name;
  }

  private bounds(term: Linear, range: Range): string[] {
    return rangeConstraints(term, range).map((bound) => comparison(bound, this.nameOf));
  }
}

function evaluate(term: Linear, { store }: Arrival): Linear {
  return term.substitute((variable) => store.get(variable) ?? Linear.variable(variable));
}

/** Two groups of constraints, A and B: the smallest case of Horn clauses, A → I and I ∧ B → false. */

import type { Condition } from "../../horn/condition.js";
import type { Budget } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import type { Naming } from "../../lp/format.js";
import type { Variable } from "../../lp/linear.js";
import type { Problem } from "../../lp/problem.js";
import { Rational } from "../../lp/rational.js";
import {
  type Block,
  type Explanation,
  heading,
  listed,
  math,
  paragraph,
  row,
  type Span,
} from "./document.js";
import { readable, variablesOf } from "./formula.js";
import { describeSums, type HornSystem, runHorn } from "./horn.js";
import { formatCondition } from "./horn-tree.js";

export interface Pair {
  readonly problem: Problem;
  readonly a: readonly Constraint[];
  readonly b: readonly Constraint[];
  readonly shared: readonly Variable[];
}

/** The labels `A:` and `B:` each hold up to the next one. Any other label makes it no pair. */
export function pairOf(problem: Problem): Pair | undefined {
  const groups = { A: [] as Constraint[], B: [] as Constraint[] };
  let label: string | undefined;
  for (const constraint of problem.constraints) {
    label = constraint.name ?? label;
    if (label !== "A" && label !== "B") return undefined;
    groups[label].push(constraint);
  }
  const { A: a, B: b } = groups;
  if (a.length === 0 || b.length === 0 || problem.objective) return undefined;
  const inB = new Set(variablesOf(b));
  return { problem, a, b, shared: variablesOf(a).filter((variable) => inB.has(variable)) };
}

export interface ExplainedPair extends Explanation {
  /** Over the places in `shared`. */
  readonly interpolant?: Condition | undefined;
}

export function explainInterpolant(pair: Pair, budget: Budget): ExplainedPair {
  const { problem, a, b, shared } = pair;
  const nameOf: Naming = (variable) => problem.names[variable];
  const between = { relation: 0, arguments: shared };
  const system: HornSystem = {
    clauses: [
      { head: between, body: [], constraints: a },
      { head: undefined, body: [between], constraints: b },
    ],
    relations: ["I"],
    namings: [nameOf, nameOf],
    integers: problem.integers.size === problem.names.length,
  };
  const conjunction = (group: readonly Constraint[]): Span =>
    math(group.map((constraint) => readable(constraint, nameOf)).join(" ∧ "));
  const rows = [row(math("A"), "is", conjunction(a)), row(math("B"), "is", conjunction(b))];
  const blocks: Block[] = [heading("The two sides"), { kind: "table", align: "lll", rows }];
  const run = runHorn(system, budget);
  const { result } = run;
  if (result.status === "unknown") {
    return { blocks: [...blocks, paragraph`Unknown: ${result.reason}.`], answered: false };
  }
  if (result.status === "unsatisfiable") {
    const values = new Map([...result.derivation.children[0].values, ...result.derivation.values]);
    const point = problem.names.map((name, at) => `${name} = ${values.get(at) ?? Rational.ZERO}`);
    const answered = [...problem.integers].every((each) => values.get(each)?.isInteger() ?? true);
    const caveat = answered ? "" : " over the rationals";
    blocks.push(
      paragraph`Both hold at ${listed(point.map(math))}, so nothing separates them${caveat}.`,
    );
    return { blocks, answered };
  }
  const interpolant = result.solution.get(0) as Condition;
  const written = math(formatCondition(interpolant, (at) => nameOf(shared[at])));
  blocks.push(
    heading("The tree"),
    paragraph`An interpolant solves two Horn clauses, ${math("A → I")} and ${math("I ∧ B → false")}.
      One Farkas sum refutes both sides together. The partial sum at ${math("I")} adds up only the
      constraints of ${math("A")}.`,
    ...describeSums(system, run),
    heading("The interpolant"),
    paragraph`${math("A")} implies ${written}, because that is a sum of its constraints. The rest of
      the sum shows that it contradicts ${math("B")}. It has no variable that ${math("B")} lacks, for
      nothing could have cancelled one.`,
  );
  return { blocks, answered: true, interpolant };
}

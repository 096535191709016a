/** Horn clauses: the trees, their partial sums, and the solution that those give. */

import type { Application } from "../../horn/clause.js";
import { type HornEvent, type HornResult, type Solution, solveHorn } from "../../horn/solve.js";
import type { Budget } from "../../lp/budget.js";
import type { Naming } from "../../lp/format.js";
import { counted } from "../table.js";
import { type Block, type Explanation, heading, math, paragraph, row } from "./document.js";
import {
  annotatedTree,
  formatApplication,
  formatClause,
  formatCondition,
  type NamedClauses,
  satisfiedTree,
  treeSum,
} from "./horn-tree.js";

export interface HornSystem extends NamedClauses {
  readonly integers: boolean;
}

const MOST_TREES = 6;
/** No reader follows a larger tree. */
export const MOST_NODES = 150;

export interface HornRun {
  /** The first trees that were refuted, and the one that was not, if any. */
  readonly events: readonly HornEvent[];
  readonly sums: number;
  readonly result: HornResult;
}

export function runHorn({ clauses, integers }: HornSystem, budget: Budget): HornRun {
  const events: HornEvent[] = [];
  let sums = 0;
  const observer = (event: HornEvent): void => {
    if (event.kind === "satisfied" || sums++ < MOST_TREES) events.push(event);
  };
  const result = solveHorn(clauses, { integers, budget, observer });
  return { events, sums, result };
}

export function explainHorn(system: HornSystem, budget: Budget): Explanation {
  const run = runHorn(system, budget);
  const rows = system.clauses.flatMap((_, at) =>
    formatClause(system, at).map((line, index) =>
      row(index === 0 ? `(${at + 1})` : "", math(line)),
    ),
  );
  const blocks: Block[] = [heading("The clauses"), { kind: "table", align: "ll", rows }];
  const { result } = run;
  if (result.status === "unknown") {
    blocks.push(heading("No answer"), paragraph`Unknown: ${result.reason}.`);
  } else if (result.status === "unsatisfiable") {
    blocks.push(heading("A derivation of false"), ...derivation(system, run));
  } else {
    blocks.push(...trees(system, run), ...describeSolution(system, result.solution));
  }
  return { blocks, answered: result.status !== "unknown" };
}

function derivation(system: HornSystem, { events }: HornRun): Block[] {
  const event = events.at(-1) as HornEvent & { kind: "satisfied" };
  const remark = paragraph`The constraints of this tree can all hold, so no sum refutes them. The
    clauses derive ${math("false")} and have no solution.`;
  if (event.tree.length > MOST_NODES) return [tooLarge(event), remark];
  return [satisfiedTree(system, event.tree, event.model), remark];
}

function trees(system: HornSystem, run: HornRun): Block[] {
  if (run.sums === 0) return [paragraph`No tree of these clauses ends in ${math("false")}.`];
  return [
    heading(run.sums > 1 ? "The trees" : "The tree"),
    paragraph`Unfolding the clauses from ${math("false")} gives a tree, with fresh variables for each
      use of a clause. One Farkas sum refutes all its constraints together. A node's partial sum
      adds up only its own subtree. Of an equation, the sum uses one direction.`,
    ...describeSums(system, run),
  ];
}

/** Each tree with its partial sums, and the whole sum as column addition. */
export function describeSums(system: HornSystem, { events, sums }: HornRun): Block[] {
  const blocks = events.flatMap((event, index) => {
    if (event.kind !== "refuted") return [];
    const title = sums > 1 ? [heading(`Sum ${index + 1} of ${sums}`, 2)] : [];
    if (event.tree.length > MOST_NODES) return [...title, tooLarge(event)];
    return [...title, annotatedTree(system, event.tree), ...treeSum(system, event.tree)];
  });
  if (sums <= 1) return blocks;
  const rest = sums > MOST_TREES ? ` The first ${MOST_TREES} are shown.` : "";
  return [
    paragraph`There is one sum for each choice among the clauses for a relation, and for each case
      of a split over the integers.${rest}`,
    ...blocks,
  ];
}

function tooLarge({ tree }: HornEvent): Block {
  return paragraph`The tree has ${counted(tree.length, "node")}, too many to show.`;
}

function describeSolution(system: HornSystem, solution: Solution): Block[] {
  const uses = usesOf(system);
  const rows = [...solution].map(([relation, condition]) => {
    const { application, nameOf } = uses.get(relation) as Use;
    const meaning = formatCondition(condition, (at) => nameOf(application.arguments[at]));
    return row(math(formatApplication(system, application, nameOf)), "is", math(meaning));
  });
  if (rows.length === 0) return [];
  const rounding = system.integers ? " Over the integers, each is rounded." : "";
  return [
    heading("The solution"),
    paragraph`A variable that occurs only inside a subtree has cancelled there, because nothing
      outside could cancel it. So a partial sum speaks only of its node's arguments, and can stand
      for the relation.${rounding}`,
    { kind: "table", align: "lll", rows },
  ];
}

interface Use {
  readonly application: Application;
  readonly nameOf: Naming;
}

/** One use of each relation. One in a body is preferred, where the arguments seldom have primes. */
function usesOf({ clauses, namings }: NamedClauses): Map<number, Use> {
  const uses = new Map<number, Use>();
  for (const [index, { head, body }] of clauses.entries()) {
    for (const application of head && !uses.has(head.relation) ? [head, ...body] : body) {
      uses.set(application.relation, { application, nameOf: namings[index] });
    }
  }
  return uses;
}

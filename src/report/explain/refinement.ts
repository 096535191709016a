/** From an error in the trees to new predicates: counterexample, clauses, solution (POPL, Figure 9). */

import type { Budget } from "../../lp/budget.js";
import { formatConstraint } from "../../lp/format.js";
import type { Unknown } from "../../mc/safety/clauses.js";
import type { RelyGuaranteeEvent } from "../../mc/safety/events.js";
import type { Predicate } from "../../mc/safety/learn.js";
import { type Edge, edgesTo } from "../../mc/safety/trees.js";
import { distinct } from "../assertion.js";
import { counted } from "../table.js";
import { type Block, math, paragraph, type Row, row, type Text, text } from "./document.js";
import { describeSums, type HornSystem, MOST_NODES, runHorn } from "./horn.js";
import { formatClause, formatCondition } from "./horn-tree.js";
import { moveOf, pathNaming, type RoundNames, type Stage, threadNames } from "./program-names.js";

type Refinement = RelyGuaranteeEvent & { kind: "refinement" };
type ControlRefinement = RelyGuaranteeEvent & { kind: "control-refinement" };

/** `thread1, line 21`. */
export function placeOfError(stage: Stage, { path }: Edge): string {
  const { thread, line } = moveOf(stage, path, "");
  return `${thread}, line ${line}`;
}

export function describeCounterexample(names: RoundNames, error: Edge): Block {
  const edges = edgesTo(error);
  const moves = edges.map(({ state, path, environment }, index) => {
    const target = index + 1 < edges.length ? names.of(edges[index + 1].state) : "error";
    const by = environment ? ` by ${names.of(environment)}` : "";
    return moveOf(names.stage, path, `${names.of(state)} → ${target}${by}`);
  });
  return {
    kind: "interleaving",
    threads: threadNames(names.stage),
    moves,
    notes: "in the tree",
    fails: true,
  };
}

export function describeClauses(names: RoundNames, event: Refinement): Block[] {
  const system = systemOf(names, event);
  const { clauses, unknowns } = event.problem;
  if (clauses.length > MOST_NODES) {
    return [paragraph`It is spurious: its ${clauses.length} clauses have a solution.`];
  }
  const rows = clauses.flatMap(({ head }, index): Row[] => {
    const condition = head && event.solution.get(head.relation);
    const solution =
      condition &&
      formatCondition(condition, (at) =>
        system.namings[index](unknowns[head.relation].parameters[at]),
      );
    const meaning = head ? `${system.relations[head.relation]}: ${solution}` : "";
    return formatClause(system, index).map((line, at, lines) => ({
      ...row(math(at === 0 ? line : `  ${line}`), math(at === lines.length - 1 ? meaning : "")),
      tone: solution === "true" ? "faint" : undefined,
    }));
  });
  const shortcut = event.problem.cut
    ? " Where a clause for a transition has no state, the state's known predicates stand in for it."
    : "";
  return [
    paragraph`It is spurious, because these clauses have a solution.${shortcut}`,
    { kind: "table", align: "ll", header: ["clause", "solution"], rows },
  ];
}

/** The engine keeps no sums, so its clauses go through its solver once more, with an observer. */
export function describeRefutation(names: RoundNames, event: Refinement, budget: Budget): Block[] {
  if (event.problem.clauses.length > MOST_NODES) return [];
  const system = systemOf(names, event);
  return [
    paragraph`The solution is made of the partial sums of the clauses' tree:`,
    ...describeSums(system, runHorn(system, budget)),
  ];
}

function systemOf(names: RoundNames, { problem, error }: Refinement): HornSystem {
  const stems = problem.unknowns.map((unknown) => nameOfUnknown(names, unknown));
  const relations = distinct(stems, ".");
  const nameOf = pathNaming(names.stage, error.state.thread);
  const { clauses } = problem;
  const primes = clauses.map(({ head, body }) =>
    head && body.length > 0 && !problem.unknowns[head.relation].path ? "'" : "",
  );
  const namings = clauses.map(() => nameOf);
  return { clauses, relations, namings, bare: true, primes, integers: true };
}

function nameOfUnknown(names: RoundNames, { thread, path, state }: Unknown): string {
  if (!path) return names.of(state);
  const { environment } = names.trees[thread];
  return names.of(environment.find(({ origin }) => origin.path === path && origin.state === state));
}

export function formatPredicate(stage: Stage, { thread, constraint }: Predicate): string {
  return formatConstraint(constraint, pathNaming(stage, thread));
}

export function describePredicates(stage: Stage, predicates: readonly Predicate[]): Block[] {
  if (predicates.length === 0) {
    return [paragraph`No predicate is new, but a thread now watches more variables.`];
  }
  const groups = new Map<string, Predicate[]>();
  for (const predicate of predicates) {
    const { name } = stage.program.threads[predicate.thread];
    const key = `${predicate.kind === "state" ? "states" : "steps"} of ${name}`;
    groups.set(key, [...(groups.get(key) ?? []), predicate]);
  }
  const from = (group: readonly Predicate[], source: Predicate["source"]): Text => {
    const chosen = group.filter((predicate) => predicate.source === source);
    return [math(chosen.map((predicate) => formatPredicate(stage, predicate)).join(", "))];
  };
  const rows = [...groups].map(([key, group]) =>
    row(key, from(group, "solution"), from(group, "offer")),
  );
  const header = ["new predicates for", "from the solution", "guessed from the program"];
  return [{ kind: "table", align: "lll", header, rows }];
}

export function describeControl(names: RoundNames, { distinguished }: ControlRefinement): Block[] {
  const { threads } = names.stage.program;
  const items = distinguished.map(({ thread, actor, locations }) => {
    const places = math(
      names.writerFor(thread).place(
        actor,
        locations.toSorted((a, b) => a - b),
      ),
    );
    return text`${threads[thread].name} now tells apart the locations ${places} of
      ${threads[actor].name}.`;
  });
  return [
    paragraph`It is spurious, because another thread's steps on it do not follow that thread's
      control flow. That needs no arithmetic.`,
    { kind: "list", items },
  ];
}

export function summariseControl({ program }: Stage, event: ControlRefinement): string[] {
  return event.distinguished.map(
    ({ actor, locations }) =>
      `${counted(locations.length, "location")} of ${program.threads[actor].name}`,
  );
}

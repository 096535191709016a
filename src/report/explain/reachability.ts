/** The abstract reachability and environment trees of one round (POPL, Figures 2 and 4). */

import { type AbstractState, type Edge, edgesTo, type Tree } from "../../mc/safety/trees.js";
import { counted } from "../table.js";
import {
  type Block,
  code,
  heading,
  math,
  paragraph,
  row,
  type TreeNode,
  text,
} from "./document.js";
import { MOST_NODES } from "./horn.js";
import { moveOf, type RoundNames } from "./program-names.js";

export function describeTrees(names: RoundNames, errors: readonly Edge[]): Block[][] {
  return names.trees.map((tree) => {
    const error = errors.find(({ state }) => state.thread === tree.thread);
    const { name } = names.stage.program.threads[tree.thread];
    const omitted = tree.states.length - MOST_NODES;
    const blocks = [heading(`The tree of ${name}`, 2), nodesOf(names, tree, error)];
    if (omitted > 0) blocks.push(paragraph`That leaves out ${counted(omitted, "later state")}.`);
    return [...blocks, ...environmentOf(names, tree)];
  });
}

/** A parent comes before its children, so the first states of a tree are a tree. */
function nodesOf(names: RoundNames, tree: Tree, error: Edge | undefined): Block {
  const children = new Map<AbstractState | undefined, AbstractState[]>();
  for (const state of tree.states.slice(0, MOST_NODES)) {
    children.set(state.parent?.state, [...(children.get(state.parent?.state) ?? []), state]);
  }
  const onTheWay = new Set(error && edgesTo(error).map(({ state }) => state));
  const subtree = (state: AbstractState, depth: number): TreeNode[] => [
    { ...stateNode(names, tree, state, depth), ...(onTheWay.has(state) && { tone: "marked" }) },
    ...(state === error?.state ? [errorNode(names, error, depth + 1)] : []),
    ...(children.get(state) ?? []).flatMap((child) => subtree(child, depth + 1)),
  ];
  return { kind: "tree", nodes: (children.get(undefined) ?? []).flatMap((it) => subtree(it, 0)) };
}

function stateNode(names: RoundNames, tree: Tree, state: AbstractState, depth: number): TreeNode {
  const { thread, parent, covered } = state;
  const { locations } = state.place;
  const writer = names.writerFor(thread);
  const set = tree.stateSet([state]);
  const { name, locations: all } = names.stage.program.threads[thread];
  const { source } = all[locations[thread]];
  const place = writer.place(thread, locations[thread]);
  return {
    depth,
    title: text`${math(names.of(state))} at ${place}${covered ? ", covered" : ""}`,
    lines: [[math(withShortStatus(writer.cube(set, set.cubes[0]), name))]],
    edge: parent && edgeOf(names, parent),
    tone: covered ? "faint" : undefined,
    line: source.file === names.stage.file ? source.line : undefined,
  };
}

/** Nearly every state says whether its own thread has been created, so that is said briefly. */
function withShortStatus(cube: string, thread: string): string {
  const short = new Map([
    [`${thread}.status = not started`, "not started"],
    [`${thread}.status ≠ not started`, "started"],
  ]);
  return cube
    .split(" ∧ ")
    .map((part) => short.get(part) ?? part)
    .join(" ∧ ");
}

function errorNode(names: RoundNames, error: Edge, depth: number): TreeNode {
  const { line, included, statement } = moveOf(names.stage, error.path, "");
  return {
    depth,
    title: ["error"],
    lines: [[code(statement)]],
    edge: edgeOf(names, error),
    tone: "bad",
    line: included ? undefined : line,
  };
}

function edgeOf(names: RoundNames, { path, environment }: Edge): TreeNode["edge"] {
  if (environment) return { label: names.of(environment), dashed: true };
  return { label: `line ${moveOf(names.stage, path, "").line}`, dashed: false };
}

function environmentOf(names: RoundNames, { thread, environment }: Tree): Block[] {
  const rows = environment.slice(0, MOST_NODES).map((each) => ({
    ...row(
      math(names.of(each)),
      math(names.writerFor(thread).transition(each.transition)),
      math(names.of(each.origin.state)),
    ),
    tone: each.covered ? ("faint" as const) : undefined,
  }));
  if (rows.length === 0) return [];
  return [{ kind: "table", align: "lll", header: ["", "environment transition", "from"], rows }];
}

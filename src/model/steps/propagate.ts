/**
 * Within each step, replaces temporaries by what they hold and decides branches on constants. Paths
 * that meet are kept apart while they disagree about something that is about to be used, so
 * `t = 0` and `t = 1` never meet in front of `if (t)`. The graph grows by a bounded factor at most.
 */

import type { Budget } from "../../lp/budget.js";
import { relates, tighten } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { compute, inRange } from "../../program/interpret.js";
import {
  connect,
  type Edge,
  isLocation,
  type Node,
  type Operation,
  reads,
  successorsFirst,
  type ThreadGraph,
  written,
} from "../graph.js";
import type { Sharing } from "./sharing.js";
import { EMPTY, merge, type VariableSet, without } from "./variable-set.js";

const MOST_VERSIONS = 6;

/** Terms that equal these variables here. */
type Definitions = ReadonlyMap<Variable, Linear>;

interface Version {
  readonly edges: Edge[];
  definitions: Definitions;
}

/** What the rest of a step does with the variables that a thread owns. */
interface Outlook {
  readonly read: VariableSet;
  /** Their values flow into a branch. */
  readonly decisive: VariableSet;
}

const NONE: Definitions = new Map();

/**
 * Locations are kept. Every other node is replaced by its versions. Until the thread `isCut` into
 * steps, another may run between any two nodes. So no read that it could affect is moved, and no
 * path is kept apart, which would multiply the locations.
 */
export function propagate(
  thread: ThreadGraph,
  sharing: Sharing,
  isCut: boolean,
  budget: Budget,
): void {
  const order = successorsFirst(thread.entry);
  const isMovable = ({ variables }: Linear): boolean =>
    isCut || variables.every((variable) => !sharing.isVisibleRead(variable, thread));
  const outlooks = outlooksOf(order, sharing);
  const arrivals = new Map<Node, Version[]>();
  const send = (edges: Edge[], definitions: Definitions, node: Node): void => {
    if (isLocation(node)) connect(edges, node);
    else if (arrivals.has(node)) arrivals.get(node)?.push({ edges, definitions });
    else arrivals.set(node, [{ edges, definitions }]);
  };
  for (const node of order.reverse()) {
    budget.check();
    if (isLocation(node)) send([{ from: node, index: 0 }], NONE, node.next[0]);
    const outlook = outlooks.get(node);
    if (!outlook) continue;
    for (const { edges, definitions } of versionsOf(
      node,
      arrivals.get(node) ?? [],
      outlook,
      isCut,
    )) {
      const operation = substituted(node.operation, definitions);
      const decided = decidedEdge(operation);
      if (decided !== undefined) {
        send(edges, definitions, node.next[decided]);
        continue;
      }
      const from: Node = { ...node, operation, next: [] };
      connect(edges, from);
      const after = define(definitions, operation, outlook, sharing, isMovable);
      for (const [index, next] of node.next.entries()) send([{ from, index }], after, next);
    }
  }
}

function outlooksOf(order: readonly Node[], sharing: Sharing): Map<Node, Outlook> {
  const outlooks = new Map<Node, Outlook>();
  for (const node of order) {
    if (isLocation(node)) continue;
    let [read, decisive] = [EMPTY, EMPTY];
    for (const next of node.next) {
      read = merge(read, outlooks.get(next)?.read ?? EMPTY);
      decisive = merge(decisive, outlooks.get(next)?.decisive ?? EMPTY);
    }
    const used = reads(node.operation).filter((variable) => sharing.owner(variable));
    const target = written(node.operation);
    const decides =
      node.operation.kind === "branch" || (target !== undefined && decisive.includes(target));
    outlooks.set(node, {
      read: merge(without(read, target), used),
      decisive: merge(without(decisive, target), decides ? used : EMPTY),
    });
  }
  return outlooks;
}

function versionsOf(
  { operation }: Node,
  arrivals: Version[],
  { decisive }: Outlook,
  splits: boolean,
): Version[] {
  if (arrivals.length <= 1) return arrivals;
  const used = reads(operation);
  const keyOf = ({ definitions }: Version): string =>
    [...definitions]
      .filter(
        ([variable, term]) =>
          used.includes(variable) || (term.isConstant() && decisive.includes(variable)),
      )
      .map(([variable, term]) => `${variable}=${term.key()}`)
      .sort()
      .join();
  const keys = splits ? arrivals.map(keyOf) : [];
  const apart = splits && new Set(keys).size <= MOST_VERSIONS;
  const versions = new Map<string, Version>();
  for (const [index, { edges, definitions }] of arrivals.entries()) {
    const key = apart ? keys[index] : "";
    const version = versions.get(key);
    if (!version) versions.set(key, { edges: [...edges], definitions });
    else {
      for (const edge of edges) version.edges.push(edge);
      version.definitions = new Map(
        [...version.definitions].filter(([variable, term]) =>
          definitions.get(variable)?.equals(term),
        ),
      );
    }
  }
  return [...versions.values()];
}

function substituted(operation: Operation, definitions: Definitions): Operation {
  if (!reads(operation).some((variable) => definitions.has(variable))) return operation;
  const replace = (term: Linear): Linear =>
    term.substitute((variable) => definitions.get(variable) ?? Linear.variable(variable));
  switch (operation.kind) {
    case "assign":
    case "within":
      return { ...operation, value: replace(operation.value) };
    case "compute": {
      const { target, operator } = operation;
      const [left, right] = [replace(operation.left), replace(operation.right)];
      const isKnown = left.isConstant() && right.isConstant() && right.constant.sign > 0;
      if (!isKnown) return { ...operation, left, right };
      return {
        kind: "assign",
        target,
        value: Linear.constant(compute(operator, left.constant, right.constant)),
      };
    }
    case "branch": {
      const { term, relation } = operation.condition;
      return { kind: "branch", condition: tighten({ term: replace(term), relation }) };
    }
    default:
      return operation;
  }
}

/** The edge that is taken by a node that does nothing. */
function decidedEdge(operation: Operation): number | undefined {
  switch (operation.kind) {
    case "skip":
      return 0;
    case "assign":
      return operation.value.equals(Linear.variable(operation.target)) ? 0 : undefined;
    case "within":
      return operation.value.isConstant() && inRange(operation.value.constant, operation.range)
        ? 0
        : undefined;
    case "branch": {
      const { term, relation } = operation.condition;
      return term.isConstant() ? Number(!relates(term.constant, relation)) : undefined;
    }
    default:
      return undefined;
  }
}

/** A named variable is replaced only by a constant, so that traces still show it. */
function define(
  definitions: Definitions,
  operation: Operation,
  { read }: Outlook,
  sharing: Sharing,
  isMovable: (term: Linear) => boolean,
): Definitions {
  const target = written(operation);
  if (target === undefined) return definitions;
  const after = new Map<Variable, Linear>();
  for (const [variable, term] of definitions) {
    if (variable !== target && !term.variables.includes(target) && read.includes(variable)) {
      after.set(variable, term);
    }
  }
  if (
    operation.kind !== "assign" ||
    !sharing.owner(target) ||
    operation.value.variables.includes(target) ||
    !isMovable(operation.value)
  )
    return after;
  if (sharing.drafts[target].isTransient || operation.value.isConstant()) {
    after.set(target, operation.value);
  }
  return after;
}

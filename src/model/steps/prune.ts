/**
 * Removes whatever no exit depends on: writes that are never read, and forks whose arms then meet
 * at once. Locations always stay, so no loop is lost.
 */

import type { Budget } from "../../lp/budget.js";
import { relates } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { inRange } from "../../program/interpret.js";
import { isLocation, type Node, type Operation, reads, written } from "../graph.js";
import type { Sharing } from "./sharing.js";
import { EMPTY, merge, type VariableSet, without } from "./variable-set.js";

export function prune(sharing: Sharing, budget: Budget): void {
  const pruner = new Pruner(sharing);
  const { nodes } = sharing;
  do {
    pruner.changed = false;
    for (const node of nodes) {
      budget.check();
      pruner.analyse(node);
    }
  } while (pruner.changed);
  for (const node of nodes) pruner.rewrite(node);
}

class Pruner {
  changed = false;
  private readonly sharing: Sharing;

  /** The owned variables that a node that stays may read before they are written. */
  private readonly live = new Map<Node, VariableSet>();
  /** For a node that goes, the one that takes its place. */
  private readonly replacements = new Map<Node, Node>();
  private readonly owned = new Set<Variable>();
  /** The variables whose every write stays: shared ones that are read, and those that are kept. */
  private readonly needed = new Set<Variable>();

  constructor(sharing: Sharing) {
    this.sharing = sharing;
    for (const variable of sharing.variables()) {
      if (sharing.isKept(variable)) this.needed.add(variable);
      else if (sharing.owner(variable)) this.owned.add(variable);
    }
  }

  private liveAt(node: Node): VariableSet {
    return this.live.get(node) ?? EMPTY;
  }

  private successors({ next }: Node): Node[] {
    return next.map((successor) => this.replacements.get(successor) ?? successor);
  }

  analyse(node: Node): void {
    const after = node.next.reduce((set, successor) => merge(set, this.liveAt(successor)), EMPTY);
    const replacement = this.replacementFor(node.operation, this.successors(node), after);
    if (replacement) {
      this.replacements.set(node, replacement);
      this.live.set(node, after);
      return;
    }
    this.replacements.delete(node);
    const used = reads(node.operation);
    for (const variable of used) {
      if (this.owned.has(variable) || this.needed.has(variable)) continue;
      this.needed.add(variable);
      this.changed = true;
    }
    const before = merge(
      without(after, written(node.operation)),
      used.filter((variable) => this.owned.has(variable)),
    );
    if (!isLocation(node)) {
      this.live.set(node, before);
      return;
    }
    const grown = merge(this.liveAt(node), before);
    if (grown.length > this.liveAt(node).length) this.changed = true;
    this.live.set(node, grown);
  }

  private replacementFor(
    operation: Operation,
    [first, second]: Node[],
    after: VariableSet,
  ): Node | undefined {
    const isUsed = (variable: Variable): boolean =>
      this.needed.has(variable) || after.includes(variable);
    switch (operation.kind) {
      case "skip":
        return first;
      case "begin":
        return first.operation.kind === "end" ? this.successors(first)[0] : undefined;
      case "branch":
      case "either":
        return first === second ? first : undefined;
      case "within":
        return operation.about && !operation.about.every(isUsed) ? first : undefined;
      default: {
        const target = written(operation);
        if (target === undefined || (operation.kind === "approximate" && operation.pinned)) {
          return undefined;
        }
        return isUsed(target) ? undefined : first;
      }
    }
  }

  /** Its successors have been rewritten already. */
  rewrite(node: Node): void {
    if (this.replacements.has(node)) return;
    node.next.splice(0, node.next.length, ...this.successors(node));
    while (this.absorbCopy(node));
    this.inputToChoice(node);
  }

  private isDeadAfter({ next }: Node, variable: Variable): boolean {
    return (
      this.owned.has(variable) &&
      next.every((successor) => !this.liveAt(successor).includes(variable))
    );
  }

  /** `t = input; x = t` becomes `x = input`. */
  private absorbCopy(node: Node): boolean {
    const { operation } = node;
    const [copy] = node.next;
    if (!("target" in operation) || operation.kind === "assign") return false;
    if (copy.operation.kind !== "assign" || copy.mode !== node.mode) return false;
    if (
      !this.sharing.drafts[operation.target].isTransient ||
      !this.isDeadAfter(copy, operation.target)
    )
      return false;
    if (!copy.operation.value.equals(Linear.variable(operation.target))) return false;
    node.operation = { ...operation, target: copy.operation.target };
    node.next[0] = copy.next[0];
    return true;
  }

  /** An input that is used only in one test, which can go either way, is a free choice. */
  private inputToChoice(node: Node): void {
    const { operation } = node;
    const [fork] = node.next;
    if (operation.kind !== "input" || fork.operation.kind !== "branch") return;
    const { term, relation } = fork.operation.condition;
    if (
      term.variables.length !== 1 ||
      term.variables[0] !== operation.target ||
      !this.isDeadAfter(fork, operation.target)
    )
      return;
    const root = term.constant.divide(term.coefficients[0]).negate().floor();
    const samples = [Rational.MINUS_ONE, Rational.ZERO, Rational.ONE].map((offset) =>
      root.add(offset),
    );
    const [yes, no] = [true, false].map((outcome) =>
      samples.find(
        (value) =>
          inRange(value, operation.range) &&
          relates(
            term.evaluate(() => value),
            relation,
          ) === outcome,
      ),
    );
    if (!yes || !no) return;
    node.operation = { kind: "either", meaning: operation.meaning, values: [yes, no] };
    node.next.splice(0, 1, ...fork.next);
  }
}

/** A thread's control-flow graph over scalar variables, before it is cut into steps. */

import type { Constraint } from "../lp/constraint.js";
import type { Linear, Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type {
  Failure,
  Instruction,
  Operator,
  Range,
  Source,
  VariableInfo,
} from "../program/program.js";

export interface ThreadGraph {
  /** Among the unfolded threads. */
  readonly index: number;
  readonly name: string;
  /** The function that it starts in. */
  readonly routine: string;
  readonly replicated: boolean;
  /** A location. */
  readonly entry: Node;
}

/** A variable of the graphs. Only those that are still used in the end become the program's. */
export interface Draft extends Omit<VariableInfo, "owner"> {
  /** Each copy of a replicated thread has its own. */
  readonly isPerCopy?: boolean;
  /** Only carries a value from one place to another, and may be replaced by that value. */
  readonly isTransient?: boolean;
  /** What running threads write to it stays in the program, even if none reads it. */
  readonly isKept?: boolean;
}

/** Returns its number. By default it is a shared variable of the model itself, and starts as 0. */
export function declare(
  drafts: Draft[],
  name: string,
  range: Range,
  traits: Partial<Draft> = {},
): Variable {
  return drafts.push({ name, range, initial: Rational.ZERO, role: "internal", ...traits }) - 1;
}

/** What an input or a free choice is in the module. */
export type Meaning =
  /** The value that its site asks for. A choice stands for one of two values. */
  | { readonly kind: "value" }
  /** Bytes that were never written. */
  | {
      readonly kind: "memory";
      readonly object: number;
      readonly offset: number;
      readonly size: number;
    }
  /** Whether a `wake` picks this thread. */
  | { readonly kind: "sleeper"; readonly thread: number };

/** Where an input, a free choice or an exit of the program comes from. */
export interface Origin {
  /** Of a `move` to a location, it is the site that the thread is then about to run. */
  readonly site: number;
  /** The thread has run that site, and takes no further step. */
  readonly stops?: boolean;
  readonly meaning?: Meaning;
  /** For a free choice that has replaced an input: the input's value for yes, and for no. */
  readonly values?: readonly Rational[];
}

export type Origins = ReadonlyMap<Instruction, Origin>;

/** Actions, forks and exits mean what they do in `program.ts`. */
export type Operation =
  | { readonly kind: "assign"; readonly target: Variable; readonly value: Linear }
  | {
      readonly kind: "input";
      readonly target: Variable;
      readonly range: Range;
      readonly meaning: Meaning;
    }
  | {
      readonly kind: "approximate";
      readonly target: Variable;
      readonly range: Range;
      readonly reason: string;
      /** Stays even if its value is never used, because it marks the path as inexact. */
      readonly pinned?: boolean;
    }
  | {
      readonly kind: "compute";
      readonly target: Variable;
      readonly operator: Operator;
      readonly left: Linear;
      readonly right: Linear;
    }
  | {
      readonly kind: "within";
      readonly value: Linear;
      readonly range: Range;
      /** Set if it always holds, and is worth saying only while all these variables are used. */
      readonly about?: readonly Variable[];
    }
  | { readonly kind: "branch"; readonly condition: Constraint }
  | ({ readonly kind: "either" } & Pick<Origin, "meaning" | "values">)
  /** An access to memory that may be part of a data race. `races.ts` replaces it. */
  | Watch
  | { readonly kind: "skip" }
  /** The ends of an outermost atomic region. */
  | { readonly kind: "begin" | "end" }
  /** Steps start and end here. While a thread is at an `exclusive` one, no other may run. */
  | { readonly kind: "location"; readonly exclusive?: boolean }
  | Ending;

export interface Watch {
  readonly kind: "watch";
  /** Accesses conflict only if this is the same. */
  readonly place: object;
  readonly name: string;
  readonly writes: boolean;
  readonly isAtomic: boolean;
  /** Otherwise two accesses to the place need not have a byte in common. */
  readonly isExact: boolean;
}

export type Ending =
  /** The thread takes no further step. */
  | { readonly kind: "stop"; readonly announces?: Failure }
  | { readonly kind: "block" }
  | { readonly kind: "halt" }
  | { readonly kind: "fail"; readonly failure: Failure }
  | { readonly kind: "undefined"; readonly reason: string }
  | { readonly kind: "unmodelled"; readonly reason: string; readonly bounded: boolean };

/**
 * How a node relates to other threads.
 * - `alone`: none has been created yet.
 * - `last`: all others have been joined.
 * - `quiet`: it hands a value to or from a thread that is not running, and so joins any step.
 * - `release`: it only enables another thread, and so joins the step before it.
 */
export type Mode = "plain" | "alone" | "last" | "quiet" | "release";

export interface Node {
  operation: Operation;
  readonly source: Source;
  /** The site of the unfolded thread that it is made for. */
  readonly site: number;
  readonly mode: Mode;
  /** None after an ending; yes and no after a fork. Every cycle passes through a location. */
  readonly next: Node[];
}

/** An edge that is still to be given its target. */
export interface Edge {
  readonly from: Node;
  readonly index: number;
}

export function connect(edges: readonly Edge[], target: Node): void {
  for (const { from, index } of edges) from.next[index] = target;
}

const NOTHING: readonly Variable[] = [];

export function reads(operation: Operation): readonly Variable[] {
  switch (operation.kind) {
    case "assign":
    case "within":
      return operation.value.variables;
    case "compute":
      return [...operation.left.variables, ...operation.right.variables];
    case "branch":
      return operation.condition.term.variables;
    default:
      return NOTHING;
  }
}

export function written(operation: Operation): Variable | undefined {
  return "target" in operation ? operation.target : undefined;
}

export function isLocation(node: Node): boolean {
  return node.operation.kind === "location";
}

/** The locations that the entry, itself a location, leads to: the nearest first. */
export function locationsFrom(entry: Node): Node[] {
  const locations = [entry];
  const seen = new Set(locations);
  for (const location of locations) {
    const pending = [location];
    for (let node = pending.pop(); node; node = pending.pop()) {
      for (const next of node.next) {
        if (seen.has(next)) continue;
        seen.add(next);
        (isLocation(next) ? locations : pending).push(next);
      }
    }
  }
  return locations;
}

/** Every node comes after those of its successors that are not locations. */
export function successorsFirst(entry: Node): Node[] {
  const order: Node[] = [];
  const seen = new Set<Node>();
  for (const location of locationsFrom(entry).reverse()) {
    const path = [location];
    while (path.length > 0) {
      const node = path[path.length - 1];
      const next = node.next.find((successor) => !isLocation(successor) && !seen.has(successor));
      if (next) {
        seen.add(next);
        path.push(next);
      } else {
        order.push(node);
        path.pop();
      }
    }
  }
  return order;
}

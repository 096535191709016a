/** Which threads touch which variables. */

import type { Variable } from "../../lp/linear.js";
import {
  type Draft,
  type Node,
  reads,
  successorsFirst,
  type ThreadGraph,
  written,
} from "../graph.js";

interface Use {
  readonly users: ThreadGraph[];
  /** These two leave out what `main` does while no other thread exists. */
  readonly readers: ThreadGraph[];
  readonly writers: ThreadGraph[];
  /** It is read after a thread has been created. */
  isRead: boolean;
}

export class Sharing {
  readonly drafts: readonly Draft[];
  /** Of all threads, as `successorsFirst` orders them. */
  readonly nodes: Node[] = [];
  private readonly uses = new Map<Variable, Use>();

  constructor(graphs: readonly ThreadGraph[], drafts: readonly Draft[]) {
    this.drafts = drafts;
    for (const thread of graphs) {
      for (const node of successorsFirst(thread.entry)) {
        const { operation, mode } = node;
        const isAmong = mode !== "alone" && mode !== "last";
        this.nodes.push(node);
        for (const variable of reads(operation)) {
          this.note(variable, thread, isAmong && "readers").isRead ||= mode !== "alone";
        }
        const target = written(operation);
        if (target !== undefined) this.note(target, thread, isAmong && "writers");
      }
    }
  }

  private note(variable: Variable, thread: ThreadGraph, role: "readers" | "writers" | false): Use {
    let use = this.uses.get(variable);
    if (!use) {
      use = { users: [], readers: [], writers: [], isRead: false };
      this.uses.set(variable, use);
    }
    if (use.users.at(-1) !== thread) use.users.push(thread);
    if (role && use[role].at(-1) !== thread) use[role].push(thread);
    return use;
  }

  /** Ascending. */
  variables(): Variable[] {
    return [...this.uses.keys()].sort((one, other) => one - other);
  }

  /** The one thread, or the one copy of a thread, that touches the variable. */
  owner(variable: Variable): ThreadGraph | undefined {
    const users = this.uses.get(variable)?.users;
    return users?.length === 1 && !this.separates(variable, users[0], users[0])
      ? users[0]
      : undefined;
  }

  /** Whether its writes stay in the program even if nothing reads it. */
  isKept(variable: Variable): boolean {
    return (
      this.drafts[variable].isKept === true && (this.uses.get(variable)?.writers.length ?? 0) > 0
    );
  }

  /** Whether a read can come out differently if another thread runs first. */
  isVisibleRead(variable: Variable, thread: ThreadGraph): boolean {
    return this.hasOther(variable, thread, "writers");
  }

  /** Whether it can matter if another thread runs before a write or after it. */
  isVisibleWrite(variable: Variable, thread: ThreadGraph): boolean {
    const isRead = this.uses.get(variable)?.isRead === true;
    return (
      this.hasOther(variable, thread, "readers") ||
      (isRead && this.hasOther(variable, thread, "writers"))
    );
  }

  /** Whether two accesses to the variable can come from different running threads. */
  private separates(variable: Variable, one: ThreadGraph, other: ThreadGraph): boolean {
    return one !== other || (one.replicated && !this.drafts[variable].isPerCopy);
  }

  private hasOther(variable: Variable, thread: ThreadGraph, role: "readers" | "writers"): boolean {
    return (
      this.uses.get(variable)?.[role].some((other) => this.separates(variable, thread, other)) ??
      false
    );
  }
}

/** Which threads touch which variables. */

import type { Variable } from "../../../lp/linear.js";
import { type Node, reads, successorsFirst, written } from "../graph.js";
import type { Slot } from "../slots.js";
import type { ThreadModel } from "../thread-table.js";

export interface ThreadGraph {
  readonly thread: ThreadModel;
  /** A location. */
  readonly entry: Node;
}

interface Use {
  readonly users: ThreadModel[];
  /** These two leave out what `main` does before it creates a thread. */
  readonly readers: ThreadModel[];
  readonly writers: ThreadModel[];
}

export class Sharing {
  readonly slots: readonly Slot[];
  /** Of all threads, as `successorsFirst` orders them. */
  readonly nodes: Node[] = [];
  private readonly uses = new Map<Variable, Use>();

  constructor(graphs: readonly ThreadGraph[], slots: readonly Slot[]) {
    this.slots = slots;
    for (const { thread, entry } of graphs) {
      for (const node of successorsFirst(entry)) {
        const { operation, mode } = node;
        this.nodes.push(node);
        for (const variable of reads(operation)) {
          this.note(variable, thread, mode !== "alone" && "readers");
        }
        const target = written(operation);
        if (target !== undefined) this.note(target, thread, mode !== "alone" && "writers");
      }
    }
  }

  private note(variable: Variable, thread: ThreadModel, role: "readers" | "writers" | false): void {
    let use = this.uses.get(variable);
    if (!use) {
      use = { users: [], readers: [], writers: [] };
      this.uses.set(variable, use);
    }
    if (use.users.at(-1) !== thread) use.users.push(thread);
    if (role && use[role].at(-1) !== thread) use[role].push(thread);
  }

  /** Ascending. */
  variables(): Variable[] {
    return [...this.uses.keys()].sort((one, other) => one - other);
  }

  /** The one thread, or the one copy of a thread, that touches the variable. */
  owner(variable: Variable): ThreadModel | undefined {
    const users = this.uses.get(variable)?.users;
    return users?.length === 1 && !this.slots[variable].separates(users[0], users[0])
      ? users[0]
      : undefined;
  }

  /** Whether its writes stay in the program even if nothing reads it. */
  isShown(variable: Variable): boolean {
    return (
      this.slots[variable].traits.shown === true &&
      (this.uses.get(variable)?.writers.length ?? 0) > 0
    );
  }

  /** Whether a read can come out differently if another thread runs first. */
  isVisibleRead(variable: Variable, thread: ThreadModel): boolean {
    return this.hasOther(variable, thread, "writers");
  }

  /** Whether it can matter if another thread runs before a write or after it. */
  isVisibleWrite(variable: Variable, thread: ThreadModel): boolean {
    const isRead = (this.uses.get(variable)?.readers.length ?? 0) > 0;
    return (
      this.hasOther(variable, thread, "readers") ||
      (isRead && this.hasOther(variable, thread, "writers"))
    );
  }

  private hasOther(variable: Variable, thread: ThreadModel, role: "readers" | "writers"): boolean {
    return (
      this.uses
        .get(variable)
        ?.[role].some((other) => this.slots[variable].separates(thread, other)) ?? false
    );
  }
}

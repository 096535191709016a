/**
 * Visits every state of a program, breadth first. The search engine and the checker both run this
 * walk: the one finds the switches and the refutations, and the other reads them.
 */

import { type Checks, violates } from "../../ir/checks.js";
import type { Ending } from "../../ir/ending.js";
import type { Image } from "../../ir/image.js";
import type { Machine } from "../../ir/machine.js";
import type { State } from "../../ir/state.js";
import { boot } from "../../ir/step.js";
import type { Budget } from "../../lp/budget.js";
import { Forks, type Refuter } from "./forks.js";
import { type History, standStill, transact } from "./transaction.js";
import { Visited } from "./visited.js";

/** A path that ends in a violation, or where the program is not known to go on. */
export type Report = (ending: Ending, history: History) => void;

interface Node {
  readonly state: State;
  readonly history: History | undefined;
}

export class Exploration {
  readonly machine: Machine;
  readonly visited: Visited;
  /** Instructions run so far, where a transaction counts as a few more. */
  work = 0;
  /** The most threads that any state has had. */
  threads = 1;
  private readonly forks: Forks;
  /** The states still to be expanded: `present` from its end, and then `later`. */
  private present: Node[] = [];
  private later: Node[] = [];

  constructor(
    image: Image,
    checks: Checks,
    switches: ReadonlySet<number>,
    refuter: Refuter,
    private readonly report: Report,
    private readonly budget: Budget,
  ) {
    this.forks = new Forks(refuter);
    this.machine = boot(image, checks, this.forks);
    this.machine.switches = switches;
    this.forks.machine = this.machine;
    this.visited = new Visited(this.machine.path.symbols);
    this.reach(undefined);
  }

  get pending(): number {
    return this.present.length + this.later.length;
  }

  /** Expands one state. */
  advance(): void {
    if (this.present.length === 0) [this.present, this.later] = [this.later.reverse(), []];
    const node = this.present.pop() as Node;
    const { threads } = node.state;
    this.threads = Math.max(this.threads, threads.length);
    const inSection = threads.findIndex(({ status, atomic }) => status === "running" && atomic > 0);
    if (inSection >= 0) {
      this.move(node, inSection);
      return;
    }
    // Work that nobody can notice goes first. If it closes a cycle, the others must not be ignored.
    const eager = threads.findIndex((thread) => thread.eager);
    const first = eager < 0 ? undefined : this.move(node, eager);
    if (first && !first.returns && !first.waits) return;
    let allWait = first?.waits ?? true;
    for (let index = 0; index < threads.length; index++) {
      if (index === eager || threads[index].status !== "running") continue;
      if (!this.move(node, index).waits) allWait = false;
    }
    if (allWait && this.machine.checks.deadlocks) this.findDeadlock(node, 0);
  }

  /** Whether some way of one transaction `waits`, and whether some way `returns` to a known state. */
  private move({ state, history }: Node, thread: number): { waits: boolean; returns: boolean } {
    const { machine } = this;
    const result = { waits: false, returns: false };
    this.forks.each(() => {
      this.budget.check();
      const next = transact(machine, state, thread, history);
      const { ending, checks } = machine;
      this.work += next.steps + 20;
      if (ending?.kind === "wait") {
        result.waits = true;
        if (checks.deadlocks && machine.hasWritten) this.report(lateWait(ending), next);
      } else if (ending && (ending.kind === "unsupported" || violates(ending, checks))) {
        this.report(ending, next);
      } else {
        const done = ending ? standStill(machine, next) : next;
        if (done && !this.reach(done)) result.returns = true;
      }
    });
    return result;
  }

  /** Returns whether the machine's state is new. */
  private reach(history: History | undefined): boolean {
    const state = this.visited.add(this.machine.save());
    if (state && this.machine.running > 0) this.later.push({ state, history });
    return state !== undefined;
  }

  /** Lets each thread from `first` on run into its wait, under the same values of the symbols. */
  private findDeadlock({ state, history }: Node, first: number): void {
    const { machine } = this;
    if (state.threads.some(({ status }) => status === "stopped")) return;
    const runs = (from: number): number =>
      state.threads.findIndex(({ status }, index) => index >= from && status === "running");
    const thread = runs(first);
    const waiting: Node[] = [];
    this.forks.each(() => {
      const next = transact(machine, state, thread, history);
      const { ending } = machine;
      if (ending?.kind !== "wait" || machine.hasWritten) return;
      if (runs(thread + 1) < 0) this.report({ kind: "deadlock", source: ending.source }, next);
      else waiting.push({ state: { ...machine.save(), threads: state.threads }, history: next });
    });
    for (const node of waiting) this.findDeadlock(node, thread + 1);
  }
}

function lateWait({ source }: Ending): Ending {
  const reason = "a thread waits in an atomic block after it has written there";
  return { kind: "unsupported", reason, error: false, source };
}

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
import { cyclesIn, deadlockIn } from "./deadlock.js";
import { Forks, type Refuter } from "./forks.js";
import { costOf, type History, standStill, transact } from "./transaction.js";
import { Visited } from "./visited.js";

/** A path that ends in a violation, or where the program is not known to go on. */
export type Report = (ending: Ending, history: History) => void;

const MOST_NOTED = 8;

interface Node {
  readonly state: State;
  readonly history: History | undefined;
}

/** What the ways of one transaction do. */
interface Move {
  /** Some way leads to a state that is known. */
  returns: boolean;
  changes: boolean;
  /** The threads that it may have to wait for. */
  readonly holders: number[];
}

export class Exploration {
  readonly machine: Machine;
  readonly visited: Visited;
  /** Instructions run so far, where a transaction counts as a few more. */
  work = 0;
  /** The most threads that any state has had. */
  threads = 1;
  /** Every run of fewer transactions has been covered. */
  depth = 0;
  /** The first paths that fail in a way that the property assumes away. */
  readonly assumedAway: History[] = [];
  readonly forks: Forks;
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
    this.reach(this.machine.save(), undefined);
  }

  get pending(): number {
    return this.present.length + this.later.length;
  }

  /** Expands one state. */
  advance(): void {
    if (this.present.length === 0) {
      [this.present, this.later] = [this.later.reverse(), []];
      this.depth++;
    }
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
    if (first && !first.returns) return;
    const moves = threads.map(({ status }, index) =>
      index === eager ? first : status === "running" ? this.move(node, index) : undefined,
    );
    if (!this.machine.checks.deadlocks) return;
    const mayBeStuck = moves.every((move) => !move?.changes);
    if (!mayBeStuck && cyclesIn(moves.map((move) => move?.holders)).length === 0) return;
    const deadlock = deadlockIn(this, node.state);
    if (deadlock) this.report(deadlock, node.history as History);
  }

  private move({ state, history }: Node, thread: number): Move {
    const { machine } = this;
    const move: Move = { returns: false, changes: false, holders: [] };
    this.forks.each(() => {
      this.budget.check();
      const { assumedAway } = machine;
      const next = transact(machine, state, thread, history);
      const { ending, checks } = machine;
      this.work += costOf(next);
      move.changes ||= machine.hasChanged;
      if (ending?.kind === "wait") {
        if (typeof ending.holder === "number") move.holders.push(ending.holder - 1);
        if (checks.deadlocks) this.wait(state, ending, next);
      } else if (ending && (ending.kind === "unsupported" || violates(ending, checks))) {
        this.report(ending, next);
      } else {
        const done = ending ? standStill(machine, next) : next;
        if (done && !this.reach(machine.save(), done)) move.returns = true;
        const isNoted = machine.assumedAway > assumedAway && this.assumedAway.length < MOST_NOTED;
        if (isNoted) this.assumedAway.push(next);
      }
    });
    return move;
  }

  /** If the thread waits only for some values of the symbols, the state with those is one more. */
  private wait({ threads }: State, { source }: Ending, history: History): void {
    const { machine } = this;
    if (machine.hasWritten) {
      const reason = "a thread waits in an atomic block after it has written there";
      this.report({ kind: "unsupported", reason, error: false, source }, history);
    } else if (history.facts.length > 0) {
      this.reach({ ...machine.save(), threads }, history);
    }
  }

  /** Returns whether the state is new. */
  private reach(reached: State, history: History | undefined): boolean {
    const state = this.visited.add(reached);
    if (state && this.machine.running > 0) this.later.push({ state, history });
    return state !== undefined;
  }
}

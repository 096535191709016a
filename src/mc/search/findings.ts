/** What the strategies have met: a failing run, or something that rules out a proof. */

import { located } from "../../lp/input-error.js";
import type { Run } from "../../program/interpret.js";
import type { Exit } from "../../program/program.js";
import { leavesModel, type Unknown } from "../engine.js";
import type { Machine } from "./machine.js";
import type { Choice } from "./state.js";

/** Failing paths that do not replay may take this much work, and this share of all work. */
const WASTE = { allowance: 20_000, share: 1 / 4 };

export class Findings {
  /** It replays, and its last step fails. */
  run: Run | undefined;
  /** Why the states seen cannot be a proof. */
  obstacle: Unknown | undefined;
  /** The work that had been done when a path first reached the bound of the model. */
  boundReachedAt = Infinity;
  /** The same for when a failure first hung on a non-linear result or a projected one. */
  blurredAt = Infinity;
  /** The failures at the end of paths that did not replay. */
  private readonly doubtful = new Set<Exit>();
  private wasted = 0;

  constructor(private readonly machine: Machine) {}

  get hasDoubtfulFailure(): boolean {
    return this.doubtful.size > 0;
  }

  /** Takes note of an exit that ends a path. */
  note(exit: Exit, path: () => readonly Choice[]): void {
    const { effort } = this.machine;
    if (exit.kind === "unmodelled") {
      if (exit.bounded) this.boundReachedAt = Math.min(this.boundReachedAt, effort.work);
      this.obstacle ??= leavesModel(exit);
    }
    if (exit.kind !== "fail" || this.run) return;
    const before = effort.work;
    if (this.doubtful.has(exit) && this.wasted > WASTE.allowance + WASTE.share * before) return;
    const outcome = this.machine.realise(path());
    if (outcome.status === "real") {
      this.run = outcome.run;
      return;
    }
    this.wasted += effort.work - before;
    this.doubtful.add(exit);
    if (outcome.status === "infeasible" || outcome.nonLinear) {
      this.blurredAt = Math.min(this.blurredAt, before);
    }
    const failure = located(exit.source, exit.failure.message);
    const reason = "reason" in outcome ? outcome.reason : "no inputs lead along it";
    this.obstacle ??= {
      verdict: "unknown",
      reason: `${failure} on a path that could not be confirmed: ${reason}`,
    };
  }
}

/** What the strategies have met: a failing run, or something that rules out a proof. */

import type { Run } from "../../program/interpret.js";
import type { Exit, Source } from "../../program/program.js";
import type { Machine } from "./machine.js";
import type { Choice } from "./state.js";
import { confirm } from "./witness.js";

/** After this many paths to one exit that did not replay, only ever fewer of them are tried. */
const EAGER_ATTEMPTS = 16;

export class Findings {
  /** It replays, and its last step fails. */
  run: Run | undefined;
  /** Why the states seen cannot be a proof. */
  obstacle: string | undefined;
  /** The work that had been done when a path first reached the bound of the model. */
  boundReachedAt = Infinity;
  private readonly arrivals = new Map<Exit, number>();

  constructor(private readonly machine: Machine) {}

  /** Takes note of an exit that ends a path. */
  note(exit: Exit, path: () => readonly Choice[]): void {
    if (exit.kind === "unmodelled") {
      if (exit.bounded)
        this.boundReachedAt = Math.min(this.boundReachedAt, this.machine.effort.work);
      this.obstacle ??= `${place(exit.source)}: ${exit.reason}`;
    } else if (exit.kind === "fail" && !this.run && this.isWorthTrying(exit)) {
      const outcome = confirm(this.machine, path());
      if (outcome.status === "confirmed") this.run = outcome.run;
      else {
        const failure = `${place(exit.source)}: ${exit.failure.message}`;
        this.obstacle ??= `${failure} on a path that could not be confirmed: ${outcome.reason}`;
      }
    }
  }

  /** True for the first few arrivals at an exit, and then for the squares. */
  private isWorthTrying(exit: Exit): boolean {
    const arrivals = (this.arrivals.get(exit) ?? 0) + 1;
    this.arrivals.set(exit, arrivals);
    return arrivals <= EAGER_ATTEMPTS || Number.isInteger(Math.sqrt(arrivals));
  }
}

function place({ file, line, column }: Source): string {
  return `${file}:${line}:${column}`;
}

/** A violating run of the interpreter in the source's terms: its trace, and what goes wrong where. */

import { replay } from "../certificate/execution/replay.js";
import type { Checks } from "../ir/checks.js";
import type { Ending, RacingAccess } from "../ir/ending.js";
import { Image } from "../ir/image.js";
import type { Instruction, Module, Source } from "../ir/module.js";
import { type Run, Runner, type Visit } from "../ir/run.js";
import { UNLIMITED } from "../lp/budget.js";
import type { ExecutedLasso } from "../mc/verify/outcome.js";
import { folded } from "./fold.js";
import { missingOrders } from "./orders.js";
import { Tracer } from "./tracer.js";
import type { TraceStep, Violation, ViolationSite } from "./verify-result.js";

/** What a shell reports for SIGABRT. */
const ABORTED = 134n;

/** A longer run is traced only at the ends of its turns, for a number of steps in this range. */
const SHOWN = { steps: 100_000, fewest: 100, most: 1000 };

export function describeRun(
  module: Module,
  checks: Checks,
  run: Run,
): { violation: Violation; trace: TraceStep[]; threads: number } {
  const image = new Image(module);
  const tracer = new Tracer(image);
  const violation = follow(image, tracer, checks, run);
  return {
    violation,
    trace: isShort(run) ? tracer.rows : folded(tracer.rows),
    threads: tracer.machine.threads.length,
  };
}

/** Replays the run under the tracer's eyes. */
export function follow(image: Image, tracer: Tracer, checks: Checks, run: Run): Violation {
  const runner = new Runner(image, checks, tracer);
  tracer.machine = runner.machine;
  const { ending } = replay(runner, run, UNLIMITED, visitorFor(tracer, run));
  return violationOf(tracer, ending as Ending, runner.run.at(-1)?.thread ?? 0);
}

function isShort(run: Run): boolean {
  return run.reduce((total, { steps }) => total + steps, 0) <= SHOWN.steps;
}

function visitorFor(tracer: Tracer, run: Run): Visit {
  const share = Math.min(Math.max(SHOWN.steps / run.length / 8, SHOWN.fewest), SHOWN.most);
  const end = isShort(run) ? Infinity : share;
  // Whole rounds of a loop are left out, so that the rows on both sides fold into one loop.
  let leftAt: Instruction | undefined;
  let spare = 0;
  tracer.machine.sprint = () => {
    if (leftAt && spare > 0) tracer.passQuickly(spare);
    spare = 0;
  };
  return (thread, done, left) => {
    spare = left - 3 * end;
    if (leftAt && left < 2 * end && (left < end || tracer.next(thread) === leftAt))
      leftAt = undefined;
    else if (!leftAt && done > end && left > 4 * end && tracer.isAtNewRow(thread))
      leftAt = tracer.next(thread);
    if (leftAt) tracer.pass(thread);
    else tracer.before(thread);
  };
}

export function describeLasso(
  module: Module,
  { run, stem }: ExecutedLasso,
): Record<"trace" | "cycle", TraceStep[]> {
  const image = new Image(module);
  const tracer = new Tracer(image);
  const runner = new Runner(image, "termination", tracer);
  tracer.machine = runner.machine;
  let trace: TraceStep[] | undefined;
  let steps = 0;
  for (const { thread, steps: count, inputs } of run) {
    const given = inputs.values();
    for (const end = steps + count; steps < end; steps++) {
      if (steps === stem) trace = tracer.takeRows();
      tracer.before(thread);
      runner.step(thread, () => given.next().value);
    }
  }
  return { trace: trace ?? [], cycle: tracer.takeRows() };
}

function violationOf(tracer: Tracer, ending: Ending, last: number): Violation {
  const { names } = tracer;
  const site = (thread: number, source: Source, message: string): ViolationSite => {
    return { ...tracer.site(thread, source), message, ...tracer.context(thread, source) };
  };
  switch (ending.kind) {
    case "race": {
      const side = ({ thread, source, writes, address, size }: RacingAccess): ViolationSite =>
        site(thread, source, `${writes ? "writes" : "reads"} ${names.place(address, size)}`);
      const sites = [side(ending.earlier), side(ending.later)];
      const related = missingOrders(tracer, ending.earlier.thread, ending.later.thread);
      return { kind: "data-race", sites, ...(related.length > 0 && { related }) };
    }
    case "deadlock": {
      const sites = ending.stuck.map(({ thread, source, waitsFor }) => {
        tracer.showAt(thread, source);
        const awaited = waitsFor && names.awaited(waitsFor.what, waitsFor.object);
        return site(
          thread,
          source,
          awaited ? `waits for ${awaited}` : "spins, and nothing lets it out",
        );
      });
      return { kind: "deadlock", sites };
    }
    case "fail": {
      const { failure, source, message, address } = ending;
      const life = address === undefined ? undefined : names.lifeOf(address);
      const text = life ? `${labelled(message)}: ${life.description}` : message;
      const related = life?.events.length ? { related: life.events } : {};
      return { kind: failure, sites: [site(last, source, text)], ...related };
    }
    default: {
      const status = ending.kind === "halt" ? ending.status : undefined;
      const message =
        status === ABORTED
          ? "aborts"
          : `exits with status ${status === undefined ? "other than 0" : status & 255n}`;
      return { kind: "abort", sites: [site(last, ending.source, message)] };
    }
  }
}

/** With the name that people know the fault by. */
function labelled(message: string): string {
  if (message.includes("after freeing")) return `${message} (use after free)`;
  return message.includes("twice") ? `${message} (double free)` : message;
}

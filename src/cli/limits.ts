/** The limits on time and memory, as a budget for the engines on one thread. */

import { runInNewContext } from "node:vm";
import { type Budget, Exhausted, OUT_OF_MEMORY, OUT_OF_TIME } from "../lp/budget.js";
import { nodeModule } from "./node-module.js";

/** How long after its deadline work may take to stop by itself. */
const GRACE_MILLISECONDS = 300;
const MAX_TIMER_MILLISECONDS = 2 ** 31 - 1;

const MEGABYTE = 2 ** 20;
const CHECKS_PER_CLOCK_READING = 8;
const MILLISECONDS_PER_TICK = 25;
/** A small task ends before this, and so never pays for reading the size of the process. */
const MILLISECONDS_TO_FIRST_TICK = 150;

/** Below this much for the whole process, no thread looks at its own share. */
const UNWATCHED_MEMORY = 100 * MEGABYTE;
/** The part of V8's limit on the heap that long-lived objects cannot use. */
const YOUNG_GENERATION = 48 * MEGABYTE;
/** A task stays under 2 GB. The rest is room for a table that doubles between two ticks. */
const TASK_MEMORY = 1500 * MEGABYTE;

export interface Limits {
  /** As `Date.now()` counts, so that it means the same on every thread. */
  readonly deadline: number;
  /** This thread shares its task with another, and the process holds no other task. */
  readonly shared: boolean;
}

/** When the process started, as `Date.now()` counts. */
export function startOfProcess(): number {
  return Date.now() - Math.round(1000 * process.uptime());
}

/** Does the work of a whole command. The time limit counts from the start of the process. */
export function withinLimits<Result>(
  seconds: number | undefined,
  work: (budget: Budget) => Result,
  stopped: (reason: string) => Result,
): Result {
  const limits = { deadline: startOfProcess() + 1000 * (seconds ?? Infinity), shared: false };
  return cutOff(limits, () => work(budgetWithin(limits)), stopped);
}

/**
 * Ends the work soon after the deadline even where it consults no budget, as a parser does. V8 then
 * runs no `finally`, so the work must write no file and leave nothing that is used again.
 */
export function cutOff<Result>(
  limits: Limits,
  work: () => Result,
  stopped: (reason: string) => Result,
): Result {
  const timeout = millisecondsToCutOff(limits);
  try {
    if (timeout === undefined) return work();
    return runInNewContext("work()", { work }, { timeout, displayErrors: false });
  } catch (error) {
    if (error instanceof Exhausted) return stopped(error.message);
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return stopped(OUT_OF_TIME);
  }
}

/** Undefined if the deadline is further off than a timer can count. */
export function millisecondsToCutOff({ deadline }: Limits): number | undefined {
  const left = Math.max(Math.ceil(deadline - Date.now()), 0) + GRACE_MILLISECONDS;
  return left < MAX_TIMER_MILLISECONDS ? left : undefined;
}

/** `tick` is called many times a second. It ends the work by returning the reason. */
export function budgetWithin(limits: Limits, tick?: () => string | undefined): Budget {
  let checks = 0;
  let nextTick = Date.now() + MILLISECONDS_TO_FIRST_TICK;
  let reason: string | undefined;
  return {
    check(): void {
      if (reason === undefined && checks++ % CHECKS_PER_CLOCK_READING === 0) {
        const now = Date.now();
        if (now >= limits.deadline) {
          reason = OUT_OF_TIME;
        } else if (now >= nextTick) {
          nextTick = now + MILLISECONDS_PER_TICK;
          reason = outOfMemory(limits) ? OUT_OF_MEMORY : tick?.();
        }
      }
      if (reason !== undefined) throw new Exhausted(reason);
    },
  };
}

/** Of two threads that fill the memory together, the larger one stops. */
function outOfMemory({ shared }: Limits): boolean {
  const all = process.memoryUsage.rss();
  if (all < UNWATCHED_MEMORY) return false;
  const heap = nodeModule("node:v8").getHeapStatistics();
  const own = heap.total_physical_size + heap.external_memory;
  const room = 0.85 * (heap.heap_size_limit - YOUNG_GENERATION);
  if (own > TASK_MEMORY || heap.used_heap_size > room) return true;
  return shared && all > TASK_MEMORY && own > 0.4 * all;
}

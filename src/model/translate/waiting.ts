/**
 * Waiting, and deadlock as reachability. A thread that cannot go on may announce so and stop, which
 * freezes every ordinary step (see `steps/guards.ts`). The last running thread to do so fails, and so
 * does one that closes a cycle of threads that wait for each other.
 *
 * A parked thread keeps the address in a variable of its own, which another thread clears to wake
 * it. The copies of a replicated thread cannot be reached that way, so they may wake at any time.
 */

import { equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import type { Failure } from "../../program/program.js";
import { handleOf, isMany } from "../analyse/facts.js";
import { BIT, between, INT } from "../domain/numbers.js";
import { ONE, sum } from "./arithmetic.js";
import { type Context, same } from "./context.js";
import { type Flow, joined } from "./emitter.js";
import { DEADLOCKED, RUNNING, type Variables } from "./variables.js";

/** 1 once some thread has announced that it is stuck. */
export function frozen(variables: Variables): Variable {
  return variables.named("frozen", "frozen", BIT, { isKept: true });
}

function runningCopies(variables: Variables): Variable {
  return variables.named("running copies", "running copies", {});
}

/** Under `no-deadlock`, counts the copies of replicated threads that are not finished or stuck. */
export function countCopies({ emit, options, variables }: Context, change: number): void {
  if (options.property !== "no-deadlock") return;
  const copies = runningCopies(variables);
  emit.assign(copies, sum(emit.read(copies), ONE, change));
}

/** The thread cannot go on. `what` completes "waits for …", and `holder` is who keeps it waiting. */
export function wait(context: Context, what: string, holder?: Linear): void {
  if (context.options.property === "no-deadlock") announceStuck(context, what, holder);
  else block(context, what);
}

/** If the model only guesses that the thread is held up, it is enabled too, and fairness would move it. */
export function block(context: Context, what: string): void {
  const { emit, section, options } = context;
  if (section.isVague && options.property === "termination") mayWaitForEver(context, what);
  emit.end({ kind: "block" });
}

/** For a wait whose end the model cannot tell. Safety never depends on a thread that waits on. */
export function mayWaitForEver(context: Context, what: string, holder?: Linear): void {
  const { emit, options } = context;
  if (options.property !== "no-deadlock" && options.property !== "termination") return;
  emit.arms(emit.either(), () => {
    emit.inexact(`the wait for ${what} is summarised`);
    if (options.property === "no-deadlock") announceStuck(context, what, holder);
    else emit.end({ kind: "stop" });
  });
}

/** A chain of waits starts with any thread, and goes on with the one that the last waits for. */
function extendChain({ emit, thread, variables }: Context, holder: Linear, failure: Failure): void {
  const [first, awaited] = ["first to wait", "awaited"].map((name) =>
    variables.named(name, name, {}),
  );
  const self = Linear.constant(handleOf(thread));
  emit.when(equal(emit.read(first)), () => {
    emit.assign(first, self);
    emit.assign(awaited, self);
  });
  emit.when(equal(emit.read(awaited), self), () => {
    emit.when(equal(holder, emit.read(first)), () => emit.end({ kind: "fail", failure }));
    emit.assign(awaited, holder);
  });
}

export function announceStuck(context: Context, what: string, holder?: Linear): void {
  const { emit, facts, section, thread, variables } = context;
  if (section.hasActed) {
    emit.unmodelled(`a thread waits for ${what} inside an atomic block`);
    return;
  }
  const isReplicated = (each: number): boolean => facts.unfolded.threads[each].replicated;
  const threads = [...variables.threadNames.keys()];
  const failure: Failure = { kind: "deadlock", message: `waits for ${what}` };
  const isCyclic = holder !== undefined && context.waits.has(context.site);
  if (isCyclic) extendChain(context, holder, failure);
  if (isReplicated(thread)) countCopies(context, -1);
  let someoneRuns: Flow | undefined;
  for (const other of threads) {
    if (other === thread || isReplicated(other)) continue;
    const runs = emit.swap(
      emit.branch(equal(emit.read(variables.status(other)), Linear.constant(RUNNING))),
    );
    // One order of announcing is enough to find that all are stuck.
    if (other < thread && !isCyclic)
      emit.arms(
        runs,
        () => {},
        () => emit.end({ kind: "block" }),
      );
    else someoneRuns = joined(someoneRuns, runs);
  }
  if (threads.some(isReplicated))
    someoneRuns = joined(someoneRuns, emit.branch(equal(emit.read(runningCopies(variables)))));
  emit.end({ kind: "fail", failure });
  emit.swap(someoneRuns);
  emit.assign(frozen(variables), ONE);
  if (!isReplicated(thread)) emit.assign(variables.status(thread), Linear.constant(DEADLOCKED));
  emit.end({ kind: "stop", announces: failure });
}

const ANY_COPY = "a signal may go to any of a number of threads";

export function parked({ emit, facts, thread, variables }: Context): Linear {
  const address = emit.read(variables.pointer(thread, "waiting"));
  if (!facts.unfolded.threads[thread].replicated) return address;
  return emit.select(
    emit.branch(equal(emit.approximate(BIT, ANY_COPY))),
    () => address,
    () => Linear.ZERO,
  );
}

export function wake(context: Context, all: boolean): Linear {
  const { emit, facts, known, sleepers, terms, variables } = context;
  const [addresses] = known.operands;
  const hasCopies = sleepers.some((sleeper) => facts.unfolded.threads[sleeper].replicated);
  const eachSleeper = (body: (waiting: Variable, sleeper: number) => void): void => {
    for (const sleeper of sleepers) {
      if (facts.unfolded.threads[sleeper].replicated) continue;
      const waiting = variables.pointer(sleeper, "waiting");
      emit.arms(same(context, terms[0], emit.read(waiting), [addresses, addresses]), () =>
        body(waiting, sleeper),
      );
    }
  };
  const count = emit.temporary("woken");
  emit.atomically(() => {
    emit.assign(count, Linear.ZERO);
    let woken: Flow | undefined;
    eachSleeper((waiting, thread) => {
      const other = all ? undefined : emit.either({ kind: "sleeper", thread });
      emit.assign(waiting, Linear.ZERO);
      emit.assign(count, sum(emit.read(count), ONE));
      if (!all) woken = joined(woken, emit.swap(other));
    });
    // To wake nobody is right only if nobody sleeps here, or if a copy may have taken the signal.
    const isUnsure = hasCopies || addresses.some(({ target }) => isMany(facts, target));
    if (!all) eachSleeper(() => (isUnsure ? emit.inexact(ANY_COPY) : emit.end({ kind: "block" })));
    if (hasCopies) {
      const copies = emit.approximate(
        all ? between(0, (INT.max?.toNumber() ?? 0) - sleepers.length) : BIT,
        ANY_COPY,
      );
      emit.assign(count, sum(emit.read(count), copies));
    }
    emit.merge(woken);
  });
  return emit.read(count);
}

/**
 * Condition variables and barriers. A thread that sleeps on one keeps its address in a variable of
 * its own, and is woken when another thread clears that variable.
 *
 * A condition wait may also end spuriously. For safety and races, that covers every signal, so a
 * wait is just an unlock and a lock. For deadlock and termination, the waiting thread chooses at
 * the start whether this wait will be spurious. If not, it is truly blocked until it is signalled,
 * so neither fairness nor the chance of a spurious wake-up rescues it.
 */

import { equal } from "../../../lp/constraint.js";
import { select } from "../arithmetic.js";
import type { Flow } from "../emitter.js";
import type { Slot } from "../slots.js";
import type { ThreadModel } from "../thread-table.js";
import type { Translation } from "../translation.js";
import { integer, ONE, sum, type Value, ZERO } from "../values.js";
import { type Argument, alike, type Call, type Library } from "./call.js";
import { ETIMEDOUT, lock, unlock, withParts } from "./locks.js";
import { mayWaitForEver, waitUntil } from "./waiting.js";

const SERIAL_THREAD = -1;

function sleepsOn({ world }: Translation, thread: ThreadModel): Slot {
  return world.ghost(`${thread.name}.waiting`, {}, { describe: world.describeAddress });
}

function enlist(translation: Translation, object: Value): void {
  const { emit, world, thread, threads } = translation;
  if (!threads.sleepers.has(thread)) world.changed = true;
  threads.sleepers.add(thread);
  if (!thread.replicated) emit.assign(sleepsOn(translation, thread), object);
}

/** The copies of a replicated thread cannot each have a variable, so they may wake at any time. */
function sleep(translation: Translation, noun: string, object: Value): void {
  const { emit, world, thread } = translation;
  const address = emit.constant(object);
  const name = address && world.describeAddress(address)?.replace(/^&/, "");
  const what = name ? `${noun} ${name}` : `a ${noun}`;
  emit.atomically(() => {
    if (thread.replicated) mayWaitForEver(translation, what);
    else waitUntil(translation, equal(emit.read(sleepsOn(translation, thread)).term), what);
  });
}

/** Emits `body` for each other thread, where that thread sleeps on the object. */
function eachSleeper(translation: Translation, object: Value, body: (slot: Slot) => void): void {
  const { emit, thread, threads } = translation;
  for (const sleeper of threads.sleepers) {
    if (sleeper === thread || sleeper.replicated) continue;
    const slot = sleepsOn(translation, sleeper);
    emit.when(equal(emit.read(slot).term, object.term), () => body(slot));
  }
}

function wakeAll(translation: Translation, object: Value): void {
  const { emit } = translation;
  emit.atomically(() => eachSleeper(translation, object, (slot) => emit.assign(slot, ZERO)));
}

function wakeOne(translation: Translation, object: Value): void {
  const { emit, threads } = translation;
  emit.atomically(() => {
    let woken: Flow | undefined;
    eachSleeper(translation, object, (slot) => {
      const other = emit.either();
      emit.assign(slot, ZERO);
      woken = emit.joined(woken, emit.swap(other));
    });
    // To wake nobody is right only if nobody sleeps, or if a copy may have taken the signal.
    const isAbsorbed = [...threads.sleepers].some(({ replicated }) => replicated);
    eachSleeper(translation, object, () => {
      if (isAbsorbed) emit.inexact("a signal may go to any of a number of threads");
      else emit.end({ kind: "block" });
    });
    emit.merge(woken);
  });
}

function signalsMatter({ world }: Translation): boolean {
  return world.options.property === "no-deadlock" || world.options.property === "termination";
}

/** Gives up the mutex and enlists in one step. Unless the mutex refuses, `resume` follows. */
function releaseThen(
  translation: Translation,
  mutex: Argument,
  enlisting: () => void,
  resume: () => Value,
): Value {
  const { emit } = translation;
  const error = emit.atomically(() => {
    const refusal = unlock(translation, mutex);
    if (signalsMatter(translation)) emit.when(equal(refusal.term), enlisting);
    return refusal;
  });
  return select(emit, emit.branch(equal(error.term)), resume, () => error);
}

function wait({ translation }: Call, condition: Argument, mutex: Argument): Value {
  const { emit } = translation;
  const enlisting = (): void =>
    emit.arms(emit.either(), () => enlist(translation, condition.value));
  return releaseThen(translation, mutex, enlisting, () => {
    if (signalsMatter(translation)) sleep(translation, "condition variable", condition.value);
    lock(translation, mutex);
    return ZERO;
  });
}

/** It never blocks on the signal, but may take one that another thread needs. */
export function timedWait(
  translation: Translation,
  condition: Argument,
  mutex: Argument,
  timedOut: number,
): Value {
  const { emit, thread } = translation;
  const enlisting = (): void => enlist(translation, condition.value);
  return releaseThen(translation, mutex, enlisting, () => {
    if (signalsMatter(translation) && !thread.replicated) {
      emit.assign(sleepsOn(translation, thread), ZERO);
    }
    lock(translation, mutex);
    return select(
      emit,
      emit.either(),
      () => ZERO,
      () => integer(timedOut),
    );
  });
}

function waitAtBarrier({ translation }: Call, barrier: Argument): Value {
  const { emit, thread } = translation;
  const result = withParts(translation, barrier, "arrived", (arrived, part) => {
    const count = sum(arrived.read(emit), ONE);
    const open = (): Value => {
      arrived.write(emit, ZERO);
      wakeAll(translation, barrier.value);
      return integer(SERIAL_THREAD);
    };
    const queue = (): Value => {
      arrived.write(emit, count);
      enlist(translation, barrier.value);
      return ZERO;
    };
    return select(
      emit,
      emit.branch(equal(count.term, part("parties").read(emit).term)),
      open,
      queue,
    );
  });
  emit.when(equal(result.term), () => {
    sleep(translation, "barrier", barrier.value);
    if (thread.replicated) emit.inexact("any number of threads wait at a barrier");
  });
  return result;
}

export const signals: Library = {
  pthread_cond_wait: wait,
  pthread_cond_timedwait: ({ translation }, condition, mutex) =>
    timedWait(translation, condition, mutex, ETIMEDOUT),
  pthread_cond_signal: ({ translation }, { value }) => {
    if (signalsMatter(translation)) wakeOne(translation, value);
  },
  pthread_cond_broadcast: ({ translation }, { value }) => {
    if (signalsMatter(translation)) wakeAll(translation, value);
  },
  pthread_barrier_wait: waitAtBarrier,
  pthread_barrier_init: ({ translation }, barrier, _attributes, parties) =>
    withParts(translation, barrier, "arrived", (arrived, part) => {
      arrived.write(translation.emit, ZERO);
      part("parties").write(translation.emit, parties.value);
      return ZERO;
    }),
  ...alike(
    `pthread_cond_init pthread_cond_destroy pthread_condattr_init pthread_condattr_destroy
     pthread_condattr_setclock pthread_barrier_destroy`,
    () => {},
  ),
};

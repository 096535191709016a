/** The life of a thread: creation, start, finish and join. */

import { atLeast, equal, lessThan } from "../../../lp/constraint.js";
import { Linear } from "../../../lp/linear.js";
import { Rational } from "../../../lp/rational.js";
import type { FunctionSymbol } from "../../type/tree.js";
import { voidType } from "../../type/types.js";
import { select, truth } from "../arithmetic.js";
import { noteCreation, noteDetach, noteDetaching, noteJoin } from "../assumptions/joining.js";
import { eachFunction, invoke } from "../calls.js";
import { dispatch } from "../dispatch.js";
import { modify, publish, store } from "../memory.js";
import type { Slot } from "../slots.js";
import { fromPool } from "../storage.js";
import { FINISHED, MOST_THREADS, RUNNING, ThreadModel } from "../thread-table.js";
import { boundOf, isSummary, type Translation } from "../translation.js";
import { anyIn, between, integer, ONE, pointerTo, sum, type Value, ZERO } from "../values.js";
import type { Site } from "../world.js";
import {
  type Argument,
  alike,
  type Call,
  type Library,
  pointee,
  storeUnlessNull,
  voidPointer,
} from "./call.js";
import { runDestructors } from "./keys.js";
import { countCopies, mayWaitForEver, waitUntil } from "./waiting.js";

/** The whole of a thread other than `main`. */
export function runThread(translation: Translation): void {
  const { emit, thread } = translation;
  const start = (): Value => {
    emit.unless(equal(emit.read(thread.status).term, Linear.constant(RUNNING)), () =>
      emit.end({ kind: "block" }),
    );
    const argument = emit.keep(emit.read(thread.argument), {}, "argument");
    if (thread.replicated) emit.assign(thread.status, ZERO);
    return argument;
  };
  const value = thread.replicated ? emit.atomically(start) : emit.inMode("quiet", start);
  // A copy's first step is a step of its own, so that its creator never waits on what it does next.
  if (thread.replicated && emit.flow) emit.append(emit.flow, { kind: "location" });
  const type = voidPointer(translation);
  const result = invoke(
    translation,
    thread.site.child("body"),
    thread.entry,
    [{ value, type }],
    type,
  );
  emit.source = thread.entry.definition()?.end ?? emit.source;
  finish(translation, thread.site.child("end"), result);
}

function finishedCopies({ world }: Translation, thread: ThreadModel): Slot {
  return world.ghost(`${thread.name}.finished`, { min: Rational.ZERO });
}

function finish(translation: Translation, site: Site, result: Value): void {
  const { emit, thread } = translation;
  publish(result);
  if (!thread.creator) translation.threads.mainExits = true;
  while (emit.flow?.atomic) emit.endAtomic();
  runDestructors(translation, site);
  emit.inMode("quiet", () => {
    emit.assign(thread.result, result);
    if (thread.replicated) {
      const finished = finishedCopies(translation, thread);
      emit.assign(finished, sum(emit.read(finished), ONE));
      countCopies(translation, -1);
    } else {
      emit.assign(thread.status, integer(FINISHED));
    }
  });
  emit.end({ kind: "stop" });
}

function notToldApart({ name }: ThreadModel): string {
  return `the copies of ${name} are not told apart`;
}

function handleOf({ emit }: Translation, thread: ThreadModel): Value {
  if (!thread.replicated) return pointerTo(thread);
  return sum(
    pointerTo(thread),
    emit.approximate(anyIn(between(0, thread.extent - 1)), notToldApart(thread)),
  );
}

/** The arguments of `pthread_create`, other than the function. */
interface Request {
  readonly handle: Argument;
  readonly attributes: Value;
  readonly argument: Value;
}

export function create(
  call: Call,
  handle: Argument,
  attributes: Argument,
  entry: Argument,
  argument: Argument,
): Value {
  const { translation, site } = call;
  const replicated =
    isSummary(translation.world) && (translation.repeats || translation.thread.replicated);
  const request = { handle, attributes: attributes.value, argument: argument.value };
  publish(argument.value);
  return eachFunction(translation, entry.value, (callee) => {
    const use = (member: Site): Value => launch(translation, member, callee, replicated, request);
    return replicated
      ? use(site.child(callee))
      : fromPool(translation, site.child(callee), "threads", use);
  });
}

function launch(
  translation: Translation,
  site: Site,
  entry: FunctionSymbol,
  replicated: boolean,
  { handle, attributes, argument }: Request,
): Value {
  const { emit, world, threads } = translation;
  let generations = 0;
  for (let elder: ThreadModel | undefined = translation.thread; elder; elder = elder.creator) {
    if (elder.entry === entry) generations++;
  }
  if (generations > boundOf(world)) {
    return emit.unmodelled(`${entry.name} starts itself more than ${boundOf(world)} times`, true);
  }
  if (!world.has(site) && threads.all.length >= MOST_THREADS) {
    return emit.unmodelled(`there are more than ${MOST_THREADS} threads`);
  }
  const thread = threads.at(site, entry, translation.thread, replicated);
  store(translation, pointee(handle), handleOf(translation, thread));
  if (!emit.flow) return ZERO;
  noteCreation(emit, thread, attributes);
  emit.flow = { ...emit.flow, alone: false };
  const release = (): void => {
    emit.assign(thread.argument, argument);
    emit.assign(thread.status, integer(RUNNING));
  };
  if (replicated) {
    world.summarised = true;
    emit.atomically(() => {
      // The copy before this one must take its first step, which an atomic block keeps it from.
      emit.unless(equal(emit.read(thread.status).term), () =>
        translation.calledAtomically
          ? emit.unmodelled("any number of threads are created inside an atomic block")
          : emit.end({ kind: "block" }),
      );
      countCopies(translation, 1);
      release();
    });
  } else {
    emit.inMode("release", release);
  }
  threads.started.set(thread, emit.flow.store);
  return ZERO;
}

/** Returns the thread's result. */
export function join(translation: Translation, handle: Argument): Value {
  const { emit } = translation;
  const candidates = handle.value.targets.filter((target) => target instanceof ThreadModel);
  const joinOne = (thread: ThreadModel): Value => {
    if (thread === translation.thread) return emit.undefined("makes a thread join itself");
    waitUntil(
      translation,
      equal(emit.read(thread.status).term, Linear.constant(FINISHED)),
      `thread ${thread.name}`,
    );
    noteJoin(emit, thread);
    return emit.read(thread.result);
  };
  const replicated = candidates.filter((thread) => thread.replicated);
  return emit.atomically(() =>
    dispatch(
      emit,
      handle.value,
      candidates.filter((thread) => !thread.replicated),
      joinOne,
      (rest) => joinCopy(translation, rest, replicated),
    ),
  );
}

/** Joins whichever copy has finished, and takes any result that a copy can have. */
function joinCopy(
  translation: Translation,
  handle: Value,
  [thread, ...others]: readonly ThreadModel[],
): Value {
  const { emit } = translation;
  if (!thread) return emit.undefined("joins a thread that was not created");
  const copy = handle.term.shift(thread.address.negate());
  // Where the handle can name no other thread, the model need not keep it.
  const isOnly = handle.targets.length === 1;
  if (isOnly) {
    translation.world.assumptions.add(`only copies of ${thread.name} that were created are joined`);
  }
  const elsewhere = isOnly
    ? undefined
    : emit.joined(
        emit.branch(atLeast(copy)),
        emit.branch(lessThan(copy, Linear.constant(thread.extent))),
      );
  const joinAny = (): Value => {
    const finished = finishedCopies(translation, thread);
    mayWaitForEver(translation, `thread ${thread.name}`);
    const count = emit.read(finished);
    emit.when(equal(count.term), () => emit.end({ kind: "block" }));
    emit.inexact(notToldApart(thread));
    noteJoin(emit, thread);
    emit.assign(finished, sum(count, ONE, -1));
    return emit.approximate(emit.bounds(emit.read(thread.result)), notToldApart(thread));
  };
  return select(emit, elsewhere, joinAny, () => joinCopy(translation, handle, others));
}

function detach({ translation: { emit } }: Call, { value }: Argument): void {
  for (const target of value.targets) if (target instanceof ThreadModel) noteDetach(emit, target);
}

/** The control is 0 before the routine runs, 1 while it does, and 2 afterwards. */
function once({ translation, site }: Call, control: Argument, routine: Argument): void {
  const { emit } = translation;
  const before = modify(translation, pointee(control), (old, write, cell) => {
    if (cell.isSummary) mayWaitForEver(translation, cell.name);
    emit.when(
      equal(old.term),
      () => write(ONE),
      () => waitUntil(translation, equal(old.term, Linear.constant(2)), cell.name),
    );
    return old;
  });
  emit.when(equal(before.term), () => {
    eachFunction(translation, routine.value, (callee) =>
      invoke(translation, site.child(callee), callee, [], voidType),
    );
    store(translation, pointee(control), integer(2), true);
  });
}

export const threads: Library = {
  pthread_create: create,
  pthread_join: ({ translation }, handle, { value: address }) => {
    const result = join(translation, handle);
    storeUnlessNull(translation, { address, type: voidPointer(translation) }, result);
  },
  pthread_detach: detach,
  pthread_attr_setdetachstate: ({ translation: { emit } }, attributes, state) => {
    if (!emit.constant(state.value)?.isZero()) noteDetaching(emit, attributes.value);
  },
  pthread_once: once,
  pthread_exit: ({ translation, site }, result) => finish(translation, site, result.value),
  pthread_self: ({ translation }) => handleOf(translation, translation.thread),
  pthread_equal: ({ translation: { emit } }, one, other) =>
    truth(emit, emit.branch(equal(one.value.term, other.value.term))),
  ...alike(
    `pthread_yield sched_yield pthread_attr_init pthread_attr_destroy
     pthread_attr_setscope pthread_attr_setstacksize`,
    () => {},
  ),
};

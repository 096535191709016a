/** The life of a thread: creation, start, finish and join. */

import { equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";
import { handleOf, threadsNamed } from "../analyse/facts.js";
import { BIT, NATURAL } from "../domain/numbers.js";
import { constantIn, handleTarget, hull, PLAIN, threadOf, type Value } from "../domain/values.js";
import { ONE, sum, truth } from "./arithmetic.js";
import { type Context, stray, suspect } from "./context.js";
import { dispatch } from "./dispatch.js";
import { takeTurn } from "./heap.js";
import { FINISHED, RUNNING } from "./variables.js";
import { countCopies, mayWaitForEver, wait } from "./waiting.js";

/** What comes before the first site of a thread other than `main`. */
export function awaitStart({
  emit,
  facts,
  thread,
  variables,
}: Pick<Context, "emit" | "facts" | "thread" | "variables">): void {
  const { threads, objects } = facts.unfolded;
  const { start, replicated } = threads[thread];
  if (!start) return;
  const status = variables.status(thread);
  const begin = (): void => {
    emit.unless(equal(emit.read(status), Linear.constant(RUNNING)), () =>
      emit.end({ kind: "block" }),
    );
    const [routine, argument] = start.parameters.map((register) =>
      variables.register(register, "argument"),
    );
    emit.assign(routine, Linear.constant(objects[start.routine].address));
    emit.assign(argument, emit.read(variables.pointer(thread, "argument")));
    if (replicated) emit.assign(status, Linear.ZERO);
  };
  if (replicated) {
    emit.atomically(begin);
    // A copy's first step is a step of its own, so that its creator never waits on what it does next.
    emit.append({ kind: "location" });
  } else emit.inMode("quiet", begin);
}

/** The creator holds the argument until it lets the thread run. */
function heldArgument({ variables }: Context, thread: number): Variable {
  return variables.ofThread(thread, "given", {}, { isPerCopy: true, isTransient: true });
}

/** Emits `hit` for each of the functions that the pointer can be, and an exit for when it is none. */
export function eachFunction<Case extends { readonly routine: number }>(
  { emit, facts, known, terms }: Context,
  candidates: readonly Case[],
  hit: (found: Case) => Linear,
): Linear {
  const { objects } = facts.unfolded;
  const [pointer] = known.operands;
  const cases = candidates.map((candidate) => ({
    candidate,
    address: objects[candidate.routine].address,
  }));
  const others = pointer.filter(
    (each) =>
      !cases.some(
        ({ candidate, address }) =>
          candidate.routine === each.target && constantIn([each])?.equals(address),
      ),
  );
  const miss = (): Linear => {
    for (const { target } of others) {
      if (objects[target]?.storage !== "function") continue;
      const { name, address } = objects[target];
      emit.when(equal(terms[0], Linear.constant(address)), () =>
        emit.unmodelled(`a call of ${name} through this pointer is not modelled`),
      );
    }
    return stray({ emit, facts }, pointer, "calls a null or invalid function pointer");
  };
  return dispatch(
    emit,
    terms[0],
    cases,
    ({ candidate }) => hit(candidate),
    others.length > 0 ? miss : undefined,
  );
}

export function spawn(context: Context): Linear {
  const { emit, facts, known, terms } = context;
  return takeTurn(context, "threads", (members) => {
    const candidates = members
      .filter((thread) => known.result?.some(({ target }) => target === handleTarget(thread)))
      .map((thread) => ({
        thread,
        routine: facts.unfolded.threads[thread].start?.routine as number,
      }));
    return eachFunction(context, candidates, ({ thread }) => {
      emit.assign(heldArgument(context, thread), terms[1]);
      return Linear.constant(handleOf(thread));
    });
  });
}

function casesOf(
  { variables }: Context,
  threads: readonly number[],
): { thread: number; address: Rational }[] {
  return threads.flatMap((thread) =>
    variables.threadNames.has(thread) ? [{ thread, address: handleOf(thread) }] : [],
  );
}

export function start(context: Context): void {
  const { emit, facts, known, terms, variables, site } = context;
  const [handle] = known.operands;
  const cases = casesOf(
    context,
    handle.flatMap(({ target }) => threadOf(target) ?? []),
  );
  const launch = ({ thread }: { thread: number }): Linear => {
    const status = variables.status(thread);
    const release = (): void => {
      emit.assign(
        variables.pointer(thread, "argument"),
        Linear.variable(heldArgument(context, thread)),
      );
      emit.assign(status, Linear.constant(RUNNING));
    };
    const releaseCopy = (): void => {
      // The copy before this one must take its first step, which an atomic block keeps it from.
      emit.unless(equal(emit.read(status)), () =>
        site.atomic > 0
          ? emit.unmodelled("any number of threads are created inside an atomic block")
          : emit.end({ kind: "block" }),
      );
      countCopies(context, 1);
      release();
    };
    if (facts.unfolded.threads[thread].replicated)
      emit.inMode("plain", () => emit.atomically(releaseCopy));
    else emit.inMode("release", release);
    return Linear.ZERO;
  };
  const miss = (): Linear => emit.unmodelled("a thread is started that was not just created");
  dispatch(emit, terms[0], cases, launch, cases.length < handle.length ? miss : undefined);
}

function finishedCopies({ variables }: Context, thread: number): Variable {
  return variables.ofThread(thread, "finished", NATURAL);
}

export function finish(context: Context): void {
  const { emit, facts, site, terms, thread, variables } = context;
  if (site.atomic > 0) emit.append({ kind: "end" });
  emit.inMode("quiet", () => {
    if (facts.unfolded.threads[thread].replicated) {
      const finished = finishedCopies(context, thread);
      emit.assign(finished, sum(emit.read(finished), ONE));
      countCopies(context, -1);
    } else {
      emit.assign(variables.pointer(thread, "result"), terms[0]);
      emit.assign(variables.status(thread), Linear.constant(FINISHED));
    }
  });
  emit.end({ kind: "stop" });
}

/** Emits `one` or `copy` for the thread that the operand names. */
function eachThread(
  context: Context,
  one: (thread: number, name: string) => Linear,
  copy: typeof one,
): Linear {
  const { emit, facts, known, terms, variables } = context;
  const [handle] = known.operands;
  const { threads } = facts.unfolded;
  const nameOf = (thread: number): string => variables.threadNames.get(thread) as string;
  const cases = casesOf(context, threadsNamed(facts.unfolded, handle));
  let isSure = handle.every(({ target }) =>
    cases.some(({ thread }) => thread === threadOf(target)),
  );
  // Where the handle can name no other thread, the model need not keep it.
  if (!isSure && cases.length === 1 && threads[cases[0].thread].replicated) {
    suspect(
      context,
      "undefined",
      `only copies of ${nameOf(cases[0].thread)} that were created are joined`,
    );
    isSure = true;
  }
  const miss = (): Linear =>
    isDisguised(handle)
      ? emit.unmodelled("a handle is computed from another")
      : emit.fail("undefined", "joins a thread that was not created");
  const hit = ({ thread }: { thread: number }): Linear =>
    (threads[thread].replicated ? copy : one)(thread, nameOf(thread));
  return emit.atomically(() =>
    dispatch(emit, terms[0], cases, hit, isSure && !isDisguised(handle) ? undefined : miss),
  );
}

function isDisguised(handle: Value): boolean {
  return handle.some(
    (each) =>
      each.target !== PLAIN && !constantIn([each])?.equals(handleOf(threadOf(each.target) ?? -1)),
  );
}

function notToldApart(name: string): string {
  return `the copies of ${name} are not told apart`;
}

/** Returns the thread's result. For a replicated thread, it joins whichever copy has finished. */
export function join(context: Context): Linear {
  const { emit, known, variables } = context;
  const results = hull(known.result ?? []);
  const joinOne = (thread: number, name: string): Linear => {
    if (thread === context.thread) return emit.fail("undefined", "makes a thread join itself");
    emit.unless(equal(emit.read(variables.status(thread)), Linear.constant(FINISHED)), () =>
      wait(context, `thread ${name}`, Linear.constant(handleOf(thread))),
    );
    return emit.read(variables.pointer(thread, "result"), results);
  };
  const joinAny = (thread: number, name: string): Linear => {
    const finished = finishedCopies(context, thread);
    mayWaitForEver(context, `thread ${name}`, Linear.constant(handleOf(thread)));
    const count = emit.read(finished);
    emit.when(equal(count), () => emit.end({ kind: "block" }));
    emit.inexact(notToldApart(name));
    emit.assign(finished, sum(count, ONE, -1));
    return emit.approximate(results, notToldApart(name));
  };
  return eachThread(context, joinOne, joinAny);
}

export function hasFinished(context: Context): Linear {
  const { emit, variables } = context;
  return eachThread(
    context,
    (thread) =>
      truth(
        emit,
        emit.branch(equal(emit.read(variables.status(thread)), Linear.constant(FINISHED))),
      ),
    (_, name) => emit.approximate(BIT, notToldApart(name)),
  );
}

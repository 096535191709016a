/** How threads begin, wait for each other and end. */

import type { Of } from "../../ir/machine.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { entryOf } from "../../model/analyse/tables.js";
import { anyIn, between, INT, meet } from "../../model/domain/numbers.js";
import { Store } from "../../model/domain/store.js";
import {
  handleTarget,
  joinValues,
  NO_VALUE,
  objectsIn,
  PLAIN,
  threadOf,
  ZERO,
} from "../../model/domain/values.js";
import { reject } from "../json.js";
import { isImplied } from "./branch.js";
import { operand } from "./compute.js";
import { passReferences } from "./counters.js";
import { areEqual, type Datum, distance, plus } from "./datum.js";
import { findHandles } from "./handles.js";
import { end, publish } from "./lifetimes.js";
import { untouched } from "./memory.js";
import { BEGINNING, joinMoments, type Thread } from "./order.js";
import {
  type Family,
  type Hold,
  mergeFamily,
  mergeStates,
  partitionOf,
  regionsIn,
  rewrite,
  type State,
  startState,
  substitute,
} from "./state.js";
import { assumeAway, type Cursor, obstruct, type Tables } from "./tables.js";
import { forgetTallies } from "./tallies.js";
import { ANY_THREAD, threadName, waitFor } from "./waits.js";

const MOST_THREADS = 600;

/** After its own registers a call has these: its objects, and the operands of its last `spawn`. */
export const [OBJECTS, ROUTINE, ARGUMENT, HIDDEN] = [-3, -2, -1, 3];

export function addThread(tables: Tables, isMany: boolean, creator?: Cursor): Thread {
  const index = tables.threads.length;
  if (index >= MOST_THREADS) reject(`there are more than ${MOST_THREADS} different threads`);
  tables.threads.push({
    index,
    bit: 1n << BigInt(index),
    parent: creator?.thread,
    source: creator?.source,
    isMany,
    number: tables.symbols.fresh(),
    gifts: new Map(),
    repeats: false,
    birth: BEGINNING,
  });
  return tables.threads[index];
}

export function handleOf({ index }: Thread): Datum {
  const range = index === 0 ? between(1, 1) : { ...INT, min: Rational.of(2) };
  return { value: [{ target: handleTarget(index), numbers: anyIn(range) }] };
}

export function spawn(cursor: Cursor, state: State, at: Of<"spawn">): Datum {
  const { tables, thread: parent, path, op, round } = cursor;
  const isMany = parent.isMany || round !== undefined;
  const { length } = state.registers;
  state.registers[length + ROUTINE] = operand(cursor, state, at.routine);
  state.registers[length + ARGUMENT] = operand(cursor, state, at.argument);
  cursor.advanced();
  for (let ordinal = 0; ; ordinal++) {
    const site = `${parent.index} ${path}${op.id} ${isMany ? "*" : ordinal}`;
    const child = entryOf(tables.threadsBySite, site, () => addThread(tables, isMany, cursor));
    if (!isMany && (state.moment.started & child.bit) !== 0n) continue;
    return handleOf(child);
  }
}

export function start(cursor: Cursor, state: State, handle: Datum): void {
  const { tables, thread, round } = cursor;
  const child =
    handle.value.length === 1 ? tables.threads[threadOf(handle.value[0].target) ?? -1] : undefined;
  const argument = state.registers.at(ARGUMENT);
  const isAgain = child && (state.moment.started & child.bit) !== 0n;
  if (child?.parent !== thread || !argument || (isAgain && !child.isMany)) {
    obstruct(cursor, "a thread is started that has not just been made");
    return;
  }
  const doubtful = regionsIn(state).flatMap(([region, { escaped }]) =>
    escaped === "maybe" ? region : [],
  );
  const given = [argument, state.registers.at(ROUTINE)].flatMap((each) =>
    objectsIn(each?.value ?? NO_VALUE),
  );
  forgetTallies(state, child);
  const gifts = publish(cursor, state, [...given, ...doubtful]);
  const entry = inherit(state, child, gifts, passReferences(cursor, state, child), tables);
  if (child.isMany) {
    const earlier = state.families.get(child.index);
    const number = round === undefined || thread.isMany ? undefined : Linear.variable(round);
    const isNew = number && (!earlier || (distance(earlier.next, number) ?? 1) <= 0);
    if (isNew) substitute(entry, round as number, Linear.variable(child.number));
    child.repeats ||= isAgain === true && !earlier;
    const latest = isNew ? latestCopy(cursor, state, handle, number) : UNNUMBERED;
    const family = earlier ? mergeFamily(latest, earlier) : latest;
    state.families = new Map(state.families).set(child.index, family);
    rewrite(state, (datum) => (datum.copy ? { ...datum, copy: undefined } : datum));
  }
  child.birth = joinMoments(child.birth, state.moment);
  const other = tables.entries.get(child);
  const merger = { values: joinValues, symbols: tables.symbols };
  const missing = (region: number) => untouched(tables, child, tables.regions.all[region]);
  if (!other || partitionOf(other) === partitionOf(entry)) {
    tables.entries.set(child, other ? mergeStates(other, entry, merger, missing) : entry);
  } else obstruct(cursor, "a thread is not always started with the same references");
  state.moment = joinMoments(state.moment, { started: child.bit, running: child.bit });
  state.registers.fill(undefined, ROUTINE);
  state.idle = 0;
}

/** A child begins with its parent's view of the objects that have escaped. */
function inherit(
  state: State,
  child: Thread,
  gifts: ReadonlyMap<number, number>,
  held: readonly Hold[],
  { symbols }: Tables,
): State {
  const entry = { ...startState(), facts: state.facts, held };
  entry.registers = state.registers.slice(ROUTINE);
  entry.memory = state.memory.merge(new Store(), (each) =>
    each?.escaped === "yes" ? each : undefined,
  );
  const own = new Map(
    [...gifts].map(([region, instance]) => [
      instance,
      entryOf(child.gifts, region, () => symbols.fresh()),
    ]),
  );
  const renamed = <Some extends { readonly instance?: number | undefined }>(some: Some): Some =>
    own.has(some.instance ?? -1) ? { ...some, instance: own.get(some.instance ?? -1) } : some;
  rewrite(entry, (datum) => renamed(datum.copy ? { ...datum, copy: undefined } : datum), renamed);
  return entry;
}

const UNNUMBERED: Family = { next: undefined, limits: [], joined: Linear.ZERO, handles: undefined };

/** The family that has only the copy that is being started, with this number. */
function latestCopy({ tables }: Cursor, state: State, handle: Datum, number: Linear): Family {
  const [round] = number.variables;
  const next = plus(number, 1);
  const limits = state.facts
    .map(({ term, relation }) => (relation === "<=" ? next.subtract(term) : next))
    .filter((limit) => limit.coefficient(round).isZero());
  return { next, limits, joined: Linear.ZERO, handles: findHandles(tables, state, handle, round) };
}

/** What the thread that is joined can have returned. */
export function join(cursor: Cursor, state: State, handle: Datum): Datum {
  const { tables } = cursor;
  const named = handle.value.flatMap(({ target }) => tables.threads[threadOf(target) ?? -1] ?? []);
  const isVague = handle.value.some(
    ({ target, numbers }) =>
      target >= 0 || (target === PLAIN && meet(numbers, { min: Rational.ONE })),
  );
  if (named.length < handle.value.length) assumeAway(cursor, "joins a thread that was not created");
  for (const other of named) waitFor(cursor, state, threadName(tables, other));
  if (isVague) waitFor(cursor, state, ANY_THREAD);
  const [only] = handle.value.length === 1 ? named : [];
  const { copy } = handle;
  const family = state.families.get(copy?.thread ?? -1);
  if (copy?.isPointer === false && family && areEqual(copy.number, family.joined)) {
    state.families = new Map(state.families).set(copy.thread, {
      ...family,
      joined: plus(family.joined, 1),
    });
    retire(cursor, state);
  } else if (only && !only.isMany && (state.moment.running & only.bit) !== 0n) stop(state, only);
  else assumeAway(cursor, "joins a thread twice");
  cursor.advanced();
  state.idle = 0;
  // The result can always be 0, so that a pass need not wait for the thread's turn to come.
  const results = isVague ? [tables.anyResult] : named.map((other) => tables.resultOf(other));
  return {
    value: results.reduce((total, each) => joinValues(total, tables.read(each)), ZERO),
  };
}

function stop(state: State, { bit }: Thread): void {
  state.moment = { ...state.moment, running: state.moment.running & ~bit };
}

/** Forgets each family whose copies have all been joined. */
export function retire({ tables }: Cursor, state: State): void {
  for (const [child, { limits, joined }] of state.families) {
    if (!limits.some((limit) => isImplied(state, limit.subtract(joined)))) continue;
    state.families = new Map([...state.families].filter(([other]) => other !== child));
    stop(state, tables.threads[child]);
  }
}

export function finish(cursor: Cursor, state: State, at: Of<"finish">): void {
  const { tables, thread, source } = cursor;
  publish(cursor, state, objectsIn(operand(cursor, state, at.result).value));
  const { value } = operand(cursor, state, at.result);
  for (const fact of [tables.resultOf(thread), tables.anyResult]) tables.grow(fact, value);
  for (const { lock } of state.held) tables.locks[lock].orphaned ??= thread.source ?? source;
  for (const [index] of regionsIn(state)) {
    const region = tables.regions.all[index];
    if (region.owner === thread && region.storage !== "heap") end(cursor, state, region);
  }
}

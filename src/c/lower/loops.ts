/** Loops: unrolled where that pays and is possible, and otherwise analysed to a fixed point. */

import type { Condition, Statement } from "../type/tree.js";
import { LoopHead } from "./loop-head.js";
import { decide, execute } from "./statements.js";
import { INDEXING, LABEL, LOOP, MANAGES_RESOURCE, STARTS_THREAD } from "./survey.js";
import { frameOf, isSummary, type Translation } from "./translation.js";
import { Restart } from "./world.js";

type Loop = Extract<Statement, { kind: "loop" }>;

/** Limits on unrolling: iterations that the program fixes, and those that depend on an input. */
const MOST_ITERATIONS = 64;
const FEW_ITERATIONS = 16;
const MOST_SEPARATE_THREADS = 4;
const MOST_UNDECIDED = 10;
const LARGEST_UNROLLING = 20_000;

export function loop(translation: Translation, statement: Loop): void {
  const { emit, world, surveyor, repeats } = translation;
  const frame = frameOf(translation);
  const site = translation.site.child(statement);
  if (statement.testFirst && statement.condition && !frame.isLibrary) {
    emit.source = statement.condition.source;
  }
  const goBack = checkpoint(translation);
  const limit = site.rolled ? 0 : unrollingLimit(translation, statement);
  if (limit > 0) {
    if (unroll(translation, statement, limit)) return;
    site.rolled = true;
    // The attempt has left threads and objects behind, which only a new world is rid of.
    if (surveyor.contains(statement, STARTS_THREAD | MANAGES_RESOURCE)) throw new Restart();
    world.changed = true;
    goBack();
  }
  for (;;) {
    const head = new LoopHead(emit, site);
    translation.repeats = true;
    iterate(translation, statement);
    if (head.close()) break;
    goBack();
  }
  translation.repeats = repeats || frame.heads.size > 0;
}

/** Returns a function that drops whatever has been emitted since. The facts found stay. */
function checkpoint(translation: Translation): () => void {
  const { emit, world, site } = translation;
  const frame = frameOf(translation);
  const { flow, source } = emit;
  const { breaks, returns } = frame;
  const { size } = world;
  const restoreJumps = snapshot(frame.jumps);
  const restoreHeads = snapshot(frame.heads);
  return () => {
    emit.flow = flow;
    emit.source = source;
    frame.breaks = breaks;
    frame.returns = returns;
    restoreJumps();
    restoreHeads();
    translation.site = site;
    world.size = size;
  };
}

function snapshot<Key, Value>(map: Map<Key, Value>): () => void {
  const entries = [...map];
  return () => {
    map.clear();
    for (const [key, value] of entries) map.set(key, value);
  };
}

/**
 * One round, after which the flow is what goes round again. Returns whether the condition could go
 * either way.
 */
function iterate(translation: Translation, { condition, testFirst, body, step }: Loop): boolean {
  const { emit } = translation;
  const frame = frameOf(translation);
  const { continues } = frame;
  let isUndecided = false;
  const leaveUnless = (holds: Condition | undefined): void => {
    const leaving = holds && decide(translation, holds);
    isUndecided = leaving !== undefined && emit.flow !== undefined;
    frame.breaks = emit.joined(frame.breaks, leaving);
  };
  if (testFirst) leaveUnless(condition);
  frame.continues = undefined;
  execute(translation, body);
  emit.merge(frame.continues);
  frame.continues = continues;
  if (step) execute(translation, step);
  if (!testFirst) leaveUnless(condition);
  return isUndecided;
}

/** Unrolling gives each thread and allocation of a loop its own variables, and each access a cell. */
function unrollingLimit(translation: Translation, statement: Loop): number {
  const { emit, surveyor, world, thread } = translation;
  const { condition } = statement;
  const frame = frameOf(translation);
  if (!emit.flow || !condition) return 0;
  if (frame.jumpsIn.backward.size > 0 && surveyor.contains(statement, LABEL)) return 0;
  if (condition.value.kind === "constant") return condition.value.value === 0n ? 1 : 0;
  const most = isSummary(world) ? FEW_ITERATIONS : MOST_ITERATIONS;
  if (surveyor.contains(statement, STARTS_THREAD)) {
    return isSummary(world) ? MOST_SEPARATE_THREADS : most;
  }
  if (surveyor.contains(statement, MANAGES_RESOURCE) || emit.flow.atomic > 0 || frame.isLibrary) {
    return most;
  }
  const walksArray =
    surveyor.contains(statement, INDEXING) && !surveyor.contains(statement.body, LOOP);
  return walksArray && !thread.creator ? FEW_ITERATIONS : 0;
}

/** Returns whether the loop ended within the limit. */
function unroll(translation: Translation, statement: Loop, limit: number): boolean {
  const { emit, world, site } = translation;
  const largest = world.size + LARGEST_UNROLLING;
  let undecided = 0;
  for (let round = 0; emit.flow; round++) {
    translation.site = site.child(statement).child(round);
    const isUndecided = iterate(translation, statement);
    if (isUndecided) undecided++;
    if (emit.flow && (round >= limit || undecided > MOST_UNDECIDED || world.size > largest)) {
      return false;
    }
    // A loop that depends on an input is unrolled only if its own condition bounds it.
    if (!emit.flow && isUndecided && round > 0) return false;
  }
  translation.site = site;
  return true;
}

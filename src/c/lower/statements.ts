import { atLeast, atMost, equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import type { Condition, Label, Statement } from "../type/tree.js";
import { returnFrom } from "./calls.js";
import type { Flow } from "./emitter.js";
import { evaluate, perform, test } from "./expressions.js";
import { LoopHead } from "./loop-head.js";
import { MemoryObject } from "./objects.js";
import { automatic, initialise } from "./storage.js";
import { INDEXING, LABEL, LOOP, MANAGES_RESOURCE, STARTS_THREAD } from "./survey.js";
import { frameOf, isSummary, type Translation } from "./translation.js";
import { Restart } from "./world.js";

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** Limits on unrolling: iterations that the program fixes, and those that depend on an input. */
const MOST_ITERATIONS = 64;
const FEW_ITERATIONS = 16;
const MOST_SEPARATE_THREADS = 4;
const MOST_UNDECIDED = 10;
const LARGEST_UNROLLING = 20_000;

/** Assembly that has no effect under sequential consistency. */
const FENCE = /^\s*((mfence|lfence|sfence|pause|nop|rep;?\s*nop)[;\s]*)*$/;

export function execute(translation: Translation, statement: Statement): void {
  const { emit, surveyor } = translation;
  if (!emit.flow && !surveyor.contains(statement, LABEL)) return;
  const frame = frameOf(translation);
  if (!frame.isLibrary) emit.source = statement.source;
  switch (statement.kind) {
    case "expression":
      perform(translation, statement.value);
      break;
    case "declare":
      declare(translation, statement);
      break;
    case "block":
      for (const inner of statement.body) execute(translation, inner);
      break;
    case "if": {
      const other = decide(translation, statement.condition);
      execute(translation, statement.yes);
      const done = emit.swap(other);
      if (statement.no) execute(translation, statement.no);
      emit.merge(done);
      break;
    }
    case "loop":
      breakable(translation, () => loop(translation, statement));
      break;
    case "switch":
      breakable(translation, () => choose(translation, statement));
      break;
    case "label":
      arrive(translation, statement.label);
      break;
    case "goto":
      jump(translation, statement.label);
      break;
    case "break":
      frame.breaks = emit.divert(frame.breaks);
      break;
    case "continue":
      frame.continues = emit.divert(frame.continues);
      break;
    case "return":
      returnFrom(translation, statement.value && evaluate(translation, statement.value));
      break;
    case "asm":
      if (statement.operands > 0 || !FENCE.test(statement.template)) {
        emit.unmodelled("inline assembly is not modelled");
      }
      break;
  }
}

function decide(translation: Translation, { source, value }: Condition): Flow | undefined {
  if (!frameOf(translation).isLibrary) translation.emit.source = source;
  return test(translation, value);
}

function declare(translation: Translation, { symbol, initialiser }: Of<"declare">): void {
  if (!translation.emit.flow) return;
  const { site, variables, jumpsIn } = frameOf(translation);
  const address = jumpsIn.bypassed.has(symbol) ? variables.get(symbol) : undefined;
  const [object] = address?.targets ?? [];
  const instance =
    address && object instanceof MemoryObject
      ? { object, address }
      : automatic(translation, site.child(symbol), symbol.name, symbol.type);
  variables.set(symbol, instance.address);
  initialise(translation, instance, initialiser);
}

function jump(translation: Translation, label: Label): void {
  const { heads, jumps } = frameOf(translation);
  const head = heads.get(label);
  if (head) head.close();
  else jumps.set(label, translation.emit.divert(jumps.get(label)));
}

function arrive(translation: Translation, label: Label): void {
  const { heads, jumps, jumpsIn } = frameOf(translation);
  translation.emit.merge(jumps.get(label));
  jumps.delete(label);
  if (!jumpsIn.backward.has(label)) return;
  heads.set(label, new LoopHead(translation.emit, translation.site.child(label)));
  translation.repeats = true;
}

function breakable(translation: Translation, body: () => void): void {
  const frame = frameOf(translation);
  const outer = frame.breaks;
  frame.breaks = undefined;
  body();
  translation.emit.merge(frame.breaks);
  frame.breaks = outer;
}

function choose(
  translation: Translation,
  { condition, cases, otherwise, body }: Of<"switch">,
): void {
  const { emit } = translation;
  const frame = frameOf(translation);
  emit.source = condition.source;
  const { term } = evaluate(translation, condition.value);
  for (const { low, high, label } of cases) {
    const [first, last] = [Linear.constant(low), Linear.constant(high)];
    const other =
      low === high
        ? emit.branch(equal(term, first))
        : emit.joined(emit.branch(atLeast(term, first)), emit.branch(atMost(term, last)));
    jump(translation, label);
    emit.swap(other);
  }
  if (otherwise) jump(translation, otherwise);
  else frame.breaks = emit.divert(frame.breaks);
  execute(translation, body);
}

function loop(translation: Translation, statement: Of<"loop">): void {
  const { emit } = translation;
  const frame = frameOf(translation);
  const site = translation.site.child(statement);
  const limit = site.rolled ? 0 : unrollingLimit(translation, statement);
  if (limit > 0) {
    unroll(translation, statement, limit);
    return;
  }
  const { repeats } = translation;
  if (statement.testFirst && statement.condition && !frame.isLibrary) {
    emit.source = statement.condition.source;
  }
  const head = new LoopHead(emit, site);
  translation.repeats = true;
  iterate(translation, statement);
  head.close();
  translation.repeats = repeats || frame.heads.size > 0;
}

/**
 * One round, after which the flow is what goes round again. Returns whether the condition could go
 * either way.
 */
function iterate(
  translation: Translation,
  { condition, testFirst, body, step }: Of<"loop">,
): boolean {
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

/**
 * Unrolling gives each thread and allocation of a loop its own variables, and each access its own
 * cell. It is only tried: a loop that does not end within the limit is left rolled.
 */
function unrollingLimit(
  { emit, surveyor, world, thread, frames }: Translation,
  statement: Of<"loop">,
): number {
  const { condition } = statement;
  const frame = frames[frames.length - 1];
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

function unroll(translation: Translation, statement: Of<"loop">, limit: number): void {
  const { emit, world, site: outer } = translation;
  const site = outer.child(statement);
  const { size } = world;
  let undecided = 0;
  for (let round = 0; emit.flow; round++) {
    translation.site = site.child(round);
    const isUndecided = iterate(translation, statement);
    if (isUndecided) undecided++;
    // A loop that depends on an input is unrolled only if its own condition bounds it.
    const fails = emit.flow
      ? round >= limit || undecided > MOST_UNDECIDED || world.size - size > LARGEST_UNROLLING
      : isUndecided && round > 0;
    if (fails) {
      site.rolled = true;
      throw new Restart();
    }
  }
  translation.site = outer;
}

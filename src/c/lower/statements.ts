import { atLeast, atMost, equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import type { Condition, Label, Statement } from "../type/tree.js";
import { returnFrom } from "./calls.js";
import type { Flow } from "./emitter.js";
import { evaluate, perform, test } from "./expressions.js";
import { LoopHead } from "./loop-head.js";
import { loop } from "./loops.js";
import { MemoryObject } from "./objects.js";
import { automatic, type Instance, initialise } from "./storage.js";
import { initialisesFromItself, LABEL } from "./survey.js";
import { frameOf, type Translation } from "./translation.js";

type Of<Kind> = Extract<Statement, { kind: Kind }>;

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
      enterBlock(translation, statement.body);
      for (const inner of statement.body) execute(translation, inner);
      translation.lifetimes.leave();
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
      if (statement.operands.length > 0 || !FENCE.test(statement.template)) {
        emit.unmodelled("inline assembly is not modelled");
      }
      break;
  }
}

export function decide(translation: Translation, { source, value }: Condition): Flow | undefined {
  if (!frameOf(translation).isLibrary) translation.emit.source = source;
  return test(translation, value);
}

/** The object of a variable that was created at the start of the call, for the sake of jumps. */
function bypassed(translation: Translation, statement: Statement): Instance | undefined {
  const { variables, jumpsIn } = frameOf(translation);
  if (statement.kind !== "declare" || !jumpsIn.bypassed.has(statement.symbol)) return undefined;
  const address = variables.get(statement.symbol);
  const object = address?.targets[0];
  return address && object instanceof MemoryObject ? { object, address } : undefined;
}

/** The caller ends the block with `Lifetimes.leave`. */
export function enterBlock(translation: Translation, body: readonly Statement[]): void {
  const { lifetimes, repeats } = translation;
  const { depth, jumpsIn } = frameOf(translation);
  // The call itself has just left the variables of its outermost block indeterminate.
  const isInner = lifetimes.enter() > depth + 1;
  for (const statement of body) {
    const instance = bypassed(translation, statement);
    if (!instance || statement.kind !== "declare") continue;
    lifetimes.begin(instance.object, repeats);
    // What can be read before it is initialised keeps no value from an earlier visit.
    if (isInner && (jumpsIn.skipped.has(statement.symbol) || initialisesFromItself(statement))) {
      initialise(translation, instance, undefined);
    }
  }
}

function declare(translation: Translation, statement: Of<"declare">): void {
  if (!translation.emit.flow) return;
  const { symbol, initialiser } = statement;
  const { site, variables } = frameOf(translation);
  const existing = bypassed(translation, statement);
  const instance = existing ?? automatic(translation, site.child(symbol), symbol.name, symbol.type);
  variables.set(symbol, instance.address);
  translation.lifetimes.begin(instance.object, translation.repeats);
  if (!existing && initialisesFromItself(statement)) initialise(translation, instance, undefined);
  initialise(translation, instance, initialiser);
}

/** The variables of a block that a jump enters keep no value from an earlier visit. */
function forgetEntered(translation: Translation, label: Label): void {
  for (const body of frameOf(translation).jumpsIn.blocksAround.get(label) ?? []) {
    for (const statement of body) {
      const instance = bypassed(translation, statement);
      if (!instance) continue;
      // Either all variables of a block are alive, or none is.
      if (translation.lifetimes.isAlive(instance.object)) break;
      initialise(translation, instance, undefined);
    }
  }
}

function jump(translation: Translation, label: Label): void {
  const { heads, jumps } = frameOf(translation);
  if (translation.emit.flow) forgetEntered(translation, label);
  const head = heads.get(label);
  if (!head) jumps.set(label, translation.emit.divert(jumps.get(label)));
  else if (!head.close()) translation.world.changed = true;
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

/** Calls. A function with a body is inlined, and any other is looked up in the library. */

import type { Expression, FunctionDefinition, FunctionSymbol } from "../type/tree.js";
import type { Type } from "../type/types.js";
import { convert, inputRange } from "./arithmetic.js";
import { dispatch } from "./dispatch.js";
import { evaluate } from "./expressions.js";
import type { Argument } from "./library/call.js";
import { callLibrary, isOverridden } from "./library/library.js";
import { assign } from "./records.js";
import { execute } from "./statements.js";
import { FunctionReferent } from "./statics.js";
import { automatic, initialise } from "./storage.js";
import { directCallee } from "./survey.js";
import { boundOf, type Frame, frameOf, type Translation } from "./translation.js";
import { type Value, ZERO } from "./values.js";
import type { Site } from "./world.js";

/** In nodes and calls, over all threads. */
const LARGEST_PROGRAM = 300_000;
/** The heights of the bodies of all open calls together. Translation recurses that deep. */
const DEEPEST_NESTING = 1600;

export function call(
  translation: Translation,
  expression: Extract<Expression, { kind: "call" }>,
): Value {
  const { emit } = translation;
  const direct = directCallee(expression.callee);
  const pointer = direct ? ZERO : emit.keep(evaluate(translation, expression.callee));
  const values = expression.arguments.map((syntax) => {
    return { syntax, type: syntax.type, value: emit.keep(evaluate(translation, syntax)) };
  });
  const site = translation.site.child(expression);
  if (direct) return invoke(translation, site, direct, values, expression.type);
  return eachFunction(translation, pointer, (callee) =>
    invoke(translation, site.child(callee), callee, values, expression.type),
  );
}

/** Emits `use` for each function that a pointer can point to. */
export function eachFunction(
  { emit }: Translation,
  pointer: Value,
  use: (callee: FunctionSymbol) => Value,
): Value {
  const functions = pointer.targets.filter((target) => target instanceof FunctionReferent);
  return dispatch(
    emit,
    pointer,
    functions,
    ({ symbol }) => use(symbol),
    () => emit.undefined("calls a null or invalid function pointer"),
  );
}

/** Calls a function. Arguments and result are converted if the caller sees another type. */
export function invoke(
  translation: Translation,
  site: Site,
  callee: FunctionSymbol,
  values: readonly Argument[],
  type: Type,
): Value {
  const { emit, world, frames } = translation;
  if (!emit.flow) return ZERO;
  const body =
    callee.defined && !isOverridden(callee.name) ? callee : translation.strings.find(callee.name);
  const definition = body?.definition();
  if (!body || !definition) {
    return callLibrary({ translation, site, name: callee.name, arguments: values, type });
  }
  if (frames.filter((frame) => frame.callee === body).length > boundOf(world)) {
    return emit.unmodelled(`${callee.name} recurses more than ${boundOf(world)} times`, true);
  }
  if (nestingWith(translation, definition) > DEEPEST_NESTING) {
    return emit.unmodelled(
      `calls, statements and expressions nest more than ${DEEPEST_NESTING} deep`,
    );
  }
  if (++world.size > LARGEST_PROGRAM) {
    return emit.unmodelled(`inlining makes more than ${LARGEST_PROGRAM} instructions`);
  }
  const run = (): Value =>
    inline(translation, site, body, definition, values, translation.strings.owns(body));
  const result = callee.name.startsWith("__VERIFIER_atomic_") ? emit.atomically(run) : run();
  return body.type.result.kind === "void"
    ? indeterminate(translation, type)
    : convert(emit, result, body.type.result, type);
}

/** A call itself counts as a few levels. */
function nestingWith({ frames, surveyor }: Translation, { body }: FunctionDefinition): number {
  return (frames.at(-1)?.nesting ?? 0) + surveyor.height(body) + 4;
}

function inline(
  translation: Translation,
  site: Site,
  callee: FunctionSymbol,
  definition: FunctionDefinition,
  values: readonly Argument[],
  isLibrary: boolean,
): Value {
  const { emit, frames, surveyor, site: outer, repeats } = translation;
  const { source } = emit;
  const frame: Frame = {
    callee,
    site,
    isLibrary,
    nesting: nestingWith(translation, definition),
    depth: translation.lifetimes.enter(),
    jumpsIn: surveyor.jumps(definition.body),
    variables: new Map(),
    jumps: new Map(),
    heads: new Map(),
    result: emit.temporary(`${callee.name}()`),
    returns: undefined,
    breaks: undefined,
    continues: undefined,
  };
  frames.push(frame);
  translation.site = site;
  bind(translation, definition, values);
  execute(translation, definition.body);
  if (!isLibrary) emit.source = definition.end;
  returnFrom(translation, undefined);
  emit.swap(frame.returns);
  frames.pop();
  translation.lifetimes.leave();
  translation.site = outer;
  translation.repeats = repeats;
  emit.source = source;
  return emit.read(frame.result);
}

/** Creates the parameters, and the variables whose declaration a jump may pass over. */
function bind(
  translation: Translation,
  { parameters }: FunctionDefinition,
  values: readonly Argument[],
): void {
  const { site, variables, jumpsIn } = frameOf(translation);
  for (const [index, symbol] of parameters.entries()) {
    const { name, type } = symbol;
    const instance = automatic(translation, site.child(symbol), name, type, "parameter");
    variables.set(symbol, instance.address);
    translation.lifetimes.begin(instance.object, translation.repeats);
    const given = values.at(index);
    const value = given && convert(translation.emit, given.value, given.type, type);
    if (value) assign(translation, { address: instance.address, type }, value);
    else initialise(translation, instance, undefined);
  }
  for (const symbol of jumpsIn.bypassed) {
    const instance = automatic(translation, site.child(symbol), symbol.name, symbol.type);
    variables.set(symbol, instance.address);
    initialise(translation, instance, undefined);
  }
}

export function returnFrom(translation: Translation, value: Value | undefined): void {
  const { emit } = translation;
  const frame = frameOf(translation);
  if (!emit.flow) return;
  emit.assign(frame.result, value ?? indeterminate(translation, frame.callee.type.result));
  frame.returns = emit.divert(frame.returns);
}

function indeterminate({ emit, world }: Translation, type: Type): Value {
  return type.kind === "integer" || type.kind === "pointer"
    ? emit.input(inputRange(world, type))
    : ZERO;
}

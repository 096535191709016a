/** From the C library: ending, allocation, input and output, time and chance. */

import { atLeast, equal } from "../../../lp/constraint.js";
import { Rational } from "../../../lp/rational.js";
import { type Type, voidType } from "../../type/types.js";
import { arithmetic, inputRange, multiply, select, typeRange } from "../arithmetic.js";
import { invoke } from "../calls.js";
import { dispatch } from "../dispatch.js";
import { Foreign, type Reference, store } from "../memory.js";
import { allocationsOf, MemoryObject } from "../objects.js";
import { watchAccess } from "../races.js";
import { allocate, staticAddress, staticObject } from "../storage.js";
import { frameOf, type Translation } from "../translation.js";
import { anyIn, between, INT, ONE, pointerTo, type Value, ZERO } from "../values.js";
import { VAST } from "../world.js";
import {
  type Argument,
  alike,
  type Call,
  type Library,
  literalText,
  pointee,
  uncast,
  voidPointer,
} from "./call.js";

/** The arguments of `main`: any count from 1, and strings of which nothing is known. */
export function commandLine(translation: Translation): Argument[] {
  const { emit, world, thread } = translation;
  const parameters = thread.entry.definition()?.parameters ?? [];
  if (parameters.length === 0) return [];
  const vector = world.at(world.root.child("argv"), () => {
    const text = new Foreign(world.reserve(VAST, () => "an argument").address, undefined);
    return new Foreign(world.reserve(VAST, () => "argv").address, text);
  });
  const argv = { value: pointerTo(vector), type: voidPointer(translation) };
  return [
    { value: emit.input({ ...INT, min: Rational.ONE }), type: parameters[0].type },
    argv,
    argv,
  ];
}

/** Heddle's own header declares a variable, while glibc's calls a function for the address. */
export function errno(translation: Translation): Reference {
  const { unit, thread } = translation;
  const symbol = unit.objects.get("errno");
  if (symbol) return { address: staticAddress(translation, symbol), type: symbol.type };
  const type: Type = {
    kind: "integer",
    name: "int",
    size: 4,
    align: 4,
    bits: 32,
    signed: true,
    rank: 3,
  };
  const traits = { storage: "static", perCopy: thread.replicated } as const;
  const site = thread.site.child("errno");
  if (site.escaped) {
    translation.emit.unmodelled("any number of threads share the address of their errno");
  }
  return { address: pointerTo(staticObject(translation, site, "errno", type, traits)), type };
}

function allocation(call: Call, size: Value, contents: "zero" | "indeterminate"): Value {
  const { translation, site, name } = call;
  return allocate(translation, site, `${name}@${translation.emit.source.line}`, size, contents);
}

function free({ translation: { emit } }: Call, { value: pointer }: Argument): void {
  const heap = allocationsOf(pointer).filter(({ endsWith }) => !endsWith);
  const atomic = (emit.flow?.atomic ?? 0) > 0;
  // Freeing conflicts with every access to the object.
  const watch = (object: MemoryObject): void => {
    for (const { leaf, offset } of object.allCells()) {
      watchAccess(emit, { object, leaf, offset }, true, atomic);
    }
  };
  const release = (object: MemoryObject): Value => {
    const freed = object.freedVariable();
    emit.unless(equal(emit.read(freed).term), () => emit.undefined("frees memory twice"));
    watch(object);
    emit.assign(freed, ONE);
    return ZERO;
  };
  // A summary of many objects lives on, and says so among the assumptions.
  const other = (): Value => {
    const summaries = heap.filter(({ traits }) => traits.many);
    for (const object of summaries) watch(object);
    return summaries.length > 0 ? ZERO : emit.undefined("frees what was not allocated");
  };
  emit.unless(equal(pointer.term), () =>
    emit.atomically(() =>
      dispatch(
        emit,
        pointer,
        heap.filter(({ traits }) => !traits.many),
        release,
        other,
      ),
    ),
  );
}

function unknownResult({ translation: { emit, world }, name, type }: Call): Value {
  if (type.kind !== "integer") return ZERO;
  return emit.approximate(anyIn(typeRange(world, type)), `the result of ${name} is not modelled`);
}

/** Only a race can tell that a string is read. */
function readString({ translation, site }: Call, text: Argument): void {
  if (translation.world.options.property !== "no-data-race" || literalText(text) !== undefined) {
    return;
  }
  const strlen = translation.strings.find("strlen");
  const isOwn = text.value.targets.some((target) => target instanceof MemoryObject);
  if (strlen && isOwn) invoke(translation, site.child(text.syntax), strlen, [text], voidType);
}

function print(call: Call, formatIndex: number): Value {
  const { emit, world } = call.translation;
  const [format, ...values] = call.arguments.slice(formatIndex);
  const text = literalText(format);
  const conversions = text?.replaceAll("%%", "").match(/%[-+ #0-9.*hlLjzt]*./g) ?? [];
  if (conversions.some((conversion) => conversion.endsWith("n"))) {
    return emit.unmodelled("the conversion %n is not modelled");
  }
  const isPlain =
    text !== undefined && !conversions.some((conversion) => /\*|[.l].*s$/.test(conversion));
  if (
    !isPlain &&
    world.options.property === "no-data-race" &&
    values.some(({ type }) => type.kind === "pointer")
  ) {
    return emit.unmodelled(`what ${call.name} reads with this format is not modelled`);
  }
  readString(call, format);
  for (const [index, value] of values.entries()) {
    if (conversions[index]?.endsWith("s")) readString(call, value);
  }
  return unknownResult(call);
}

/**
 * Whether a text is one that can hold any number: `argv[k]`, parsed here only and only once. Two
 * readings of one text would have to agree.
 */
function isFreeText({ translation, site }: Call, text: Argument): boolean {
  const { world, repeats, thread } = translation;
  const syntax = uncast(text);
  const element =
    syntax?.kind === "load" && syntax.place.kind === "dereference"
      ? syntax.place.pointer
      : undefined;
  if (
    element?.kind !== "offset" ||
    element.index.kind !== "constant" ||
    repeats ||
    thread.creator
  ) {
    return false;
  }
  if (text.value.targets.length !== 1 || !(text.value.targets[0] instanceof Foreign)) return false;
  return world.at(world.root.child("argv").child(element.index.value), () => site) === site;
}

function parsed({ translation: { emit, world }, name }: Call, type: Type, isFree: boolean): Value {
  if (type.kind === "float") return ZERO;
  const range = inputRange(world, type);
  return isFree
    ? emit.input(range)
    : emit.approximate(anyIn(range), `what ${name} reads is not modelled`);
}

/** A conversion that fails leaves the old value, which is one of those that it could have read. */
function scan(call: Call, formatIndex: number, isFree: boolean): Value {
  const { translation } = call;
  const format = literalText(call.arguments[formatIndex]);
  const destinations = call.arguments.slice(formatIndex + 1);
  if (format === undefined || !/^([^%]|%%|%[lhz]*[diuxfg])*$/.test(format)) {
    return translation.emit.unmodelled(
      `${call.name} is modelled only for a literal format that reads numbers`,
    );
  }
  for (const destination of destinations) {
    const reference = pointee(destination);
    store(translation, reference, parsed(call, reference.type, isFree));
  }
  return translation.emit.approximate(
    anyIn(between(-1, destinations.length)),
    `the result of ${call.name} is not modelled`,
  );
}

function absolute({ translation: { emit }, type }: Call, { value }: Argument): Value {
  if (type.kind !== "integer") return ZERO;
  return select(
    emit,
    emit.branch(atLeast(value.term)),
    () => value,
    () => arithmetic(emit, "-", ZERO, value, type),
  );
}

export const standard: Library = {
  ...alike("abort exit _exit _Exit quick_exit __builtin_trap", ({ translation }) =>
    translation.emit.end({ kind: "halt" }),
  ),
  __builtin_unreachable: ({ translation }) =>
    translation.emit.undefined("reaches __builtin_unreachable"),

  malloc: (call, size) => allocation(call, size.value, "indeterminate"),
  alloca: (call, size) => {
    const { translation } = call;
    const pointer = allocation(call, size.value, "indeterminate");
    const { depth } = frameOf(translation);
    for (const object of allocationsOf(pointer))
      translation.lifetimes.begin(object, translation.repeats, depth);
    return pointer;
  },
  calloc: (call, count, size) =>
    allocation(call, multiply(call.translation.emit, count.value, size.value), "zero"),
  free,

  printf: (call, _format) => print(call, 0),
  fprintf: (call, _stream, _format) => print(call, 1),
  ...alike("puts fputs", (call, text) => {
    readString(call, text);
    return unknownResult(call);
  }),
  ...alike("putchar putc fputc perror clock getpid", unknownResult),
  ...alike("fflush sleep usleep nanosleep srand srandom", () => {}),
  __errno_location: ({ translation }) => errno(translation).address,
  getchar: ({ translation }) => translation.emit.input(between(-1, 255)),
  scanf: (call) => scan(call, 0, true),
  sscanf: (call, text) => {
    readString(call, text);
    return scan(call, 1, isFreeText(call, text));
  },
  ...alike("atoi atol atoll", (call, text) => {
    readString(call, text);
    return parsed(call, call.type, isFreeText(call, text));
  }),

  ...alike("rand random", ({ translation }) =>
    translation.emit.input({ ...INT, min: Rational.ZERO }),
  ),
  time: (call, destination) => {
    const { translation } = call;
    const now = unknownResult(call);
    translation.emit.unless(equal(destination.value.term), () =>
      store(translation, pointee(destination), now),
    );
    return now;
  },
  ...alike("abs labs llabs", absolute),
  // Their arguments and results are floating-point values, which are not tracked.
  ...alike("fabs sqrt pow exp log sin cos tan atan floor ceil", unknownResult),
};

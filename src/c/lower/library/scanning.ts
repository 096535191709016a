/** Numbers that are read from the input or from a text. */

import type { Type } from "../../type/types.js";
import { inputRange, NATURAL, nonZero } from "../arithmetic.js";
import { Foreign, store } from "../memory.js";
import { anyIn, BIT, between, integer, sum, type Value, ZERO } from "../values.js";
import {
  type Argument,
  alike,
  type Call,
  type Library,
  literalText,
  pointee,
  storeUnlessNull,
  uncast,
} from "./call.js";
import { readString } from "./printing.js";
import { errno } from "./standard.js";

const ERANGE = 34;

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
  if (format === undefined || !/^([^%]|%%|%[lhz]*[diuxfg])*$/.test(format)) {
    return translation.emit.unmodelled(
      `${call.name} is modelled only for a literal format that reads numbers`,
    );
  }
  const conversions = format.replaceAll("%%", "").split("%").length - 1;
  const destinations = call.arguments.slice(formatIndex + 1).slice(0, conversions);
  for (const destination of destinations) {
    const reference = pointee(destination);
    store(translation, reference, parsed(call, reference.type, isFree));
  }
  return translation.emit.approximate(
    anyIn(between(-1, destinations.length)),
    `the result of ${call.name} is not modelled`,
  );
}

function toNumber(call: Call, text: Argument): Value {
  readString(call, text);
  return parsed(call, call.type, isFreeText(call, text));
}

/** `strtol` and its like, which also report where the number ends and whether it fits. */
function toNumberChecked(call: Call, text: Argument, end: Argument): Value {
  const { translation, name } = call;
  const { emit } = translation;
  const read = emit.approximate(anyIn(NATURAL), `where ${name} stops is not modelled`);
  storeUnlessNull(translation, pointee(end), sum(text.value, read));
  const overflows = emit.approximate(anyIn(BIT), `whether ${name} sets errno is not modelled`);
  emit.arms(nonZero(emit, overflows), () =>
    store(translation, errno(translation), integer(ERANGE)),
  );
  return toNumber(call, text);
}

export const scanning: Library = {
  getchar: ({ translation }) => translation.emit.input(between(-1, 255)),
  scanf: (call) => scan(call, 0, true),
  sscanf: (call, text) => {
    readString(call, text);
    return scan(call, 1, isFreeText(call, text));
  },
  ...alike("atoi atol atoll atof", toNumber),
  ...alike("strtol strtoll strtoul strtoull", toNumberChecked),
};

/** The rest of the C library: starting and ending, errors, time and chance. */

import { atLeast } from "../../../lp/constraint.js";
import { Rational } from "../../../lp/rational.js";
import { sizeOf, type Type } from "../../type/types.js";
import { arithmetic, inputRange, select } from "../arithmetic.js";
import { Foreign, type Reference, store } from "../memory.js";
import { eachScalar } from "../records.js";
import { staticAddress, staticObject } from "../statics.js";
import type { Translation } from "../translation.js";
import { anyIn, between, INT, pointerTo, type Value, ZERO } from "../values.js";
import {
  type Argument,
  alike,
  type Call,
  type Library,
  pointee,
  storeUnlessNull,
  unknownResult,
  voidPointer,
} from "./call.js";

/** Linux counts nanoseconds in 63 bits. */
const LATEST_SECOND = 2 ** 34;
const RANDOM = between(0, 2 ** 31 - 1);

/** The arguments of `main`: any count from 1, and strings of which nothing is known. */
export function commandLine(translation: Translation): Argument[] {
  const { emit, world, thread } = translation;
  const parameters = thread.entry.definition()?.parameters ?? [];
  if (parameters.length === 0) return [];
  const vector = world.at(
    world.root.child("argv"),
    () => new Foreign(world, "argv", new Foreign(world, "an argument")),
  );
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

/** Fills in whole seconds and a fraction of one, which is counted in this many parts. */
function readClock({ translation, name }: Call, now: Argument, parts: number): void {
  const { emit } = translation;
  const { type } = pointee(now);
  if (type.kind !== "record") emit.unmodelled(`${name} is given no structure to fill`);
  let isSeconds = true;
  eachScalar(translation, type, (at) => {
    const reference = at(now.value);
    const latest = sizeOf(reference.type) === 4 ? 2 ** 31 - 1 : LATEST_SECOND;
    const known = anyIn(between(0, isSeconds ? latest : parts - 1));
    store(translation, reference, emit.approximate(known, "the time is not modelled"));
    isSeconds = false;
  });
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

  __errno_location: ({ translation }) => errno(translation).address,
  strerror: ({ translation: { world } }) =>
    pointerTo(world.at(world.root.child("strerror"), () => new Foreign(world, "an error's text"))),

  ...alike("rand random", ({ translation }) => translation.emit.input(RANDOM)),
  rand_r: ({ translation }, seed) => {
    const { emit, world } = translation;
    const reference = pointee(seed);
    const seeds = anyIn(inputRange(world, reference.type));
    store(translation, reference, emit.approximate(seeds, "the seed of rand_r is not modelled"));
    return emit.input(RANDOM);
  },
  ...alike("srand srandom sleep usleep nanosleep thrd_sleep", () => {}),
  ...alike("clock getpid sysconf", unknownResult),

  clock_gettime: (call, _clock, now) => readClock(call, now, 10 ** 9),
  gettimeofday: (call, now) => readClock(call, now, 10 ** 6),
  timespec_get: (call, now, base) => {
    readClock(call, now, 10 ** 9);
    return base.value;
  },
  time: (call, destination) => {
    const now = unknownResult(call);
    storeUnlessNull(call.translation, pointee(destination), now);
    return now;
  },

  ...alike("abs labs llabs", absolute),
  // Their arguments and results are floating-point values, which are not tracked.
  ...alike(
    `fabs fabsf sqrt sqrtf pow exp log log2 log10 sin cos tan atan floor ceil round fmod fmin fmax
     difftime drand48`,
    unknownResult,
  ),
};

// What another front end might make of the same source: the same meaning, under other numbers.

import { Linear } from "../../src/lp/linear.js";
import { Rational } from "../../src/lp/rational.js";
import { rewrite, withSteps } from "../../src/program/rewrite.js";

/** Reverses the numbers from `first` up to `count`. It is its own inverse. */
const reversal = (first, count) => (index) => (index < first ? index : first + count - 1 - index);
const permuted = (list, swap) => list.map((_, index) => list[swap(index)]);
const mapFields = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** Globals, functions, registers and blocks change places, and each call takes one jump more. */
export function renumberModule(module) {
  const functions = [...module.functions].map(([name, each]) => [name, renumberRoutine(each)]);
  const globals = new Map([...module.globals].reverse());
  return { ...module, functions: new Map(functions.reverse()), globals };
}

function renumberRoutine(routine) {
  const register = reversal(routine.parameters, routine.registers.length);
  const block = (index) => routine.blocks.length - index;
  const change = (value, key) => {
    if (Array.isArray(value)) return value.map(change);
    if (value?.kind === "register") return { ...value, register: register(value.register) };
    if (key === "target" && value !== undefined) return register(value);
    return ["block", "yes", "no"].includes(key) ? block(value) : value;
  };
  const blocks = routine.blocks.map((each) => each.map((at) => mapFields(at, change)));
  const entry = [{ kind: "jump", block: block(0), source: routine.source }];
  const registers = permuted(routine.registers, register);
  return { ...routine, registers, blocks: [entry, ...blocks.reverse()] };
}

/** Variables and locations change places, and an unused variable comes first. */
export function renumberModel({ program, provenance, ...rest }) {
  const variable = (index) => program.variables.length - index;
  const origins = new Map(provenance.origins);
  const locationIn = (thread) => reversal(1, program.threads[thread].locations.length);
  const term = ({ variables, coefficients, constant }) =>
    Linear.of(
      variables.map((each, index) => [variable(each), coefficients[index]]),
      constant,
    );
  const changeIn = (thread) => (value, key) => {
    if (value instanceof Linear) return term(value);
    if (key === "condition") return { ...value, term: term(value.term) };
    if (key === "location") return locationIn(thread)(value);
    return key === "target" ? variable(value) : value;
  };
  const changed = withSteps(program, (step, thread) =>
    rewrite(step, (at, original) => {
      const copy = mapFields(at, changeIn(thread));
      origins.set(copy, origins.get(original));
      return copy;
    }),
  );
  const unused = { name: "unused", initial: Rational.ZERO, range: {}, role: "internal" };
  const variables = [unused, ...program.variables.toReversed()];
  const threads = changed.threads.map((thread, index) => {
    return { ...thread, locations: permuted(thread.locations, locationIn(index)) };
  });
  return {
    ...rest,
    program: { ...program, variables, threads },
    provenance: { ...provenance, origins },
  };
}

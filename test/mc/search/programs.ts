/** Small programs for the tests of the search, written by hand or drawn at random. */

import fc from "fast-check";
import { Linear } from "../../../src/lp/linear.js";
import { Rational } from "../../../src/lp/rational.js";
import { initialState, step } from "../../../src/program/interpret.js";
import type { Range } from "../../../src/program/program.js";

export const source = { file: "test.c", line: 1, column: 1, text: "statement" };

/** `term(3, [0, 2])` is 3 + 2·v₀. */
export const term = (constant, ...products) =>
  Linear.of(
    products.map(([variable, coefficient]) => [variable, Rational.of(coefficient)]),
    Rational.of(constant),
  );
export const range = (min, max) => ({ min: Rational.of(min), max: Rational.of(max) });

export const move = (location) => ({ kind: "move", location, source });
export const block = { kind: "block", source };
export const fail = { kind: "fail", failure: { kind: "assertion", message: "failed" }, source };
export const assign = (target, value, next) => ({ kind: "assign", target, value, next, source });
export const input = (target, range, next) => ({ kind: "input", target, range, next, source });
export const either = (yes, no) => ({ kind: "either", yes, no, source });
export const compute = (target, operator, left, right, next) => ({
  kind: "compute",
  target,
  operator,
  left,
  right,
  next,
  source,
});
export const branch = (term, relation, yes, no) => ({
  kind: "branch",
  condition: { term, relation },
  yes,
  no,
  source,
});

/** Shared variables with these initial values, and a list of steps for each thread. */
export function programOf(initials, threads) {
  return {
    variables: initials.map((initial, index) => ({
      name: `v${index}`,
      owner: undefined,
      initial: Rational.of(initial),
      range: {},
      role: "source",
    })),
    threads: threads.map((steps, index) => ({
      name: `t${index}`,
      entry: `t${index}`,
      replicated: false,
      locations: [...steps, block].map((step) => ({ source, step })),
    })),
    assumptions: [],
  };
}

const VARIABLES = 3;
const LOCATIONS = 3;
const variable = fc.nat(VARIABLES - 1);

/** Programs whose values stay below a limit, and so have few states. `offset` is added to values. */
export function finitePrograms({ nonLinear = false, offset = 0n } = {}) {
  const shifted = (value) => value.substitute((each) => term(-offset, [each, 1]));
  const linear = fc
    .tuple(
      fc.integer({ min: -1, max: 3 }),
      fc.array(fc.tuple(variable, fc.constantFrom(1, 1, -1, 2)), { maxLength: 2 }),
    )
    .map(([constant, products]) => shifted(term(constant, ...products)));
  const limited = (target, next) => {
    const value = term(-offset, [target, 1]);
    return branch(value.shift(Rational.of(-4)), "<=", branch(value, "<", block, next), block);
  };
  const exit = fc.oneof(
    { weight: 12, arbitrary: fc.nat(LOCATIONS).map(move) },
    { weight: 1, arbitrary: fc.constantFrom(block, { kind: "halt", source }) },
  );
  const instruction = (depth) => {
    if (depth === 0) return exit;
    const next = instruction(depth - 1);
    const operator = fc.constantFrom("multiply", "and", "xor");
    return fc.oneof(
      exit,
      {
        weight: 3,
        arbitrary: fc
          .tuple(variable, linear, next)
          .map(([target, value, then]) =>
            assign(target, value.shift(Rational.of(offset)), limited(target, then)),
          ),
      },
      fc
        .tuple(variable, fc.constantFrom(1n, 3n), next)
        .map(([target, span, then]) => input(target, range(offset, offset + span), then)),
      fc
        .tuple(linear, fc.constantFrom("<=", "<", "="), next, next)
        .map((parts) => branch(...parts)),
      fc.tuple(next, next).map((parts) => either(...parts)),
      fc.tuple(linear, next).map(([value, then]) => ({
        kind: "within",
        value,
        range: range(-99, 99),
        next: then,
        source,
      })),
      ...(nonLinear
        ? [
            fc
              .tuple(variable, operator, linear, linear, next)
              .map(([target, name, left, right, then]) =>
                compute(target, name, left, right, limited(target, then)),
              ),
          ]
        : []),
    );
  };
  const thread = fc.array(instruction(3), { minLength: LOCATIONS, maxLength: LOCATIONS });
  const watcher = fc
    .tuple(variable, fc.constantFrom(1n, 2n, 3n))
    .map(([watched, value]) => [branch(term(-offset - value, [watched, 1]), "=", fail, block)]);
  return fc
    .tuple(fc.array(thread, { minLength: 2, maxLength: 2 }), watcher)
    .map(([threads, last]) => programOf(Array(VARIABLES).fill(offset), [...threads, last]));
}

/** The oracle: every state, by the interpreter alone. */
export function canFail(program) {
  const pending = [initialState(program)];
  const seen = new Set();
  for (const state of pending) {
    for (const thread of program.threads.keys()) {
      for (const outcome of outcomes(program, state, thread, [])) {
        if (outcome.exit.kind === "fail") return true;
        const key = JSON.stringify(outcome.state);
        if (outcome.exit.kind !== "move" || seen.has(key)) continue;
        seen.add(key);
        pending.push(outcome.state);
      }
    }
  }
  return false;
}

function* outcomes(program, state, thread, inputs) {
  let used = 0;
  let missing: Range | undefined;
  const outcome = step(program, state, thread, (range) => {
    if (used === inputs.length) missing = range;
    return inputs[used++];
  });
  if (outcome.status === "exited") yield outcome;
  if (!missing) return;
  for (let value = missing.min; value.compare(missing.max) <= 0; value = value.add(Rational.ONE)) {
    yield* outcomes(program, state, thread, [...inputs, value]);
  }
}

/** Runs a lowered program in every possible way, on the interpreter. */

import { Rational } from "../../src/lp/rational.js";
import { initialState, inRange, step } from "../../src/program/interpret.js";
import { rewrite, withSteps } from "../../src/program/rewrite.js";
import { modelOf } from "./build.js";

const HEADERS = [
  "assert",
  "pthread",
  "semaphore",
  "stdatomic",
  "stdint",
  "stdio",
  "stdlib",
  "string",
];
export const PRELUDE = `${HEADERS.map((name) => `#include <${name}.h>\n`).join("")}
int __VERIFIER_nondet_int(void);
void __VERIFIER_assume(int), __VERIFIER_atomic_begin(void), __VERIFIER_atomic_end(void);
#define any __VERIFIER_nondet_int()
#define RUN2(f, g) { pthread_t a, b; pthread_create(&a, 0, f, 0); pthread_create(&b, 0, g, 0); \\
  pthread_join(a, 0); pthread_join(b, 0); }
`;

export const SUMMARY = { kind: "summary" };

export function lowered(text, options = {}, budget?) {
  return modelOf(PRELUDE + text, { model: { kind: "bounded", bound: 2 }, ...options }, budget);
}

/** All of a small range, and of a large one its ends and the given samples. */
function choices(range, samples) {
  const { min, max } = range;
  const width = min && max?.subtract(min).toNumber();
  if (width !== undefined && width <= 32) {
    return Array.from({ length: width + 1 }, (_, index) => min.add(Rational.of(index)));
  }
  const inside = samples
    .map((value) => Rational.of(value))
    .filter((value) => inRange(value, range));
  return inside.length > 0 ? inside : [min, max].filter(Boolean);
}

/** Every outcome of one step, over every sequence of choices. */
function outcomes(program, state, thread, samples) {
  const found = [];
  const pending = [[]];
  for (const prefix of pending) {
    const taken = [];
    const outcome = step(program, state, thread, (range) => {
      if (taken.length < prefix.length) taken.push(prefix[taken.length]);
      else {
        const [first, ...others] = choices(range, samples);
        for (const other of others) pending.push([...taken, other]);
        taken.push(first);
      }
      return taken.at(-1);
    });
    if (outcome.status === "exited") found.push(outcome);
  }
  return found;
}

/** With approximations as inputs, and each replicated thread as that many copies. */
function concrete(program, copies) {
  const variables = [...program.variables];
  const exact = withSteps(program, (first) =>
    rewrite(first, (at) => (at.kind === "approximate" ? { ...at, kind: "input" } : at)),
  );
  const threads = exact.threads.flatMap((thread, index) =>
    Array.from({ length: thread.replicated ? copies : 1 }, (_, copy) => {
      if (copy === 0) return thread;
      const names = program.variables.map((info, variable) =>
        info.owner === index ? variables.push(info) - 1 : variable,
      );
      const rename = (term) => term.rename((variable) => names[variable]);
      const renamed = (at) => ({
        ...at,
        ...("target" in at && { target: names[at.target] }),
        ...(at.value && { value: rename(at.value) }),
        ...(at.left && { left: rename(at.left), right: rename(at.right) }),
        ...(at.condition && { condition: { ...at.condition, term: rename(at.condition.term) } }),
      });
      return {
        ...thread,
        locations: thread.locations.map((location) => ({
          ...location,
          step: rewrite(location.step, renamed),
        })),
      };
    }),
  );
  return { ...program, variables, threads };
}

/**
 * Returns how runs can end, sorted: `halt`, `fail`, `undefined`, `unmodelled` and `bound`. With it
 * come the messages and reasons, and the states with their edges. Ranges are checked on the way.
 */
export function explore(original, { samples = [-1, 0, 1, 2, 3], copies = 2 } = {}) {
  const program = concrete(original, copies);
  const ends = new Set();
  const messages = new Set();
  const keyOf = ({ locations, values }) => `${locations}|${values}`;
  const start = initialState(program);
  const states = new Map([[keyOf(start), { state: start, edges: [] }]]);
  for (const { state, edges } of states.values()) {
    if (states.size > 200_000) throw new Error("too many states");
    for (const [variable, { name, range }] of program.variables.entries()) {
      if (!inRange(state.values[variable], range)) throw new Error(`${name} leaves its range`);
    }
    for (const thread of program.threads.keys()) {
      for (const { exit, state: next } of outcomes(program, state, thread, samples)) {
        if (exit.kind === "block") continue;
        const key = exit.kind === "move" ? keyOf(next) : undefined;
        if (key === undefined) ends.add(exit.bounded ? "bound" : exit.kind);
        else if (!states.has(key)) states.set(key, { state: next, edges: [] });
        edges.push({ thread, to: states.get(key) });
        messages.add(exit.reason ?? exit.failure?.message ?? exit.announces?.message);
      }
    }
  }
  messages.delete(undefined);
  return {
    ends: [...ends].sort().join(" "),
    messages: [...messages].sort(),
    states: [...states.values()],
  };
}

export function endsOf(text, options = {}) {
  return explore(lowered(text, options).program, options).ends;
}

export function messagesOf(text, options = {}) {
  return explore(lowered(text, options).program, options).messages;
}

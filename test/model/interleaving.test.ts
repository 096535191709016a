/** Random programs, against a direct reading of their meaning: every access is a step. */

import fc from "fast-check";
import { expect, test } from "vitest";
import { endsOf } from "./explore.js";

const variable = fc.constantFrom("x", "y", "r");

const { statement } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    variable.map((name) => ["read", name]),
    fc.nat(2).map((value) => ["constant", value]),
    fc.tuple(
      fc.constantFrom("+", "-", "==", "<", "&&", "||"),
      tie("expression"),
      tie("expression"),
    ),
    fc.tuple(fc.constant("call"), variable, tie("expression")),
  ),
  statement: fc.oneof(
    { maxDepth: 2 },
    { weight: 4, arbitrary: fc.tuple(fc.constant("="), variable, tie("expression")) },
    {
      weight: 2,
      arbitrary: fc.tuple(fc.constantFrom("assert", "assume", "abort"), tie("expression")),
    },
    fc.tuple(fc.constant("index"), tie("expression"), tie("expression")),
    fc.tuple(fc.constant("if"), tie("expression"), tie("statement"), tie("statement")),
    fc.tuple(fc.constantFrom("atomic", "sequence"), tie("statement"), tie("statement")),
    fc.tuple(fc.constant("twice"), tie("statement")),
  ),
}));

function print([kind, a, b, c]) {
  switch (kind) {
    case "read":
    case "constant":
      return `${a}`;
    case "call":
      return `swap(&${a}, ${print(b)})`;
    case "=":
      return `${a} = ${print(b)};`;
    case "assert":
      return `assert(${print(a)} != 2);`;
    case "assume":
      return `__VERIFIER_assume(${print(a)});`;
    case "abort":
      return `if (${print(a)}) abort();`;
    case "index":
      return `*(${print(a)} ? &x : &y) = ${print(b)};`;
    case "if":
      return `if (${print(a)}) { ${print(b)} } else { ${print(c)} }`;
    case "atomic":
      return `__VERIFIER_atomic_begin(); ${print(a)} ${print(b)} __VERIFIER_atomic_end();`;
    case "sequence":
      return `${print(a)} ${print(b)}`;
    case "twice":
      return `for (int i = 0; i < 2; i++) { ${print(a)} }`;
    default:
      return `(${print(a)} ${kind} ${print(b)})`;
  }
}

/** Yields before each step, and yields `stuck` or `fail` where the thread cannot go on. */
function* run([kind, a, b, c], thread) {
  const step = function* (name) {
    if (name !== "r" && thread.atomic === 0) yield "step";
    return name === "r" ? thread : thread.shared;
  };
  const write = function* (name, value) {
    (yield* step(name))[name] = value;
  };
  if (kind === "constant") return a;
  if (kind === "read") return (yield* step(a))[a];
  if (kind === "=") return yield* write(a, yield* run(b, thread));
  if (kind === "call") {
    const value = yield* run(b, thread);
    const old = (yield* step(a))[a];
    yield* write(a, value);
    return old;
  }
  if (kind === "atomic") yield* step("x");
  if (kind === "atomic") thread.atomic++;
  const first = yield* run(a, thread);
  switch (kind) {
    case "assert":
      return first === 2 && (yield "fail");
    case "assume":
      return first || (yield "stuck");
    case "abort":
      return first && (yield "stuck");
    case "index":
      return yield* write(first ? "x" : "y", yield* run(b, thread));
    case "if":
      return yield* run(first ? b : c, thread);
    case "twice":
      return yield* run(a, thread);
    case "&&":
      return Number(first !== 0 && (yield* run(b, thread)) !== 0);
    case "||":
      return Number(first !== 0 || (yield* run(b, thread)) !== 0);
  }
  const second = yield* run(b, thread);
  if (kind === "atomic") thread.atomic--;
  return {
    "+": first + second,
    "-": first - second,
    "==": +(first === second),
    "<": +(first < second),
  }[kind];
}

/** Replays every schedule. A state is known by the values that each thread has seen. */
function canFail(bodies, [x, y]) {
  const seen = new Set();
  const pending = [[]];
  for (const schedule of pending) {
    const shared = { x: 0, y: 1 };
    const threads = bodies.map(() => ({ r: 0, atomic: 0, shared, history: "" }));
    const runs = bodies.map((body, index) => run(body, threads[index]));
    const next = runs.map((thread) => thread.next());
    for (const index of schedule) {
      threads[index].history += `${shared.x},${shared.y};`;
      next[index] = runs[index].next();
    }
    if (next.some(({ value }) => value === "fail")) return true;
    if (next.every(({ done }) => done) && shared.x === x && shared.y === y) return true;
    const key = JSON.stringify(threads);
    if (seen.has(key) || threads.some(({ atomic }) => atomic > 0)) continue;
    seen.add(key);
    for (const index of next.keys()) {
      if (next[index].value === "step") pending.push([...schedule, index]);
    }
  }
  return false;
}

test("a lowered program can fail exactly when the C program can", () => {
  const body = fc.tuple(fc.constant("sequence"), statement, statement);
  fc.assert(
    fc.property(body, body, fc.tuple(fc.nat(2), fc.nat(2)), (first, second, last) => {
      const text = `int x, y = 1;
        int swap(int *p, int v) { int old = *p; *p = v; return old; }
        void *f(void *p) { int r = 0; ${print(first)} return 0; }
        void *g(void *p) { int r = 0; ${print(second)} return 0; }
        int main(void) { RUN2(f, g) assert(x != ${last[0]} || y != ${last[1]}); }`;
      expect(endsOf(text).includes("fail"), text).toBe(canFail([first, second], last));
    }),
    { numRuns: 20 },
  );
}, 60_000);

/** Small programs of atomic operations, each with every outcome that RC11 allows. */

import fc from "fast-check";
import { shownAsText } from "../answers.js";
import type { Order } from "./axioms.js";
import { type Behaviour, behaviourOf, type Operation } from "./outcomes.js";

export interface LitmusCase {
  /** A C program. At its end, `main` calls `observe` with the digits of its outcome in base 4. */
  readonly text: string;
  readonly expected: Behaviour;
}

const LOCATIONS = ["x", "y", "z"];
/** More would make too many executions to try. */
const MOST = { accesses: 9, writesToOne: 4, digits: 11 };

const LOADS: Order[] = ["relaxed", "acquire", "seq_cst"];
const STORES: Order[] = ["relaxed", "release", "seq_cst"];
const FENCES: Order[] = ["acquire", "release", "acq_rel", "seq_cst"];

export function litmusTests(): fc.Arbitrary<LitmusCase> {
  const style = fc.record({
    threads: fc.constantFrom(2, 3, 3, 4),
    locations: fc.constantFrom(1, 2, 2, 2, 3, 3),
    strength: fc.constantFrom(0, 1, 3, 8),
    fences: fc.constantFrom(0, 1, 3),
    plain: fc.constantFrom(0, 0, 1),
  });
  const all = style.chain((it) =>
    fc.tuple(...Array.from({ length: it.threads }, (_, at) => threadOf(it, at))),
  );
  return fc.noBias(all).filter(isSmall).map(litmusTest);
}

type Style = Record<"threads" | "locations" | "strength" | "fences" | "plain", number>;

/**
 * The threads mostly form a ring: each ends at the location where the next begins. Few other
 * programs have outcomes that depend on the order of sequentially consistent events.
 */
function threadOf(style: Style, index: number): fc.Arbitrary<Operation[]> {
  const names = LOCATIONS.slice(0, style.locations);
  const orderIn = (orders: Order[]) =>
    fc.constantFrom(...orders, ...Array<Order>(style.strength).fill("seq_cst"));
  const access = (usual: number): fc.Arbitrary<Operation> => {
    const location = fc.constantFrom(...names, ...Array(4).fill(names[usual % names.length]));
    const value = fc.integer({ min: 1, max: 3 });
    const update = { location, value, order: orderIn(["relaxed", ...FENCES]) };
    const load = fc.record({ kind: fc.constant("load" as const), location, order: orderIn(LOADS) });
    const store = fc.record({
      kind: fc.constant("store" as const),
      location,
      value,
      order: orderIn(STORES),
    });
    const exchange = fc.record({ kind: fc.constant("exchange" as const), ...update });
    const swap = fc.record({
      kind: fc.constant("swap" as const),
      ...update,
      expected: fc.nat(1),
      failure: orderIn(LOADS),
    });
    return fc.oneof(load, load, load, load, store, store, store, store, exchange, swap);
  };
  const seldom = (weight: number, operation: fc.Arbitrary<Operation>): fc.Arbitrary<Operation[]> =>
    fc.oneof(
      { weight: 2, arbitrary: fc.constant<Operation[]>([]) },
      { weight, arbitrary: fc.tuple(operation) },
    );
  const fence = fc.record({ kind: fc.constant("fence" as const), order: orderIn(FENCES) });
  const plain = fc.record({ kind: fc.constant("plain" as const), writes: fc.boolean() });
  return fc
    .tuple(
      seldom(index === 0 ? 20 * style.plain : 0, plain),
      seldom(Math.min(style.fences, 1), fence),
      fc.tuple(access(index)),
      seldom(2 * style.fences, fence),
      seldom(1, access(index + 1)),
      seldom(8, access(index + 1)),
      seldom(Math.min(style.fences, 1), fence),
      seldom(index > 0 ? 2 * style.plain : 0, plain),
    )
    .map((parts) => parts.flat());
}

function observes({ kind }: Operation): boolean {
  return kind === "load" || kind === "exchange" || kind === "swap";
}

function isSmall(threads: readonly Operation[][]): boolean {
  const accesses = threads.flat().filter((it) => "location" in it);
  const writes = accesses.filter(({ kind }) => kind !== "load");
  return (
    accesses.length <= MOST.accesses &&
    accesses.filter(observes).length + LOCATIONS.length <= MOST.digits &&
    LOCATIONS.every(
      (name) => writes.filter((it) => it.location === name).length <= MOST.writesToOne,
    )
  );
}

export function litmusTest(threads: readonly (readonly Operation[])[]): LitmusCase {
  const digits: string[] = [];
  const routines = threads.map((operations, thread) => {
    const first = digits.length;
    const lines = operations.map((operation) => {
      const guard = digits.length > first ? `if (r${digits.length - 1}) ` : "";
      const result = `r${digits.length}`;
      if (observes(operation)) digits.push(`seen[${digits.length}]`);
      return statementOf(operation, result, guard);
    });
    const results = digits.slice(first).map((digit, at) => `${digit} = r${first + at};`);
    const body = [...lines, ...results, "return 0;"].map((line) => `  ${line}\n`).join("");
    return `void *t${thread}(void *unused) {\n${body}}`;
  });
  const lasts = LOCATIONS.map((name) => `__atomic_load_n(&${name}, __ATOMIC_RELAXED)`);
  const text = [
    "int pthread_create(unsigned long *, const void *, void *(*)(void *), void *);",
    "int pthread_join(unsigned long, void **);",
    "void observe(int outcome);",
    `int ${LOCATIONS.join(", ")}, seen[${MOST.digits}];`,
    "volatile int data;",
    ...routines,
    "int main(void) {",
    ...threads.map((_, at) => `  unsigned long h${at};\n  pthread_create(&h${at}, 0, t${at}, 0);`),
    ...threads.map((_, at) => `  pthread_join(h${at}, 0);`),
    "  int outcome = 0;",
    ...[...digits, ...lasts].map((digit) => `  outcome = 4 * outcome + ${digit};`),
    "  observe(outcome);",
    "}\n",
  ].join("\n");
  return shownAsText({ text, expected: behaviourOf(threads, LOCATIONS) });
}

function statementOf(operation: Operation, result: string, guard: string): string {
  if (operation.kind === "plain") return guard + (operation.writes ? "data = 1;" : "(void)data;");
  const macroOf = (order: Order): string => `__ATOMIC_${order.toUpperCase()}`;
  const order = macroOf(operation.order);
  switch (operation.kind) {
    case "fence":
      return `__atomic_thread_fence(${order});`;
    case "load":
      return `int ${result} = __atomic_load_n(&${operation.location}, ${order});`;
    case "store":
      return `__atomic_store_n(&${operation.location}, ${operation.value}, ${order});`;
    case "exchange":
      return `int ${result} = __atomic_exchange_n(&${operation.location}, ${operation.value}, ${order});`;
    case "swap": {
      const { location, value, expected, failure } = operation;
      const call = `__atomic_compare_exchange_n(&${location}, &${result}, ${value}, 0, ${order}, ${macroOf(failure)})`;
      return `int ${result} = ${expected}; ${call};`;
    }
  }
}

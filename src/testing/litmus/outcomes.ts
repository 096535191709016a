/** The outcomes of a litmus test, by trying every execution against RC11's axioms. */

import { type Event, judgeOf, type Order } from "./axioms.js";

export type Operation =
  | { readonly kind: "load"; readonly location: string; readonly order: Order }
  | {
      readonly kind: "store" | "exchange";
      readonly location: string;
      readonly order: Order;
      readonly value: number;
    }
  /** A strong compare-and-swap. Like a load, it observes the value that it finds. */
  | {
      readonly kind: "swap";
      readonly location: string;
      readonly order: Order;
      readonly value: number;
      readonly expected: number;
      readonly failure: Order;
    }
  | { readonly kind: "fence"; readonly order: Order }
  /** A plain access to `data`. If the thread has observed a value, only if the last was not 0. */
  | { readonly kind: "plain"; readonly writes: boolean };

export interface Behaviour {
  /**
   * In ascending order. Each has a digit for each value that is observed, thread by thread, and
   * then one for the last value of each location.
   */
  readonly outcomes: readonly string[];
  readonly isRacy: boolean;
}

/** An event, with the value that it writes or the test that the value that it reads has to pass. */
interface Planned extends Event {
  readonly value?: number;
  readonly admits?: (value: number) => boolean;
}

export function behaviourOf(
  threads: readonly (readonly Operation[])[],
  locations: readonly string[],
): Behaviour {
  const outcomes = new Set<string>();
  let isRacy = false;
  for (const paths of product(threads.map(pathsOf))) {
    const events = paths.flat();
    const judge = judgeOf(events);
    for (const parts of product(locations.map((location) => historiesOf(events, location)))) {
      const seen = events.map((_, at) => parts.find(({ ranks }) => ranks.has(at)));
      const ranks = seen.map((part, at) => part?.ranks.get(at));
      const observed = events.map(({ kind }, at) =>
        kind === "read" ? seen[at]?.values[ranks[at] as number] : undefined,
      );
      const outcome = [...observed, ...parts.map(({ values }) => values.at(-1))].join("");
      const judgement = judge(ranks);
      if (judgement !== "forbidden") outcomes.add(outcome);
      isRacy ||= judgement === "racy";
    }
  }
  return { outcomes: [...outcomes].sort(), isRacy };
}

/** The events of each way through a thread. */
function pathsOf(operations: readonly Operation[], thread: number): Planned[][] {
  return operations.reduce<Planned[][]>(
    (paths, operation) => paths.flatMap((path) => extended(path, operation, thread)),
    [[]],
  );
}

function extended(path: Planned[], operation: Operation, thread: number): Planned[][] {
  if (operation.kind === "plain") {
    const kind = operation.writes ? "write" : "read";
    const access = { thread, kind, location: "data", order: undefined } as const;
    const last = path.findLastIndex((event) => event.kind === "read" && event.order);
    if (last < 0) return [[...path, access]];
    const { admits = () => true } = path[last];
    const given = (isZero: boolean): Planned[] =>
      path.with(last, { ...path[last], admits: (it) => admits(it) && (it === 0) === isZero });
    return [given(true), [...given(false), access]];
  }
  const { order } = operation;
  if (operation.kind === "fence")
    return [[...path, { thread, kind: "fence", location: undefined, order }]];
  const read = { thread, kind: "read", location: operation.location, order } as const;
  if (operation.kind === "load") return [[...path, read]];
  const updates = operation.kind !== "store";
  const write = { ...read, kind: "write", value: operation.value, updates } as const;
  if (operation.kind !== "swap") return [updates ? [...path, read, write] : [...path, write]];
  const { expected, failure } = operation;
  return [
    [...path, { ...read, admits: (value) => value === expected }, write],
    [...path, { ...read, order: failure, admits: (value) => value !== expected }],
  ];
}

/** Each modification order of a location, with each write for each read, in program order. */
function historiesOf(
  events: readonly Planned[],
  location: string,
): { ranks: Map<number, number>; values: number[] }[] {
  const here = [...events.keys()].filter((at) => events[at].location === location);
  const [reads, writes] = ["read", "write"].map((it) =>
    here.filter((at) => events[at].kind === it),
  );
  return permutations(writes).flatMap((order) => {
    const values = [0, ...order.map((at) => events[at].value as number)];
    const sources = reads.map((at) =>
      [...values.keys()].filter((rank) => events[at].admits?.(values[rank]) ?? true),
    );
    return product(sources)
      .map((chosen) => {
        const ranks = new Map(order.map((at, index) => [at, index + 1]));
        for (const [index, at] of reads.entries()) ranks.set(at, chosen[index]);
        return { ranks, values };
      })
      .filter(({ ranks }) => followsThreads(events, here, ranks));
  });
}

/** A part of coherence. Testing it for each location alone leaves far fewer executions to judge. */
function followsThreads(
  events: readonly Planned[],
  here: readonly number[],
  ranks: ReadonlyMap<number, number>,
): boolean {
  return here.every((at, index) => {
    const before = here[index - 1];
    if (events[before]?.thread !== events[at].thread) return true;
    return (ranks.get(before) as number) <= (ranks.get(at) as number);
  });
}

function product<Item>(lists: readonly (readonly Item[])[]): Item[][] {
  return lists.reduce<Item[][]>(
    (rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])),
    [[]],
  );
}

function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item, at) =>
    permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]),
  );
}

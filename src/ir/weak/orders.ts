/** GCC's numbers for the memory orders, and which of them a program uses. */

import type { Module } from "../module.js";

export const ORDERS = ["relaxed", "consume", "acquire", "release", "acq_rel", "seq_cst"] as const;

export const RELAXED = 0;
export const SEQUENTIALLY_CONSISTENT = 5;

export function acquires(order: number): boolean {
  return order !== RELAXED && ORDERS[order] !== "release";
}

export function releases(order: number): boolean {
  return order >= ORDERS.indexOf("release");
}

/** What a program may do. A history keeps nothing for the rest. */
export interface Needs {
  /** Sequentially consistent ones. */
  readonly accesses: boolean;
  readonly fences: boolean;
  /** Fences that acquire. */
  readonly acquires: boolean;
}

export function needsOf({ functions }: Module): Needs {
  const all = [...functions.values()].flatMap(({ blocks }) => blocks.flat());
  const has = (isFence: boolean, fits: (order: number) => boolean): boolean =>
    all.some(
      (at) =>
        "order" in at &&
        at.order !== undefined &&
        (at.kind === "fence") === isFence &&
        (at.order.kind !== "constant" || fits(Number(at.order.value))),
    );
  const isTotal = (order: number): boolean => order === SEQUENTIALLY_CONSISTENT;
  return {
    accesses: has(false, isTotal),
    fences: has(true, isTotal),
    acquires: has(true, acquires),
  };
}

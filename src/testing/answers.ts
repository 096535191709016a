/** What the ready-made properties have in common. */

import fc from "fast-check";

export interface PropertyOptions {
  /** Fail on the answer `unknown`, which otherwise passes. */
  readonly complete?: boolean;
}

export function demand(condition: boolean, complaint: string): asserts condition {
  if (!condition) throw new Error(complaint);
}

/** Throws unless the answer is the expected one, or an `unknown` that the options let pass. */
export function agrees(answer: string, expected: string, { complete }: PropertyOptions): void {
  if (answer === "unknown" && !complete) return;
  demand(answer === expected, `the answer is ${answer}, but should be ${expected}`);
}

/** Has fast-check report the value as this text. Copies and JSON do not see the difference. */
export function shownAs<Value extends object>(value: Value, show: () => string): Value {
  return Object.defineProperty(value, fc.toStringMethod, { value: show });
}

export function shownAsText<Value extends { readonly text: string }>(value: Value): Value {
  return shownAs(value, () => `\n${value.text}`);
}

export function sizeOption(
  name: string,
  value: number | undefined,
  usual: number,
  least = 2,
): number {
  if (value === undefined) return usual;
  if (Number.isInteger(value) && value >= least) return value;
  throw new TypeError(`${name} must be a whole number of at least ${least}`);
}

/** What the ready-made properties have in common. */

import fc from "fast-check";
import { checkOptions, type Kind } from "../lp/options.js";

export interface PropertyOptions {
  /** Fail on the answer `unknown`, which otherwise passes. */
  readonly complete?: boolean;
}

/** One table for all, so that one object can be given to several arbitraries and properties. */
const OPTIONS: Readonly<Record<string, Kind>> = {
  complete: "true or false",
  huge: "true or false",
  degenerate: "true or false",
  strict: "true or false",
  feasible: "true or false",
  solvable: "true or false",
  recursive: "true or false",
  terminating: "true or false",
  integers: "true or false",
  fair: "true or false",
  unbounded: "true or false",
  property: "a string",
  features: "a list of strings",
  tolerance: "any value",
  maxVariables: "any value",
  maxConstraints: "any value",
  maxRelations: "any value",
  maxStates: "any value",
};

export function checkTestOptions(options: unknown): void {
  checkOptions(options, OPTIONS);
}

/** The property that `judge` throws at none of the solver's answers. The solver never sees `expected`. */
export function propertyOf<Case extends { readonly expected: unknown }, Answer>(
  cases: fc.Arbitrary<Case>,
  solver: (problem: Omit<Case, "expected">) => Answer | Promise<Answer>,
  judge: (answer: Answer, given: Case) => void,
): fc.IAsyncProperty<[Case]> {
  if (typeof solver !== "function") throw new TypeError("the solver must be a function");
  return fc.asyncProperty(cases, async (given) => {
    const { expected: _, ...problem } = given;
    const answer = await solver(problem);
    demand(Object(answer) === answer, `the answer is ${fc.stringify(answer)}, not an object`);
    judge(answer, given);
  });
}

export function demandLength(list: readonly unknown[], length: number, what: string): void {
  demand(Array.isArray(list), `${what} must be a list`);
  demand(list.length === length, `the length of ${what} is ${list.length}, not ${length}`);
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

/** The terms that are worth bounding in a procedure's summary. */

import {
  inputCount,
  outputCount,
  type Procedure,
  reachableFrom,
  SMALL,
} from "../../certificate/recursion/procedure.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { symbols } from "../../rank/transition.js";
import type { Template } from "./hull.js";

export interface Templates {
  readonly requires: readonly Template[];
  readonly ensures: readonly Template[];
  /** The parameters on which a branch depends, here or in a callee. */
  readonly tested: readonly number[];
}

/** With more inputs than this, only single variables are bounded. */
const MOST_PAIRED = 8;
const MOST_THRESHOLDS = 16;
/** A fact with a larger constant is about the end of a type. */
const LARGEST_TESTED = Rational.of(2 ** 30);
const NEAR_ZERO = [Rational.MINUS_ONE, Rational.ZERO, Rational.ONE];

export function templatesOf(procedure: Procedure): Templates {
  const inputs = flowingInto(procedure, usesOf).map((input) => Linear.variable(input));
  const outputs = symbols(outputCount(procedure), inputCount(procedure));
  const constants = testsOf(procedure).flatMap(({ constant }) => [constant, constant.negate()]);
  const thresholds = [
    ...new Map([...NEAR_ZERO, ...constants].map((each) => [`${each}`, each])).values(),
  ]
    .slice(0, MOST_THRESHOLDS)
    .sort((one, other) => one.compare(other));
  const bothWays = (terms: Linear[], steps: readonly Rational[]): Template[] =>
    terms.flatMap((term) => [term, term.negate()]).map((term) => ({ term, thresholds: steps }));
  const paired = inputs.length <= MOST_PAIRED ? inputs : [];
  const amongInputs = paired.flatMap((one, index) =>
    paired.slice(0, index).flatMap((other) => [one.subtract(other), one.add(other)]),
  );
  const changes = outputs.flatMap((output) => paired.map((input) => output.subtract(input)));
  return {
    requires: [...bothWays(inputs, thresholds), ...bothWays(amongInputs, NEAR_ZERO)],
    ensures: bothWays([...inputs, ...outputs, ...amongInputs, ...changes], NEAR_ZERO),
    tested: flowingInto(procedure, testsOf).filter((input) => input < procedure.registers.length),
  };
}

/** The largest of the small numbers that the procedures mention. Arguments up to there get cases of their own. */
export function largestSmallIn(procedures: readonly Procedure[]): number {
  return procedures
    .flatMap(({ paths }) =>
      paths.flatMap(({ facts, end }) => [...facts.map(({ term }) => term), ...end.terms]),
    )
    .map(({ constant }) => constant.abs().toNumber())
    .reduce((largest, size) => (size > largest && size <= SMALL ? size : largest), 1);
}

function testsOf({ paths }: Procedure): Linear[] {
  return paths
    .flatMap(({ facts }) => facts.map(({ term }) => term))
    .filter(({ constant }) => constant.abs().compare(LARGEST_TESTED) < 0);
}

/** All that a procedure computes with. A bound that every path has says nothing. */
function usesOf({ paths }: Procedure): Linear[] {
  const isCommon = (term: Linear): boolean =>
    paths.every(({ facts }) => facts.some((fact) => fact.term.equals(term)));
  return paths.flatMap(({ facts, end }) => [
    ...facts.map(({ term }) => term).filter((term) => !isCommon(term)),
    ...(end.kind === "return" ? end.terms : []),
  ]);
}

/** The inputs that occur in these terms, or that are passed on to such an input of a callee. */
function flowingInto(first: Procedure, termsOf: (procedure: Procedure) => Linear[]): number[] {
  const symbolsOf = (terms: readonly Linear[]): number[] =>
    terms.flatMap(({ variables }) => variables);
  const found = new Map(
    reachableFrom([first]).map((each) => [each, new Set(symbolsOf(termsOf(each)))]),
  );
  for (let hasGrown = true; hasGrown; ) {
    hasGrown = false;
    for (const [{ paths }, own] of found) {
      const { size } = own;
      for (const { end } of paths) {
        const passed =
          "callee" in end ? end.terms.filter((_, input) => found.get(end.callee)?.has(input)) : [];
        for (const symbol of symbolsOf(passed)) own.add(symbol);
      }
      hasGrown ||= own.size > size;
    }
  }
  return [...Array(inputCount(first)).keys()].filter((input) => found.get(first)?.has(input));
}

/** Which remainders may tell apart the states of a loop that could not be ranked without them. */

import { LARGEST_MODULUS, type Remainder } from "../../certificate/termination/remainders.js";
import type { Constraint } from "../../lp/constraint.js";
import type { Linear } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";
import type { Path } from "../abstraction/paths.js";
import type { Model } from "./model.js";

/** The remainders multiply the nodes of a graph by the product of their moduli. */
const MOST_COMBINATIONS = 64;

/**
 * A variable that the paths divide by m gets the modulus m. So does one that they test for equality
 * and move in strides of m, together with those that it is compared with.
 */
export function likelyRemainders({ program, survey }: Model, paths: readonly Path[]): Remainder[] {
  const equations = survey.threads.flatMap(({ guards }) => guards.filter(isEquation));
  const found = new Map<string, Remainder>();
  let combinations = 1;
  for (const path of new Set(paths)) {
    const live = survey.live[path.thread][path.from];
    for (const [term, stride] of strides(path, equations, program.variables.length)) {
      const modulus = stride.abs().toSafeInteger() ?? 0;
      if (modulus < 2 || modulus > LARGEST_MODULUS) continue;
      for (const variable of term.variables) {
        const key = `${variable} ${modulus}`;
        const matters =
          live.has(variable) && !term.coefficient(variable).divide(stride).isInteger();
        if (!matters || found.has(key) || combinations * modulus > MOST_COMBINATIONS) continue;
        found.set(key, [variable, modulus]);
        combinations *= modulus;
      }
    }
  }
  return [...found.values()];
}

function isEquation({ relation }: Constraint): boolean {
  return relation === "=";
}

function* strides(
  { guards, updates }: Path,
  equations: readonly Constraint[],
  variableCount: number,
): Generator<[term: Linear, stride: Rational]> {
  // Symbols come after the variables, and a quotient has the divisor for its coefficient.
  for (const { term } of guards) {
    const last = term.variables.length - 1;
    if (term.variables[last] >= variableCount) yield [term, term.coefficients[last]];
  }
  for (const [variable, value] of updates) {
    if (value.isConstant()) continue;
    for (const { term } of equations) {
      if (term.variables.includes(variable)) yield [term, value.constant];
    }
  }
}

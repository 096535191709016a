/**
 * Why a list of facts has no solution in integers.
 *
 *   refutation := [fact, weight, fact, weight, …]       a Farkas sum that ends in a contradiction
 *               | {split, below, above}                 refutations under split ≤ 0 and split ≥ 1
 */

import { atLeast, atMost, type Constraint, isContradiction } from "../lp/constraint.js";
import { Linear } from "../lp/linear.js";
import { readIndex, readLinear, readObject, readRational, reject } from "./json.js";

const MAX_SPLIT_DEPTH = 1000;

export function checkRefutation(facts: readonly Constraint[], json: unknown, depth = 0): void {
  if (!Array.isArray(json)) {
    const { split, below, above } = readObject(json);
    const [low, high] = casesOf(split, depth);
    checkRefutation([...facts, low], below, depth + 1);
    checkRefutation([...facts, high], above, depth + 1);
    return;
  }
  const sum = [];
  for (let index = 0; index < json.length; index += 2) {
    const constraint = facts[readIndex(json[index], facts.length)];
    sum.push({ constraint, weight: readRational(json[index + 1]) });
  }
  if (!isContradiction(sum)) reject("a Farkas sum is not a contradiction");
}

/** An integer term is at most 0 or at least 1. */
export function casesOf(json: unknown, depth: number): [Constraint, Constraint] {
  const term = readLinear(json, Number.MAX_SAFE_INTEGER);
  if (![term.constant, ...term.coefficients].every((number) => number.isInteger())) {
    reject("a case split is not on an integer term");
  }
  if (depth > MAX_SPLIT_DEPTH) reject(`case splits are nested over ${MAX_SPLIT_DEPTH} deep`);
  return [atMost(term), atLeast(term, Linear.constant(1))];
}

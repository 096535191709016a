/** Statements about the inputs and outputs of a procedure, which are its variables 0, 1, …. */

import type { Formulas } from "../../logic/builder.js";
import type { Formula } from "../../logic/formula.js";
import { type Constraint, substitute } from "../../lp/constraint.js";
import type { Linear } from "../../lp/linear.js";
import {
  type Json,
  readConstraint,
  readLinear,
  readList,
  readObject,
  reject,
  writeConstraint,
  writeLinear,
} from "../json.js";

export type Condition =
  | Constraint
  | { readonly all: readonly Condition[] }
  | { readonly any: readonly Condition[] }
  /** `within` has one more variable, which is the term rounded down. */
  | { readonly floor: Linear; readonly within: Condition };

export const ALWAYS: Condition = { all: [] };
export const NEVER: Condition = { any: [] };

const DEEPEST = 200;

/** What the condition says of these values. */
export function formulaFor(
  formulas: Formulas,
  condition: Condition,
  values: readonly Linear[],
): Formula {
  const given = (variable: number): Linear => values[variable];
  const inner = (part: Condition): Formula => formulaFor(formulas, part, values);
  if ("all" in condition) return formulas.and(condition.all.map(inner));
  if ("any" in condition) return formulas.or(condition.any.map(inner));
  if ("term" in condition) return formulas.compare(substitute(condition, given));
  const rounded = formulas.floor(condition.floor.substitute(given));
  return formulaFor(formulas, condition.within, [...values, rounded]);
}

export function readCondition(json: unknown, variables: number, depth = 0): Condition {
  if (Array.isArray(json)) return readConstraint(json, variables);
  if (depth > DEEPEST) reject(`a condition is nested over ${DEEPEST} deep`);
  const { all, any, floor, within } = readObject(json);
  const parts = (list: unknown): Condition[] =>
    readList(list).map((part) => readCondition(part, variables, depth + 1));
  if (all) return { all: parts(all) };
  if (any) return { any: parts(any) };
  return {
    floor: readLinear(floor, variables),
    within: readCondition(within, variables + 1, depth + 1),
  };
}

export function writeCondition(condition: Condition): Json {
  if ("all" in condition) return { all: condition.all.map(writeCondition) };
  if ("any" in condition) return { any: condition.any.map(writeCondition) };
  if ("term" in condition) return writeConstraint(condition);
  return { floor: writeLinear(condition.floor), within: writeCondition(condition.within) };
}

import type { Variable } from "../../lp/linear.js";

/** Small and immutable. An operation that changes nothing returns the same set. */
export type VariableSet = readonly Variable[];

export const EMPTY: VariableSet = [];

/** Above this size, looking each member up in a list would be too slow. */
const LONG = 32;

export function merge(set: VariableSet, added: readonly Variable[]): VariableSet {
  if (set === added || added.length === 0) return set;
  if (set.length === 0) return added;
  const members = added.length > LONG ? new Set(set) : undefined;
  const fresh = added.filter((variable) => !(members?.has(variable) ?? set.includes(variable)));
  return fresh.length === 0 ? set : [...set, ...fresh];
}

export function without(set: VariableSet, variable: Variable | undefined): VariableSet {
  return variable !== undefined && set.includes(variable)
    ? set.filter((other) => other !== variable)
    : set;
}

import type { Constraint } from "./constraint.js";
import type { Variable } from "./linear.js";

/** The variables that a chain of constraints links to the given ones, these included. */
export function linkedVariables(
  constraints: readonly Pick<Constraint, "term">[],
  start: readonly Variable[],
): Set<Variable> {
  const variables = new Set(start);
  for (let size = -1; size < variables.size; ) {
    size = variables.size;
    for (const { term } of constraints) {
      if (term.variables.length < 2 || !term.variables.some((each) => variables.has(each)))
        continue;
      for (const variable of term.variables) variables.add(variable);
    }
  }
  return variables;
}

/** The constraints that can say anything about the given variables. */
export function connected(
  constraints: readonly Constraint[],
  start: readonly Variable[],
): Constraint[] {
  const variables = linkedVariables(constraints, start);
  return constraints.filter(({ term }) => variables.has(term.variables[0]));
}

import type { Constraint } from "./constraint.js";
import type { Variable } from "./linear.js";

/** The facts that a chain of shared symbols links to the given ones. */
export function connected(facts: readonly Constraint[], start: readonly Variable[]): Constraint[] {
  const symbols = new Set(start);
  const linked = ({ term }: Constraint): boolean =>
    term.variables.some((each) => symbols.has(each));
  for (let size = -1; size < symbols.size; ) {
    size = symbols.size;
    for (const fact of facts) {
      if (fact.term.variables.length < 2 || !linked(fact)) continue;
      for (const symbol of fact.term.variables) symbols.add(symbol);
    }
  }
  return facts.filter(linked);
}

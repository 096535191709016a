import { satisfies } from "../../src/lp/constraint.js";

export function holdsIn(model, condition) {
  if (condition.kind === "atom") return satisfies(model, condition.constraint);
  const holds = (part) => holdsIn(model, part);
  return condition.kind === "and" ? condition.parts.every(holds) : condition.parts.some(holds);
}

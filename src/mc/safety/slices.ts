/**
 * The order in which slices of a counterexample's clauses are tried. Early ones are cheap and give
 * predicates that generalise: on flags and locks, which cannot count up for ever, or without the
 * initial constants. The last one leaves nothing out.
 */

import type { Variable } from "../../lp/linear.js";
import type { Slice } from "./clauses.js";
import type { Precision } from "./precision.js";

const SHALLOW = [0, 1, 2];
const DEEP = [3, 4, 6, 9, Infinity];

/** Figure 11: a thread's solutions mention the shared variables and its own locals. */
export function* modularSlices(precision: Precision): Generator<Slice> {
  const { survey, states, program } = precision;
  const modular = select(precision, (each, i) => (precision.ownerOf(each) ?? i) === i);
  // What a thread never touches is seldom the reason, and would only multiply its states.
  const near = select(
    precision,
    (each, i) => survey.threads[i].accessed.has(each) || states[i].variables.has(each),
  );
  const isDiscrete = (each: Variable): boolean =>
    survey.finite.has(each) || each >= program.variables.length;
  const finite = near.map((set) => new Set([...set].filter(isDiscrete)));
  const isLock = (each: Variable): boolean => program.variables[each]?.role === "mutex";
  const locks = near.map((set) => new Set([...set].filter(isLock)));
  if (locks.some(({ size }) => size > 0))
    yield { variables: locks, depth: 1, initial: true, limits: false };
  for (const depth of SHALLOW) {
    yield { variables: finite, depth, initial: true, limits: false };
    yield { variables: near, depth, initial: false, limits: true };
  }
  for (const depth of SHALLOW) yield { variables: near, depth, initial: true, limits: false };
  for (const depth of [...SHALLOW, ...DEEP]) {
    yield { variables: modular, depth, initial: true, limits: true };
  }
}

/**
 * Figure 10: solutions mention any variable. The interleaving alone then decides, so no origin is
 * needed: if it has no run, its own clauses have a solution.
 */
export function nonModularSlices(precision: Precision): { finite: Slice; others: Slice[] } {
  const finite = select(precision, (each) => precision.survey.finite.has(each));
  const variables = select(precision, () => true);
  return {
    finite: { variables: finite, depth: 0, initial: true, limits: false },
    others: [
      { variables, depth: 0, initial: false, limits: true },
      { variables, depth: 0, initial: true, limits: false },
      { variables, depth: 0, initial: true, limits: true },
    ],
  };
}

function select(
  { program, variableCount }: Precision,
  keep: (variable: Variable, thread: number) => boolean,
): Set<Variable>[] {
  const all = [...Array(variableCount).keys()];
  return program.threads.map((_, thread) => new Set(all.filter((each) => keep(each, thread))));
}

/** A run of a model in the source's terms, for a cycle that may or may not go on for ever. */

import type { Variable } from "../lp/linear.js";
import type { Rational } from "../lp/rational.js";
import type { ReplayedStep } from "../program/interpret.js";
import type { Program, Source, VariableInfo } from "../program/program.js";
import type { NamedValue, Site, TraceStep, Violation } from "./verify-result.js";

type Access = { readonly variable: Variable; readonly value: Rational };

function siteOf({ threads }: Program, thread: number, source: Source): Site {
  const { file, line, column, text } = source;
  return { thread: threads[thread].name, file, line, column, statement: text };
}

/** The variables with one of these roles, each once, with its last value. */
function shown(
  { variables }: Program,
  accesses: readonly Access[],
  roles: readonly VariableInfo["role"][],
): NamedValue[] {
  const last = new Map(accesses.map(({ variable, value }) => [variable, value]));
  return [...last].flatMap(([variable, value]) => {
    const { name, role, describe } = variables[variable];
    if (!roles.includes(role)) return [];
    return [{ variable: name, value: describe?.(value) ?? `${value}` }];
  });
}

/** One entry a statement. A statement that takes several steps has an entry for each. */
export function traceOf(program: Program, steps: readonly ReplayedStep[]): TraceStep[] {
  return steps.flatMap(({ thread, effects }) =>
    effects.map(({ source, reads, writes }) => ({
      ...siteOf(program, thread, source),
      // A variable read twice is shown with its first value, and the state of a mutex not at all.
      reads: shown(program, reads.toReversed(), ["source"]).reverse(),
      changes: shown(program, writes, ["source", "mutex"]),
    })),
  );
}

/** Each thread that moves in the cycle, at its first statement there. */
export function nonTermination(cycle: readonly TraceStep[]): Violation {
  const firsts = new Map(cycle.toReversed().map((step) => [step.thread, step]));
  const sites = [...firsts.values()].map(({ thread, file, line, column, statement }) => {
    return { thread, file, line, column, statement, message: "comes back here for ever" };
  });
  return { kind: "non-termination", sites };
}

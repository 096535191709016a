import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { decide } from "./decide.js";
import { finitePrograms, verdictByCycles } from "./finite.js";

describe.each([
  ["search", 30, 3],
  ["rely-guarantee", 12, 2],
])("%s on random finite programs", (engine, numRuns, maxThreads) => {
  it.each([false, true])("agrees with a search for cycles (fair: %s)", (fair) => {
    const verdicts = new Set();
    const property = fc.property(
      finitePrograms(maxThreads),
      fc.constantFrom(undefined, "t0"),
      (program, thread) => {
        const { verdict } = decide(program, engine, { thread, fair });
        expect(verdict).toBe(verdictByCycles(program, { thread, fair }));
        verdicts.add(verdict);
      },
    );
    fc.assert(property, { numRuns });
    expect(verdicts.size).toBe(2);
  });
});

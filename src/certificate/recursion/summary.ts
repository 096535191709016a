/** What a proof says of each procedure. */

import type { Linear } from "../../lp/linear.js";
import { type Json, readLinear, readList, readObject, readString, writeLinear } from "../json.js";
import { ALWAYS, type Condition, NEVER, readCondition, writeCondition } from "./condition.js";
import { inputCount, outputCount, type Procedure } from "./procedure.js";

export interface Summary {
  /** Holds of the inputs of every call that a run makes. */
  readonly requires: Condition;
  /** Holds of the inputs and outputs of every call that returns, whether or not a run makes it. */
  readonly ensures: Condition;
  /** For termination. */
  readonly ranks?: readonly Rank[];
}

/** A lexicographic ranking function for the inputs that meet `guard`. */
export interface Rank {
  readonly guard: Condition;
  readonly tuple: readonly Linear[];
}

export type Summaries = ReadonlyMap<Procedure, Summary>;

export const UNCALLED: Summary = { requires: NEVER, ensures: ALWAYS };

/** A procedure that the list does not name is never called. */
export function readSummaries(json: unknown, procedures: readonly Procedure[]): Summaries {
  const entries = new Map(
    readList(json)
      .map(readObject)
      .map((entry) => [readString(entry.name), entry]),
  );
  return new Map(
    procedures.map((procedure) => {
      const entry = entries.get(procedure.name);
      if (!entry) return [procedure, UNCALLED];
      const inputs = inputCount(procedure);
      const ranks = readList(entry.ranks ?? [])
        .map(readObject)
        .map(({ guard, tuple }) => ({
          guard: readCondition(guard, inputs),
          tuple: readList(tuple).map((term) => readLinear(term, inputs)),
        }));
      const ensures = readCondition(entry.ensures, inputs + outputCount(procedure));
      return [procedure, { requires: readCondition(entry.requires, inputs), ensures, ranks }];
    }),
  );
}

export function writeSummaries(summaries: Summaries): Json {
  return [...summaries].map(([{ name }, { requires, ensures, ranks }]) => ({
    name,
    requires: writeCondition(requires),
    ensures: writeCondition(ensures),
    ranks: ranks?.map(({ guard, tuple }) => ({
      guard: writeCondition(guard),
      tuple: tuple.map(writeLinear),
    })),
  }));
}

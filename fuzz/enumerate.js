// Every run of a lowered program, by the interpreter alone.

import { complete, timeLimit } from "../src/lp/budget.js";
import { Rational } from "../src/lp/rational.js";
import { settingsOf } from "../src/mc/verify/settings.js";
import { moduleOf } from "../src/mc/verify/sources.js";
import { buildModel } from "../src/model/build.js";
import { initialState, inRange, step } from "../src/program/interpret.js";
import { SAMPLES } from "../src/testing/programs/compile.js";
import { everyChoice } from "../src/testing/programs/machine.js";

const MAX_STATES = 50_000;
/** Past this, lowering is taken to hang. */
const SECONDS_TO_LOWER = 20;

export function lowerSource(source, property, model, dataModel = "LP64") {
  const { claim } = settingsOf({ property, dataModel });
  const module = moduleOf({ file: "input.c", text: source }, claim);
  return complete(buildModel(module, { property, model }, timeLimit(SECONDS_TO_LOWER)));
}

/**
 * `violated` if some run fails, `holds` if none does, and `unknown` with a reason if runs leave the
 * model. A wide input gets the samples only, which are all that a generated program tells apart.
 */
export function enumerate(program) {
  const states = new Map([["", initialState(program)]]);
  let stray;
  for (const state of states.values()) {
    if (states.size > MAX_STATES) return { verdict: "unknown", reason: "too many states" };
    for (const outcome of program.threads.flatMap((_, thread) =>
      outcomes(program, state, thread),
    )) {
      const { exit = { kind: "invalid", reason: outcome.reason }, state: next } = outcome;
      if (exit.kind === "fail") return { verdict: "violated" };
      if (exit.kind === "move") states.set(`${next.locations} ${next.values}`, next);
      if (exit.reason) stray ??= exit;
    }
  }
  return stray
    ? { verdict: "unknown", reason: stray.reason, kind: stray.kind }
    : { verdict: "holds" };
}

function outcomes(program, state, thread) {
  return everyChoice((choose) =>
    step(program, state, thread, (range) => {
      const values = SAMPLES.map((value) => Rational.of(value)).filter((value) =>
        inRange(value, range),
      );
      return values.length > 0 ? values[choose(values.length)] : (range.min ?? range.max);
    }),
  );
}

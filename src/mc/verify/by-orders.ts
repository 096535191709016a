/** The strategies for a module that needs RC11. */

import { tryRun } from "../../certificate/execution/check.js";
import { checksOf } from "../../ir/checks.js";
import { Image } from "../../ir/image.js";
import { type InputRequest, type Run, Runner } from "../../ir/run.js";
import { underRc11 } from "../../ir/weak/rc11.js";
import type { Budget } from "../../lp/budget.js";
import { answerFor, searchDirectly } from "../direct/index.js";
import { onModule } from "./attempt.js";
import { byExecution } from "./by-execution.js";
import type { Prover } from "./strategies.js";

function weakly(prover: Prover): Prover {
  return (models, session, settings) =>
    prover(models.of(underRc11(models.module)), session, settings);
}

export const byOrders = weakly(byExecution);

/** Each sequentially consistent run is one of RC11's, and the search for those is far faster. */
export const byInterleavings = weakly(
  onModule("search", function* (module, property, session) {
    const { budget } = session;
    const strong = { ...module, isWeak: false, weak: undefined };
    const found = yield* searchDirectly(strong, property, { budget, statistics: {} });
    if (found.verdict === "violated") {
      const [image, checks] = [new Image(module), checksOf(property)];
      const run = withLatestWrites(new Runner(image, checks), found.run, budget);
      const { violation } = tryRun(image, checks, run, budget);
      if (violation) return answerFor(image, checks, violation, budget);
    }
    return { verdict: "unknown", reason: "no sequentially consistent run has failed" };
  }),
);

/** The same run, with the inputs that make each atomic access the last in modification order. */
function withLatestWrites(runner: Runner, run: Run, budget: Budget): Run {
  for (const { thread, steps, inputs } of run) {
    const given = inputs.values();
    const next = ({ isStale }: InputRequest) => (isStale ? 0n : given.next().value);
    for (let left = steps; left > 0 && !runner.ending; left -= runner.goOn(left)) {
      budget.check();
      left -= runner.step(thread, next, left - 1);
    }
  }
  return runner.run;
}

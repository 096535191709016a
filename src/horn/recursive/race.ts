/** Lets several methods take turns at a system, until one has the answer. */

import type { Budget, Task } from "../../lp/budget.js";
import type { RuleSystem, RulesResult } from "../system.js";
import { deriveForwards } from "./forward.js";
import { guesses, type Invariant } from "./guess.js";
import { Reachability } from "./reachability.js";

/** Few derivations are too long for the searches, which have a share of 1 each. */
const FORWARD_SHARE = 0.3;

interface Contender {
  readonly task: Task<RulesResult | undefined>;
  readonly share: number;
  /** Milliseconds, divided by the share. */
  spent: number;
}

/** `plain` is a search without invariants, which is under way. */
export function* race(
  system: RuleSystem,
  plain: Task<RulesResult>,
  budget: Budget,
): Task<RulesResult> {
  const first = { task: plain, share: 1, spent: 0 };
  const contenders = new Set<Contender>([
    first,
    { task: guessing(), share: 1, spent: 0 },
    { task: deriveForwards(system, budget), share: FORWARD_SHARE, spent: 0 },
  ]);

  /** Each guess restarts a second search. The first is kept free of the weight of the invariants. */
  function* guessing(): Task<undefined> {
    let invariants: Invariant[] = [];
    let informed: Contender | undefined;
    for (const guess of guesses(system, budget)) {
      const found = yield* guess;
      if (found.length === 0) continue;
      invariants = [...invariants, ...found];
      if (informed) contenders.delete(informed);
      informed = { ...first, task: new Reachability(system, budget).solve(invariants) };
      contenders.add(informed);
    }
  }

  for (;;) {
    const next = [...contenders].reduce((best, each) => (each.spent < best.spent ? each : best));
    const start = performance.now();
    const { done, value } = next.task.next();
    next.spent += (performance.now() - start) / next.share;
    if (value) return value;
    if (done) contenders.delete(next);
    yield;
  }
}

/** Lets several methods take turns at a system, until one has the answer. */

import type { Budget, Task } from "../../lp/budget.js";
import type { RuleSystem, RulesResult } from "../system.js";
import { expand } from "./derived.js";
import { deriveForwards } from "./forward.js";
import { guesses, type Invariant } from "./guess.js";
import { splitByLocation } from "./locations.js";
import { Reachability } from "./reachability.js";

/**
 * The plain search runs alone for this many queries, unless they are slow. That is enough for most
 * systems, whose answers therefore do not depend on how the methods happen to take turns.
 */
const HEAD_START = { queries: 400, milliseconds: 250 };
/** Of the time, where a search has 1. A guess that helps is mostly quick, and an outsider seldom wins. */
const SHARES = { guess: 0.4, outsider: 0.15 };

interface Contender {
  /** It drops out by returning nothing. */
  readonly task: Task<RulesResult | undefined>;
  share: number;
  /** Milliseconds, divided by the share. */
  spent: number;
}

/** `solve` is for a system that is derived from this one. */
export function* race(
  system: RuleSystem,
  solve: (derived: RuleSystem) => Task<RulesResult>,
  budget: Budget,
): Task<RulesResult> {
  const plain = { task: new Reachability(system, budget).solve([]), share: 1, spent: 0 };
  const contenders = new Set<Contender>([plain]);
  const enter = (task: Contender["task"], share = 1): Contender => {
    const contender = { task, share, spent: plain.spent };
    contenders.add(contender);
    return contender;
  };

  function* alternatives(): Task<RulesResult | undefined> {
    const located = yield* splitByLocation(system, budget);
    if (located === undefined) {
      enter(guessing(), SHARES.guess);
      enter(deriveForwards(system, budget), SHARES.outsider);
      return undefined;
    }
    plain.share = SHARES.outsider;
    const result = yield* solve(located);
    if (result.status === "unknown") return result;
    return result.status === "solved"
      ? { ...result, solution: located.merge(result.solution) }
      : { ...result, derivation: expand(system, located.rules, result.derivation, budget) };
  }

  /** Each guess restarts a second search. The first is kept free of the weight of the invariants. */
  function* guessing(): Task<undefined> {
    let invariants: Invariant[] = [];
    let informed: Contender | undefined;
    for (const guess of guesses(system, budget)) {
      const found = yield* guess;
      if (found.length === 0) continue;
      invariants = [...invariants, ...found];
      if (informed) contenders.delete(informed);
      informed = enter(new Reachability(system, budget).solve(invariants));
    }
  }

  for (let turns = 0, isAlone = true; ; turns++) {
    if (isAlone && (turns === HEAD_START.queries || plain.spent > HEAD_START.milliseconds)) {
      isAlone = false;
      enter(alternatives());
    }
    const next = [...contenders].reduce((best, each) => (each.spent < best.spent ? each : best));
    const start = performance.now();
    const { done, value } = next.task.next();
    next.spent += (performance.now() - start) / next.share;
    if (value) return value;
    if (done) contenders.delete(next);
    yield;
  }
}

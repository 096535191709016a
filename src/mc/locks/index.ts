/**
 * Looks for a proof by locks. It runs the checker's own analysis with a plan, and improves the plan
 * from what the threads were seen to do, until the premises hold or nothing is left to try.
 */

import { type JsonObject, Rejection } from "../../certificate/json.js";
import { analyse } from "../../certificate/locks/analyse.js";
import { type CheckedLocks, conclude } from "../../certificate/locks/check.js";
import { conflictsIn } from "../../certificate/locks/conflicts.js";
import { writeLockProof } from "../../certificate/locks/plan.js";
import { Tables } from "../../certificate/locks/tables.js";
import { checksOf } from "../../ir/checks.js";
import { Image } from "../../ir/image.js";
import type { Module } from "../../ir/module.js";
import type { Task } from "../../lp/budget.js";
import type { Session, Unknown } from "../engine.js";
import { orderOf } from "./order.js";
import { Planner } from "./planner.js";

const MOST_PLANS = 16;
/** More threads from one loop are first taken together, which costs no more than one of them. */
const FEW_COPIES = 8;
/** A program that has such a proof seldom needs half of this, and other strategies are waiting. */
const MOST_TURNS = 900;

type Answer = (CheckedLocks & { readonly proof: JsonObject }) | Unknown;

export function* proveByLocks(
  module: Module,
  property: string,
  session: Session<unknown>,
): Task<Answer> {
  const task = tryPlans(module, property, session);
  for (let turns = 0; turns < MOST_TURNS; turns++) {
    const { done, value } = task.next();
    if (done) return value;
    yield;
  }
  return { verdict: "unknown", reason: "the threads are too long for a proof by locks" };
}

function* tryPlans(
  module: Module,
  property: string,
  { budget, statistics }: Session<unknown>,
): Task<Answer> {
  const [image, checks] = [new Image(module), checksOf(property)];
  let planner = new Planner(FEW_COPIES);
  let reason = "no plan of locks was found";
  for (let plans = 1; plans <= MOST_PLANS; plans++) {
    statistics.lockPlans = plans;
    const tables = new Tables(image, checks, planner.plan());
    try {
      if (!(yield* analyse(tables, budget, planner.watch(tables, budget)))) continue;
      planner.conflicts = yield* conflictsIn(tables, budget);
      const order = orderOf(tables);
      const checked = conclude(tables, planner.conflicts, order);
      return { ...checked, proof: writeLockProof({ ...tables.plan, order }) };
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      reason = error.message;
      if (planner.improve(tables)) continue;
      if (!planner.hasMerged) break;
      planner = new Planner(Infinity);
    }
  }
  return { verdict: "unknown", reason };
}

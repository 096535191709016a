/** From a derivation of the clauses to a run of the interpreter, which takes the derivation's inputs. */

import { nearestToZero } from "../../ir/execute.js";
import type { Runner } from "../../ir/run.js";
import { type Call, type Instance, termsOf, Valuation } from "../../logic/formula.js";
import type { Budget, Task } from "../../lp/budget.js";
import { valueIn } from "../../lp/constraint.js";
import { at } from "../../rank/transition.js";
import type { Clauses } from "./clauses.js";

/** An input; a thread that is spawned and left alone; or one in which the run goes on. */
type Event = bigint | "spawn" | "switch";
/** A derivation shares its calls, so a list of its events can be far longer than it is. */
type Events = readonly (Event | Events)[];

/** A stem is shown step by step, so it cannot pass over calls that have been made before. */
const LIMITS = {
  toFailure: { steps: 20_000_000, leap: Infinity },
  stem: { steps: 200_000, leap: 0 },
};

/** Runs until the run is over, or every input has been taken and `hasArrived` says so. */
export function* replayDerivation(
  clauses: Clauses,
  derivation: readonly Instance[],
  runner: Runner,
  budget: Budget,
  hasArrived?: () => boolean,
): Task<void> {
  const events = inOrder(eventsOf(clauses, derivation));
  let next = events.next().value;
  const take = (): Event | undefined => {
    const taken = next;
    next = events.next().value;
    return taken;
  };
  const { machine } = runner;
  const limits = hasArrived ? LIMITS.stem : LIMITS.toFailure;
  let [thread, successor] = [0, 0];
  for (let steps = 0; steps < limits.steps && !runner.ending; steps++) {
    if (next === undefined && hasArrived?.()) return;
    runner.step(
      thread,
      (request) =>
        machine.op.instruction.kind === "input" && typeof next === "bigint"
          ? (take() as bigint)
          : nearestToZero(request),
      limits.leap,
    );
    const { kind } = machine.op.instruction;
    if (kind === "spawn" && take() === "switch") successor = machine.threads.length - 1;
    if (machine.threads[successor].status === "running" && machine.thread.atomic === 0)
      thread = successor;
    if (steps % 4096 !== 4095) continue;
    budget.check();
    yield;
  }
}

/** Those on the way to the derivation's last step. */
function eventsOf(
  { formulas, rules, paths, symbols }: Clauses,
  derivation: readonly Instance[],
): Events {
  const byFact = new Map<string, Events>();
  let events: (Event | Events)[] = [];
  for (const { rule: index, values } of derivation) {
    const rule = rules[index];
    const valuation = new Valuation(formulas, values, termsOf(rule));
    const factOf = (call: Call): string =>
      [call.relation, ...call.arguments.map((term) => valuation.of(term))].join();
    const body = rule.body.map((call) => byFact.get(factOf(call)) ?? []);
    const { steps = [], end } = paths.get(rule) ?? {};
    const calls = steps.filter(({ kind }) => kind === "call").length;
    events = body.splice(0, body.length - calls);
    for (const { kind, terms } of steps) {
      if (kind === "call") events.push(body.shift() as Events);
      else if (kind === "spawn") events.push(kind);
      else if (kind === "input") events.push(valueIn(values, at(terms[0], symbols)).numerator);
    }
    if (end?.kind === "spawn" && rule.head) events.push("switch");
    events = events.filter((each) => !Array.isArray(each) || each.length > 0);
    if (rule.head && !byFact.has(factOf(rule.head))) byFact.set(factOf(rule.head), events);
  }
  return events;
}

function* inOrder(events: Events): Generator<Event, undefined> {
  const pending: (Event | Events)[] = [events];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "object") pending.push(...next.toReversed());
    else yield next;
  }
}

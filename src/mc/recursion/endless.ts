/**
 * Looks for a call that never ends. A short cycle of calls suggests a recurrent set, the Horn solver
 * finds a run into that set, and summaries then show that nothing ends the call from there.
 */

import { writeViolation } from "../../certificate/execution/check.js";
import { type JsonObject, Rejection, writeRational } from "../../certificate/json.js";
import type { Question } from "../../certificate/recursion/check.js";
import { enterCall, inputsOf } from "../../certificate/recursion/endless.js";
import type { Goal } from "../../certificate/recursion/premises.js";
import { inputCount, reachableFrom } from "../../certificate/recursion/procedure.js";
import { Translation } from "../../certificate/recursion/translate.js";
import { solveRecursive } from "../../horn/recursive/solve.js";
import { checksOf } from "../../ir/checks.js";
import type { Module } from "../../ir/module.js";
import { Runner } from "../../ir/run.js";
import type { Budget, Task } from "../../lp/budget.js";
import { type Constraint, satisfies } from "../../lp/constraint.js";
import type { Linear } from "../../lp/linear.js";
import { findRecurrentSet } from "../../rank/recurrent.js";
import { at, holdsAt, symbols } from "../../rank/transition.js";
import { Analysis, type CallEdge, type Case } from "./analysis.js";
import { Clauses } from "./clauses.js";
import { proveByAnalysis, proveByClauses } from "./prove.js";
import { replayDerivation } from "./replay.js";
import { summariesOf } from "./summaries.js";

const LONGEST_CYCLE = 4;
const MOST_CYCLES = 60;
/** The solver need not end, and the next cycle may be an easier one. */
const TURNS_FOR_A_CYCLE = 300;

/** The fields of a proof. */
export function* findEndlessCall(
  module: Module,
  question: Question,
  budget: Budget,
): Task<JsonObject | undefined> {
  const start = new Translation(module, {}, budget).start();
  const goal = {
    start,
    procedures: reachableFrom([start.procedure]),
    claim: checksOf("termination"),
  };
  const cases = (yield* new Analysis([start], "merged", budget).run()) ?? [];
  const known = summariesOf(cases, budget);
  for (const cycle of cyclesAmong(cases)) {
    yield;
    const { procedure } = cycle[cycle.length - 1].to;
    const recurrent = recurrentSetOf(cycle, inputCount(procedure), budget);
    if (!recurrent) continue;
    const clauses = new Clauses(goal, known, { procedure, inputs: { all: recurrent.constraints } });
    const result = yield* limited(solveRecursive(clauses, budget));
    if (result?.status !== "unsatisfiable") continue;
    const runner = new Runner(module, "termination");
    const { machine } = runner;
    const arrival = (): Linear[] | undefined => {
      const { code, position } = machine.frame;
      const values =
        code.routine === procedure.routine && position === procedure.position
          ? inputsOf(machine, procedure)
          : undefined;
      const isInSet =
        values &&
        recurrent.constraints.every((each) => satisfies(new Map(), holdsAt(each, values)));
      return isInSet ? values : undefined;
    };
    yield* replayDerivation(
      clauses,
      result.derivation,
      runner,
      budget,
      () => arrival() !== undefined,
    );
    const values = runner.ending ? undefined : arrival();
    if (!values) continue;
    const choices = [...recurrent.choices].map(([id, term]) => [
      id,
      writeRational(at(term, values).constant),
    ]);
    const lasso = { stem: writeViolation(runner.run).run, choices };
    const proof = yield* proveEndless(module, question, lasso, budget);
    if (proof) return { ...lasso, ...proof };
  }
  return undefined;
}

function* proveEndless(
  module: Module,
  question: Question,
  lasso: JsonObject,
  budget: Budget,
): Task<JsonObject | undefined> {
  let goal: Required<Goal>;
  try {
    const { start } = enterCall(module, question, lasso, budget);
    goal = { start, procedures: reachableFrom([start.procedure]), claim: "diverges" };
  } catch (error) {
    if (error instanceof Rejection) return undefined;
    throw error;
  }
  return (
    (yield* proveByAnalysis(goal, [goal.start], budget)) ??
    (yield* limited(proveByClauses(goal, budget)))?.proof
  );
}

function* limited<Result>(task: Task<Result>): Task<Result | undefined> {
  for (let turn = 0; turn < TURNS_FOR_A_CYCLE; turn++) {
    const { done, value } = task.next();
    if (done) return value;
    yield;
  }
  return undefined;
}

/** The shortest first. */
function cyclesAmong(cases: readonly Case[]): CallEdge[][] {
  const cycles: CallEdge[][] = [];
  const callsOf = ({ reached }: Case): CallEdge[] => reached?.calls ?? [];
  let walks = cases.flatMap((first) => callsOf(first).map((edge) => ({ first, edges: [edge] })));
  for (let length = 1; length <= LONGEST_CYCLE; length++) {
    cycles.push(
      ...walks
        .filter(({ first, edges }) => edges[length - 1].to === first)
        .map(({ edges }) => edges),
    );
    walks = walks
      .slice(0, MOST_CYCLES ** 2)
      .flatMap(({ first, edges }) =>
        callsOf(edges[length - 1].to).map((edge) => ({ first, edges: [...edges, edge] })),
      );
  }
  return cycles.slice(0, MOST_CYCLES);
}

/** It is only a guess, as it takes the results of calls to be free choices, like the inputs. */
function recurrentSetOf(
  cycle: readonly CallEdge[],
  size: number,
  budget: Budget,
): { constraints: readonly Constraint[]; choices: Map<number, Linear> } | undefined {
  const guard: Constraint[] = [];
  const inputs = new Map<number, number>();
  let after: readonly Linear[] = symbols(size);
  let count = size;
  for (const edge of cycle) {
    const own = [...after, ...symbols(edge.path.symbols - after.length, count)];
    count += edge.path.symbols - after.length;
    guard.push(...edge.guard.map((constraint) => holdsAt(constraint, own)));
    for (const step of edge.path.steps) {
      if (step.kind === "input") inputs.set(step.id, at(step.terms[0], own).variables[0]);
    }
    after = edge.terms.map((term) => at(term, own));
  }
  const free = Array.from({ length: count - size }, (_, index) => size + index);
  const entry = { facts: [], values: symbols(size) };
  const found = findRecurrentSet({ guard, after, inputs: free, given: [] }, entry, budget);
  if (!found) return undefined;
  const choices = new Map([...inputs].map(([id, symbol]) => [id, found.choices[symbol - size]]));
  return { constraints: found.constraints, choices };
}

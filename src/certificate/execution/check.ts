/** Checks a proof that is about a module itself: a run that fails, or that no state is left out. */

import { type Checks, checksOf, RACES_ARE_CONSISTENT } from "../../ir/checks.js";
import type { Ending } from "../../ir/ending.js";
import { Image } from "../../ir/image.js";
import { THREADS_WITH_ARENAS } from "../../ir/memory.js";
import type { Module } from "../../ir/module.js";
import { type Run, Runner } from "../../ir/run.js";
import type { Budget } from "../../lp/budget.js";
import { located } from "../../lp/input-error.js";
import { Rational } from "../../lp/rational.js";
import {
  type Json,
  type JsonObject,
  readChoice,
  readIndex,
  readList,
  readObject,
  readRational,
  reject,
  writeRational,
} from "../json.js";
import { Exploration, type Reduction } from "./explore.js";
import { replay } from "./replay.js";
import type { Exchange } from "./swap.js";
import type { Group } from "./symmetry.js";

export interface CheckedRun {
  readonly verdict: "violated";
  /** Up to the violation. */
  readonly run: Run;
  readonly ending: Ending;
  readonly assumptions: readonly string[];
}

export type CheckedExecution =
  | CheckedRun
  | {
      readonly verdict: "holds";
      readonly modular: boolean;
      readonly threads: number;
      readonly states: number;
      readonly assumptions: readonly string[];
    };

/** Between two looks at the budget, in instructions. */
const WORK_PER_CHECK = 1000;

/** Says what the proof establishes, or throws a `Rejection`. */
export function checkExecution(
  module: Module,
  property: string,
  json: unknown,
  budget: Budget,
): CheckedExecution {
  const proof = readObject(json);
  const [image, checks] = [new Image(module), checksOf(property)];
  if (property === "termination") reject("termination has no proof by execution");
  if (readChoice(proof.verdict, ["holds", "violated"]) === "violated") {
    const { violation, ending } = tryRun(image, checks, readRun(proof.run), budget);
    if (!ending) reject("the run does not end in a failure");
    return violation ?? reject(`the run does not replay: ${describeEnding(ending)}`);
  }
  const hints = readList(proof.refutations).values();
  const refuter = (): Json => hints.next().value ?? reject("the proof ends too early");
  const report = (ending: Ending): never =>
    reject(`a run is not ruled out: ${describeEnding(ending)}`);
  const reduction = readReduction(proof);
  if (module.isWeak && (reduction.groups?.length || reduction.reusesAddresses))
    reject("under rc11 a proof has no symmetry, and uses no address again");
  const exploration = new Exploration(image, checks, reduction, refuter, report, budget);
  while (!exploration.isComplete && exploration.machine.conflicts.size === 0)
    exploration.advance(WORK_PER_CHECK);
  return completed(exploration);
}

/** What an exploration has established that came to its end without a report. */
export function completed({
  machine,
  visited,
  threads,
  isComplete,
}: Exploration): CheckedExecution {
  if (machine.conflicts.size > 0 || !isComplete) {
    reject("two plain accesses conflict, and the proof does not switch threads at both");
  }
  const assumptions = [...machine.assumptions];
  if (machine.switches.size > 0 && !machine.checks.races) assumptions.push(RACES_ARE_CONSISTENT);
  return { verdict: "holds", modular: threads === 1, threads, states: visited.size, assumptions };
}

/** How a run ends, and what it establishes if that is a violation. */
export function tryRun(
  image: Image,
  checks: Checks,
  given: Run,
  budget: Budget,
): { violation: CheckedRun | undefined; ending: Ending | undefined } {
  const runner = new Runner(image, checks);
  const { ending, isViolation } = replay(runner, given, budget);
  if (!ending || !isViolation) return { violation: undefined, ending };
  const assumptions = [...runner.machine.assumptions];
  return { violation: { verdict: "violated", run: runner.run, ending, assumptions }, ending };
}

export function describeEnding(ending: Ending): string {
  switch (ending.kind) {
    case "fail":
      return located(
        ending.source,
        ending.failure === "assertion" ? ending.message : `it ${ending.message}`,
      );
    case "unsupported":
      return located(ending.source, ending.reason);
    case "halt":
      return located(ending.source, "the program ends");
    case "race":
      return located(ending.source, "two threads race");
    default:
      return located(
        ending.source,
        ending.kind === "deadlock" ? "every thread waits" : "a thread is blocked",
      );
  }
}

function readReduction(proof: JsonObject): Reduction {
  const switches = new Set(readList(proof.switches).map((id) => readIndex(id, Infinity)));
  const groups = readList(proof.groups ?? []).map((json): Group => {
    const group = readObject(json);
    const threads = readList(group.threads).map((it) => readIndex(it, THREADS_WITH_ARENAS));
    const exchanges = readList(group.exchanges).map((each) => readList(each).map(readExchange));
    if (threads.some((thread, at) => thread <= (threads[at - 1] ?? 0))) {
      reject("the threads of a group do not ascend from 1");
    }
    if (exchanges.length !== threads.length - 1) reject("a group has no swap for some neighbours");
    return { threads, exchanges };
  });
  const members = groups.flatMap(({ threads }) => threads);
  if (new Set(members).size < members.length) reject("a thread is in two groups");
  return { switches, groups, reusesAddresses: proof.reusesAddresses === true };
}

function readExchange(json: unknown): Exchange {
  const [site, one, other] = readList(json);
  const isValid = typeof site === "string" && [one, other].every(Number.isSafeInteger);
  return isValid ? [site, one as number, other as number] : reject("an exchange is malformed");
}

export function writeReduction({ switches, groups = [], reusesAddresses }: Reduction): JsonObject {
  return {
    switches: [...switches].sort((one, other) => one - other),
    ...(reusesAddresses && { reusesAddresses }),
    ...(groups.length > 0 && {
      groups: groups.map(({ threads, exchanges }) => ({ threads, exchanges })),
    }),
  };
}

/** A list of turns, each `[thread, instructions, input, input, …]`. */
export function readRun(json: unknown): Run {
  return readList(json).map((entry) => {
    const [thread, steps, ...inputs] = readList(entry);
    return {
      thread: readIndex(thread, Infinity),
      steps: readIndex(steps, Infinity),
      inputs: inputs
        .map(readRational)
        .map((input) => (input.isInteger() ? input.numerator : reject("an input is a fraction"))),
    };
  });
}

export function writeViolation(run: Run): JsonObject {
  const turns = run.map(({ thread, steps, inputs }) => [
    thread,
    steps,
    ...inputs.map((input) => writeRational(Rational.of(input))),
  ]);
  return { verdict: "violated", run: turns };
}

/**
 * Recurrent sets for runs that never repeat their paths, such as those whose inner loop grows. Let
 * one thread go on alone from a sampled state, with its inputs fixed. If the graph from there has no
 * way to stop, all its nodes together are a recurrent set.
 */

import type { Lasso, Turn } from "../../certificate/termination/lasso.js";
import type { Budget, Task } from "../../lp/budget.js";
import { atMost } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program } from "../../program/program.js";
import { rewrite, withSteps } from "../../program/rewrite.js";
import type { Path } from "../abstraction/paths.js";
import { instructionsAlong } from "../realise.js";
import { moves } from "./candidate.js";
import { buildGraph, statesOf } from "./graph.js";
import { type Model, modelOf } from "./model.js";
import type { Partition } from "./partition.js";
import { type Sample, stemOf } from "./sample.js";

export function* trapOf(
  model: Model,
  sample: Sample,
  start: number,
  partition: Partition,
  budget: Budget,
): Task<Lasso | undefined> {
  if (start >= sample.steps.length) return undefined;
  const movers = new Set(
    sample.steps.slice(start).flatMap((it) => (moves(it.path) ? [it.thread] : [])),
  );
  const [thread] = movers;
  if (movers.size !== 1 || !model.counted.includes(thread)) return undefined;
  const choice = (at: Instruction): Linear => {
    const least = at.kind === "input" ? at.range.min : undefined;
    return Linear.constant(sample.choices.get(at) ?? least ?? Rational.ZERO);
  };
  const alone = modelOf(withChoices(model.program, thread, choice), model.question);
  const graph = yield* buildGraph(alone, partition, budget, sample.steps[start].before);
  if (!graph || graph.some(({ stops }) => stops.some((path) => path.thread === thread))) return;
  const waiting = model.question.fair
    ? [...model.program.threads.keys()].filter((i) => i !== thread)
    : [];
  const cycles = graph.map(({ edges }): Turn[] => {
    const options = edges.map(({ path }) => inputsOn(model.program, path).map(choice));
    const [inputs = []] = options.sort((first, second) => second.length - first.length);
    return [...waiting.map((other) => ({ thread: other, inputs: undefined })), { thread, inputs }];
  });
  return { stem: stemOf(sample, start).run, recurrent: statesOf(graph), cycles };
}

/** The other threads stand still. A free choice becomes a branch, so paths keep their ways. */
function withChoices(
  program: Program,
  thread: number,
  choice: (at: Instruction) => Linear,
): Program {
  const fix = (at: Instruction, original: Instruction): Instruction => {
    if (at.kind === "input") return { ...at, kind: "assign", value: choice(original) };
    if (at.kind !== "either") return at;
    return { ...at, kind: "branch", condition: atMost(Linear.constant(1), choice(original)) };
  };
  return withSteps(program, (step, i) =>
    i === thread ? rewrite(step, fix) : { kind: "block", source: step.source },
  );
}

/** The inputs and free choices along a path. */
function inputsOn(program: Program, { thread, from, ways }: Path): Instruction[] {
  const { step } = program.threads[thread].locations[from];
  return instructionsAlong(step, ways).filter(({ kind }) => kind === "input" || kind === "either");
}

/**
 * Sample runs. Inputs and schedules settle into a pattern, so a run that does not end tends to
 * repeat its paths, and shows a lasso however long its stem is.
 */

import type { Budget } from "../../lp/budget.js";
import { Rational } from "../../lp/rational.js";
import { inRange, type Run, type State } from "../../program/interpret.js";
import type { Instruction, Range } from "../../program/program.js";
import type { Path } from "../abstraction/paths.js";
import { Random } from "../random.js";
import { type Candidate, moves } from "./candidate.js";
import type { Model } from "./model.js";
import { Runner, type Taken } from "./runner.js";

const LARGEST_VALUE = Rational.of(1n << 128n);
const LONGEST_PERIOD = 120;
const LONGEST_RANDOM_START = 24;

export interface SampledStep extends Taken {
  readonly before: State;
}

/** A run that had not ended when it was stopped. It includes the attempts of blocked threads. */
export interface Sample {
  readonly steps: readonly SampledStep[];
  /** The value of each input and free choice that it met. */
  readonly choices: ReadonlyMap<Instruction, Rational>;
  /** If the state at the end was seen before, the step at which that was. */
  readonly repeatsFrom: number | undefined;
}

export function sampleRun(
  model: Model,
  seed: number,
  length: number,
  budget: Budget,
): Sample | undefined {
  const random = new Random(seed);
  const runner = new Runner(model);
  const choices = new Map<Instruction, Rational>();
  const choose = chooser(model, random, choices);
  const threads = [...model.program.threads.keys()];
  const pattern = schedule(model, random);
  const start = threads.length > 1 ? random.below(LONGEST_RANDOM_START) : 0;
  const steps: SampledStep[] = [];
  const seen = new Map<string, number>();
  for (let idle = 0; steps.length < length; ) {
    budget.check();
    const before = runner.snapshot();
    if (before.values.some((value) => value.abs().compare(LARGEST_VALUE) > 0)) break;
    const turn = steps.length - start;
    if (turn >= 0 && turn % pattern.length === 0) {
      const key = `${before.locations} ${before.values}`;
      const repeatsFrom = seen.get(key);
      if (repeatsFrom !== undefined) return { steps, choices, repeatsFrom };
      seen.set(key, steps.length);
    }
    const taken = runner.step(
      turn < 0 ? random.pick(threads) : pattern[turn % pattern.length],
      choose,
    );
    if (!taken || !(moves(taken.path) || taken.path.exit.kind === "block")) return undefined;
    idle = moves(taken.path) ? 0 : idle + 1;
    if (idle > start + pattern.length) return undefined;
    steps.push({ ...taken, before });
  }
  return { steps, choices, repeatsFrom: undefined };
}

/** The threads in the order in which they take turns. An unfair pattern leaves some out. */
function schedule({ program, question, counted }: Model, random: Random): number[] {
  const threads = [...program.threads.keys()];
  if (threads.length === 1) return threads;
  const pattern = question.fair ? threads : [random.pick(counted)];
  for (let more = random.below(2 * threads.length); more > 0; more--) {
    pattern.splice(random.below(pattern.length), 0, random.pick(threads));
  }
  return pattern;
}

/** Small numbers, and numbers near those that the program tests. An input keeps its first value. */
function chooser(
  model: Model,
  random: Random,
  chosen: Map<Instruction, Rational>,
): (range: Range, at: Instruction) => Rational {
  const tested = model.survey.threads.flatMap(({ guards }) =>
    guards.map(({ term }) => term.constant),
  );
  const guess = (): Rational => {
    const near = tested.length > 0 && random.below(3) === 0 ? random.pick(tested) : Rational.ZERO;
    const value = near.abs().add(Rational.of(random.skewedBelow(64) - 1));
    return random.below(3) === 0 ? value.negate() : value;
  };
  const within = ({ min, max }: Range): Rational => {
    const size = min && max?.subtract(min).toSafeInteger();
    if (min && size !== undefined && size < 16) return min.add(Rational.of(random.below(size + 1)));
    const value = guess();
    return inRange(value, { min, max }) ? value : (min ?? max ?? value);
  };
  return (range, at) => {
    if (!chosen.has(at)) chosen.set(at, within(range));
    return chosen.get(at) as Rational;
  };
}

/** The first steps of a sample, without the attempts of blocked threads. */
export function stemOf({ steps }: Sample, length: number): { stem: Path[]; run: Run } {
  const run = steps.slice(0, length).filter(({ path }) => moves(path));
  return { stem: run.map(({ path }) => path), run };
}

/** The lassos of a sample: from where its paths become periodic, and from its last round. */
export function lassosOf({ counted }: Model, sample: Sample): Candidate[] {
  const { steps, repeatsFrom } = sample;
  const lasso = (start: number, end: number): Candidate => ({
    ...stemOf(sample, start),
    cycle: steps.slice(start, end).map(({ path }) => path),
  });
  const lassos = repeatsFrom === undefined ? [] : [lasso(repeatsFrom, steps.length)];
  for (let period = 1; lassos.length === 0 && period <= LONGEST_PERIOD; period++) {
    let start = steps.length - period;
    while (start > 0 && steps[start - 1].path === steps[start - 1 + period].path) start--;
    if (steps.length - start < Math.max(3 * period, steps.length / 2)) continue;
    for (const from of [start, start + period, steps.length - period]) {
      lassos.push(lasso(from, from + period));
    }
  }
  return lassos.filter(({ cycle }) =>
    cycle.some((path) => moves(path) && counted.includes(path.thread)),
  );
}

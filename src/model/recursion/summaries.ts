/**
 * Summaries of pure functions, one for each box of arguments that is asked for. Small arguments are
 * followed one number at a time. Where the others recur, their box is widened until it holds the
 * inner calls, and its summary is then proved by induction on the depth of the recursion.
 */

import type { Instruction, Routine } from "../../ir/module.js";
import type { Budget, Task } from "../../lp/budget.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import {
  anyIn,
  between,
  constantOf,
  encloses,
  exactly,
  greatest,
  least,
  meet,
  NATURAL,
  type Numbers,
  span,
} from "../domain/numbers.js";
import { limits } from "../domain/types.js";
import {
  type Asking,
  type Call,
  type Evaluation,
  evaluate,
  type Request,
  type Summary,
} from "./evaluate.js";
import { type Box, joinTerms, numbersOf, type Term, termOf } from "./terms.js";

/** Numbers up to this size are kept apart. It covers the exponents that a machine word can hold. */
const SMALL = 64;
const MOST_CASES = 256;
/** Joining two paths loses their formulas. */
const MOST_PATHS = 4;
/** Calls of `evaluate`, after which the function is left as it is. */
export const MOST_EVALUATIONS = 100_000;

/** A call whose summary is being worked out, and what the inner calls in its box may assume. */
interface Open {
  readonly box: Box;
  readonly depth: number;
  hypothesis: Term | undefined;
  isAssumed: boolean;
}

const NO_EFFECTS: ReadonlySet<Instruction> = new Set();

export class Summaries {
  private readonly known = new Map<Routine, Map<string, Summary>>();
  /** By their small arguments, from the outermost. */
  private readonly open = new Map<Routine, Map<string, Open[]>>();
  private depth = 0;
  /** The outermost call whose hypothesis the current work rests on. Such work is not kept. */
  private restsOn = Number.POSITIVE_INFINITY;
  private evaluations = 0;

  /** A box is widened once `patience` calls with the same small arguments are open. */
  constructor(
    private readonly calleeOf: (call: Call) => Routine | undefined,
    private readonly patience: number,
  ) {}

  /** The calls are kept on a stack of their own, since they can nest very deeply. */
  *find(request: Request, budget: Budget): Task<Summary | undefined> {
    const stack = [this.summarise(request)];
    let answer: Summary | undefined;
    for (let steps = 1; stack.length > 0; steps++) {
      if (this.evaluations > MOST_EVALUATIONS) return undefined;
      const next = stack[stack.length - 1].next(answer);
      answer = next.done ? next.value : undefined;
      if (next.done) stack.pop();
      else stack.push(this.summarise(next.value));
      if (steps % 256 !== 0) continue;
      budget.check();
      yield;
    }
    return answer;
  }

  private *summarise({ routine, box: given }: Request): Asking<Summary | undefined> {
    const asked = given.map(anyIn);
    const key = asked.map(({ min, max }) => `${min}:${max}`).join();
    const known = tableOf(this.known, routine);
    if (known.has(key)) return known.get(key);
    const cases = casesOf(asked);
    const table = tableOf(this.open, routine);
    const family = asked.map((each) => (isSmallConstant(each) ? each.anchor : "")).join();
    const kin = table.get(family) ?? [];
    table.set(family, kin);
    const last = kin.at(-1);
    const widens = last !== undefined && kin.length >= this.patience;
    if (!cases && last && holds(last.box, asked) && (widens || holds(asked, last.box))) {
      last.isAssumed = true;
      this.restsOn = Math.min(this.restsOn, last.depth);
      return { result: last.hypothesis, effects: NO_EFFECTS };
    }
    const [outer, depth] = [this.restsOn, this.depth++];
    this.restsOn = Number.POSITIVE_INFINITY;
    let summary: Summary;
    if (cases) summary = yield* eachOf(routine, cases);
    else {
      const box = widens
        ? asked.map((each, index) => widened(last.box[index], each, routine, index))
        : asked;
      const open = { box, depth, hypothesis: undefined, isAssumed: false };
      kin.push(open);
      summary = yield* this.induct(routine, open);
      kin.pop();
    }
    this.depth--;
    if (this.restsOn >= depth) known.set(key, summary);
    this.restsOn = this.restsOn >= depth ? outer : Math.min(outer, this.restsOn);
    return summary;
  }

  /** Tries that the call never returns, then a formula, and then ever wider ranges. */
  private *induct(routine: Routine, open: Open): Asking<Summary> {
    const { box } = open;
    const attempt = (hypothesis: Term | undefined): Asking<Evaluation> => {
      open.hypothesis = hypothesis;
      this.evaluations++;
      return evaluate({ routine, box }, this.calleeOf, MOST_PATHS);
    };
    let evaluation = yield* attempt(undefined);
    let result = resultOf(evaluation);
    if (!open.isAssumed || !result) return { result, effects: evaluation.effects };
    const formula = yield* guess(routine, box);
    if (formula) {
      const guessed = termOf(numbersOf(formula, box), formula);
      const { returns, effects } = yield* attempt(guessed);
      if (returns.every((each) => agrees(each.term, formula, each.box)))
        return { result: guessed, effects };
    }
    for (let assumed = result.numbers; ; assumed = loosened(assumed, result.numbers)) {
      evaluation = yield* attempt(termOf(anyIn(assumed)));
      result = resultOf(evaluation);
      if (!result || encloses(assumed, result.numbers))
        return { result, effects: evaluation.effects };
    }
  }
}

function tableOf<Entry>(
  tables: Map<Routine, Map<string, Entry>>,
  routine: Routine,
): Map<string, Entry> {
  const table = tables.get(routine) ?? new Map<string, Entry>();
  tables.set(routine, table);
  return table;
}

function holds(outer: Box, inner: Box): boolean {
  return outer.every((numbers, index) => encloses(numbers, inner[index]));
}

function isSmallConstant(numbers: Numbers): boolean {
  return constantOf(numbers) !== undefined && encloses(between(-SMALL, SMALL), numbers);
}

/** The box with its small ranges taken apart, or undefined if it has none. */
function casesOf(box: Box): Box[] | undefined {
  let cases = [box];
  for (const [index, numbers] of box.entries()) {
    const { min, max } = numbers;
    if (!min || !max || !encloses(between(-SMALL, SMALL), numbers)) continue;
    const values = Array.from({ length: max.subtract(min).toNumber() + 1 }, (_, step) =>
      exactly(min.toNumber() + step),
    );
    if (cases.length * values.length <= MOST_CASES)
      cases = cases.flatMap((each) => values.map((value) => each.with(index, value)));
  }
  return cases.length > 1 ? cases : undefined;
}

function* eachOf(routine: Routine, cases: readonly Box[]): Asking<Summary> {
  const returns = [];
  const effects = new Set<Instruction>();
  for (const box of cases) {
    const summary = yield { routine, box };
    if (summary?.result) returns.push({ term: summary.result, box });
    for (const effect of summary?.effects ?? []) effects.add(effect);
  }
  return { result: resultOf({ returns, effects }), effects };
}

function resultOf({ returns }: Evaluation): Term | undefined {
  return returns.length === 0 ? undefined : returns.map(({ term }) => term).reduce(joinTerms);
}

/** An end that moves goes to 0 if that is far enough, and otherwise has no bound. */
function loosened(old: Numbers, added: Numbers): Numbers {
  const both = span(old, added);
  const below = encloses(NATURAL, both) ? Rational.ZERO : undefined;
  const above = encloses({ max: Rational.ZERO }, both) ? Rational.ZERO : undefined;
  return anyIn({
    min: encloses({ min: old.min }, added) ? old.min : below,
    max: encloses({ max: old.max }, added) ? old.max : above,
  });
}

function widened(old: Numbers, added: Numbers, { registers }: Routine, index: number): Numbers {
  return meet(loosened(old, added), limits(registers[index].type)) ?? added;
}

/** The linear function through the results at the point nearest to zero and at its neighbours. */
function* guess(routine: Routine, box: Box): Asking<Linear | undefined> {
  const origin = box.map(({ min = Rational.ZERO, max = Rational.ZERO }) =>
    greatest(min, least(max, Rational.ZERO)),
  );
  function* sample(point: readonly Rational[]): Asking<Rational | undefined> {
    const result = (yield { routine, box: point.map(exactly) })?.result;
    return result && constantOf(result.numbers);
  }
  const base = yield* sample(origin);
  if (!base) return undefined;
  let formula = Linear.constant(base);
  for (const [index, value] of origin.entries()) {
    if (box[index].max?.equals(value)) continue;
    const next = yield* sample(origin.with(index, value.add(Rational.ONE)));
    if (!next) return undefined;
    formula = formula.add(Linear.variable(index).shift(value.negate()), next.subtract(base));
  }
  return formula;
}

function agrees({ numbers, formula: own }: Term, formula: Linear, box: Box): boolean {
  const constant = constantOf(numbers);
  return [own, constant && Linear.constant(constant)].some(
    (found) => found && constantOf(numbersOf(found.subtract(formula), box))?.isZero(),
  );
}

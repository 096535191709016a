/**
 * One pass over a function, for arguments in a box. It follows the integers in registers, and knows
 * nothing about memory, or about any register at the head of a loop.
 */

import { successorsOf } from "../../ir/code.js";
import type { Comparison, Instruction, Operand, Register, Routine } from "../../ir/module.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { anyIn, between, exactly, join, meet, shifted } from "../domain/numbers.js";
import { CONVERSE, NEGATION } from "../domain/operators.js";
import {
  ANY,
  applied,
  type Box,
  calculate,
  fitted,
  joinTerms,
  restricted,
  type Term,
  termOf,
} from "./terms.js";

export type Call = Extract<Instruction, { kind: "call" }>;

/** What a call can do, for all arguments in some box. */
export interface Summary {
  /** Undefined if it never returns. */
  readonly result: Term | undefined;
  /** The instructions that can fail, end the run or make a note, in it or in what it calls. */
  readonly effects: ReadonlySet<Instruction>;
}

export interface Request {
  readonly routine: Routine;
  readonly box: Box;
}

export interface Evaluation {
  /** Each with the arguments that can lead to it. */
  readonly returns: readonly { readonly term: Term; readonly box: Box }[];
  readonly effects: ReadonlySet<Instruction>;
}

/** Asks for the summaries that it needs. Undefined stands for a call of which nothing is known. */
export type Asking<Result, Question = Request> = Generator<Question, Result, Summary | undefined>;

interface State {
  readonly terms: Map<Register, Term>;
  readonly box: Box;
}

/** Up to `mostPaths` ways into a block are kept apart. With 1, each call is asked about once. */
export function* evaluate(
  { routine, box }: Request,
  calleeOf: (call: Call) => Routine | undefined,
  mostPaths: number,
): Asking<Evaluation, Request & { call: Call }> {
  const { blocks, registers } = routine;
  const states = new Map<number, State[]>();
  const heads = new Set<number>();
  for (const [index, block] of blocks.entries()) {
    for (const next of successorsOf(block[block.length - 1])) if (next <= index) heads.add(next);
  }
  states.set(0, [entryState(box)]);
  for (const head of heads) states.set(head, [{ terms: new Map(), box }]);
  const returns = [];
  const effects = new Set<Instruction>();
  for (let index = 0; index < blocks.length; ) {
    // What is kept stays small, since a deep recursion has many passes under way.
    const state = states.get(index)?.pop();
    if (!state) {
      states.delete(index++);
      continue;
    }
    const read = (operand: Operand | undefined): Term => termIn(routine, state, operand);
    const go = (next: number, after: State | undefined): void => {
      if (!after || heads.has(next)) return;
      const arrivals = states.get(next) ?? [];
      arrivals.push(joinStates(arrivals.length < mostPaths ? undefined : arrivals.pop(), after));
      states.set(next, arrivals);
    };
    for (const at of blocks[index]) {
      let result: Term | undefined = ANY;
      if (at.kind === "move" || at.kind === "convert")
        result = at.kind === "move" ? read(at.value) : fitted(read(at.value), at.type);
      else if (at.kind === "arithmetic") {
        const outcome = calculate(at, registers[at.target].type, read(at.left), read(at.right));
        if (outcome.canFail) effects.add(at);
        result = outcome.result;
      } else if (at.kind === "input") {
        if (at.min !== undefined && at.max !== undefined)
          result = termOf(anyIn(between(at.min, at.max)));
      } else if (at.kind === "call") {
        const callee = calleeOf(at);
        const given =
          callee?.registers
            .slice(0, callee.parameters)
            .map(({ type }, place) => fitted(read(at.arguments[place]), type)) ?? [];
        const summary =
          callee && (yield { routine: callee, box: given.map(({ numbers }) => numbers), call: at });
        for (const effect of summary?.effects ?? []) effects.add(effect);
        if (summary) result = summary.result && applied(summary.result, given);
      } else if (at.kind === "jump") go(at.block, state);
      else if (at.kind === "branch") {
        go(at.yes, assume(routine, state, at, at.comparison));
        go(at.no, assume(routine, state, at, NEGATION[at.comparison]));
      } else if (at.kind === "return") returns.push({ term: read(at.value), box: state.box });
      else effects.add(at);
      if (!result) break;
      if ("target" in at && at.target !== undefined)
        state.terms.set(at.target, fitted(result, registers[at.target].type));
    }
  }
  return { returns, effects };
}

function entryState(box: Box): State {
  const terms = box.map((numbers, index) => termOf(numbers, Linear.variable(index)));
  return { terms: new Map(terms.entries()), box };
}

function termIn({ registers }: Routine, { terms }: State, operand: Operand | undefined): Term {
  if (operand?.kind === "constant") return termOf(exactly(operand.value));
  if (operand?.kind !== "register") return ANY;
  return terms.get(operand.register) ?? fitted(ANY, registers[operand.register].type);
}

function joinStates(old: State | undefined, added: State): State {
  if (!old) return added;
  const terms = new Map<Register, Term>();
  for (const [register, term] of old.terms) {
    const other = added.terms.get(register);
    if (other) terms.set(register, joinTerms(term, other));
  }
  return { terms, box: old.box.map((numbers, index) => join(numbers, added.box[index])) };
}

/** A new state in which the comparison holds, or undefined if it cannot. */
function assume(
  routine: Routine,
  state: State,
  { type, left, right }: Extract<Instruction, { kind: "branch" }>,
  comparison: Comparison,
): State | undefined {
  const after = { terms: new Map(state.terms), box: [...state.box] };
  const narrow = (operand: Operand, relation: Comparison, other: Operand): boolean => {
    const { numbers: old, formula } = termIn(routine, after, operand);
    const numbers = restricted(old, relation, termIn(routine, after, other).numbers);
    if (numbers && operand.kind === "register")
      after.terms.set(operand.register, termOf(numbers, formula));
    if (
      !numbers ||
      formula?.variables.length !== 1 ||
      !formula.coefficients[0].equals(Rational.ONE)
    )
      return numbers !== undefined;
    const [parameter] = formula.variables;
    const entry = meet(after.box[parameter], shifted(numbers, formula.constant.negate()));
    if (entry) after.box[parameter] = entry;
    return entry !== undefined;
  };
  if (type.kind === "pointer") return after;
  return narrow(left, comparison, right) && narrow(right, CONVERSE[comparison], left)
    ? after
    : undefined;
}

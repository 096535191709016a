/**
 * Linear constraints cannot say that x is even. So a proof may ask for a ghost variable that always
 * holds `x mod m`. It changes no run: each step that can write x ends by working it out afresh.
 */

import { atMost } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program, VariableInfo } from "../../program/program.js";
import { assignAll, ifAll, rewrite, withSteps } from "../../program/rewrite.js";
import { readIndex, readList, reject } from "../json.js";

export type Remainder = readonly [variable: Variable, modulus: number];

export const LARGEST_MODULUS = 16;
const MOST_REMAINDERS = 16;

export function readRemainders(json: unknown, { variables }: Program): Remainder[] {
  if (readList(json).length > MOST_REMAINDERS) reject(`over ${MOST_REMAINDERS} remainders`);
  return readList(json).map((entry) => {
    const [variable, modulus] = readList(entry, 2);
    if (modulus === 0) reject("a modulus is 0");
    return [readIndex(variable, variables.length), readIndex(modulus, LARGEST_MODULUS + 1)];
  });
}

/** Adds two variables to the program: the remainder, and a quotient that no step passes on. */
export function withRemainder(program: Program, [variable, modulus]: Remainder): Program {
  const { name, owner, initial } = program.variables[variable];
  const [ghost, quotient] = [program.variables.length, program.variables.length + 1];
  const [left, right] = [Linear.variable(variable), Linear.constant(modulus)];
  const remainder = left.add(Linear.variable(quotient), right.constant.negate());
  const divide = (next: Instruction): Instruction => {
    const { source } = next;
    return { kind: "compute", source, target: quotient, operator: "quotient", left, right, next };
  };
  const recall = (next: Instruction): Instruction => {
    const value = remainder.subtract(Linear.variable(ghost));
    const range = { min: Rational.ZERO, max: Rational.ZERO };
    return divide({ kind: "within", source: next.source, value, range, certain: true, next });
  };
  // A branch for each value, so that the ghost is only ever assigned numbers.
  const update = (move: Instruction, least = 0): Instruction => {
    const assign = assignAll([[ghost, Linear.constant(least)]], move);
    if (least === modulus - 1) return assign;
    return ifAll([atMost(remainder, Linear.constant(least))], assign, update(move, least + 1));
  };
  const { threads } = withSteps(program, (step, thread) => {
    if ((owner ?? thread) !== thread || step.kind === "block") return step;
    return recall(rewrite(step, (at) => (at.kind === "move" ? divide(update(at)) : at)));
  });
  const whole = initial.divide(right.constant).floor();
  const rest = initial.subtract(whole.multiply(right.constant));
  const added: VariableInfo[] = [
    { name: `(${name} mod ${modulus})`, owner, initial: rest, range: {}, role: "internal" },
    { name: `(${name} div ${modulus})`, owner, initial: whole, range: {}, role: "internal" },
  ];
  return { ...program, threads, variables: [...program.variables, ...added] };
}

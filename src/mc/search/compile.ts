/** Steps as nodes of one shape over plain numbers, without the actions that do not matter. */

import type { Linear } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";
import type { Instruction } from "../../program/program.js";
import { instructionsFrom } from "../../program/rewrite.js";
import { OPEN } from "./layout.js";

/** A linear term. A constant that is no safe integer is infinite, which keeps a sum's sign right. */
export interface Term {
  readonly slots: readonly number[];
  readonly coefficients: readonly number[];
  readonly constant: number;
}

export interface Node {
  readonly kind: Instruction["kind"];
  readonly instruction: Instruction;
  readonly target: number;
  /** The value, the condition or the left operand. */
  readonly term: Term;
  readonly right: Term;
  /** The range of an `input` or a `within`, or the values of the term for which a branch says yes. */
  readonly min: number;
  readonly max: number;
  /** Also the `yes` of a fork. */
  readonly next: Node | undefined;
  readonly no: Node | undefined;
}

const NO_TERM: Term = { slots: [], coefficients: [], constant: 0 };

export class Compiler {
  private readonly nodes = new Map<Instruction, Node>();

  /** `slotOf` says where each variable's value is kept. */
  constructor(
    private readonly needed: ReadonlySet<Instruction>,
    private readonly slotOf: (variable: number) => number,
  ) {}

  compile(step: Instruction): Node {
    for (const instruction of instructionsFrom([step])) {
      if (!this.nodes.has(instruction)) this.nodes.set(instruction, this.node(instruction));
    }
    return this.nodes.get(step) as Node;
  }

  private node(instruction: Instruction): Node {
    const { kind } = instruction;
    const next = this.nodes.get("yes" in instruction ? instruction.yes : nextOf(instruction));
    const idle = "next" in instruction && !this.needed.has(instruction);
    if (idle && kind !== "approximate") return next as Node;
    const [min, max] = limitsOf(instruction);
    const term = termOf(instruction);
    return {
      kind,
      instruction,
      target: "target" in instruction && !idle ? this.slotOf(instruction.target) : -1,
      term: term ? this.term(term) : NO_TERM,
      right: instruction.kind === "compute" ? this.term(instruction.right) : NO_TERM,
      min,
      max,
      next,
      no: "no" in instruction ? this.nodes.get(instruction.no) : undefined,
    };
  }

  private term({ variables, coefficients, constant }: Linear): Term {
    return {
      slots: variables.map(this.slotOf),
      coefficients: coefficients.map((coefficient) => coefficient.toSafeInteger() ?? OPEN),
      constant: saturate(constant),
    };
  }
}

function nextOf(instruction: Instruction): Instruction {
  return "next" in instruction ? instruction.next : instruction;
}

function termOf(instruction: Instruction): Linear | undefined {
  if (instruction.kind === "branch") return instruction.condition.term;
  if (instruction.kind === "compute") return instruction.left;
  return "value" in instruction ? instruction.value : undefined;
}

function limitsOf(instruction: Instruction): [number, number] {
  if (instruction.kind === "branch") {
    const { relation } = instruction.condition;
    return [relation === "=" ? 0 : -Infinity, relation === "<" ? -1 : 0];
  }
  const { min, max } = "range" in instruction ? instruction.range : {};
  return [min ? saturate(min) : -Infinity, max ? saturate(max) : Infinity];
}

/** Compares with every safe integer as `value` does. */
export function saturate(value: Rational): number {
  return value.toSafeInteger() ?? value.sign * Infinity;
}

/** Has the sign of the exact sum, and is that sum if it is a safe integer. Otherwise `OPEN`. */
export function evaluate(
  { slots, coefficients, constant }: Term,
  values: readonly number[],
): number {
  let sum = 0;
  for (let index = 0; index < slots.length; index++) {
    const product = values[slots[index]] * coefficients[index];
    sum += product;
    if (!isSafe(product) || !isSafe(sum)) return OPEN;
  }
  return sum + constant;
}

/** For a whole number or `OPEN`. */
export function isSafe(value: number): boolean {
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
}

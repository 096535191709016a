/**
 * A loop is unrolled while that tells something, and is then summarised: its head gets a state that
 * covers every later round. A symbol counts those rounds, so that a counter keeps an exact term.
 */

import { type Code, successorsOf } from "../../ir/code.js";
import type { Of } from "../../ir/machine.js";
import type { Instruction, Operand } from "../../ir/module.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { plainConstant } from "../../model/domain/values.js";
import { type Datum, plus, termOf } from "./datum.js";
import type { State } from "./state.js";

const MOST_ROUNDS = 256;

const ENDS = new WeakMap<Code, ReadonlyMap<number, number>>();

/** The position of each loop's last instruction, by that of its head. The loops nest. */
export function loopsOf(code: Code): ReadonlyMap<number, number> {
  const known = ENDS.get(code);
  if (known) return known;
  const ends = new Map<number, number>();
  for (const [position, { instruction }] of code.ops.entries()) {
    for (const block of successorsOf(instruction)) {
      if (code.starts[block] <= position) ends.set(code.starts[block], position);
    }
  }
  const heads = [...ends.keys()].sort((one, other) => one - other);
  for (const head of heads.toReversed()) {
    for (const inner of heads) {
      const [end, innerEnd] = [ends.get(head) as number, ends.get(inner) as number];
      if (inner > head && inner <= end) ends.set(head, Math.max(end, innerEnd));
    }
  }
  const sorted = new Map(heads.map((head) => [head, ends.get(head) as number]));
  ENDS.set(code, sorted);
  return sorted;
}

/** One execution of a loop, from its entry to its exits. */
export class Loop {
  /** Once it is summarised: the symbol for its rounds, and the states at its head by partition. */
  round: number | undefined;
  readonly heads = new Map<string, State>();
  /** Its number of rounds is not known, or is large. */
  private isOpen = false;
  hasThreads = false;
  /** This round has touched an address that the earlier ones have not, or a thread. */
  isFruitful = false;
  /** That have been unrolled and followed by another. */
  rounds = 0;

  constructor(
    readonly code: Code,
    readonly head: number,
    readonly end: number,
    /** The walk's clock at its entry. */
    readonly since: number,
  ) {}

  /** Of a test in its own function. A loop that starts or joins threads heeds only its first. */
  noteTest(
    at: Of<"branch">,
    position: number,
    isUndecided: boolean,
    operands: readonly Datum[],
  ): void {
    const { code } = this;
    const [one, other] = operands.map(({ value }) => plainConstant(value));
    const gap = Math.abs((one && other && one.subtract(other).toNumber()) ?? 0);
    const isFar = !code.routine.library && "<>".includes(at.comparison[0]) && gap > MOST_ROUNDS;
    if (!isUndecided && !isFar) return;
    if ((this.hasThreads || isFar) && code.blockAt(position) !== code.blockAt(this.head)) return;
    const leaves = (block: number): boolean =>
      code.starts[block] > this.end && code.routine.blocks[block].at(-1)?.kind !== "fail";
    this.isOpen ||= leaves(at.yes) || leaves(at.no);
  }

  /** At the end of a round. Either answer is sound. */
  isWorthUnrolling(): boolean {
    const isFruitful = this.isFruitful || this.code.routine.library;
    this.isFruitful = false;
    return isFruitful && !this.isOpen && ++this.rounds < MOST_ROUNDS;
  }

  /**
   * Adds a multiple of the round, which is 0 here, to whatever seems to grow with it. A wrong guess
   * is dropped when the next state comes to the head.
   */
  guessCounters(state: State, joins: boolean): void {
    const round = Linear.variable(this.round as number);
    for (const [register, step] of this.steps()) {
      const datum = state.registers[register];
      const term = datum && termOf(datum)?.add(round, step);
      if (term) state.registers[register] = { ...datum, term };
    }
    for (const [child, family] of joins ? state.families : []) {
      const joined = family.joined.add(round);
      state.families = new Map(state.families).set(child, { ...family, joined });
    }
  }

  /** By register, the constant that an instruction of the loop adds to it. */
  private steps(): Map<number, Rational> {
    const steps = new Map<number, Rational>();
    const origins = new Map<number, { register: number; step: Rational }>();
    for (const { instruction: at } of this.code.ops.slice(this.head, this.end + 1)) {
      const [from, amount, scale] = summandsOf(at) ?? [];
      if (!("target" in at) || from?.kind !== "register" || amount?.kind !== "constant") continue;
      const { register, step } = origins.get(from.register) ?? { ...from, step: Rational.ZERO };
      const total = step.add(Rational.of(amount.value * BigInt(scale ?? 1)));
      if (register === at.target) steps.set(register, total);
      else origins.set(at.target as number, { register, step: total });
    }
    return steps;
  }

  /** What its symbol stands for in a state that comes back to the head. */
  previousRound(): Linear {
    return plus(Linear.variable(this.round as number), -1);
  }

  /** Whether a state at its head has a register that differs from round to round. */
  isCountedIn({ registers }: State): boolean {
    return registers.some((datum) => datum?.term?.variables.includes(this.round as number));
  }
}

/** The first plus the second times the third is the instruction's result. */
function summandsOf(at: Instruction): [Operand, Operand, number] | undefined {
  if (at.kind === "offset") return [at.base, at.index, at.scale];
  if (at.kind === "move" || at.kind === "convert")
    return [at.value, { kind: "constant", value: 0n }, 1];
  if (at.kind !== "arithmetic" || !"+-".includes(at.operator)) return undefined;
  return [at.left, at.right, at.operator === "+" ? 1 : -1];
}

/**
 * Which values still matter. A variable is live for a thread at a location if the thread may read
 * it before it writes it, and the value can reach a condition: at once, or through assignments in
 * any thread. A state may forget every variable that is live for none of its threads.
 */

import type { Budget } from "../lp/budget.js";
import type { Linear, Variable } from "../lp/linear.js";
import type { Instruction, Program, Thread } from "../program/program.js";
import { instructionsFrom } from "../program/rewrite.js";

/** `[thread][location]`: the live variables, local and shared. */
export type Liveness = readonly (readonly ReadonlySet<Variable>[])[];

export interface LivenessOptions {
  /**
   * Do not count a `within` as a condition. Forgetting what only a `within` reads adds runs that
   * overflow, but keeps a counter that nothing tests out of the states.
   */
  readonly ignoreOverflow?: boolean;
  readonly budget?: Budget;
}

/** Bit `v` stands for variable `v`. */
type Bits = bigint;

export interface Relevance {
  readonly live: Liveness;
  /** The actions that write a value that matters, and each `within` on values that matter. */
  readonly needed: ReadonlySet<Instruction>;
}

export function liveVariables(program: Program, options: LivenessOptions = {}): Liveness {
  return relevance(program, options).live;
}

export function relevance(program: Program, options: LivenessOptions = {}): Relevance {
  const { threads, variables } = program;
  const shared = bitsOf(
    [...variables.keys()].filter((each) => variables[each].owner === undefined),
  );
  const graphs = threads.map(successorsFirst);
  const live = threads.map(({ locations }) => locations.map(() => 0n));
  const anywhere = threads.map(() => 0n);
  const needed = new Set<Instruction>();
  for (let changed = true; changed; ) {
    changed = false;
    for (const [index, thread] of threads.entries()) {
      const others = anywhere.filter((_, other) => other !== index || thread.replicated);
      const observed = union(others) & shared;
      while (propagate(graphs[index], live[index], observed, needed, options)) changed = true;
      anywhere[index] = union(live[index]);
    }
  }
  return { live: live.map((row) => row.map(variablesOf)), needed };
}

/** A thread's instructions, each after those that follow it in its step. */
interface Graph {
  readonly instructions: readonly Instruction[];
  /** The locations whose step starts at an instruction. */
  readonly starts: ReadonlyMap<Instruction, readonly number[]>;
}

function successorsFirst({ locations }: Thread): Graph {
  const starts = new Map<Instruction, number[]>();
  for (const [location, { step }] of locations.entries()) {
    starts.set(step, [...(starts.get(step) ?? []), location]);
  }
  return { instructions: instructionsFrom([...starts.keys()].reverse()), starts };
}

/** One backward pass. `observed` is what other threads may read. Says whether `live` grew. */
function propagate(
  graph: Graph,
  live: Bits[],
  observed: Bits,
  needed: Set<Instruction>,
  options: LivenessOptions,
): boolean {
  const before = new Map<Instruction, Bits>();
  const at = (instruction: Instruction): Bits => before.get(instruction) as Bits;
  const transfer = (instruction: Instruction): Bits => {
    if (instruction.kind === "move") return live[instruction.location];
    if (instruction.kind === "within") {
      const bits = at(instruction.next) | (options.ignoreOverflow ? 0n : read(instruction.value));
      if ((read(instruction.value) & ~bits) === 0n) needed.add(instruction);
      return bits;
    }
    if ("yes" in instruction) {
      const tested = instruction.kind === "branch" ? read(instruction.condition.term) : 0n;
      return tested | at(instruction.yes) | at(instruction.no);
    }
    if (!("target" in instruction)) return 0n;
    const target = 1n << BigInt(instruction.target);
    const rest = at(instruction.next) & ~target;
    if (((at(instruction.next) | observed) & target) === 0n) return rest;
    needed.add(instruction);
    if (instruction.kind === "assign") return rest | read(instruction.value);
    if (instruction.kind !== "compute") return rest;
    return rest | read(instruction.left) | read(instruction.right);
  };
  let grew = false;
  for (const instruction of graph.instructions) {
    options.budget?.check();
    const bits = transfer(instruction);
    before.set(instruction, bits);
    for (const location of graph.starts.get(instruction) ?? []) {
      grew ||= bits !== live[location];
      live[location] = bits;
    }
  }
  return grew;
}

function read(term: Linear): Bits {
  return bitsOf(term.variables);
}

function bitsOf(variables: readonly Variable[]): Bits {
  return union(variables.map((variable) => 1n << BigInt(variable)));
}

function union(sets: readonly Bits[]): Bits {
  return sets.reduce((all, set) => all | set, 0n);
}

function variablesOf(bits: Bits): Set<Variable> {
  const digits = bits.toString(2);
  const variables = new Set<Variable>();
  for (let variable = 0; variable < digits.length; variable++) {
    if (digits[digits.length - 1 - variable] === "1") variables.add(variable);
  }
  return variables;
}

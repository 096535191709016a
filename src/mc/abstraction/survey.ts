/** What can be read off a program's text. It guides the choice of predicates and proves nothing. */

import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program, Range, Thread } from "../../program/program.js";
import { instructionsFrom, type Liveness, liveVariables } from "../liveness.js";

const FEW_VALUES = Rational.of(16);

export interface ThreadSurvey {
  readonly instructions: readonly Instruction[];
  readonly accessed: ReadonlySet<Variable>;
  readonly written: ReadonlySet<Variable>;
  /** The conditions of its branches. */
  readonly guards: readonly Constraint[];
  /** `x = c` for each assignment of a constant. */
  readonly constants: readonly Constraint[];
  /** For each location, the variables that its step reads or writes. */
  readonly touched: readonly (readonly Variable[])[];
  /** For each location, those that a step can move to. */
  readonly successors: readonly (readonly number[])[];
}

export interface Survey {
  readonly threads: readonly ThreadSurvey[];
  readonly live: Liveness;
  /** The variables that only ever hold a few constants: flags, locks, thread status. */
  readonly finite: ReadonlySet<Variable>;
}

export function survey(program: Program): Survey {
  const threads = program.threads.map(surveyThread);
  const instructions = threads.flatMap((thread) => thread.instructions);
  return { threads, live: liveVariables(program), finite: finiteVariables(program, instructions) };
}

function surveyThread({ locations }: Thread): ThreadSurvey {
  const instructions = instructionsFrom(locations.map(({ step }) => step));
  const steps = locations.map(({ step }) => instructionsFrom([step]));
  const written = new Set(instructions.flatMap((each) => ("target" in each ? [each.target] : [])));
  return {
    instructions,
    accessed: new Set(variablesIn(instructions)),
    written,
    guards: instructions.flatMap((each) => (each.kind === "branch" ? [each.condition] : [])),
    constants: instructions.flatMap((each) =>
      each.kind === "assign" && each.value.isConstant()
        ? [equal(Linear.variable(each.target), each.value)]
        : [],
    ),
    touched: steps.map((step) => [...new Set(variablesIn(step))]),
    successors: steps.map((step) =>
      step.flatMap((each) => (each.kind === "move" ? [each.location] : [])),
    ),
  };
}

/** The variables that the instructions read or write. */
function variablesIn(instructions: readonly Instruction[]): Variable[] {
  return instructions.flatMap((each) => [
    ...termsOf(each).flatMap(({ variables }) => variables),
    ...("target" in each ? [each.target] : []),
  ]);
}

function termsOf(instruction: Instruction): Linear[] {
  if (instruction.kind === "branch") return [instruction.condition.term];
  if (instruction.kind === "compute") return [instruction.left, instruction.right];
  return "value" in instruction ? [instruction.value] : [];
}

function isNarrow({ min, max }: Range): boolean {
  return min !== undefined && max !== undefined && max.subtract(min).compare(FEW_VALUES) < 0;
}

/** The largest set whose members are only assigned constants and each other. */
function finiteVariables({ variables }: Program, instructions: Instruction[]): Set<Variable> {
  const finite = new Set(variables.keys());
  const staysFinite = (instruction: Instruction): boolean => {
    if (instruction.kind === "input") return isNarrow(instruction.range);
    if (instruction.kind !== "assign") return false;
    const { value } = instruction;
    const [source] = value.variables;
    return value.isConstant() || (finite.has(source) && value.equals(Linear.variable(source)));
  };
  for (let size = -1; size !== finite.size; ) {
    size = finite.size;
    for (const instruction of instructions) {
      if (!("target" in instruction) || isNarrow(variables[instruction.target].range)) continue;
      if (!staysFinite(instruction)) finite.delete(instruction.target);
    }
  }
  return finite;
}

/** The nodes that `next` leads to from `starts`, these included. */
export function closure(
  starts: Iterable<number>,
  next: (node: number) => Iterable<number>,
): Set<number> {
  const reached = new Set(starts);
  for (const node of reached) for (const other of next(node)) reached.add(other);
  return reached;
}

/** What can be read off a program's text. It guides the choice of predicates and proves nothing. */

import { type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program, Range, Thread } from "../../program/program.js";
import { instructionsFrom } from "../../program/rewrite.js";
import { type Liveness, liveVariables } from "../liveness.js";

const NARROW_RANGE = 16;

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
  /** The variables that only ever hold constants (flags, locks, thread status), with those. */
  readonly finite: ReadonlyMap<Variable, readonly Rational[]>;
}

export function survey(program: Program): Survey {
  const threads = program.threads.map(surveyThread);
  const instructions = threads.flatMap((thread) => thread.instructions);
  return { threads, live: liveVariables(program), finite: finiteValues(program, instructions) };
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

function valuesIn({ min, max }: Range): Rational[] | undefined {
  const width = min && max?.subtract(min).toSafeInteger();
  if (!min || width === undefined || width >= NARROW_RANGE) return undefined;
  return Array.from({ length: width + 1 }, (_, offset) => min.add(Rational.of(offset)));
}

/** Follows constants through copies. Arithmetic on a variable leaves only its range to go by. */
function finiteValues(
  { variables }: Program,
  instructions: readonly Instruction[],
): Map<Variable, Rational[]> {
  const finite = new Map(
    variables.map(({ initial, owner }, variable) => [
      variable,
      owner === undefined ? [initial] : [],
    ]),
  );
  const assigned = (instruction: Instruction): Rational[] | undefined => {
    if (instruction.kind === "input") return valuesIn(instruction.range);
    if (instruction.kind !== "assign") return undefined;
    const { value } = instruction;
    if (value.isConstant()) return [value.constant];
    const [source] = value.variables;
    return value.equals(Linear.variable(source)) ? finite.get(source) : undefined;
  };
  for (let changed = true; changed; ) {
    changed = false;
    for (const instruction of instructions) {
      if (!("target" in instruction)) continue;
      const known = finite.get(instruction.target);
      if (!known) continue;
      const values = assigned(instruction) ?? valuesIn(variables[instruction.target].range);
      const added = values?.filter((value) => !known.some((each) => each.equals(value)));
      if (added) known.push(...added);
      else finite.delete(instruction.target);
      changed ||= added?.length !== 0;
    }
  }
  return finite;
}

/** What a step may read and write, on any of its paths. Steps that do not conflict commute. */

import type { Variable } from "../../lp/linear.js";
import type { Instruction, Program } from "../../program/program.js";
import { instructionsFrom } from "../../program/rewrite.js";

export interface Footprint {
  readonly reads: ReadonlySet<Variable>;
  readonly writes: ReadonlySet<Variable>;
}

export class Footprints {
  private readonly ofSteps = new Map<Instruction, Footprint>();
  private readonly ofThreads: Footprint[] = [];
  private readonly rivalsOfSteps: (readonly number[])[][];

  constructor(private readonly program: Program) {
    this.rivalsOfSteps = program.threads.map(() => []);
  }

  of(thread: number, location: number): Footprint {
    const { step } = this.program.threads[thread].locations[location];
    const footprint = this.ofSteps.get(step) ?? footprintOf([step]);
    this.ofSteps.set(step, footprint);
    return footprint;
  }

  /** Whether the thread's next step commutes with all that the other threads can still do. */
  isIndependent(thread: number, locations: readonly number[]): boolean {
    const { threads } = this.program;
    const location = locations[thread];
    this.rivalsOfSteps[thread][location] ??= this.rivals(thread, this.of(thread, location));
    return this.rivalsOfSteps[thread][location].every(
      (rival) => threads[rival].locations[locations[rival]].step.kind === "block",
    );
  }

  private rivals(thread: number, { reads, writes }: Footprint): number[] {
    const { threads } = this.program;
    return [...threads.keys()].filter((other) => {
      if (other === thread) return false;
      this.ofThreads[other] ??= footprintOf(threads[other].locations.map(({ step }) => step));
      const theirs = this.ofThreads[other];
      return (
        meet(reads, theirs.writes) || meet(writes, theirs.writes) || meet(writes, theirs.reads)
      );
    });
  }
}

function meet(first: ReadonlySet<Variable>, second: ReadonlySet<Variable>): boolean {
  return [...first].some((variable) => second.has(variable));
}

function footprintOf(steps: readonly Instruction[]): Footprint {
  const instructions = instructionsFrom(steps);
  return {
    reads: new Set(instructions.flatMap(readBy)),
    writes: new Set(instructions.flatMap((each) => ("target" in each ? [each.target] : []))),
  };
}

function readBy(instruction: Instruction): readonly Variable[] {
  switch (instruction.kind) {
    case "assign":
    case "within":
      return instruction.value.variables;
    case "compute":
      return [...instruction.left.variables, ...instruction.right.variables];
    case "branch":
      return instruction.condition.term.variables;
    default:
      return [];
  }
}

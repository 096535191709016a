/**
 * Which loops are worth unrolling. Unrolling gives each thread and allocation of a loop its own
 * variables, and each access its own cell.
 */

import type { Instruction, Module, Routine } from "../../ir/module.js";
import type { ModelOptions } from "../options.js";
import type { Loop } from "./structure.js";

const MOST_ROUNDS = 64;
const FEW_ROUNDS = 16;
const MOST_SEPARATE_THREADS = 4;
/** The library's loops mostly walk a text that is known, and then leave nothing in the model. */
const LIBRARY_ROUNDS = 256;

const STARTS_THREAD = 1;
const MANAGES_RESOURCE = 2;

export class Unrolling {
  private readonly module: Module;
  private readonly options: ModelOptions;
  private readonly traits = new Map<Routine, number>();

  constructor(module: Module, options: ModelOptions) {
    this.module = module;
    this.options = options;
  }

  /** The most rounds that are unrolled. */
  limit(routine: Routine, loop: Loop, isAtomic: boolean, isMain: boolean): number {
    const instructions = [...loop.blocks].flatMap((block) => routine.blocks[block]);
    const traits = this.traitsOf(instructions);
    const isSummary = this.options.model.kind === "summary";
    const most = isSummary ? FEW_ROUNDS : MOST_ROUNDS;
    // A join of one of any number of copies may wait for ever, which would be a deadlock.
    const replicates = isSummary && this.options.property !== "no-deadlock";
    if (traits & STARTS_THREAD) return replicates ? MOST_SEPARATE_THREADS : most;
    if (traits & MANAGES_RESOURCE) return most;
    if (routine.library) return LIBRARY_ROUNDS;
    if (isAtomic) return most;
    const walksArray =
      instructions.some((at) => at.kind === "offset" && at.index.kind === "register") &&
      loop.body.every((region) => typeof region === "number");
    return walksArray && isMain ? FEW_ROUNDS : 0;
  }

  private traitsOf(instructions: readonly Instruction[]): number {
    let traits = 0;
    for (const at of instructions) {
      if (at.kind === "spawn") traits |= STARTS_THREAD;
      if (at.kind === "join" || at.kind === "free") traits |= MANAGES_RESOURCE;
      if (at.kind === "allocate" && at.storage !== "stack") traits |= MANAGES_RESOURCE;
      if (at.kind === "call" && at.callee.kind === "symbol") traits |= this.ofCall(at.callee.name);
    }
    return traits;
  }

  private ofCall(name: string): number {
    const callee = this.module.functions.get(name);
    if (!callee) return 0;
    if (!this.traits.has(callee)) {
      this.traits.set(callee, 0);
      this.traits.set(callee, this.traitsOf(callee.blocks.flat()));
    }
    return this.traits.get(callee) ?? 0;
  }
}

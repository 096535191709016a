/** Guesses at inputs: small numbers, the numbers that the program compares with, and extremes. */

import type { Program, Range } from "../../program/program.js";
import { instructionsFrom } from "../../program/rewrite.js";
import { Random } from "../random.js";
import { saturate } from "./compile.js";

/** Picks one value for an input. */
export type Sampler = (range: Range) => number;

const SMALL = 64;

export class Samplers {
  private constants: readonly number[] | undefined;

  constructor(private readonly program: Program) {}

  /** The same seed gives the same guesses. */
  seeded(seed: number): Sampler {
    const random = new Random(seed);
    return ({ min, max }) => {
      const lowest = Math.max(min ? saturate(min) : -Infinity, -Number.MAX_SAFE_INTEGER);
      const highest = Math.min(max ? saturate(max) : Infinity, Number.MAX_SAFE_INTEGER);
      return Math.max(lowest, Math.min(highest, this.guess(random)));
    };
  }

  private guess(random: Random): number {
    this.constants ??= comparedConstants(this.program);
    const kind = random.below(16);
    if (kind < 9) return random.skewedBelow(SMALL);
    if (kind < 10) return -1 - random.skewedBelow(SMALL);
    if (kind < 15) return random.pick(this.constants) + random.below(3) - 1;
    return random.pick([-Infinity, Infinity]);
  }
}

function comparedConstants({ threads }: Program): number[] {
  const constants = new Set([0]);
  const steps = threads.flatMap(({ locations }) => locations.map(({ step }) => step));
  for (const instruction of instructionsFrom(steps)) {
    if (instruction.kind !== "branch") continue;
    const { constant, coefficients } = instruction.condition.term;
    constants.add(-(coefficients[0]?.sign ?? 0) * (constant.toSafeInteger() ?? 0));
  }
  return [...constants];
}

/** Runs compiled code where a machine has spent long enough in a function to pay for compiling it. */

import type { Code } from "../../ir/code.js";
import type { Machine } from "../../ir/machine.js";
import { type Compiled, compile } from "./compile.js";

/** In interpreted steps for each instruction of the function. */
const HOT = 200;

interface Heat {
  readonly code: Code;
  steps: number;
  compiled: Compiled | undefined;
}

export class Sprinter {
  /** Taken by compiled code so far. */
  steps = 0;
  private readonly heats = new Map<Code, Heat>();
  private last: Heat | undefined;

  /** Takes any number of steps, up to the next that synchronises or is watched, or the end of the fuel. */
  readonly sprint = (machine: Machine): void => {
    const { code } = machine.frame;
    const heat = this.last?.code === code ? this.last : this.heatOf(code);
    if (heat.compiled) this.steps += heat.compiled(machine);
    else if (++heat.steps === HOT * code.ops.length) heat.compiled = compile(machine.image, code);
  };

  private heatOf(code: Code): Heat {
    this.last = this.heats.get(code) ?? { code, steps: 0, compiled: undefined };
    this.heats.set(code, this.last);
    return this.last;
  }
}

/** Runs compiled code where a machine has spent long enough in a function to pay for compiling it. */

import type { Code } from "../../ir/code.js";
import type { Machine } from "../../ir/machine.js";
import { type Compiled, compile } from "./compile.js";

/** In interpreted steps for each instruction of the function. */
const HOT = 200;

interface Heat {
  steps: number;
  compiled: Compiled | undefined;
}

export class Sprinter {
  /** Taken by compiled code so far. */
  steps = 0;
  /** By the id of a function's first instruction. */
  private readonly heats: (Heat | undefined)[] = [];

  /** Takes any number of steps, up to the next that synchronises or is watched, or the end of the fuel. */
  readonly sprint = (machine: Machine): void => {
    const { code } = machine.frame;
    const heat = this.heats[code.firstId] ?? this.heatOf(code);
    if (heat.compiled) this.steps += heat.compiled(machine);
    else if (++heat.steps === HOT * code.ops.length) heat.compiled = compile(machine.image, code);
  };

  private heatOf({ firstId }: Code): Heat {
    while (this.heats.length < firstId) this.heats.push(undefined);
    this.heats[firstId] = { steps: 0, compiled: undefined };
    return this.heats[firstId];
  }
}

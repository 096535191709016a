/** Functions whose result, and whose number of steps, depend on their arguments alone. */

import type { Code } from "./code.js";
import type { Image } from "./image.js";

/** Only a function that calls another can take long enough to be worth remembering. */
export function isPureCaller(image: Image, start: Code): boolean {
  const reached = new Set([start]);
  let calls = false;
  for (const code of reached) {
    for (const [position, { instruction: at }] of code.ops.entries()) {
      if (at.kind === "call") {
        const address =
          at.callee.kind === "symbol" ? image.addresses.get(at.callee.name) : undefined;
        const callee = address === undefined ? undefined : image.codeAt(address);
        if (!callee || callee.routine.parameters > at.arguments.length) return false;
        reached.add(callee);
        calls = true;
      } else if (at.kind === "input") {
        if (code.liveAt(position + 1).includes(at.target)) return false;
      } else if (at.kind === "return" && !at.value) {
        // Its caller would take the missing result as an input.
        return false;
      } else if (!ON_REGISTERS.includes(at.kind)) {
        return false;
      }
    }
    if (code.types.some(({ scalar }) => scalar.kind === "pointer")) return false;
  }
  return calls;
}

/** A call that fails never returns, and so is never remembered. */
const ON_REGISTERS = "move convert arithmetic float jump branch return fail".split(" ");

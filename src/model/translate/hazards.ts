/** What the model lets go on at a site, though the analysis cannot rule out that it goes wrong. */

import { between, meet, shifted } from "../domain/numbers.js";
import type { Value } from "../domain/values.js";
import { type Context, suspect } from "./context.js";

const IN_TIME = "no local variable is used after its block, function or thread has ended";
const FRESH = "nothing depends on whether the address of freed memory is allocated again";
const ONCE = "no thread is joined or detached after it has been joined or detached";
const STAYS = "no pointer leaves one object and lands in another";

/** How many of the first operands are addresses that are used. */
const ADDRESSES: Readonly<Record<string, number>> = {
  load: 1,
  store: 1,
  fill: 1,
  copy: 2,
  free: 1,
  size: 1,
  call: 1,
};

export function checkHazards(context: Context): void {
  const { emit, known, site, assumptions } = context;
  if (known.hazard === "late use") suspect(context, "memory", IN_TIME);
  if (known.hazard === "second join") suspect(context, "undefined", ONCE);
  if (known.hazard === "address reuse") assumptions.add(FRESH);
  // Otherwise the exit for an access out of bounds lists the assumption.
  if (!emit.forbids("memory")) return;
  const addresses = known.operands.slice(0, ADDRESSES[site.operation.kind] ?? 0);
  if (addresses.some((address) => isConfusable(context, address)))
    suspect(context, "memory", STAYS);
}

/** An access goes by the number alone, and would take one far beyond an object for one in another. */
function isConfusable({ facts, site: { operation: at } }: Context, address: Value): boolean {
  const { objects } = facts.unfolded;
  const displacement = at.kind === "load" || at.kind === "store" ? at.offset : 0;
  const pointers = address.filter(({ target }) => target >= 0);
  return pointers.some(({ target, numbers }) =>
    pointers.some(({ target: other }) => {
      const { address: start, extent } = objects[other];
      return (
        other !== target &&
        meet(shifted(shifted(numbers, displacement), start.negate()), between(0, extent - 1))
      );
    }),
  );
}

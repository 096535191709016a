/**
 * A thread that spins is stuck. At the head of a loop, a thread may try out two rounds in one step.
 * If they change nothing that is shared, it announces that it is stuck. A thread that really spins
 * can always do so. One that would have left in a later round is found out by the interpreter.
 */

import type { Edge } from "../graph.js";
import type { Context } from "./context.js";
import { type Arrival, arrive, enter, FRESH } from "./entering.js";
import { translateSite } from "./sites.js";
import { announceStuck } from "./waiting.js";

/** The first round may only bring a value up to date, as in a loop around a compare-and-swap. */
const ROUNDS = 2;

/** A thread that does one of these is getting somewhere. */
const PROGRESS = new Set(["spawn", "start", "free", "finish"]);

export function trySpinning(context: Context, head: number, last: number): void {
  const { emit, facts, thread } = context;
  const { source, mode } = emit;
  const { sites } = facts.unfolded.threads[thread];
  const drop = (edges: readonly Edge[]): void => {
    emit.resume(edges);
    emit.end({ kind: "block" });
  };
  const usual = emit.either();
  emit.append({ kind: "begin" });
  emit.isTrial = true;
  let arrivals = new Map<number, Arrival>([
    [head, { edges: emit.flow?.edges ?? [], section: FRESH }],
  ]);
  for (let round = 0; round < ROUNDS; round++) {
    // To come back to the head of an inner loop counts as a round too.
    const again = new Map<number, Arrival>();
    for (let index = head; index <= last; index++) {
      const arrival = arrivals.get(index);
      if (!arrival) continue;
      const { operation, next } = sites[index];
      if (PROGRESS.has(operation.kind)) {
        drop(arrival.edges);
        continue;
      }
      for (const [edge, flow] of translateSite(
        enter(context, emit, thread, index, arrival),
      ).entries()) {
        const to = next[edge];
        if (flow && head <= to && to <= last && facts.sites[thread]?.[to]) {
          arrive(to > index ? arrivals : again, to, { edges: flow.edges, section: FRESH });
        } else if (flow) drop(flow.edges);
      }
    }
    arrivals = again;
  }
  Object.assign(emit, { source, mode, isTrial: false, isAtomic: false });
  emit.resume([...arrivals.values()].flatMap(({ edges }) => edges));
  if (arrivals.size > 0) announceStuck(context, "a change in memory");
  emit.swap(usual);
}

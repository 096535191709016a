/** The last pass: simplifies the graphs, cuts them into steps, and numbers what is left. */

import type { Budget, Task } from "../../lp/budget.js";
import type { Variable } from "../../lp/linear.js";
import { BIT } from "../domain/numbers.js";
import { declare } from "../graph.js";
import type { ModelOptions } from "../options.js";
import type { Translation } from "../translate/translate.js";
import { assemble } from "./assemble.js";
import { cut } from "./cut.js";
import { respectAtomicRegions, respectFreeze } from "./guards.js";
import { propagate } from "./propagate.js";
import { prune } from "./prune.js";
import { Sharing } from "./sharing.js";

/** Smaller graphs go through all of this in one turn. */
const NODES_PER_TURN = 3000;

export function* cutIntoSteps(
  { graphs, drafts, assumptions, frozen }: Translation,
  { property, fair = false }: ModelOptions,
  budget: Budget,
): Task<ReturnType<typeof assemble>> {
  let sharing = new Sharing(graphs, drafts);
  function* simplify(): Task<void> {
    if (sharing.nodes.length > NODES_PER_TURN) yield;
    prune(sharing, budget);
    sharing = new Sharing(graphs, drafts);
  }
  yield* simplify();
  for (const graph of graphs) propagate(graph, sharing, false, budget);
  sharing = new Sharing(graphs, drafts);
  yield* simplify();

  let inside: Variable | undefined;
  const insideAtomic = (): Variable => {
    inside ??= declare(drafts, "inside an atomic block", BIT);
    return inside;
  };
  const forTermination = property === "termination";
  for (const graph of graphs) cut(graph, sharing, { forTermination, fair, insideAtomic });
  for (const graph of graphs) {
    if (inside !== undefined) respectAtomicRegions(graph.entry, inside);
    propagate(graph, sharing, true, budget);
  }
  sharing = new Sharing(graphs, drafts);
  yield* simplify();

  if (frozen !== undefined) for (const { entry } of graphs) respectFreeze(entry, frozen);
  return assemble(
    graphs,
    frozen === undefined && inside === undefined ? sharing : new Sharing(graphs, drafts),
    [...assumptions],
  );
}

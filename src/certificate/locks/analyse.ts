/** Goes through each thread by itself, against the tables, until the tables stop growing. */

import type { Code } from "../../ir/code.js";
import type { Budget, Task } from "../../lp/budget.js";
import { reject } from "../json.js";
import { startState } from "./state.js";
import type { Tables, Watcher } from "./tables.js";
import { addThread } from "./threads.js";
import { type Setting, Walk } from "./walk.js";

/** It pauses now and then. Before each pass it asks the watcher whether to go on, and says whether it finished. */
export function* analyse(tables: Tables, budget: Budget, watcher?: Watcher): Task<boolean> {
  const { image, regions, entries, threads } = tables;
  const { entry, threadEntry, unbounded } = image.module;
  if (unbounded) reject("there is no proof by locks for unbounded integers");
  const setting: Setting = {
    tables,
    budget,
    watcher,
    steps: 0,
    touched: new Map(),
    hopeless: new Set(),
  };
  addThread(tables, false);
  do {
    if (watcher && !(yield* watcher.isWorthGoingOn())) return false;
    tables.pass++;
    tables.isStale = false;
    for (const shared of tables.shared.values()) shared.readers = 0n;
    entries.clear();
    entries.set(threads[0], startState());
    // A child comes after its parent, also if it is new.
    for (const thread of threads) {
      const state = entries.get(thread);
      if (!state) continue;
      if (watcher && !watcher.isCurrent()) return false;
      for (const [name] of image.threadLocals) {
        state.memory = state.memory.set(regions.named(name, thread).index, regions.initially(name));
      }
      const code = regions.named(thread.parent ? (threadEntry as string) : entry).code as Code;
      yield* new Walk(setting, thread, code).run(state, state.registers);
    }
  } while (tables.isStale);
  return true;
}

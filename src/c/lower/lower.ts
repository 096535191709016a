/**
 * From the typed tree to a program, in two parts.
 *
 * Translation inlines calls and turns memory into scalar variables, one graph for each thread. It
 * analyses what it emits as it goes (`emitter.ts`), and is repeated until that analysis is stable.
 * The files in `steps/` then simplify the graphs and cut them into steps.
 */

import { type Budget, UNLIMITED } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import type { Program, Source } from "../../program/program.js";
import type { FunctionSymbol, TranslationUnit } from "../type/tree.js";
import { voidType } from "../type/types.js";
import { Destructions } from "./assumptions/destruction.js";
import { Lifetimes } from "./assumptions/lifetimes.js";
import { invoke } from "./calls.js";
import { Emitter } from "./emitter.js";
import { commandLine } from "./library/standard.js";
import { StringLibrary } from "./library/strings.js";
import { runThread } from "./library/threads.js";
import { frozen } from "./library/waiting.js";
import type { Lowered, LowerOptions } from "./options.js";
import { type Slot, Store } from "./slots.js";
import { assemble } from "./steps/assemble.js";
import { cut } from "./steps/cut.js";
import { respectAtomicRegions, respectFreeze } from "./steps/guards.js";
import { propagate } from "./steps/propagate.js";
import { prune } from "./steps/prune.js";
import { Sharing, type ThreadGraph } from "./steps/sharing.js";
import { Surveyor } from "./survey.js";
import { ThreadTable } from "./thread-table.js";
import type { Translation } from "./translation.js";
import { BIT } from "./values.js";
import { Restart, Site, World } from "./world.js";

type Inputs = Pick<Translation, "unit" | "surveyor" | "strings">;

/** The same unit and options always give the same program, down to its numbering. */
export function lower(
  unit: TranslationUnit,
  options: LowerOptions,
  budget: Budget = UNLIMITED,
): Lowered {
  const main = unit.functions.get("main");
  if (!main?.defined) {
    throw new InputError(
      { file: unit.file, line: 1, column: 1 },
      "there is no function main to start from",
    );
  }
  const inputs = { unit, surveyor: new Surveyor(), strings: new StringLibrary(unit.dataModel) };
  const root = new Site();
  for (;;) {
    const world = new World(options, budget, root);
    try {
      const graphs = translateUntilStable(inputs, world, main);
      return { program: cutIntoSteps(graphs, world), summarised: world.summarised };
    } catch (error) {
      if (!(error instanceof Restart)) throw error;
    }
  }
}

function translateUntilStable(inputs: Inputs, world: World, main: FunctionSymbol): ThreadGraph[] {
  const threads = new ThreadTable(world);
  const first = threads.at(world.root.child("main"), main);
  let graphs: ThreadGraph[];
  do {
    world.beginPass();
    threads.started.clear();
    threads.started.set(first, Store.EMPTY);
    graphs = [];
    const destructions = new Destructions(world);
    // The map grows as threads create others.
    for (const [thread, store] of threads.started) {
      const emit = new Emitter(world, thread, headingOf(thread.entry), store, thread === first);
      const translation: Translation = {
        ...inputs,
        world,
        threads,
        thread,
        emit,
        lifetimes: new Lifetimes(threads, thread),
        destructions,
        frames: [],
        site: thread.site,
        repeats: false,
        calledAtomically: false,
      };
      if (thread === first) runMain(translation);
      else runThread(translation);
      graphs.push({ thread, entry: emit.entry });
    }
    destructions.compareThreads();
  } while (world.changed);
  return graphs;
}

function headingOf(entry: FunctionSymbol): Source {
  return entry.definition()?.source ?? { ...entry.position, text: entry.name };
}

function runMain(translation: Translation): void {
  const { emit, thread } = translation;
  invoke(translation, thread.site.child("body"), thread.entry, commandLine(translation), voidType);
  emit.source = thread.entry.definition()?.end ?? emit.source;
  emit.end({ kind: "halt" });
}

function cutIntoSteps(graphs: readonly ThreadGraph[], world: World): Program {
  const { slots, budget, options } = world;
  prune(new Sharing(graphs, slots), budget);

  const sharing = new Sharing(graphs, slots);
  let insideAtomic: Slot | undefined;
  const cutOptions = {
    forTermination: options.property === "termination",
    fair: options.fair === true,
    insideAtomic: (): Slot => {
      insideAtomic ??= world.slot("inside an atomic block", BIT);
      return insideAtomic;
    },
  };
  for (const graph of graphs) cut(graph, sharing, cutOptions);
  for (const { entry } of graphs) {
    if (insideAtomic) respectAtomicRegions(entry, insideAtomic);
    propagate(entry, sharing, budget);
  }
  prune(new Sharing(graphs, slots), budget);

  if (options.property === "no-deadlock" && graphs.length > 1) {
    for (const { entry } of graphs) respectFreeze(entry, frozen(world));
  }
  return assemble(graphs, new Sharing(graphs, slots), [...world.assumptions]);
}

/** Every way of deciding a property. `decide` shares the time and the threads among them. */

import { modelGroups, namesOf, type Property } from "../../certificate/program/property.js";
import { hasRecursion } from "../../certificate/recursion/calls.js";
import type { Module } from "../../ir/module.js";
import type { Task } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import type { Session } from "../engine.js";
import type { Models } from "./models.js";
import type { EngineName, Outcome } from "./outcome.js";
import type { Settings } from "./settings.js";

/** One attempt at the properties of `models.claim`. An answer from it has been checked. */
export type Prover = (
  models: Models,
  session: Session<unknown>,
  settings: Pick<Settings, "modularBias">,
) => Task<Outcome>;

export interface Strategy {
  readonly engine: EngineName;
  /** The properties that it takes, in groups that one attempt can cover. */
  groups(asked: readonly Property[]): Property[][];
  /** Whether it is worth loading for this program. By default it is. */
  suits?(module: Module): boolean;
  /** It takes the modules that are weak, and the others take none of those. */
  readonly isForWeak?: boolean;
  /** Its part of the time against that of the others, on a small program and on a large one. */
  readonly shares: readonly [small: number, large: number];
  /** It ends soon, or suits few programs. So it goes first, and its failure is not reported. */
  readonly isShortcut?: boolean;
  /** It fills a thread that would be idle. It is used only where there are two, and nobody waits for it. */
  readonly isSpare?: boolean;
  /** It ends soon and seldom succeeds. So it goes last, never moves, and its failure is not reported. */
  readonly isLongShot?: boolean;
  /** One hard property slows its whole group, so a slow attempt gives way to one for each property. */
  readonly splitsWhenSlow?: boolean;
  load(): Promise<Prover>;
}

const butTermination = (asked: readonly Property[]) => asked.filter((it) => it !== "termination");
const onlyTermination = (asked: readonly Property[]): Property[][] =>
  asked.includes("termination") ? [["termination"]] : [];

/** Within an engine, the earlier strategy starts first. */
export const STRATEGIES = {
  locks: {
    engine: "rely-guarantee",
    groups: (asked) =>
      asked.flatMap((it) => (it === "no-data-race" || it === "no-deadlock" ? [[it]] : [])),
    suits: hasThreads,
    shares: [8, 8],
    isShortcut: true,
    load: async () => (await import("./by-locks.js")).byLocks,
  },
  execution: {
    engine: "search",
    groups: (asked) => [butTermination(asked)],
    // As much as the two on models together, which gives it a thread to itself.
    shares: [3, 3],
    load: async () => (await import("./by-execution.js")).byExecution,
  },
  orders: {
    engine: "search",
    groups: (asked) => [butTermination(asked)],
    isForWeak: true,
    shares: [3, 3],
    load: async () => (await import("./by-orders.js")).byOrders,
  },
  interleavings: {
    engine: "search",
    groups: (asked) => [butTermination(asked)],
    isForWeak: true,
    shares: [1, 1],
    isShortcut: true,
    load: async () => (await import("./by-orders.js")).byInterleavings,
  },
  "model-search": {
    engine: "search",
    groups: (asked) => modelGroups(butTermination(asked)),
    shares: [1, 2],
    load: async () => (await import("./by-search.js")).bySearch,
  },
  "termination-search": {
    engine: "search",
    groups: onlyTermination,
    shares: [1, 1],
    load: async () => (await import("./for-termination.js")).byTerminationSearch,
  },
  summaries: {
    engine: "rely-guarantee",
    groups: (asked) =>
      modelGroups(asked.filter((it) => it !== "no-data-race" && it !== "no-deadlock")),
    suits: hasRecursion,
    shares: [8, 1],
    isShortcut: true,
    load: async () => (await import("./by-summaries.js")).bySummaries,
  },
  "stand-ins": {
    engine: "rely-guarantee",
    groups: modelGroups,
    suits: hasRecursion,
    shares: [8, 1],
    isShortcut: true,
    load: async () => (await import("./by-summaries.js")).byStandIns,
  },
  refinement: {
    engine: "rely-guarantee",
    groups: (asked) => modelGroups(butTermination(asked)),
    shares: [2, 1],
    splitsWhenSlow: true,
    load: async () => (await import("./by-rely-guarantee.js")).byRefinement,
  },
  ownership: {
    engine: "rely-guarantee",
    groups: (asked) => (asked.includes("safety") ? [["safety"]] : []),
    suits: (module) => hasThreads(module) && isSmall(module),
    shares: [1, 1],
    isLongShot: true,
    load: async () => (await import("./by-locks.js")).byLocks,
  },
  "transition-invariants": {
    engine: "rely-guarantee",
    groups: onlyTermination,
    shares: [1, 1],
    load: async () => (await import("./for-termination.js")).byTransitionInvariants,
  },
  probes: {
    engine: "search",
    groups: (asked) => [butTermination(asked)],
    shares: [1 / 16, 1 / 16],
    isSpare: true,
    load: async () => (await import("./by-execution.js")).byProbes,
  },
} as const satisfies Record<string, Strategy>;

export type StrategyName = keyof typeof STRATEGIES;

/** A strategy as it is used on one program. */
export interface Planned extends Strategy {
  readonly name: StrategyName;
  readonly share: number;
}

/**
 * With more instructions than this, a program has no proof that a person would read, and to build its
 * model often takes longer than to run it.
 */
const MOST_INSTRUCTIONS_OF_SMALL = 250;

/** The strategies that have something to do, in the order in which they start. */
export function planFor(
  module: Module,
  { claim, engine, without }: Settings,
  threads = 1,
): Planned[] {
  if (module.isWeak && engine === "rely-guarantee") {
    const position = { file: "<command line>", line: 1, column: 1 };
    throw new InputError(position, "under rc11 only the engine search can take this program");
  }
  const asked = namesOf(claim.property);
  const isLarge = !isSmall(module);
  // Only the search can take a whole list at once.
  const searchesFirst = isLarge || asked.length > 1 || asked[0] === "termination";
  const rank = (strategy: Strategy): number =>
    strategy.isShortcut
      ? 0
      : strategy.isSpare || strategy.isLongShot
        ? 3
        : (strategy.engine === "search") === searchesFirst
          ? 1
          : 2;
  return (Object.entries(STRATEGIES) as [StrategyName, Strategy][])
    .map(([name, strategy]) => ({ ...strategy, name, share: strategy.shares[isLarge ? 1 : 0] }))
    .filter((it) => !it.isForWeak === !module.isWeak)
    .filter((it) => (engine === "auto" || it.engine === engine) && !without?.includes(it.name))
    .filter((it) => it.groups(asked).flat().length > 0 && (it.suits?.(module) ?? true))
    .filter((it) => !it.isSpare || threads > 1)
    .sort((one, other) => rank(one) - rank(other));
}

function isSmall({ functions }: Module): boolean {
  const size = [...functions.values()].reduce((sum, { blocks }) => sum + blocks.flat().length, 0);
  return size <= MOST_INSTRUCTIONS_OF_SMALL;
}

function hasThreads({ threadEntry }: Module): boolean {
  return threadEntry !== undefined;
}

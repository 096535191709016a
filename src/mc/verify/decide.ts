/**
 * From the models of a program to a checked answer for each property, on one thread. Only the engines
 * that run are loaded.
 *
 * An attempt is at a group of properties. Its proof settles them all, and its violation those that the
 * run violates, after which the rest start again. A group that gets no answer is split.
 */

import {
  listOf,
  modelGroups,
  namesOf,
  type Property,
  type PropertyList,
} from "../../certificate/program/property.js";
import { violatedBy } from "../../ir/checks.js";
import type { Module } from "../../ir/module.js";
import { type Budget, Exhausted, OUT_OF_TIME, type Task } from "../../lp/budget.js";
import type { Session } from "../engine.js";
import { attempt, type Method } from "./attempt.js";
import type { ModelsFor } from "./models.js";
import type { EngineName, Outcome } from "./outcome.js";
import { type Entrant, Race } from "./race.js";
import type { Settings } from "./settings.js";

export type Verdicts = ReadonlyMap<Property, "holds" | "violated">;

export interface Decision {
  /** What the attempt was at, and so what its proof is checked against. */
  readonly group: PropertyList;
  /** Those of the group that the outcome speaks for. */
  readonly properties: readonly Property[];
  readonly outcome: Outcome;
}

/** What the caller decides: how long each engine may go on, and what happens between turns. */
export interface Host {
  sessionFor(engine: EngineName): Session<unknown>;
  /** Gets each answer as it comes, and each attempt's `unknown`. */
  report(decision: Decision): void;
  /** What another thread has settled so far. */
  readonly elsewhere?: () => Verdicts;
  /** Another thread has taken over all the attempts of this engine. */
  readonly hasMoved?: (engine: EngineName) => boolean;
  readonly pause?: () => Promise<void> | undefined;
}

interface Attempt extends Entrant {
  readonly engine: EngineName;
  /** It runs the module, and needs no model. */
  readonly isDirect: boolean;
  readonly names: readonly Property[];
  session?: Session<unknown>;
  /** Its properties have attempts of their own beside it. */
  isSplit?: boolean;
}

/** The first attempt runs alone for this many turns, so that a small program gets its readable proof. */
const HEAD_START = 32;
/**
 * With more instructions than this, a program has no proof that a person would read, and to build its
 * model often takes longer than to run it. The direct search then goes first, with this much more time.
 * The search of the model is mostly quick where it succeeds at all, so it opens with as much.
 */
const LARGE = { instructions: 250, share: 3 };
/** One hard property must not hold up its whole group for longer than this. */
const MILLISECONDS_TO_SPLIT = 1500;

/** The engine that gets the head start comes first. Only the search can take a whole list at once. */
function enginesOf({ engine, claim }: Settings, isLarge: boolean): EngineName[] {
  if (engine !== "auto") return [engine];
  const searchesFirst =
    isLarge || claim.property === "termination" || namesOf(claim.property).length > 1;
  return searchesFirst ? ["search", "rely-guarantee"] : ["rely-guarantee", "search"];
}

/** Ends when every property is settled, or has no attempt left. Bad input is an `InputError`. */
export async function decide(modelsFor: ModelsFor, settings: Settings, host: Host): Promise<void> {
  const asked = namesOf(settings.claim.property);
  const isLarge = sizeOf(modelsFor(listOf(asked)).module) > LARGE.instructions;
  const race = new Race<Attempt>(HEAD_START);
  const settled = new Map<Property, "holds" | "violated">();
  const open = (names: readonly Property[]): Property[] => names.filter((it) => !settled.has(it));

  const start = (
    kind: Pick<Attempt, "engine" | "isDirect">,
    group: readonly Property[],
    share = 1,
  ): void => {
    const { engine, isDirect } = kind;
    const names = open(group);
    const isSame = (other: Attempt): boolean =>
      other.engine === engine && other.isDirect === isDirect && `${other.names}` === `${names}`;
    if (names.length === 0 || race.entrants.some(isSame)) return;
    const load = (): Promise<Task<Outcome>> => taskOf(entrant, modelsFor, settings, host);
    const openingShare = isLarge && engine === "search" && !isDirect ? LARGE.share : share;
    const entrant: Attempt = { engine, isDirect, names, share, openingShare, load };
    race.add(entrant, isDirect && asked.length > 1);
  };
  const split = (whole: Attempt): void => {
    if (whole.isSplit || whole.names.length === 1) return;
    whole.isSplit = true;
    for (const name of whole.names) start(whole, [name]);
  };
  const settle = (verdicts: Iterable<readonly [Property, "holds" | "violated"]>): void => {
    for (const [name, verdict] of verdicts) settled.set(name, verdict);
    for (const entrant of race.entrants) {
      const isSpoilt = entrant.names.some((name) => settled.get(name) === "violated");
      // The last open property of a group that has been split is left to its own attempt.
      const isNeeded = open(entrant.names).length > (entrant.isSplit ? 1 : 0);
      if (isNeeded && !isSpoilt) continue;
      race.remove(entrant);
      if (isNeeded) start(entrant, entrant.names, entrant.share);
    }
  };

  // Starting one may mean reading the program again, which consults no budget.
  const dropUnstarted = (): void => {
    for (const entrant of race.entrants) if (!entrant.session) race.remove(entrant);
  };

  const executable = asked.filter((name) => name !== "termination");
  const directShare = modelGroups(executable).length * (isLarge ? LARGE.share : 1);
  for (const engine of enginesOf(settings, isLarge)) {
    if (engine === "search") start({ engine, isDirect: true }, executable, directShare);
    for (const group of modelGroups(asked)) start({ engine, isDirect: false }, group);
  }
  for (;;) {
    if (host.elsewhere) settle(host.elsewhere());
    for (const entrant of race.entrants) if (host.hasMoved?.(entrant.engine)) race.remove(entrant);
    if (race.entrants.length === 0) return;
    const { entrant, milliseconds, outcome } = await race.turn();
    if (outcome) {
      const { finding } = outcome;
      const group = listOf(entrant.names);
      const concerned = "ending" in finding ? violatedBy(finding.ending, group) : entrant.names;
      const properties = open(entrant.names).filter((name) => concerned.includes(name));
      if (finding.verdict !== "unknown") {
        host.report({ group, properties, outcome });
        settle(properties.map((name) => [name, finding.verdict]));
        start(entrant, entrant.names, entrant.share);
      } else if (entrant.names.length > 1 && mayConcernOne(entrant, finding.reason)) {
        split(entrant);
      } else {
        host.report({ group, properties, outcome });
        if (finding.reason.includes(OUT_OF_TIME)) dropUnstarted();
      }
    } else if (entrant.engine === "rely-guarantee" && milliseconds > MILLISECONDS_TO_SPLIT) {
      split(entrant);
    }
    await host.pause?.();
  }
}

/** A limit or a call without a body stands in the way of every property alike. */
function mayConcernOne({ isDirect, session }: Attempt, reason: string): boolean {
  if (session && isSpent(session.budget)) return false;
  return isDirect ? reason.includes("is not ruled out") : !reason.includes("has no body");
}

function isSpent(budget: Budget): boolean {
  try {
    budget.check();
    return false;
  } catch (error) {
    if (error instanceof Exhausted) return true;
    throw error;
  }
}

async function taskOf(
  entrant: Attempt,
  modelsFor: ModelsFor,
  settings: Settings,
  host: Host,
): Promise<Task<Outcome>> {
  const { engine, isDirect, names } = entrant;
  const models = modelsFor(listOf(names));
  const session = host.sessionFor(engine);
  entrant.session = session;
  if (!isDirect)
    return attempt(await methodOf(engine, { ...settings, claim: models.claim }), models, session);
  return (await import("./by-execution.js")).byExecution(models.module, listOf(names), session);
}

async function methodOf(engine: EngineName, settings: Settings): Promise<Method> {
  if (settings.claim.property === "termination") {
    return (await import("./for-termination.js")).forTermination(engine, settings);
  }
  if (engine === "search") return (await import("./by-search.js")).bySearch;
  return (await import("./by-rely-guarantee.js")).byRelyGuarantee(settings.modularBias);
}

function sizeOf({ functions }: Module): number {
  return [...functions.values()].reduce((sum, { blocks }) => sum + blocks.flat().length, 0);
}

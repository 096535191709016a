/** From the models of a source file to a checked answer, on one thread. Only the engines that run are loaded. */

import type { Session } from "../engine.js";
import { attempt, type Method } from "./attempt.js";
import type { Models } from "./models.js";
import type { EngineName, Outcome } from "./outcome.js";
import { type Entrant, race } from "./race.js";
import type { Settings } from "./settings.js";

/** What the caller decides: how long each engine may go on, and what happens between turns. */
export interface Host {
  sessionFor(engine: EngineName): Session<unknown>;
  readonly pause?: () => Promise<void> | undefined;
}

/** The engine with the more readable proofs comes first, and gets the head start. */
export function enginesOf({ engine, claim }: Settings): EngineName[] {
  if (engine !== "auto") return [engine];
  const isTermination = claim.property === "termination";
  return isTermination ? ["search", "rely-guarantee"] : ["rely-guarantee", "search"];
}

/** One outcome with an answer, or else each attempt's `unknown`. Bad input is an `InputError`. */
export function decide(models: Models, settings: Settings, host: Host): Promise<Outcome[]> {
  const { property } = settings.claim;
  const entrants = enginesOf(settings).flatMap((engine): Entrant[] => {
    const onModels: Entrant = async () =>
      attempt(await load(engine, settings), models, host.sessionFor(engine));
    const directly: Entrant = async () => {
      const { byExecution } = await import("./by-execution.js");
      return byExecution(models.module, property, host.sessionFor(engine));
    };
    return engine === "search" && property !== "termination" ? [directly, onModels] : [onModels];
  });
  return race(entrants, host.pause);
}

async function load(engine: EngineName, settings: Settings): Promise<Method> {
  if (settings.claim.property === "termination") {
    return (await import("./for-termination.js")).forTermination(engine, settings);
  }
  if (engine === "search") return (await import("./by-search.js")).bySearch;
  return (await import("./by-rely-guarantee.js")).byRelyGuarantee(settings.modularBias);
}

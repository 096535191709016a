/** What can make a proof worth less than it seems. Each finding has been replayed or proved. */

import { type CheckedRun, tryRun } from "../../certificate/execution/check.js";
import { Exploration, type Report } from "../../certificate/execution/explore.js";
import { checksOf } from "../../ir/checks.js";
import { successorsOf } from "../../ir/code.js";
import { FOREIGN } from "../../ir/foreign.js";
import { Image } from "../../ir/image.js";
import type { Instruction, Module } from "../../ir/module.js";
import type { Run } from "../../ir/run.js";
import { type Budget, Exhausted, timeLimit } from "../../lp/budget.js";
import { shorten } from "./shorten.js";
import { refutationOf, runOf } from "./witness.js";

/** The properties that forbid what the others assume away. */
export const UNDEFINED_BEHAVIOUR = "memory-safety,no-overflow,no-undefined";

export interface Hollowness {
  /** It violates `UNDEFINED_BEHAVIOUR`. */
  readonly run: Run | undefined;
  /** Undefined if one is reached, or if that is not known. */
  readonly assertions: "none" | "unreached" | undefined;
}

/** A proof that was found elsewhere gets a search of this much work, and this long at most. */
const EFFORT = { work: 60_000, seconds: 0.5 };

/** From the states that an exploration has seen. It can say "unreached" if some walk `isComplete`. */
export function hollownessOf(
  exploration: Exploration,
  isComplete: boolean,
  budget: Budget,
): Hollowness {
  const { machine, assumedAway } = exploration;
  const { image } = machine;
  const checks = checksOf(UNDEFINED_BEHAVIOUR);
  let found: CheckedRun | undefined;
  for (const spot of [...assumedAway]) {
    const history = found ? undefined : exploration.historyOf(spot);
    const candidate = history && runOf(machine, history, budget);
    found ??= candidate && tryRun(image, checks, candidate, budget).violation;
  }
  const guards = guardsOf(image.module);
  const isUnreached = isComplete && !hasRun(image, guards);
  return {
    run: found && shorten(image, checks, found, budget).run,
    assertions: guards.size === 0 ? "none" : isUnreached ? "unreached" : undefined,
  };
}

/** `assumesDefined`: the proof has not ruled out undefined behaviour. */
export function searchHollowness(
  module: Module,
  property: string,
  assumesDefined: boolean,
): Hollowness {
  const guards = guardsOf(module);
  const asksForAssertions = guards.size > 0 && property.split(",").includes("safety");
  const nothing = { run: undefined, assertions: guards.size === 0 ? "none" : undefined } as const;
  if (!assumesDefined && !asksForAssertions) return nothing;
  const image = new Image(module);
  const budget = timeLimit(EFFORT.seconds);
  let isWhole = true;
  const isSettled = ({ assumedAway }: Exploration): boolean =>
    (!assumesDefined || assumedAway.length > 0) && (!asksForAssertions || hasRun(image, guards));
  try {
    for (let switches = new Set<number>(), work = 0; ; ) {
      const refuter = refutationOf.bind(undefined, budget);
      const report: Report = (ending, spot) => {
        // A model may have taken this pointer to be invalid.
        const isForeign = ending.kind === "unsupported" && ending.reason === FOREIGN;
        if (isForeign) exploration.assumedAway.push(spot);
        isWhole = false;
      };
      const exploration = new Exploration(
        image,
        checksOf(""),
        { switches },
        refuter,
        report,
        budget,
      );
      const { conflicts } = exploration.machine;
      const isOver = (): boolean => isSettled(exploration) || work + exploration.work > EFFORT.work;
      while (!exploration.isComplete && conflicts.size === 0 && !isOver())
        exploration.advance(EFFORT.work / 100);
      if (conflicts.size === 0 || isOver()) {
        const found = hollownessOf(
          exploration,
          exploration.isComplete && conflicts.size === 0,
          budget,
        );
        return isWhole ? found : { ...nothing, run: found.run };
      }
      switches = new Set([...switches, ...conflicts]);
      work += exploration.work;
    }
  } catch (error) {
    if (error instanceof Exhausted) return nothing;
    throw error;
  }
}

/** An instruction is made ready to run when it is first reached. */
function hasRun(image: Image, guards: ReadonlyMap<string, ReadonlySet<Instruction>>): boolean {
  return [...guards].some(([name, tests]) =>
    image.codeAt(image.addressOf(name))?.ops.some((op) => op.run && tests.has(op.instruction)),
  );
}

/** By function: each failing assertion, and the last branches on the ways to it. */
function guardsOf({ functions }: Module): Map<string, Set<Instruction>> {
  const guards = new Map<string, Set<Instruction>>();
  const places = new Map<string, { name: string; block: number }>();
  const visitWhere = (isOn: (at: Instruction, name: string) => boolean): void => {
    for (const [name, { blocks }] of functions) {
      for (const [block, instructions] of blocks.entries()) {
        if (instructions.some((at) => isOn(at, name)))
          places.set(`${block} ${name}`, { name, block });
      }
    }
  };
  const add = (name: string, at: Instruction): void => {
    guards.set(name, (guards.get(name) ?? new Set()).add(at));
  };
  visitWhere((at) => at.kind === "fail" && at.failure === "assertion");
  for (const { name, block } of places.values()) {
    const blocks = functions.get(name)?.blocks ?? [];
    const lastOf = (index: number): Instruction => blocks[index][blocks[index].length - 1];
    if (lastOf(block).kind === "fail") add(name, lastOf(block));
    for (const before of blocks.keys()) {
      if (!successorsOf(lastOf(before)).includes(block)) continue;
      if (lastOf(before).kind === "branch") add(name, lastOf(before));
      else places.set(`${before} ${name}`, { name, block: before });
    }
    if (block > 0) continue;
    visitWhere(
      (at) => at.kind === "call" && at.callee.kind === "symbol" && at.callee.name === name,
    );
  }
  return guards;
}

/**
 * The exhaustive half of the direct search: the checker's own walk, with what a proof has to tell it.
 * Beside the plain walk, one can try symmetry and one a canonical heap. Their paths need not be runs
 * of the program, so whatever they find wrong ends them, and is left to the plain one.
 */

import { completed, writeReduction } from "../../certificate/execution/check.js";
import { Exploration, type Reduction, type Report } from "../../certificate/execution/explore.js";
import { Asymmetry } from "../../certificate/execution/swap.js";
import { allowsSymmetry } from "../../certificate/execution/symmetry.js";
import type { Json } from "../../certificate/json.js";
import type { Checks } from "../../ir/checks.js";
import type { Image } from "../../ir/image.js";
import { endOf } from "../../ir/memory.js";
import type { Arena } from "../../ir/state.js";
import type { Budget } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import { groupsIn, mended } from "./alike.js";
import { hollownessOf } from "./hollow.js";
import type { DirectAnswer } from "./index.js";
import { refutationOf } from "./witness.js";

/** The work of a question to the simplex, for each pair of its facts. */
const SOLVING = 40;
/** A small program needs no other walk. One is considered after this much work, and each multiple. */
const GUESS = { work: 60_000, factor: 8 };
/** How many times a guess at a symmetry is mended. */
const MOST_MENDS = 200;
/** The deepest walk gets this many times as much as another, and so does a new one for a while. */
const LEAD = 8;
const LONGEST_TRIAL = 1_000_000;
/** Addresses are worth using again once an arena spans this many times what is left in it. */
const WASTEFUL = 4;

interface Walk {
  readonly exploration: Exploration;
  readonly reduction: Reduction;
  readonly refutations: Json[];
  /** It is new until it has done this much work. */
  readonly trial: number;
  hasFailed: boolean;
  clock: number;
}

export class Walks {
  /** Of all the walks so far. */
  work = 0;
  /** The plain one comes first. */
  private walks: Walk[] = [];
  private nextGuess: number;
  private readonly guessed = new Set<string>();
  private mends = 0;

  /** `report` is told of the paths of `exploration`. */
  constructor(
    private readonly image: Image,
    private readonly checks: Checks,
    private readonly report: Report,
    private readonly budget: Budget,
  ) {
    this.nextGuess = image.module.isWeak ? Infinity : GUESS.work;
    this.start({ switches: new Set() });
  }

  /** The plain walk's. */
  get exploration(): Exploration {
    return this.walks[0].exploration;
  }

  get bytes(): number {
    return this.walks.reduce((bytes, { exploration }) => bytes + exploration.bytes, 0);
  }

  /** One walk goes on for this much work, or until `stops` says so. */
  advance(work: number, stops: () => boolean): void {
    const walk = this.walks.reduce((least, each) => (each.clock < least.clock ? each : least));
    const { exploration, reduction } = walk;
    const start = exploration.work;
    try {
      const goesOn = (): boolean =>
        !exploration.isComplete &&
        exploration.machine.conflicts.size === 0 &&
        !walk.hasFailed &&
        !stops();
      while (exploration.work < start + work && goesOn())
        exploration.advance(start + work - exploration.work);
    } catch (error) {
      if (!(error instanceof Asymmetry)) throw error;
      walk.hasFailed = true;
      const groups = this.mends++ < MOST_MENDS && mended(reduction.groups ?? [], error.mismatches);
      if (groups) this.start({ ...reduction, groups }, walk.clock);
    }
    const leads = this.walks.every((other) => other.exploration.depth <= exploration.depth);
    walk.clock += (exploration.work - start) / (leads || exploration.work < walk.trial ? LEAD : 1);
    this.work += exploration.work - start;
    this.walks = this.walks.filter(({ hasFailed }) => !hasFailed);
    this.switchAt(exploration.machine.conflicts);
    if (this.exploration.work >= this.nextGuess && !this.exploration.isComplete) this.guess();
  }

  /** Starts again if any of these instructions is not yet a place to switch threads. */
  switchAt(conflicts: ReadonlySet<number>): void {
    const known = this.walks[0].reduction.switches;
    if ([...conflicts].every((id) => known.has(id))) return;
    const switches = new Set([...known, ...conflicts]);
    for (const { reduction } of this.walks.splice(0)) this.start({ ...reduction, switches });
  }

  /** Of a walk that is complete. It counts only if nothing was reported. */
  proof(): DirectAnswer | undefined {
    const walk = this.walks.find(({ exploration }) => exploration.isComplete);
    if (!walk) return undefined;
    const { exploration, reduction, refutations } = walk;
    return {
      ...completed(exploration),
      proof: { verdict: "holds", ...writeReduction(reduction), refutations: [...refutations] },
      hollowness: hollownessOf(this.exploration, true, this.budget),
    };
  }

  /** A later guess may know of more threads. */
  private guess(): void {
    const { exploration, guessed } = this;
    const { switches } = this.walks[0].reduction;
    this.nextGuess = GUESS.factor * exploration.work;
    const groups = allowsSymmetry(this.image, this.checks) ? groupsIn(exploration) : [];
    const candidates: Omit<Reduction, "switches">[] = [
      ...(groups.length > 0 ? [{ groups }] : []),
      ...(wastesAddresses(exploration) ? [{ reusesAddresses: true }] : []),
    ];
    for (const candidate of candidates.filter((it) => !guessed.has(JSON.stringify(it)))) {
      guessed.add(JSON.stringify(candidate));
      if (candidate.groups) this.walks = this.walks.filter(({ reduction }) => !reduction.groups);
      this.start({ switches, ...candidate });
    }
  }

  private start(reduction: Reduction, clock = this.walks[0]?.clock ?? 0): void {
    const { image, checks, budget, walks } = this;
    const refuter = (facts: readonly Constraint[]): Json => {
      walk.exploration.moves.work += SOLVING * facts.length ** 2;
      walk.refutations.push(refutationOf(budget, facts));
      return walk.refutations[walk.refutations.length - 1];
    };
    const fail = (): void => {
      walk.hasFailed = true;
    };
    const report = walks.length === 0 ? this.report : fail;
    const walk: Walk = {
      exploration: new Exploration(image, checks, reduction, refuter, report, budget),
      reduction,
      refutations: [],
      trial: walks.length === 0 ? 0 : Math.min(LEAD * this.work, LONGEST_TRIAL),
      hasFailed: false,
      clock,
    };
    walks.push(walk);
  }
}

function wastesAddresses({ moves }: Exploration): boolean {
  const isWasteful = ({ top, objects }: Arena, start: number): boolean =>
    top - start > WASTEFUL * objects.reduce((end, { size }) => endOf(end, size), endOf(0, 1));
  return moves.cells.varying.some(
    ({ holds, values }) =>
      holds.kind === "arena" &&
      values.entries.some(({ value }) => isWasteful(value as Arena, holds.address)),
  );
}

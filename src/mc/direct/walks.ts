/**
 * The exhaustive half of the direct search: the checker's own walk, with what a proof has to tell it.
 * Where threads seem alike, a second walk tries symmetry beside the first. Its paths are not runs of
 * the program, so whatever it finds wrong is left to the first.
 */

import { completed, writeReduction } from "../../certificate/execution/check.js";
import { Exploration, type Reduction, type Report } from "../../certificate/execution/explore.js";
import { Asymmetry } from "../../certificate/execution/swap.js";
import { allowsSymmetry, type Group } from "../../certificate/execution/symmetry.js";
import type { Json } from "../../certificate/json.js";
import type { Checks } from "../../ir/checks.js";
import type { Image } from "../../ir/image.js";
import type { Budget } from "../../lp/budget.js";
import type { Constraint } from "../../lp/constraint.js";
import { groupsIn, mended } from "./alike.js";
import { hollownessOf } from "./hollow.js";
import type { DirectAnswer } from "./index.js";
import { refutationOf } from "./witness.js";

/** The work of a question to the simplex, for each pair of its facts. */
const SOLVING = 40;
/** Symmetry costs more than it saves on a small program. It is tried again at each such factor. */
const SYMMETRY = { states: 4000, factor: 8 };
/** How many times a guess at a symmetry is mended. */
const MOST_MENDS = 200;

class Walk {
  readonly exploration: Exploration;
  readonly refutations: Json[] = [];

  constructor(
    image: Image,
    checks: Checks,
    readonly reduction: Reduction,
    report: Report,
    budget: Budget,
  ) {
    const refuter = (facts: readonly Constraint[]): Json => {
      this.exploration.moves.work += SOLVING * facts.length ** 2;
      this.refutations.push(refutationOf(budget, facts));
      return this.refutations[this.refutations.length - 1];
    };
    this.exploration = new Exploration(image, checks, reduction, refuter, report, budget);
  }
}

export class Walks {
  /** Of all the walks so far. */
  work = 0;
  private plain: Walk;
  private symmetric: Walk | undefined;
  private switches = new Set<number>();
  private nextGuess = SYMMETRY.states;
  private guessed = "[]";
  private mends = 0;
  private turns = 0;

  /** `report` is told of the paths of `exploration`. */
  constructor(
    private readonly image: Image,
    private readonly checks: Checks,
    private readonly report: Report,
    private readonly budget: Budget,
  ) {
    this.plain = this.plainWalk();
  }

  get exploration(): Exploration {
    return this.plain.exploration;
  }

  get bytes(): number {
    return this.exploration.bytes + (this.symmetric?.exploration.bytes ?? 0);
  }

  /** Goes on for this much work, or until `stops` says so. */
  advance(work: number, stops: () => boolean): void {
    const walk = (this.turns++ % 4 > 0 && this.symmetric) || this.plain;
    const { exploration } = walk;
    const start = exploration.work;
    try {
      while (!exploration.isComplete && exploration.work < start + work && !stops())
        exploration.advance();
    } catch (error) {
      if (!(error instanceof Asymmetry)) throw error;
      const groups =
        this.mends++ < MOST_MENDS && mended(walk.reduction.groups ?? [], error.mismatches);
      this.symmetric = groups ? this.symmetricWalk(groups) : undefined;
    }
    this.work += exploration.work - start;
    this.switchAt(exploration.machine.conflicts);
    if (!this.symmetric && this.exploration.visited.size >= this.nextGuess) this.guess();
  }

  /** Starts again if any of these instructions is not yet a place to switch threads. */
  switchAt(conflicts: ReadonlySet<number>): void {
    if ([...conflicts].every((id) => this.switches.has(id))) return;
    this.switches = new Set([...this.switches, ...conflicts]);
    this.plain = this.plainWalk();
    this.symmetric &&= this.symmetricWalk(this.symmetric.reduction.groups ?? []);
  }

  /** Of a walk that is complete. It counts only if nothing was reported. */
  proof(): DirectAnswer | undefined {
    const walk = [this.plain, this.symmetric].find((each) => each?.exploration.isComplete);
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
    this.nextGuess = SYMMETRY.factor * this.exploration.visited.size;
    if (!allowsSymmetry(this.image, this.checks)) return;
    const groups = groupsIn(this.exploration);
    const guessed = JSON.stringify(groups);
    if (groups.length > 0 && guessed !== this.guessed) this.symmetric = this.symmetricWalk(groups);
    this.guessed = guessed;
  }

  private plainWalk(): Walk {
    const { image, checks, switches, report, budget } = this;
    return new Walk(image, checks, { switches }, report, budget);
  }

  private symmetricWalk(groups: readonly Group[]): Walk {
    const { image, checks, switches, budget } = this;
    const report = (): never => {
      throw new Asymmetry();
    };
    return new Walk(image, checks, { switches, groups }, report, budget);
  }
}

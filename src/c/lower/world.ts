/** What outlasts one pass over the program: variables, addresses, and the facts found so far. */

import type { Budget } from "../../lp/budget.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import type { LowerOptions } from "./options.js";
import { Slot, type SlotTraits } from "./slots.js";
import { BIT } from "./values.js";

/**
 * A piece of syntax together with the calls and unrolled iterations that lead to it. Sites outlast
 * a `World`, and carry the decisions that shape the model. A decision is never taken back.
 */
export class Site {
  /** The loop here cannot be unrolled. */
  rolled = false;
  /** The object here belongs to a replicated thread, yet others can reach it. */
  escaped = false;
  /** The object here needs more addresses than it was first given. */
  vast = false;
  /** The leaves of the object here that are summarised. */
  summaries: readonly number[] = [];
  private children: Map<unknown, Site> | undefined;

  child(key: unknown): Site {
    this.children ??= new Map();
    let child = this.children.get(key);
    if (!child) {
      child = new Site();
      this.children.set(key, child);
    }
    return child;
  }
}

/** Thrown after a decision at a site. Lowering starts again with a new `World`. */
export class Restart extends Error {}

/** A stretch of addresses, and how to name one of them. */
export interface Region {
  readonly address: Rational;
  readonly extent: number;
  describe(offset: number): string;
}

/** Objects start at multiples of this, so that a congruence can tell their members apart. */
export const PAGE = 4096;
const LOW_ADDRESSES = 2 ** 31;
/** Each object that does not fit among the low addresses gets this many high ones. */
export const VAST = 2 ** 40;

const TEMPORARY: SlotTraits = { perCopy: true, scoped: true, temporary: true, transient: true };

export class World {
  readonly options: LowerOptions;
  readonly budget: Budget;
  readonly root: Site;
  readonly slots: Slot[] = [];
  /** Some fact has grown since this pass relied on it, so the pass must be repeated. */
  changed = false;
  summarised = false;
  pass = 0;
  /** Nodes and calls in this pass. */
  size = 0;
  readonly assumptions = new Set<string>();

  private readonly facts = new Map<Site, unknown>();
  private readonly regions: Region[] = [];
  private nextLow = 16 * PAGE;
  private vastCount = 0;
  /** Temporaries last for one pass, and the next pass reuses their numbers. */
  private readonly temporaries: number[] = [];
  private temporaryCount = 0;

  constructor(options: LowerOptions, budget: Budget, root: Site) {
    this.options = options;
    this.budget = budget;
    this.root = root;
  }

  beginPass(): void {
    this.pass++;
    this.changed = false;
    this.summarised = false;
    this.size = 0;
    this.temporaryCount = 0;
    this.assumptions.clear();
    for (const slot of this.slots) slot.forgetReaders();
  }

  has(site: Site): boolean {
    return this.facts.has(site);
  }

  /** The one thing that is kept for a site, created when it is first asked for. */
  at<Fact>(site: Site, create: () => Fact): Fact {
    if (!this.facts.has(site)) this.facts.set(site, create());
    return this.facts.get(site) as Fact;
  }

  slot(name: string, range: Range, traits: SlotTraits = {}): Slot {
    const slot = new Slot(this.slots.length, name, range, traits);
    this.slots.push(slot);
    return slot;
  }

  /** A variable of the model itself, of which there is one by this name. */
  ghost(name: string, range: Range, traits: SlotTraits = {}): Slot {
    return this.at(this.root.child(name), () =>
      this.slot(name, range, { ...traits, opaque: true }),
    );
  }

  /** A fact that only the analysis reads (`maybeSet`), so that the program never has it. */
  flag(site: Site): Slot {
    return this.at(site, () => this.slot("flag", BIT));
  }

  /** It has the range of `like`, if it is to hold a copy of that. */
  temporary(name: string, like?: Slot): Slot {
    this.temporaries[this.temporaryCount] ??= this.slots.length;
    const id = this.temporaries[this.temporaryCount++];
    this.slots[id] = new Slot(
      id,
      name,
      like?.range ?? {},
      like ? { ...TEMPORARY, describe: like.traits.describe } : TEMPORARY,
    );
    return this.slots[id];
  }

  /** Sets addresses aside, with a gap after them. */
  reserve(bytes: number, describe: Region["describe"]): Region {
    const extent = (Math.floor(bytes / PAGE) + 1) * PAGE;
    const low = this.nextLow + extent < LOW_ADDRESSES;
    const address = low
      ? Rational.of(this.nextLow)
      : Rational.of(BigInt(2 * ++this.vastCount) * BigInt(VAST));
    if (low) this.nextLow += extent + PAGE;
    const region = { address, extent: low ? extent : VAST, describe };
    this.regions.push(region);
    return region;
  }

  readonly describeAddress = (value: Rational): string | undefined => {
    if (value.isZero()) return "NULL";
    for (const { address, extent, describe } of this.regions) {
      const offset = value.subtract(address).toSafeInteger();
      if (offset !== undefined && offset >= 0 && offset < extent) return describe(offset);
    }
    return undefined;
  };
}

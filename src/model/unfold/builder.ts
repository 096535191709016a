/** The sites of one thread while they are being made, and the paths that lead to the next one. */

import type { Routine, Shape, Source } from "../../ir/module.js";
import { type Guesses, joinGuesses } from "./guesses.js";
import { type Operation, type Site, UNBUILT } from "./unfolded.js";

export interface Flow {
  /** Each is a site, and the index of an edge of it that has no end yet. */
  readonly edges: readonly (readonly [Site, number])[];
  readonly guesses: Guesses;
  readonly atomic: number;
}

/** One inlined call. */
export interface Frame {
  readonly routine: Routine;
  readonly caller: Frame | undefined;
  readonly depth: number;
  /** The number of its first register. */
  readonly base: number;
  /** The caller's register for the result, and what the caller takes that to point to. */
  readonly result: number | undefined;
  readonly shape: Shape | undefined;
  /** Of the call, unless only the library's start-up code is open. */
  readonly source: Source | undefined;
  /** Tells calls apart by their chain of instructions, whatever the round of a loop. */
  readonly path: string;
  /** The flows that wait at its blocks. `RETURNED` has those that go back to the caller. */
  arrivals: Map<number, Flow>;
  /** Its objects on the stack. */
  readonly stack: number[];
  /** It is inside a loop of its own that is not unrolled. */
  loops: boolean;
}

export const RETURNED = -1;

const UNBALANCED = "an atomic block is open on some paths to this point but not on others";

export class Builder {
  readonly sites: Site[] = [];
  /** The statement that new sites belong to. */
  source: Source;
  library = true;

  constructor(source: Source) {
    this.source = source;
  }

  add(flow: Flow, operation: Operation, exits: number, details: Partial<Site> = {}): Site {
    const site: Site = {
      operation,
      target: details.target,
      operands: details.operands ?? [],
      source: this.source,
      library: this.library,
      atomic: flow.atomic,
      next: new Array(exits).fill(UNBUILT),
      callees: details.callees,
      pool: details.pool,
      ends: details.ends,
    };
    this.connect(flow, this.sites.push(site) - 1);
    return site;
  }

  limit(flow: Flow, reason: string, bounded = false): undefined {
    this.add(flow, { kind: "limit", reason, bounded }, 0);
  }

  /** Leads a flow back to the head of a loop. */
  close(flow: Flow, head: number): void {
    if (flow.atomic === this.sites[head].atomic) this.connect(flow, head);
    else this.limit(flow, UNBALANCED);
  }

  join(one: Flow | undefined, other: Flow): Flow {
    if (!one) return other;
    if (one.atomic !== other.atomic) {
      this.limit(one.atomic > other.atomic ? one : other, UNBALANCED);
      return one.atomic > other.atomic ? other : one;
    }
    const guesses = joinGuesses(one.guesses, other.guesses);
    return { edges: [...one.edges, ...other.edges], guesses, atomic: one.atomic };
  }

  send(frame: Frame, block: number, flow: Flow): void {
    frame.arrivals.set(block, this.join(frame.arrivals.get(block), flow));
  }

  private connect({ edges }: Flow, to: number): void {
    for (const [site, index] of edges) site.next[index] = to;
  }
}

export function after(site: Site, index: number, guesses: Guesses, atomic = site.atomic): Flow {
  return { edges: [[site, index]], guesses, atomic };
}

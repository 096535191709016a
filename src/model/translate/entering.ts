/** From the paths that arrive at a site to the context in which it is translated. */

import { Linear } from "../../lp/linear.js";
import { computedFrom, type SiteFacts } from "../analyse/facts.js";
import { hull } from "../domain/values.js";
import type { Edge } from "../graph.js";
import type { Site } from "../unfold/unfolded.js";
import { COPIES } from "./computations.js";
import type { Context, Section } from "./context.js";
import type { Emitter } from "./emitter.js";

/** What is the same for all sites. */
export type Common = Omit<Context, "emit" | "thread" | "site" | "known" | "terms" | "section">;

export interface Arrival {
  readonly edges: readonly Edge[];
  readonly section: Section;
}

export const FRESH: Section = { hasActed: false, isVague: false };

export function joinSections(one: Section, other: Section): Section {
  return { hasActed: one.hasActed || other.hasActed, isVague: one.isVague || other.isVague };
}

export function arrive(
  arrivals: Map<number, Arrival>,
  site: number,
  { edges, section }: Arrival,
): void {
  const earlier = arrivals.get(site) ?? { edges: [], section };
  arrivals.set(site, {
    edges: [...earlier.edges, ...edges],
    section: joinSections(earlier.section, section),
  });
}

/** The site has facts. */
export function enter(
  common: Common,
  emit: Emitter,
  thread: number,
  index: number,
  { edges, section }: Arrival,
): Context {
  const site = common.facts.unfolded.threads[thread].sites[index];
  const known = common.facts.sites[thread]?.[index] as SiteFacts;
  emit.resume(edges);
  emit.source = site.source;
  emit.mode = known.isAlone ? "alone" : known.running.length > 0 ? "plain" : "last";
  emit.isAtomic = site.atomic > 0 || emit.isTrial;
  emit.isVague = false;
  const terms = termsOf(common, emit, site, known);
  return {
    ...common,
    emit,
    thread,
    site,
    known,
    terms,
    section: site.atomic > 0 ? section : FRESH,
  };
}

const COMPUTATIONS = new Set(["convert", "arithmetic", "offset", "float", "branch"]);

function termsOf(
  { facts, variables }: Common,
  emit: Emitter,
  site: Site,
  { operands }: SiteFacts,
): Linear[] {
  const taken = COMPUTATIONS.has(site.operation.kind)
    ? computedFrom(facts, site, operands)
    : operands;
  return site.operands.map((term, index) => {
    const numbers = hull(taken[index]);
    if (taken[index] !== operands[index]) return emit.approximate(numbers, COPIES);
    if (typeof term !== "number" || numbers.stride.isZero()) return Linear.constant(numbers.anchor);
    return emit.own(variables.register(term), numbers);
  });
}

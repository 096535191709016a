/** The fourth pass: from sites, their facts and the layout to graphs over integer variables. */

import type { Budget, Task } from "../../lp/budget.js";
import { Linear, type Variable } from "../../lp/linear.js";
import type { Facts, SiteFacts } from "../analyse/facts.js";
import { computedFrom } from "../analyse/transfer.js";
import { hull, plainConstant } from "../domain/values.js";
import { connect, type Draft, type Edge, type Node, type ThreadGraph } from "../graph.js";
import type { Layout } from "../layout.js";
import type { ModelOptions } from "../options.js";
import { type Site, UNBUILT } from "../unfold/unfolded.js";
import { COPIES } from "./computations.js";
import type { Context, Section } from "./context.js";
import { Emitter } from "./emitter.js";
import { initialise } from "./heap.js";
import { translateSite } from "./sites.js";
import { awaitStart } from "./threads.js";
import { Variables } from "./variables.js";
import { frozen } from "./waiting.js";

export interface Translation {
  readonly graphs: readonly ThreadGraph[];
  readonly drafts: Draft[];
  readonly assumptions: ReadonlySet<string>;
  /** Under `no-deadlock`, the variable that says that a thread has announced that it is stuck. */
  readonly frozen: Variable | undefined;
}

type Common = Pick<
  Context,
  "facts" | "layout" | "options" | "variables" | "assumptions" | "sleepers"
>;

const SITES_PER_TURN = 2000;
const FRESH: Section = { hasActed: false, isVague: false };
const ACTIONS = new Set(["store", "copy", "fill", "free", "input", "start", "park", "wake"]);

export function* translate(
  facts: Facts,
  layout: Layout,
  options: ModelOptions,
  budget: Budget,
): Task<Translation> {
  const variables = new Variables(facts, options);
  const assumptions = new Set<string>();
  const threads = [...variables.threadNames.keys()];
  const sleepers = threads.filter((thread) =>
    facts.unfolded.threads[thread].sites.some(({ operation }, index) => {
      const known = facts.sites[thread]?.[index];
      return known && operation.kind === "park" && !plainConstant(known.operands[0])?.isZero();
    }),
  );
  const common = { facts, layout, options, variables, assumptions, sleepers };
  const graphs: ThreadGraph[] = [];
  for (const thread of threads) graphs.push(yield* translateThread(common, thread, budget));
  const freezes = options.property === "no-deadlock" && graphs.length > 1;
  return {
    graphs,
    drafts: variables.drafts,
    assumptions,
    frozen: freezes ? frozen(variables) : undefined,
  };
}

interface Arrival {
  readonly edges: readonly Edge[];
  readonly section: Section;
}

function* translateThread(common: Common, thread: number, budget: Budget): Task<ThreadGraph> {
  const { facts, variables } = common;
  const { name, source, replicated, sites } = facts.unfolded.threads[thread];
  const emit = new Emitter(variables.drafts, source);
  emit.resume([]);
  const entry = emit.append({ kind: "location" });
  emit.mode = thread === 0 ? "alone" : "plain";
  awaitStart({ ...common, emit, thread });
  for (const [object, { storage, size, thread: owner }] of facts.unfolded.objects.entries()) {
    if (size !== undefined && (storage === "thread" ? owner : 0) === thread)
      initialise({ ...common, emit }, object);
  }
  const arrivals = new Map<number, Arrival>([
    [0, { edges: emit.flow?.edges ?? [], section: FRESH }],
  ]);
  const heads = new Map<number, Node>();
  const send = (to: number, { edges, section }: Arrival): void => {
    const head = heads.get(to);
    const earlier = arrivals.get(to) ?? { edges: [], section };
    if (head) {
      head.operation = { kind: "location" };
      connect(edges, head);
    } else if (facts.sites[thread]?.[to]) {
      arrivals.set(to, {
        edges: [...earlier.edges, ...edges],
        section: either(earlier.section, section),
      });
    } else {
      emit.resume(edges);
      emit.unmodelled("the analysis did not expect a run to get here");
    }
  };
  for (const [index, site] of sites.entries()) {
    const known = facts.sites[thread]?.[index];
    const isHead = site.operation.kind === "head";
    // A loop may be entered only in its middle.
    const arrival = arrivals.get(index) ?? (isHead ? { edges: [], section: FRESH } : undefined);
    if (index % SITES_PER_TURN === SITES_PER_TURN - 1) yield;
    if (!known || !arrival) continue;
    budget.check();
    arrivals.delete(index);
    emit.resume(arrival.edges);
    emit.source = site.source;
    emit.site = index;
    emit.mode = known.isAlone ? "alone" : known.isConcurrent ? "plain" : "last";
    emit.isAtomic = site.atomic > 0;
    emit.isVague = false;
    if (isHead) heads.set(index, emit.append({ kind: "skip" }));
    const before = site.atomic > 0 ? arrival.section : FRESH;
    const terms = termsOf(common, emit, site, known);
    const flows = translateSite({ ...common, emit, thread, site, known, terms, section: before });
    const section = either(before, {
      hasActed: isHead || ACTIONS.has(site.operation.kind),
      isVague: isHead || emit.isVague,
    });
    for (const [edge, flow] of flows.entries()) {
      if (flow) send(known.taken[edge] ? site.next[edge] : UNBUILT, { edges: flow.edges, section });
    }
  }
  return {
    index: thread,
    name: variables.threadNames.get(thread) as string,
    routine: name,
    replicated,
    entry,
  };
}

function either(one: Section, other: Section): Section {
  return { hasActed: one.hasActed || other.hasActed, isVague: one.isVague || other.isVague };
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

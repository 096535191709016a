/** The fourth pass: from sites, their facts and the layout to graphs over integer variables. */

import { checksOf } from "../../ir/checks.js";
import type { Budget, Task } from "../../lp/budget.js";
import type { Variable } from "../../lp/linear.js";
import { sharedObjects } from "../accesses.js";
import type { Facts } from "../analyse/facts.js";
import { cyclicWaits } from "../cycles.js";
import { plainConstant } from "../domain/values.js";
import { connect, type Draft, type Node, type ThreadGraph } from "../graph.js";
import type { Layout } from "../layout.js";
import type { ModelOptions } from "../options.js";
import { UNBUILT } from "../unfold/unfolded.js";
import { Emitter } from "./emitter.js";
import { type Arrival, arrive, type Common, enter, FRESH, joinSections } from "./entering.js";
import { initialise } from "./heap.js";
import { translateSite } from "./sites.js";
import { trySpinning } from "./spinning.js";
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

const SITES_PER_TURN = 500;
const ACTIONS = new Set(["store", "copy", "fill", "free", "start", "park", "wake"]);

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
  const deadlocks = options.property === "no-deadlock";
  const waits = deadlocks ? cyclicWaits(facts) : new Set<never>();
  const shared = deadlocks ? sharedObjects(facts) : new Set<never>();
  const common = { facts, layout, options, variables, assumptions, sleepers, waits, shared };
  const graphs: ThreadGraph[] = [];
  for (const thread of threads) graphs.push(yield* translateThread(common, thread, budget));
  const freezes = deadlocks && graphs.length > 1;
  return {
    graphs,
    drafts: variables.drafts,
    assumptions,
    frozen: freezes ? frozen(variables) : undefined,
  };
}

function* translateThread(common: Common, thread: number, budget: Budget): Task<ThreadGraph> {
  const { facts, options, variables } = common;
  const { name, source, replicated, sites } = facts.unfolded.threads[thread];
  const emit = new Emitter(variables.drafts, source, checksOf(options.property).failures);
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
  const send = (to: number, arrival: Arrival): void => {
    const head = heads.get(to);
    if (head) {
      head.operation = { kind: "location" };
      connect(arrival.edges, head);
    } else if (facts.sites[thread]?.[to]) arrive(arrivals, to, arrival);
    else {
      emit.resume(arrival.edges);
      emit.unmodelled("the analysis cannot rule out a branch that the unfolding left out");
    }
  };
  for (const [index, { operation, atomic, next }] of sites.entries()) {
    const isHead = operation.kind === "head";
    // A loop may be entered only in its middle.
    const arrival = arrivals.get(index) ?? (isHead ? { edges: [], section: FRESH } : undefined);
    if (index % SITES_PER_TURN === SITES_PER_TURN - 1) yield;
    if (!arrival || !facts.sites[thread]?.[index]) continue;
    budget.check();
    arrivals.delete(index);
    emit.site = index;
    const context = enter(common, emit, thread, index, arrival);
    if (isHead) heads.set(index, emit.append({ kind: "skip" }));
    if (isHead && operation.canSpin && atomic === 0) trySpinning(context, index, operation.last);
    const flows = translateSite(context);
    const section = joinSections(context.section, {
      hasActed: isHead || ACTIONS.has(operation.kind),
      isVague: isHead || emit.isVague,
    });
    for (const [edge, flow] of flows.entries()) {
      if (flow)
        send(context.known.taken[edge] ? next[edge] : UNBUILT, { edges: flow.edges, section });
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

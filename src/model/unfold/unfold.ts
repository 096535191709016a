/**
 * The first pass: from a module to one graph for each thread. Calls are inlined, some loops are
 * unrolled, and each site that creates a thread or an object is given a fixed list of them.
 */

import type { Instruction, Module, Routine } from "../../ir/module.js";
import type { Budget, Task } from "../../lp/budget.js";
import { boundOf, type ModelOptions } from "../options.js";
import { after, Builder, type Flow, type Frame, RETURNED } from "./builder.js";
import { type Guess, type Guesses, guessOf, NO_GUESSES, withDoubtfulMemory } from "./guesses.js";
import { addInstruction, type Round } from "./instructions.js";
import { operandsOf, targetOf } from "./operands.js";
import { canSpin } from "./spinning.js";
import type { Loop, Region } from "./structure.js";
import type { Callee, Term, Unfolded, UnfoldedThread } from "./unfolded.js";
import { type Request, Workshop } from "./workshop.js";

/** In sites, over all threads. */
const LARGEST_PROGRAM = 600_000;
const LARGEST_UNROLLING = 40_000;
const DEEPEST_CALLS = 400;
const SITES_PER_TURN = 800;

export function* unfold(module: Module, options: ModelOptions, budget: Budget): Task<Unfolded> {
  const shop = new Workshop(module, options);
  const { memory } = NO_GUESSES;
  shop.requests.push({
    index: 0,
    creator: undefined,
    replicated: false,
    routine: undefined,
    given: [],
    memory,
  });
  const threads: UnfoldedThread[] = [];
  // The list grows as threads create others.
  for (const request of shop.requests) {
    const thread = yield* new ThreadUnfolder(shop, request, budget).run();
    threads.push(thread);
    shop.size += thread.sites.length;
  }
  return { module, threads, objects: shop.table.objects, registers: shop.registers };
}

class ThreadUnfolder {
  private readonly shop: Workshop;
  private readonly thread: Request;
  private readonly budget: Budget;
  private readonly started: Routine;
  private readonly builder: Builder;
  private readonly rounds: Round[] = [];
  private repeats = false;
  private work = 0;

  constructor(shop: Workshop, thread: Request, budget: Budget) {
    const { functions, entry } = shop.module;
    this.shop = shop;
    this.thread = thread;
    this.budget = budget;
    const started =
      thread.routine === undefined ? functions.get("main") : shop.routineAt(thread.routine);
    this.started = started ?? (functions.get(entry) as Routine);
    this.builder = new Builder(this.started.source);
  }

  *run(): Task<UnfoldedThread> {
    const { shop, thread, builder } = this;
    const { functions, entry, threadEntry = entry } = shop.module;
    const routine = functions.get(thread.creator ? threadEntry : entry) as Routine;
    const frame = this.open(routine, undefined, "");
    const guesses = this.bind({ ...NO_GUESSES, memory: thread.memory }, frame, thread.given);
    builder.send(frame, 0, { edges: [], guesses, atomic: 0 });
    yield* this.regions(frame, shop.structure(routine));
    const parameters = parametersOf(frame);
    return {
      name: thread.creator ? this.started.name : "main",
      source: this.started.source,
      replicated: thread.replicated,
      start: thread.routine === undefined ? undefined : { routine: thread.routine, parameters },
      sites: builder.sites,
    };
  }

  private open(
    routine: Routine,
    caller: Frame | undefined,
    path: string,
    call?: Instruction & { kind: "call" },
  ): Frame {
    return {
      routine,
      caller,
      depth: (caller?.depth ?? 0) + 1,
      base: this.shop.addRegisters(routine),
      result: caller && call?.target !== undefined ? caller.base + call.target : undefined,
      shape: call?.shape,
      source: caller?.routine.library ? caller.source : call?.source,
      path,
      arrivals: new Map(),
      stack: [],
      loops: false,
    };
  }

  private bind(guesses: Guesses, frame: Frame, given: readonly (Guess | undefined)[]): Guesses {
    return parametersOf(frame).reduce(
      (bound, register, index) => this.shop.assign(bound, register, given[index], true),
      guesses,
    );
  }

  // Loops

  private *regions(frame: Frame, regions: readonly Region[]): Task<void> {
    for (const region of regions) {
      if (typeof region === "number") {
        if (frame.arrivals.has(region)) yield* this.block(frame, region);
      } else if (entriesOf(frame, region).length > 0) {
        yield* this.unroll(frame, region);
        if (entriesOf(frame, region).length > 0) yield* this.roll(frame, region);
      }
    }
  }

  /** Makes the rounds that the guesses predict, or none. What may go on after them is left to `roll`. */
  private *unroll(frame: Frame, loop: Loop): Task<void> {
    const { shop, builder, thread } = this;
    const key = `${frame.path} ${loop.head}`;
    const entry = frame.arrivals.get(loop.head);
    if (!entry || shop.rolled.has(key)) return;
    const limit = shop.unrolling.limit(frame.routine, loop, entry.atomic > 0, !thread.creator);
    if (limit === 0) return;
    const arrivals = new Map(frame.arrivals);
    const lengths = [builder.sites, shop.requests, frame.stack].map(
      (list) => [list, list.length] as const,
    );
    const largest = builder.sites.length + LARGEST_UNROLLING;
    for (let count = 0; count <= limit && builder.sites.length < largest; count++) {
      const round: Round = { frame, loop, isDecided: false, leaves: Infinity };
      this.rounds.push(round);
      yield* this.regions(frame, loop.body);
      this.rounds.pop();
      const back = frame.arrivals.get(loop.head);
      // A loop of the program that seems to end at once is more likely to wait for another thread.
      const mayEnd = count > 0 || frame.routine.library;
      if (!back || (back.guesses.doubt > round.leaves && mayEnd)) return;
      if (!round.isDecided || back.guesses.doubt > round.leaves) break;
    }
    shop.rolled.add(key);
    frame.arrivals = arrivals;
    for (const [list, length] of lengths) list.length = length;
  }

  private *roll(frame: Frame, loop: Loop): Task<void> {
    const { shop, builder, repeats } = this;
    const { loops, routine, base } = frame;
    const entries = entriesOf(frame, loop);
    const [first, ...others] = entries.map((flow) => ({ ...flow, edges: [] }));
    const entry = others.reduce<Flow>((all, flow) => builder.join(all, flow), first);
    let guesses = withDoubtfulMemory(entry.guesses);
    for (const block of loop.blocks) {
      for (const at of routine.blocks[block]) {
        const target = targetOf(at);
        if (target !== undefined) guesses = shop.assign(guesses, base + target, undefined);
      }
    }
    this.locate(frame, routine.blocks[loop.head][0]);
    const head = {
      kind: "head" as const,
      last: 0,
      canSpin: shop.deadlocks && canSpin(routine, loop),
    };
    const site = builder.add(frame.arrivals.get(loop.head) ?? entry, head, 1);
    const index = builder.sites.length - 1;
    frame.arrivals.set(loop.head, after(site, 0, guesses));
    const waiting = new Map(frame.arrivals);
    this.repeats = frame.loops = true;
    yield* this.regions(frame, loop.body);
    this.repeats = repeats;
    frame.loops = loops;
    const back = frame.arrivals.get(loop.head);
    frame.arrivals.delete(loop.head);
    if (back) builder.close(back, index);
    head.last = builder.sites.length - 1;
    // What the loop changes in memory is not known after it, and to have left it is no surprise.
    const changed: number[] = [];
    guesses.memory.merge(back?.guesses.memory ?? guesses.memory, (mine, _, key) => {
      changed.push(key);
      return mine;
    });
    for (const [block, flow] of frame.arrivals) {
      if (waiting.get(block) === flow) continue;
      const memory = changed.reduce((store, key) => store.set(key, null), flow.guesses.memory);
      const doubt = Math.min(guesses.doubt, flow.guesses.doubt);
      frame.arrivals.set(block, { ...flow, guesses: { ...flow.guesses, memory, doubt } });
    }
  }

  // Instructions

  private locate(frame: Frame, at: Instruction): void {
    const { builder } = this;
    builder.library = frame.routine.library;
    builder.source = builder.library ? (frame.source ?? builder.source) : at.source;
  }

  private *block(frame: Frame, block: number): Task<void> {
    const { shop, builder, thread } = this;
    let flow = frame.arrivals.get(block);
    frame.arrivals.delete(block);
    for (const [index, at] of frame.routine.blocks[block].entries()) {
      if (!flow) return;
      this.budget.check();
      if (++this.work % SITES_PER_TURN === 0) yield;
      if (at.kind === "jump") return builder.send(frame, at.block, flow);
      this.locate(frame, at);
      const operands = operandsOf(at).map((operand) =>
        operand.kind === "register"
          ? frame.base + operand.register
          : shop.table.constant(operand, thread.index),
      );
      flow =
        at.kind === "call"
          ? yield* this.call(frame, flow, at, operands, `${block}.${index}`)
          : addInstruction(
              { shop, builder, thread, frame, repeats: this.repeats, rounds: this.rounds },
              flow,
              at,
              operands,
            );
    }
  }

  private *call(
    caller: Frame,
    flow: Flow,
    at: Instruction & { kind: "call" },
    operands: Term[],
    position: string,
  ): Task<Flow | undefined> {
    const { shop, builder } = this;
    const [pointer, ...given] = operands.map((term) => guessOf(flow.guesses, term));
    const candidates = shop.candidates(caller.routine, at.callee, pointer, given.length);
    const callees: Callee[] = [];
    const site = builder.add(flow, at, candidates.length, { operands, callees });
    let returned: Flow | undefined;
    for (const [index, object] of candidates.entries()) {
      const routine = shop.routineAt(object) as Routine;
      const doubt =
        flow.guesses.doubt + Number(pointer !== undefined && pointer.value[0].target !== object);
      const refusal = this.refusal(caller, routine);
      this.locate(caller, at);
      if (refusal) {
        callees.push({ routine: object, body: routine, parameters: [] });
        builder.limit(after(site, index, flow.guesses), ...refusal);
        continue;
      }
      const frame = this.open(routine, caller, `${caller.path}/${position}`, at);
      callees.push({ routine: object, body: routine, parameters: parametersOf(frame) });
      builder.send(
        frame,
        0,
        after(site, index, this.bind({ ...flow.guesses, doubt }, frame, given)),
      );
      yield* this.regions(frame, shop.structure(routine));
      const back = frame.arrivals.get(RETURNED);
      if (back) returned = builder.join(returned, back);
    }
    return returned;
  }

  private refusal(caller: Frame, routine: Routine): [string, boolean] | undefined {
    const bound = boundOf(this.shop.model);
    let open = 0;
    for (let frame: Frame | undefined = caller; frame; frame = frame.caller) {
      if (frame.routine === routine) open++;
    }
    if (open > bound) return [`${routine.name} recurses more than ${bound} times`, true];
    if (caller.depth >= DEEPEST_CALLS) return [`calls nest more than ${DEEPEST_CALLS} deep`, false];
    return this.shop.size + this.builder.sites.length > LARGEST_PROGRAM
      ? [`inlining makes more than ${LARGEST_PROGRAM} instructions`, false]
      : undefined;
  }
}

function parametersOf({ routine, base }: Frame): number[] {
  return Array.from({ length: routine.parameters }, (_, index) => base + index);
}

function entriesOf({ arrivals }: Frame, { blocks }: Loop): Flow[] {
  return [...arrivals].flatMap(([block, flow]) => (blocks.has(block) ? [flow] : []));
}

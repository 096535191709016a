/** What the threads of one unfolding have in common, and the pools that their sites draw on. */

import type { Instruction, Module, Operand, Routine } from "../../ir/module.js";
import { shapeOfAllocation } from "../../ir/names.js";
import { convertValue } from "../domain/operators.js";
import { derived, plainConstant } from "../domain/values.js";
import { boundOf, type Model, type ModelOptions } from "../options.js";
import type { Builder, Frame } from "./builder.js";
import { type Callees, findCallees } from "./callees.js";
import { asGuess, type Guess, GuessedMemory, type Guesses } from "./guesses.js";
import { ObjectTable } from "./objects.js";
import { type Region, structureOf } from "./structure.js";
import { MOST_THREADS, type Pool, type UnfoldedRegister } from "./unfolded.js";
import { Unrolling } from "./unrolling.js";

/** A thread that is still to be unfolded. */
export interface Request {
  readonly index: number;
  readonly creator: Request | undefined;
  readonly replicated: boolean;
  /** The function that it is started in, as an object. `main` has none. */
  readonly routine: number | undefined;
  readonly given: readonly (Guess | undefined)[];
  readonly memory: Guesses["memory"];
}

/** Where a site is that makes something. */
export interface Place {
  readonly thread: Request;
  readonly frame: Frame;
  readonly builder: Builder;
  /** It is in a loop that is not unrolled. */
  readonly repeats: boolean;
}

export class Workshop {
  readonly module: Module;
  readonly model: Model;
  readonly deadlocks: boolean;
  readonly table: ObjectTable;
  readonly memory: GuessedMemory;
  readonly unrolling: Unrolling;
  readonly registers: UnfoldedRegister[] = [];
  readonly requests: Request[] = [];
  /** The loops that could not be unrolled, by the path of their call and their head. */
  readonly rolled = new Set<string>();
  /** The sites of the threads that are done. */
  size = 0;
  private readonly structures = new Map<Routine, readonly Region[]>();
  private callees: Callees | undefined;

  constructor(module: Module, options: ModelOptions) {
    const { model, property } = options;
    this.deadlocks = property === "no-deadlock";
    this.module = module;
    this.model = model;
    this.table = new ObjectTable(module);
    this.memory = new GuessedMemory(module, this.table.objects);
    this.unrolling = new Unrolling(module, options);
  }

  structure(routine: Routine): readonly Region[] {
    const regions = this.structures.get(routine) ?? structureOf(routine);
    this.structures.set(routine, regions);
    return regions;
  }

  routineAt(object: number): Routine | undefined {
    return this.module.functions.get(this.table.objects[object]?.symbol ?? "");
  }

  /** A value that is passed or returned `converts` to the register's type. */
  assign(
    guesses: Guesses,
    register: number | undefined,
    guess: Guess | undefined,
    converts = false,
  ): Guesses {
    if (register === undefined) return guesses;
    const { type } = this.registers[register];
    const held =
      guess && converts
        ? asGuess(convertValue(this.module, guess.value, type), guess.isSure)
        : guess;
    return { ...guesses, registers: guesses.registers.set(register, held) };
  }

  /** Gives a call registers of its own, and returns the number of the first. */
  addRegisters({ registers, parameters, library }: Routine): number {
    const base = this.registers.length;
    for (const [index, { type, name }] of registers.entries()) {
      this.registers.push({
        type,
        name: library ? undefined : name,
        isParameter: index < parameters,
      });
    }
    return base;
  }

  /** The functions, as objects, that an operand may point to when it is called with `count` arguments. */
  candidates(
    routine: Routine,
    operand: Operand,
    guess: Guess | undefined,
    count: number,
  ): number[] {
    const guessed = guess && this.routineAt(guess.value[0].target) ? [guess.value[0].target] : [];
    if (guess?.isSure) return guessed;
    this.callees ??= findCallees(this.module);
    const others = this.callees(routine, operand)
      .filter((name) => (this.module.functions.get(name)?.parameters ?? 0) <= count)
      .map((name) => this.table.constant({ kind: "symbol", name, offset: 0 }, 0).target);
    return [...new Set([...guessed, ...others])];
  }

  allocate(place: Place, at: Instruction & { kind: "allocate" }, size: Guess | undefined): Pool {
    const { thread, frame, repeats } = place;
    const { storage, align } = at;
    // What `alloca` gives outlives the round of a loop.
    const accumulates = storage === "stack" ? frame.loops && !isScoped(frame.routine, at) : repeats;
    const many =
      this.model.kind === "summary" && (accumulates || (storage === "heap" && thread.replicated));
    const isCounted = accumulates && !many;
    const bytes = size && plainConstant(size.value)?.toNumber();
    const name = at.name ?? nameOfAllocation(place);
    let holder: Frame | undefined = frame;
    while (holder && !holder.shape) holder = holder.caller;
    const element = storage === "heap" ? holder?.shape : undefined;
    // Such as the extra arguments of a call.
    const isTemporary = !at.name && !at.shape && isScoped(frame.routine, at);
    const object = {
      storage,
      shape: at.shape ?? (element && shapeOfAllocation(element, bytes)),
      library: storage !== "heap" && (frame.routine.library || isTemporary),
      size: undefined,
      contents: { kind: at.contents },
      initial: [],
      thread: thread.index,
      lives: many ? "many" : repeats && !isCounted ? "again" : "once",
    } as const;
    const turns = Array.from({ length: isCounted ? boundOf(this.model) : 1 }, (_, turn) => [
      this.table.add(
        { ...object, name: turn > 0 ? `${name}#${turn + 1}` : name },
        size?.isSure && (bytes ?? -1) >= 0 ? bytes : undefined,
        align,
      ),
    ]);
    return { turns, isCounted };
  }

  /** Or the reason why there can be no more threads, and whether that is the bound. */
  spawn(
    { thread: creator, repeats }: Place,
    routines: readonly number[],
    argument: Guess | undefined,
    { memory }: Guesses,
  ): Pool | [string, boolean] {
    const bound = boundOf(this.model);
    const replicated = this.model.kind === "summary" && (repeats || creator.replicated);
    const isCounted = repeats && !replicated;
    for (const routine of routines) {
      let generations = 0;
      for (let elder: Request | undefined = creator; elder; elder = elder.creator) {
        if (elder.routine === routine) generations++;
      }
      if (generations > bound) {
        return [`${this.table.objects[routine].name} starts itself more than ${bound} times`, true];
      }
    }
    const room = Math.floor((MOST_THREADS - this.requests.length) / Math.max(1, routines.length));
    if (room === 0) return [`there are more than ${MOST_THREADS} threads`, false];
    const request = (routine: number): number => {
      const index = this.requests.length;
      const given = [
        { value: derived(routine, this.table.objects[routine].address), isSure: true },
        repeats ? undefined : argument,
      ];
      this.requests.push({ index, creator, replicated, routine, given, memory });
      return index;
    };
    const length = isCounted ? Math.min(bound, room) : 1;
    return { turns: Array.from({ length }, () => routines.map(request)), isCounted };
  }
}

/** A variable is one object however often its declaration is passed. */
function isScoped(
  { blocks }: Routine,
  { name, shape, target }: Instruction & { kind: "allocate" },
): boolean {
  const releases = (at: Instruction): boolean =>
    at.kind === "release" && at.address.kind === "register" && at.address.register === target;
  return (
    (name !== undefined && shape !== undefined) || blocks.some((block) => block.some(releases))
  );
}

/** After the library call that the user made. */
function nameOfAllocation({ frame, builder: { source } }: Place): string {
  let outermost = frame;
  while (outermost.routine.library && outermost.caller?.routine.library)
    outermost = outermost.caller;
  return `${outermost.routine.library ? outermost.routine.name : "value"}@${source.line}`;
}

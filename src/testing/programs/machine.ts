/**
 * A stack machine with threads, on which trees run. It follows the meaning of a verdict to the
 * letter: memory is sequentially consistent, and each access to shared memory is a step of its own.
 */

import { type Check, INTEGERS, ROW_LENGTH } from "./syntax.js";

const CELLS = [
  ...INTEGERS,
  "byte",
  "flags.low",
  "flags.high",
  "counter",
  "link",
  // A lock has its owner's number plus one, and then how often it is held.
  ...(["mutex", "mutex count", "other", "other count", "recursive", "recursive count"] as const),
  ...(["spin", "spin count", "write", "read", "semaphore", "once", "row"] as const),
] as const;

export type Cell = (typeof CELLS)[number];

export function addressOf(cell: Cell): number {
  return CELLS.indexOf(cell);
}

export interface Thread {
  /** The next instruction, or `FINISHED`. A finished thread has only its result on the stack. */
  counter: number;
  stack: number[];
  locals: number[];
  waitsFor: "nothing" | "signal" | "barrier";
  /** How often it holds the read-write lock for reading. */
  reading?: number;
}

export const FINISHED = -1;

export interface State {
  /** The named cells, the rest of `row`, and then whatever has been allocated. */
  readonly memory: number[];
  readonly threads: Thread[];
}

export function initialState(permits: number): State {
  const memory = new Array<number>(CELLS.length + ROW_LENGTH - 1).fill(0);
  memory[addressOf("link")] = addressOf("x");
  memory[addressOf("semaphore")] = permits;
  return { memory, threads: [{ counter: 0, stack: [], locals: [], waitsFor: "nothing" }] };
}

/** Why a step ends before its time. A program with an `undefined` step is of no use as a test. */
export type Stop = "blocked" | "halted" | "assumed" | "failed" | "undefined";

export type Action = (step: Step) => Stop | undefined;

export interface Instruction {
  /** Other threads can tell when it happens, so a step starts here unless it is in an atomic block. */
  readonly visible: boolean;
  readonly run: Action;
}

export interface Access {
  readonly location: number;
  readonly writes: boolean;
  readonly atomic: boolean;
}

/** One step of one thread. It works on its own copy of the state. */
export class Step {
  readonly state: State;
  readonly self: Thread;
  readonly accesses: Access[] = [];
  readonly observations: { check: Check; values: number[] }[] = [];
  stop: Stop | undefined;
  atomicDepth = 0;
  /** If it is blocked, the threads that have what it waits for. */
  holders: number[] = [];
  /** It starts another round of a `while` loop, whose condition may be a plain test of a global. */
  round: "polls" | "other" | undefined;
  /** The thread woke from a condition wait without a signal. */
  spurious = false;
  /** Only some of the values of an input were tried. */
  sampled = false;

  constructor(
    { memory, threads }: State,
    readonly thread: number,
    /** Gives a number from 0 to `count` - 1. */
    readonly choose: (count: number) => number,
  ) {
    const { stack, locals } = threads[thread];
    this.self = { ...threads[thread], stack: [...stack], locals: [...locals] };
    this.state = { memory: [...memory], threads: threads.with(thread, this.self) };
  }

  run(code: readonly Instruction[]): this {
    const { self } = this;
    do this.stop = code[self.counter++].run(this);
    while (
      !this.stop &&
      self.counter !== FINISHED &&
      (this.atomicDepth > 0 || !code[self.counter].visible)
    );
    return this;
  }

  push(value: number): undefined {
    this.self.stack.push(value);
  }

  pop(): number {
    return this.self.stack.pop() as number;
  }

  load(address: number, atomic = false): number {
    this.record(address, false, atomic);
    return this.state.memory[address];
  }

  store(address: number, value: number, atomic = false): undefined {
    this.record(address, true, atomic);
    this.state.memory[address] = value;
  }

  waitFor(holders: number[]): Stop {
    this.holders = holders;
    return "blocked";
  }

  /** The numbers of the threads that wait for something. */
  waiting(event: Thread["waitsFor"]): number[] {
    return this.state.threads.flatMap(({ waitsFor }, index) => (waitsFor === event ? [index] : []));
  }

  wake(indices: readonly number[]): undefined {
    const { threads } = this.state;
    for (const index of indices) threads[index] = { ...threads[index], waitsFor: "nothing" };
  }

  private record(address: number, writes: boolean, isAtomic: boolean): void {
    const atomic = isAtomic || this.atomicDepth > 0 || address === addressOf("counter");
    // Neighbouring bit-fields are one memory location (C11 3.14).
    const location = address === addressOf("flags.high") ? addressOf("flags.low") : address;
    this.accesses.push({ location, writes, atomic });
  }
}

/** Calls `run` once for each sequence of choices that it can make. */
export function everyChoice<Result>(run: (choose: (count: number) => number) => Result): Result[] {
  const results: Result[] = [];
  const choices: { taken: number; count: number }[] = [];
  do {
    let used = 0;
    results.push(
      run((count) => {
        choices[used] ??= { taken: 0, count };
        return choices[used++].taken;
      }),
    );
    for (let last = choices.at(-1); last && ++last.taken === last.count; last = choices.at(-1)) {
      choices.pop();
    }
  } while (choices.length > 0);
  return results;
}

/** A module as it lies in memory: the address of each function and global, and the code to run. */

import { Code } from "./code.js";
import { endOf, FIRST_GLOBAL, roundUp } from "./memory.js";
import type { Global, Instruction, Module, Scalar } from "./module.js";
import { Type } from "./value.js";

export interface Placed {
  readonly global: Global;
  readonly base: number;
}

export class Image {
  /** Of functions, and of the globals that are not thread-local. */
  readonly addresses = new Map<string, number>();
  /** Those that never change, and those that do. Each list ascends. */
  readonly constants: Placed[] = [];
  readonly statics: Placed[] = [];
  readonly threadLocals: readonly (readonly [string, Global])[];
  /** Where the constants, the statics and the large objects begin. */
  readonly starts: number[] = [];
  readonly pointer: Type;
  /** Some instruction asks whether a thread has finished. */
  readonly polls: boolean;
  /** Some instruction parks a thread. */
  readonly parks: boolean;
  private readonly functions = new Map<number, { name: string; firstId: number; code?: Code }>();
  private readonly types = new Map<string, Type>();

  constructor(readonly module: Module) {
    let next = FIRST_GLOBAL;
    let firstId = 0;
    for (const [name, { blocks }] of module.functions) {
      this.addresses.set(name, next);
      this.functions.set(next, { name, firstId });
      firstId += blocks.reduce((count, block) => count + block.length, 0);
      next = endOf(next, 0);
    }
    for (const list of [this.constants, this.statics]) {
      this.starts.push(next);
      for (const [name, global] of module.globals) {
        const isFixed = global.storage === "constant" || typeof global.contents !== "string";
        if (global.storage === "thread-local" || isFixed !== (list === this.constants)) continue;
        const base = roundUp(next, global.align);
        this.addresses.set(name, base);
        list.push({ global, base });
        next = endOf(base, global.size);
      }
    }
    this.starts.push(next);
    this.threadLocals = [...module.globals].filter(([, { storage }]) => storage === "thread-local");
    const size = module.pointerSize;
    this.pointer = this.type({ kind: "pointer", size, bits: 8 * size });
    const has = (kind: Instruction["kind"]): boolean =>
      [...module.functions.values()].some(({ blocks }) =>
        blocks.some((block) => block.some((at) => at.kind === kind)),
      );
    this.polls = has("finished");
    this.parks = has("park");
  }

  /** Equal scalars give the same object. */
  type(scalar: Scalar): Type {
    const key = `${scalar.kind} ${scalar.size} ${scalar.bits}`;
    const type = this.types.get(key) ?? new Type(scalar, this.module.unbounded);
    this.types.set(key, type);
    return type;
  }

  addressOf(name: string): number {
    const address = this.addresses.get(name);
    if (address === undefined) throw new Error(`${name} is not in the module`);
    return address;
  }

  /** Of the function at this address, if there is one. */
  codeAt(address: number): Code | undefined {
    const entry = this.functions.get(address);
    if (!entry || entry.code) return entry?.code;
    const routine = this.module.functions.get(entry.name);
    const types = routine?.registers.map(({ type }) => this.type(type));
    entry.code = routine && types && new Code(routine, types, entry.firstId);
    return entry.code;
  }
}

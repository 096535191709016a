/** The variables that stand for registers, memory and threads. Each is made when it is first used. */

import type { Scalar } from "../../ir/module.js";
import { nameAt, partAt } from "../../ir/names.js";
import type { Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Range } from "../../program/program.js";
import { type Facts, isPerCopy } from "../analyse/facts.js";
import { entryOf } from "../analyse/tables.js";
import { initialValue } from "../domain/initial.js";
import { between, exactly, join, type Numbers } from "../domain/numbers.js";
import { convertValue, isBeyond } from "../domain/operators.js";
import { single } from "../domain/patterns.js";
import { typeRange } from "../domain/types.js";
import { hull, UNSET, type Value } from "../domain/values.js";
import { type Draft, declare } from "../graph.js";
import type { Cell, Summary } from "../layout.js";
import type { ModelOptions } from "../options.js";

/** The values of a status. A thread is `DEADLOCKED` once it has announced that it is stuck. */
export const RUNNING = 1;
export const FINISHED = 2;
export const DEADLOCKED = 3;
const STATUS_NAMES = ["not started", "running", "finished", "deadlocked"];

/** An infinite run is shown on the model, with what it writes to objects of up to this many bytes. */
const LARGEST_SHOWN = 128;

export class Variables {
  readonly drafts: Draft[] = [];
  /** Of the threads that can be started: `worker`, or `worker#2` for the second of that function. */
  readonly threadNames = new Map<number, string>();
  private readonly facts: Facts;
  private readonly property: string;
  private readonly numbers = new Map<unknown, Variable>();

  constructor(facts: Facts, { property }: ModelOptions) {
    this.facts = facts;
    this.property = property;
    const counts = new Map<string, number>();
    for (const [thread, { name }] of facts.unfolded.threads.entries()) {
      if (!facts.sites[thread]) continue;
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      this.threadNames.set(thread, count > 1 ? `${name}#${count}` : name);
    }
  }

  /** The one variable that has this key. */
  named(key: unknown, name: string, range: Range, traits?: Partial<Draft>): Variable {
    return entryOf(this.numbers, key, () => declare(this.drafts, name, range, traits));
  }

  /** `name` is for a register that has none of its own. */
  register(register: number, name = "value"): Variable {
    return entryOf(this.numbers, register, () => {
      const { module, registers } = this.facts.unfolded;
      const { type, name: own, isParameter } = registers[register];
      return declare(this.drafts, own ?? name, typeRange(module, type), {
        role: own ? "source" : "internal",
        describe: type.kind === "pointer" ? this.describeAddress : undefined,
        isPerCopy: true,
        isTransient: !own || isParameter,
      });
    });
  }

  /** An integer that holds an address beyond 32 bits has no range. */
  admit(variable: Variable, value: Value): void {
    if (this.isBeyond(value)) this.drafts[variable] = { ...this.drafts[variable], range: {} };
  }

  isBeyond(value: Value): boolean {
    const { module, objects } = this.facts.unfolded;
    return value.some(
      ({ target }) => target >= 0 && isBeyond(module, exactly(objects[target].address)),
    );
  }

  cell(cell: Cell, type: Scalar): Variable {
    return entryOf(this.numbers, cell, () => {
      const { module, objects } = this.facts.unfolded;
      const { shape, storage, library, size = Infinity } = objects[cell.object];
      const part = partAt(shape, cell.offset, cell.size);
      const opaque = part.shape?.kind === "opaque" ? part.shape.name : undefined;
      const isMutex = part.offset === 0 && cell.size === 4 && /mutex_t|mtx_t/.test(opaque ?? "");
      const isUsers = !library && (opaque === undefined || part.offset === 0);
      const isShown =
        storage === "static" &&
        isUsers &&
        !opaque &&
        type.kind !== "float" &&
        size <= LARGEST_SHOWN;
      return declare(this.drafts, this.nameOf(cell), typeRange(module, type), {
        initial: this.initial(cell, type),
        role: isMutex ? "mutex" : isUsers ? "source" : "internal",
        describe: isMutex
          ? this.describeHolder
          : type.kind === "pointer"
            ? this.describeAddress
            : undefined,
        isPerCopy: isPerCopy(this.facts, cell.object),
        isKept: isShown && this.property === "termination",
      });
    });
  }

  /** It is 0 for bytes that were never written. */
  initial({ object, offset, size }: Cell, type: Scalar): Rational {
    const { module, objects } = this.facts.unfolded;
    return hull(convertValue(module, initialValue(objects[object], single(offset, size)), type))
      .anchor;
  }

  /** Two variables hold the least and the greatest value that a summary has ever held. */
  ends(summary: Summary, type: Scalar): Variable[] {
    const { module, objects } = this.facts.unfolded;
    const key = `${summary.object} ${summary.patterns[0].first}`;
    let initial: Numbers | undefined;
    const initialEnds = (): Numbers =>
      summary.patterns
        .flatMap((pattern) =>
          convertValue(module, initialValue(objects[summary.object], pattern), type),
        )
        .reduce(
          (all, { target, numbers }) => (target === UNSET ? all : join(all, numbers)),
          exactly(0),
        );
    return (["min", "max"] as const).map((end) =>
      entryOf(this.numbers, `${end} ${key}`, () => {
        initial ??= initialEnds();
        return declare(this.drafts, `${end}(${this.nameOf(summary)})`, typeRange(module, type), {
          initial: initial[end],
          isPerCopy: isPerCopy(this.facts, summary.object),
        });
      }),
    );
  }

  nameOf(place: Cell | Summary): string {
    const { name, shape } = this.facts.unfolded.objects[place.object];
    if ("offset" in place) {
      const part = partAt(shape, place.offset, place.size);
      return name + part.path + (part.offset === 0 ? "" : `+${part.offset}`);
    }
    const [{ first, size }] = place.patterns;
    return nameAt(name, shape, first, size).replace(/\[\d+\]/g, "[*]");
  }

  size(object: number): Variable {
    const { name } = this.facts.unfolded.objects[object];
    return this.named(
      `size ${object}`,
      `sizeof ${name}`,
      {},
      { isPerCopy: isPerCopy(this.facts, object) },
    );
  }

  freed(object: number): Variable {
    return this.named(
      `freed ${object}`,
      `${this.facts.unfolded.objects[object].name}.freed`,
      between(0, 1),
    );
  }

  /** For a replicated thread, it is 1 while a copy has been created but has not taken its first step. */
  status(thread: number): Variable {
    const { replicated } = this.facts.unfolded.threads[thread];
    const last = replicated ? RUNNING : this.property === "no-deadlock" ? DEADLOCKED : FINISHED;
    return this.ofThread(thread, replicated ? "pending" : "status", between(0, last), {
      role: "status",
      initial: Rational.of(thread === 0 ? RUNNING : 0),
      describe: replicated ? undefined : (value) => STATUS_NAMES[value.toNumber()],
    });
  }

  /** Its argument, its result, or the address that it is parked on. */
  pointer(thread: number, what: "argument" | "result" | "waiting"): Variable {
    const isPerCopy = what === "waiting";
    return this.ofThread(thread, what, {}, { describe: this.describeAddress, isPerCopy });
  }

  ofThread(thread: number, what: string, range: Range, traits?: Partial<Draft>): Variable {
    return this.named(
      `${what} of ${thread}`,
      `${this.threadNames.get(thread)}.${what}`,
      range,
      traits,
    );
  }

  readonly describeAddress = (value: Rational): string | undefined => {
    if (value.isZero()) return "NULL";
    for (const { name, shape, storage, address, extent } of this.facts.unfolded.objects) {
      const offset = value.subtract(address).toSafeInteger() ?? -1;
      if (offset < 0 || offset >= extent) continue;
      const isWhole = offset === 0 && (shape?.kind !== "array" || storage === "heap");
      return `&${isWhole ? name : nameAt(name, shape, offset)}`;
    }
    return undefined;
  };

  private readonly describeHolder = (handle: Rational): string | undefined => {
    if (handle.sign <= 0) return handle.isZero() ? "free" : "destroyed";
    const holder = this.threadNames.get(handle.toNumber() - 1);
    return holder && `held by ${holder}`;
  };
}

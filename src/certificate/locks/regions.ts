/** The objects that pointers point into, functions among them. */

import type { Code } from "../../ir/code.js";
import type { Image } from "../../ir/image.js";
import type { Global, Operand, Outside, Shape } from "../../ir/module.js";
import { entryOf } from "../../model/analyse/tables.js";
import { exactly } from "../../model/domain/numbers.js";
import { single } from "../../model/domain/patterns.js";
import { derived, plain, UNKNOWN, type Value, ZERO } from "../../model/domain/values.js";
import { blankContents, type Contents, cellKey } from "./contents.js";
import type { Thread } from "./order.js";

export interface Traits {
  /** As in a `Word`. */
  readonly origin: string;
  readonly name: string;
  readonly shape?: Shape | undefined;
  readonly storage: "constant" | "static" | "stack" | "thread" | "heap";
  /** The thread that allocates it. */
  readonly owner?: Thread;
  /** Of a function or a global. */
  readonly address?: number;
  readonly code?: Code | undefined;
  readonly outside?: Outside | undefined;
}

export interface Region extends Traits {
  readonly index: number;
  /**
   * A `single` region is one object. A `newest` one is one object in each state, and no other thread
   * can reach it. When that ends it joins the `summary` of its origin, which is any number of them.
   */
  readonly kind: "single" | "newest" | "summary";
}

export class Regions {
  readonly all: Region[] = [];
  private readonly byKey = new Map<string, Region>();
  private readonly initial = new Map<string, Contents>();

  constructor(private readonly image: Image) {}

  /** The `ordinal` tells apart the objects of one owner and origin that exist together. */
  get(traits: Traits, kind: Region["kind"], ordinal = 0): Region {
    return entryOf(this.byKey, `${traits.owner?.index} ${kind} ${ordinal} ${traits.origin}`, () => {
      this.all.push({ ...traits, kind, index: this.all.length });
      return this.all[this.all.length - 1];
    });
  }

  /** A function, a global, or the thread's copy of a thread-local. */
  named(origin: string, owner?: Thread): Region {
    const known = this.byKey.get(`undefined single 0 ${origin}`);
    if (known) return known;
    const global = this.image.module.globals.get(origin);
    const { name = origin, shape, contents } = global ?? {};
    if (global?.storage === "thread-local" && owner) {
      const traits = { origin, name, shape, owner, storage: "thread" } as const;
      return this.get(traits, owner.isMany ? "newest" : "single");
    }
    const address = this.image.addressOf(origin);
    const outside = typeof contents === "object" ? contents : undefined;
    const storage = global?.storage === "static" && !outside ? "static" : "constant";
    const code = this.image.codeAt(address);
    return this.get({ origin, name, shape, storage, address, code, outside }, "single");
  }

  constant(operand: Exclude<Operand, { kind: "register" }>, thread?: Thread): Value {
    if (operand.kind === "constant") return plain(exactly(operand.value));
    return derived(this.named(operand.name, thread).index, operand.offset);
  }

  /** Of a function, a global or a thread-local. */
  initially(origin: string): Contents {
    return entryOf(this.initial, origin, () => {
      const global = this.image.module.globals.get(origin);
      const blank = global?.contents === "zero" ? ZERO : UNKNOWN;
      const escaped = global?.storage === "thread-local" ? "no" : "yes";
      const cells = new Map(global?.initial.map((scalar) => this.cellOf(scalar)));
      return { ...blankContents(exactly(global?.size ?? 0), blank), cells, escaped };
    });
  }

  private cellOf({ offset, type, value }: Global["initial"][number]) {
    const bytes = single(offset, type.size);
    const datum = { value: value.kind === "register" ? UNKNOWN : this.constant(value) };
    return [cellKey(bytes), { bytes, datum }] as const;
  }
}

/**
 * Names what the program refers to, and translates each part when it is first reached. A part that
 * took a weak reference for null is translated again if its member of the library is linked later.
 */

import type { Global, Operand, Routine, Scalar, Source } from "../../ir/module.js";
import { InputError } from "../../lp/input-error.js";
import { ZERO } from "../generate/code.js";
import type { Linkage } from "../generate/generation.js";
import { generateRoutine } from "../generate/routine.js";
import { generateGlobal, generateLiteral } from "../generate/statics.js";
import type { Target } from "../type/target.js";
import type { Place } from "../type/tree.js";
import { sizeOf } from "../type/types.js";
import type { Definition, Linked, LinkedUnit } from "./definitions.js";
import { referencesOf } from "./references.js";
import { type Names, type Resolution, resolve } from "./resolve.js";
import { bodiless, faulty, harmless, sourceAt, undefinedObject, wrapper } from "./stand-ins.js";

/** A function or a global of the module. */
export interface Part {
  readonly name: string;
  readonly translate: (part: Part) => Routine | Global;
  translation?: Routine | Global;
  /** The file of the library that it is in. */
  readonly member?: string;
  readonly isObject?: boolean;
  readonly hasNoBody?: boolean;
  /** What each use of this object has to say. */
  caveat?: InputError | string;
  firstUse?: Source;
}

export class Linker {
  readonly pointer: Scalar;
  private readonly names: Names;
  private readonly linked = new Set<string>();
  private readonly byName = new Map<string, Part>();
  private readonly byOrigin = new Map<Linked | string, Part>();
  private readonly caveats = new Map<Part, (InputError | string)[]>();
  /** By member: the parts that took a weak reference to it for null. */
  private readonly waiting = new Map<string, Set<Part>>();

  constructor(
    names: Omit<Names, "linked">,
    private readonly target: Target,
    private readonly unbounded: boolean,
  ) {
    this.names = { ...names, linked: this.linked };
    const size = target.pointerSize;
    this.pointer = { kind: "pointer", size, bits: 8 * size };
  }

  /** Adds a part that keeps exactly this name. */
  provide(name: string, translate: () => Routine | Global): void {
    this.byName.set(name, { name, translate });
  }

  addressOf({ symbol, unit }: Definition): Operand {
    return this.address(resolve(this.names, symbol, unit));
  }

  /** What can be reached from a part, in the order in which it is found. */
  reach(root: string): Set<Part> {
    for (;;) {
      const reached = new Set([this.named(root)]);
      for (const part of reached) {
        this.link(part.member);
        for (const { name, source = part.firstUse } of referencesOf(this.translate(part))) {
          const next = this.named(name);
          next.firstUse ??= source;
          reached.add(next);
        }
      }
      if ([...reached].every(({ translation }) => translation)) return reached;
    }
  }

  private named(name: string): Part {
    return this.byName.get(name) ?? this.libraryPart(name);
  }

  private libraryPart(name: string): Part {
    const definition = this.names.archive.find(name);
    if (!definition) throw new Error(`the library does not define ${name}`);
    return this.defined(definition);
  }

  private link(member: string | undefined): void {
    if (member === undefined || this.linked.has(member)) return;
    this.linked.add(member);
    for (const part of this.waiting.get(member) ?? []) part.translation = undefined;
  }

  private translate(part: Part): Routine | Global {
    part.translation ??= part.translate(part);
    return part.translation;
  }

  /** The program's own external names are kept for it. Any other name gets a number if it is taken. */
  private part(origin: Linked | string, wanted: string, details: Omit<Part, "name">): Part {
    const known = this.byOrigin.get(origin);
    if (known) return known;
    const owner = (name: string): Linked | undefined => this.names.program.get(name)?.symbol;
    let name = wanted;
    for (let count = 2; this.byName.has(name) || (owner(name) ?? origin) !== origin; count++)
      name = `${wanted}#${count}`;
    const part = { name, ...details };
    this.byName.set(name, part);
    this.byOrigin.set(origin, part);
    return part;
  }

  private defined({ symbol, unit }: Definition): Part {
    const translate = (part: Part): Routine | Global => {
      const linkage = this.linkage(unit, part);
      try {
        if (symbol.kind === "object") return generateGlobal(symbol, linkage);
        const definition = symbol.definition();
        if (!definition) throw new Error(`${symbol.name} is not defined`);
        return generateRoutine(symbol, definition, linkage);
      } catch (error) {
        if (!(error instanceof InputError) || symbol === this.names.program.get("main")?.symbol)
          throw error;
        if (symbol.kind === "function") return faulty(symbol.name, error, unit.library);
        part.caveat = error;
        return undefinedObject(symbol);
      }
    };
    return this.part(symbol, symbol.name, {
      translate,
      isObject: symbol.kind === "object",
      member: unit.library ? unit.tree.file : undefined,
    });
  }

  private partOf(resolution: Resolution): Part | undefined {
    if (resolution.kind === "absent") return undefined;
    if (resolution.kind === "defined") return this.defined(resolution);
    if (resolution.kind === "provided") return this.named(resolution.name);
    const { kind, symbol } = resolution;
    const { name, position } = symbol;
    const origin = `${kind} ${symbol.kind} ${name}`;
    if (symbol.kind === "object") {
      const caveat = `${name}, which is declared but never defined, holds any value`;
      return this.part(origin, name, {
        translate: () => undefinedObject(symbol),
        isObject: true,
        caveat,
      });
    }
    if (resolution.kind === "missing") {
      const translate = ({ firstUse }: Part): Routine =>
        bodiless(name, resolution.why, firstUse ?? sourceAt(position, name));
      return this.part(origin, name, { translate, hasNoBody: true });
    }
    const translate = (part: Part): Routine => {
      if (kind === "harmless") return harmless(symbol, this.pointer);
      const linkage = { ...this.linkage(undefined, part), callee: () => "built-in" as const };
      try {
        return wrapper(symbol, this.target, linkage);
      } catch (error) {
        if (error instanceof InputError) return faulty(name, error, true);
        throw error;
      }
    };
    return this.part(origin, name, { translate });
  }

  private address(resolution: Resolution): Operand {
    const part = this.partOf(resolution);
    return part ? { kind: "symbol", name: part.name, offset: 0 } : ZERO;
  }

  private linkage(unit: LinkedUnit | undefined, user: Part): Linkage {
    const library = unit?.library ?? true;
    const resolved = (symbol: Linked): Resolution => {
      const resolution: Resolution = unit ? resolve(this.names, symbol, unit) : { kind: "absent" };
      if (resolution.kind === "absent" && resolution.member !== undefined)
        this.waiting.set(
          resolution.member,
          (this.waiting.get(resolution.member) ?? new Set()).add(user),
        );
      return resolution;
    };
    return {
      pointer: this.pointer,
      unbounded: this.unbounded,
      library,
      aborting: this.names.aborting,
      address: (symbol) => this.address(resolved(symbol)),
      literal: (string) => {
        const name = spelling(string);
        const part = this.part(name, name, {
          translate: () => generateLiteral(string, name, library),
        });
        return { kind: "symbol", name: part.name, offset: 0 };
      },
      callee: (symbol) => {
        const resolution = resolved(symbol);
        if (resolution.kind === "built-in") return "built-in";
        if (resolution.kind !== "defined" || resolution.symbol.kind !== "function")
          return undefined;
        return { type: resolution.symbol.type, library: resolution.unit.library };
      },
      libraryFunction: (name) => ({ kind: "symbol", name: this.libraryPart(name).name, offset: 0 }),
      caveats: (symbol) => {
        const part = this.partOf(resolved(symbol));
        return part ? this.caveatsOf(part) : [];
      },
    };
  }

  private caveatsOf(object: Part): (InputError | string)[] {
    const known = this.caveats.get(object);
    if (known) return known;
    const reached = new Set([object]);
    for (const part of reached) {
      for (const { name } of referencesOf(this.translate(part))) {
        const next = this.named(name);
        if (next.isObject) reached.add(next);
      }
    }
    const caveats = [...reached].flatMap(({ caveat }) => caveat ?? []);
    this.caveats.set(object, caveats);
    return caveats;
  }
}

/** As C would write it, so that equal literals are one object. */
function spelling({ elements, type }: Extract<Place, { kind: "string" }>): string {
  const size = type.kind === "array" ? (sizeOf(type.element) ?? 1) : 1;
  const escapes: Record<number, string> = { 9: "\\t", 10: "\\n", 34: '\\"', 92: "\\\\" };
  const letters = elements.slice(0, -1).map((unit) => {
    if (unit >= 32 && unit < 127) return escapes[unit] ?? String.fromCharCode(unit);
    const code = BigInt.asUintN(8 * size, BigInt(unit));
    return (
      escapes[unit] ??
      (size === 1
        ? `\\${code.toString(8).padStart(3, "0")}`
        : `\\U${code.toString(16).padStart(8, "0")}`)
    );
  });
  return `${size === 1 ? "" : size === 2 ? "u" : "L"}"${letters.join("")}"`;
}

/** Objects and functions, as their declarations build them up. */

import { InputError, type Position } from "../../lp/input-error.js";
import type { Attribute } from "../parse/syntax.js";
import { positionOf, type Token } from "../preprocess/token.js";
import type { FunctionDefinition, FunctionSymbol, Initialiser, ObjectSymbol } from "./tree.js";
import type { FunctionType, Type } from "./types.js";

/** Computes the value when it is first asked for. */
export function lazily<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

export const compoundLiteralName = "(compound literal)";

export class DeclaredObject implements ObjectSymbol {
  readonly kind = "object";
  position: Position;
  /** From all of its declarations. */
  readonly attributes: Attribute[] = [];
  /** Some declaration is not `extern`, or has an initialiser. */
  defined = true;
  written: (() => Initialiser) | undefined = undefined;

  constructor(
    readonly name: string,
    position: Position,
    public type: Type,
    public storage: ObjectSymbol["storage"],
  ) {
    this.position = positionOf(position);
  }

  initialiser(): Initialiser {
    return this.written?.() ?? [];
  }
}

/** How much a declaration says about a function. The one that says most gives it its type. */
export const authority = { unprototyped: 0, prototype: 1, definition: 2 } as const;

export class DeclaredFunction implements FunctionSymbol {
  readonly kind = "function";
  readonly name: string;
  position: Position;
  /** From all of its declarations. */
  readonly attributes: Attribute[] = [];
  private body: (() => FunctionDefinition) | undefined = undefined;

  /** The type is worked out on demand, since a file uses few of the functions that its headers declare. */
  constructor(
    name: Token,
    private resolve: () => FunctionType,
    private says: number,
  ) {
    this.name = name.text;
    this.position = positionOf(name);
  }

  get type(): FunctionType {
    return this.resolve();
  }

  get defined(): boolean {
    return this.body !== undefined;
  }

  definition(): FunctionDefinition | undefined {
    return this.body?.();
  }

  redeclare(resolve: () => FunctionType, says: number): void {
    if (says <= this.says) return;
    this.resolve = resolve;
    this.says = says;
  }

  define(name: Token, body: () => FunctionDefinition): void {
    if (this.defined) throw new InputError(name, `function '${name.text}' is defined twice`);
    this.position = positionOf(name);
    this.body = lazily(body);
  }
}

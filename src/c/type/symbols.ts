/** Objects and functions, as their declarations build them up. */

import { InputError, type Position } from "../../lp/input-error.js";
import { attributeText } from "../parse/attributes.js";
import type { Attribute } from "../parse/syntax.js";
import { positionOf, type Token } from "../preprocess/token.js";
import type {
  FunctionDefinition,
  FunctionSymbol,
  Initialiser,
  Linkable,
  ObjectSymbol,
} from "./tree.js";
import { type FunctionType, preferredAlignOf, type Type } from "./types.js";

/** Computes the value when it is first asked for. */
export function lazily<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= compute();
    return value;
  };
}

export const compoundLiteralName = "(compound literal)";

class DeclaredSymbol implements Linkable {
  position: Position;
  external = false;
  /** From all of its declarations. */
  readonly attributes: Attribute[] = [];

  constructor(
    readonly name: string,
    position: Position,
  ) {
    this.position = positionOf(position);
  }

  get linkName(): string {
    return this.textOf("asm") ?? this.name;
  }

  get alias(): string | undefined {
    return this.textOf("alias");
  }

  get weak(): boolean {
    return this.has("weak");
  }

  has(attribute: string): boolean {
    return this.attributes.some(({ name }) => name === attribute);
  }

  private textOf(attribute: string): string | undefined {
    const found = this.attributes.find(({ name }) => name === attribute);
    return found && attributeText(found);
  }
}

export class DeclaredObject extends DeclaredSymbol implements ObjectSymbol {
  readonly kind = "object";
  /** Some declaration is not `extern`, or has an initialiser. */
  defined = true;
  written: (() => Initialiser) | undefined = undefined;
  extent = 0;
  /** What `aligned` and `_Alignas` ask for, or 0. */
  requestedAlign = 0;
  addressed = false;
  cleanup: FunctionSymbol | undefined = undefined;

  constructor(
    name: string,
    position: Position,
    public type: Type,
    public storage: ObjectSymbol["storage"],
  ) {
    super(name, position);
  }

  get tentative(): boolean {
    return this.written === undefined;
  }

  get align(): number {
    return this.requestedAlign || preferredAlignOf(this.type);
  }

  initialiser(): Initialiser {
    return this.written?.() ?? [];
  }
}

/** How much a declaration says about a function. The one that says most gives it its type. */
export const authority = { unprototyped: 0, prototype: 1, definition: 2 } as const;

export class DeclaredFunction extends DeclaredSymbol implements FunctionSymbol {
  readonly kind = "function";
  readonly priorities = new Map<string, number>();
  /** The ways in which it is declared at file scope, and the way of its definition. */
  readonly forms = new Set<InlineForm>();
  private form: InlineForm = "plain";
  private body: (() => FunctionDefinition) | undefined = undefined;

  /** The type is worked out on demand, since a file uses few of the functions that its headers declare. */
  constructor(
    name: Token,
    private resolve: () => FunctionType,
    private says: number,
  ) {
    super(name.text, name);
    this.external = true;
  }

  get inline(): FunctionSymbol["inline"] {
    if (!this.external || !this.defined) return undefined;
    if (this.has("gnu_inline"))
      return this.form === "extern inline" && !this.forms.has("inline") ? "gnu" : undefined;
    return this.forms.size === 1 && this.forms.has("inline") ? "c99" : undefined;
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
    if (says <= this.says && says !== authority.definition) return;
    this.resolve = resolve;
    this.says = says;
  }

  define(name: Token, form: InlineForm, body: () => FunctionDefinition): void {
    if (this.defined && (this.form !== "extern inline" || !this.has("gnu_inline")))
      throw new InputError(name, `function '${name.text}' is defined twice`);
    this.position = positionOf(name);
    this.form = form;
    this.body = lazily(body);
  }
}

export type InlineForm = "plain" | "inline" | "extern inline";

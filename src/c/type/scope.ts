/** What the typer knows at one point of the file. */

import { InputError, type Position } from "../../lp/input-error.js";
import type { Attribute } from "../parse/syntax.js";
import { checkLimit } from "../preprocess/limits.js";
import type { Token } from "../preprocess/token.js";
import type { DeclaredFunction, DeclaredObject } from "./symbols.js";
import type { Target } from "./target.js";
import type { Case, Label } from "./tree.js";
import type { IntegerType, RecordDefinition, Type } from "./types.js";
import type { Length } from "./variable-length.js";

/** What all scopes of a translation unit share. */
interface Unit {
  readonly target: Target;
  /** Integers are unbounded, so that folding a constant never wraps it. */
  readonly unbounded: boolean;
  /** How deeply each record holds other records. */
  readonly recordDepths: Map<RecordDefinition, number>;
  /** Each is worked out once, though it may stand before many declarators. */
  readonly alignments: Map<Attribute, number>;
  depth: number;
  /** Where the variable lengths of the type that is being resolved go. */
  lengths: Length[];
}

type Binding =
  | DeclaredObject
  | DeclaredFunction
  | { readonly kind: "typedef"; readonly type: Type }
  | { readonly kind: "enumerator"; readonly type: IntegerType; readonly value: bigint };

export interface LabelUse {
  readonly label: Label;
  /** Where it is defined. */
  scope: Scope | undefined;
}

export interface Surroundings {
  readonly function?: {
    readonly name: string;
    readonly result: Type;
    readonly extraArguments: DeclaredObject | undefined;
    readonly labels: Map<string, LabelUse>;
    /** The labels whose address is taken, each with the number that stands for it. */
    readonly addresses: Case[];
    readonly gotos: { readonly name: Token; readonly scope: Scope; readonly use: LabelUse }[];
  };
  readonly switch?: {
    readonly type: IntegerType;
    readonly cases: Case[];
    otherwise: Label | undefined;
  };
  readonly canBreak?: boolean;
  readonly canContinue?: boolean;
  /** Stands for the innermost statement expression, which no jump may enter. */
  readonly enclosure?: Token;
  /** Within the initialiser of an object that lives for the whole run. */
  readonly isStatic?: boolean;
}

export class Scope {
  readonly names = new Map<string, Binding>();
  readonly tags = new Map<string, Type>();
  /** Declared with `__label__`. */
  readonly labels = new Map<string, LabelUse>();
  readonly file: Scope;

  constructor(
    readonly unit: Unit,
    readonly parent?: Scope,
    readonly within: Surroundings = {},
  ) {
    this.file = parent?.file ?? this;
  }

  get target(): Target {
    return this.unit.target;
  }

  inner(changes?: Surroundings): Scope {
    return new Scope(this.unit, this, changes ? { ...this.within, ...changes } : this.within);
  }

  /** The first thing found from this scope outwards. */
  find<Found>(look: (scope: Scope) => Found | undefined): Found | undefined {
    for (let scope: Scope | undefined = this; scope !== undefined; scope = scope.parent) {
      const found = look(scope);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  lookup(name: string): Binding | undefined {
    return this.find((scope) => scope.names.get(name));
  }

  /** A name can be bound twice only to one symbol, or as a typedef both times. */
  bind(name: Token, binding: Binding): void {
    const earlier = this.names.get(name.text) ?? binding;
    if (earlier !== binding && (earlier.kind !== "typedef" || binding.kind !== "typedef")) {
      throw new InputError(name, `'${name.text}' is already declared in this scope`);
    }
    this.names.set(name.text, binding);
  }

  /** Every cycle of calls in the typer passes through here, which also bounds the typed tree's height. */
  nested<Result>(position: Position, work: () => Result): Result {
    try {
      checkLimit("nesting", ++this.unit.depth, position);
      return work();
    } finally {
      this.unit.depth--;
    }
  }
}

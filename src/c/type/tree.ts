/**
 * The typed tree that the generator reads. Names are resolved, every conversion is a node, and
 * arithmetic on constants is folded. An operation that would overflow or divide by zero is not folded.
 *
 * Bodies and initialisers of static objects are typed when they are first asked for. That call
 * throws an `InputError` if they are ill-typed or use something that is not supported.
 */

import type { Source } from "../../ir/module.js";
import type { Position } from "../../lp/input-error.js";
import type { BitRun, DataModel, Field, FunctionType, Type } from "./types.js";

export interface TranslationUnit {
  readonly file: string;
  readonly dataModel: DataModel;
  /** Every function declared at file scope, with or without a body. */
  readonly functions: ReadonlyMap<string, FunctionSymbol>;
  /** Every object declared at file scope. */
  readonly objects: ReadonlyMap<string, ObjectSymbol>;
  /** The value of an enumeration constant at file scope. */
  enumerator(name: string): bigint | undefined;
}

/** What the declarations of an object or a function say to the linker. */
export interface Linkable {
  /** Other files can refer to it. */
  readonly external: boolean;
  /** Its name, or the one that `asm("name")` gives it. */
  readonly linkName: string;
  readonly weak: boolean;
  /** The link name of the definition in this file that it is another name for. */
  readonly alias: string | undefined;
}

/** All declarations of one object share one symbol. */
export interface ObjectSymbol extends Linkable {
  readonly kind: "object";
  readonly name: string;
  readonly type: Type;
  readonly position: Position;
  /** `static` is a static local; `extern` is declared but never defined. */
  readonly storage: "global" | "static" | "thread-local" | "extern" | "automatic" | "parameter";
  /**
   * The initial value of a `global`, `static` or `thread-local` object, which is all zeros if the
   * list is empty. An automatic variable gets its value from its `declare` statement instead.
   */
  initialiser(): Initialiser;
  /** It is defined without an initialiser, so that other files may define it too. */
  readonly tentative: boolean;
  /** The bytes up to the end of a flexible array member, once the initialiser is typed. */
  readonly extent: number;
  readonly align: number;
  /** Of an automatic variable, once its function is typed: whether its address is taken. */
  readonly addressed: boolean;
  /** It is called with the variable's address when that goes out of scope. */
  readonly cleanup: FunctionSymbol | undefined;
}

export interface FunctionSymbol extends Linkable {
  readonly kind: "function";
  readonly name: string;
  readonly type: FunctionType;
  readonly position: Position;
  /** Whether the file gives it a body. Asking this types nothing. */
  readonly defined: boolean;
  /** The body is only for inlining, by the rules of C99 or of GNU C, and defines nothing for others. */
  readonly inline: "c99" | "gnu" | undefined;
  /** Under "constructor" and "destructor", for a function that runs before or after `main`. */
  readonly priorities: ReadonlyMap<string, number>;
  /** The same object on every call, or undefined for a function without a body. */
  definition(): FunctionDefinition | undefined;
}

export interface FunctionDefinition {
  readonly parameters: readonly ObjectSymbol[];
  /** In a variadic function, a last parameter that points to the other arguments. */
  readonly extraArguments?: ObjectSymbol;
  readonly body: Statement;
  /** The function's heading. */
  readonly source: Source;
  /** Its closing brace. */
  readonly end: Source;
}

/**
 * The object is filled with zeros, and then the parts are stored in order. Parts that are the
 * integer constant 0 or a null pointer are left out, so `PTHREAD_MUTEX_INITIALIZER` has none.
 */
export type Initialiser = readonly InitialPart[];

export interface InitialPart {
  readonly offset: number;
  /** Both as in `Field`. */
  readonly bitOffset?: number;
  readonly run?: BitRun;
  /** A scalar, or a record that is copied whole. The value has been converted to it. */
  readonly type: Type;
  readonly value: Expression;
}

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

interface Typed {
  readonly type: Type;
  readonly position: Position;
}

/** Designates an object or a function. It occurs only where a node's field says `Place`. */
export type Place = Typed &
  (
    | { readonly kind: "variable"; readonly symbol: ObjectSymbol }
    | { readonly kind: "function"; readonly symbol: FunctionSymbol }
    /** `a[i]` is `*(a + i)` and `p->m` is `(*p).m`. */
    | { readonly kind: "dereference"; readonly pointer: Expression }
    /** A member of an anonymous structure or union takes one node for each level. */
    | { readonly kind: "member"; readonly record: Place; readonly field: Field }
    /** A static array. Its elements include the final zero. */
    | { readonly kind: "string"; readonly elements: readonly number[] }
    /**
     * An unnamed automatic object, initialised each time this is evaluated: a compound literal, the
     * record in `f().m`, or the `a` of `a ?: b`. A static compound literal is a `variable`.
     */
    | {
        readonly kind: "temporary";
        readonly symbol: ObjectSymbol;
        readonly initialiser: Initialiser;
      }
  );

/** A value of scalar, record or void type. Conditions are any scalar, compared with zero. */
export type Expression = Typed &
  (
    | /** Of integer type, or of pointer type for a null pointer or `(void *) 1`. */
    { readonly kind: "constant"; readonly value: bigint }
    | { readonly kind: "float"; readonly bits: bigint }
    /** Whether the access is atomic shows in `place.type`. */
    | { readonly kind: "load"; readonly place: Place }
    /** `&x`, and the decay of an array or a function. `&*p` is `p`, so `&a[i]` is an `offset`. */
    | { readonly kind: "address"; readonly place: Place }
    /** Between scalars, or from anything to void. */
    | { readonly kind: "convert"; readonly operand: Expression }
    | { readonly kind: "unary"; readonly operator: "-" | "~" | "!"; readonly operand: Expression }
    /** Both operands have the result's arithmetic type, except for the right one of a shift. */
    | Binary<"arithmetic", ArithmeticOperator>
    /** The operands have one arithmetic type, or both are pointers. */
    | Binary<"compare", Comparison>
    | Binary<"logical", "&&" | "||">
    | Binary<"comma", ",">
    /** The pointer moved by `index * scale` bytes. The scale is negative for `p - i`. */
    | {
        readonly kind: "offset";
        readonly pointer: Expression;
        readonly index: Expression;
        readonly scale: number;
        /** Written `i + p` or `i[p]`, so that the index is evaluated first. */
        readonly indexFirst: boolean;
      }
    /** The bytes between two pointers, divided by `scale`. */
    | (Binary<"difference", "-"> & { readonly scale: number })
    /** Both arms have the result's type. */
    | {
        readonly kind: "conditional";
        readonly condition: Expression;
        readonly yes: Expression;
        readonly no: Expression;
      }
    /** The value has been converted to the place's type. */
    | { readonly kind: "assign"; readonly place: Place; readonly value: Expression }
    | Update
    /**
     * The callee is a pointer to a function: in a direct call, the `address` of a `function`. The
     * arguments match the callee's parameters, or are promoted where it declares none. A built-in
     * such as `__atomic_load_n` is a function without a body, typed afresh for each call.
     */
    | {
        readonly kind: "call";
        readonly callee: Expression;
        readonly arguments: readonly Expression[];
      }
    /** `({ ...; result; })` */
    | {
        readonly kind: "statements";
        readonly body: readonly Statement[];
        readonly result: Expression | undefined;
      }
  );

interface Binary<Kind, Operator> {
  readonly kind: Kind;
  readonly operator: Operator;
  readonly left: Expression;
  readonly right: Expression;
}

/**
 * `x op= operand`, `++x` and `x++`. The old value is converted to `computation`, combined with the
 * operand as in `arithmetic`, and converted back. A pointer moves by `operand * scale` bytes,
 * forwards for `+` and backwards for `-`.
 */
interface Update {
  readonly kind: "update";
  readonly place: Place;
  readonly operator: ArithmeticOperator;
  readonly operand: Expression;
  readonly computation: Type;
  /** Positive, and 1 unless the place holds a pointer. */
  readonly scale: number;
  /** The result is the old value. */
  readonly postfix: boolean;
}

/** The target of a `goto` or of a `switch`. Labels are compared by identity. */
export interface Label {
  readonly name: string;
}

export interface Condition {
  readonly value: Expression;
  /** With its keyword: `while (turn == 1)`. */
  readonly source: Source;
}

/** `case low:` or `case low ... high:`, in the promoted type of the value switched on. */
export interface Case {
  readonly low: bigint;
  readonly high: bigint;
  readonly label: Label;
}

export type Statement = { readonly source: Source } & (
  | { readonly kind: "expression"; readonly value: Expression }
  /** Of one automatic variable. Without an initialiser its value is indeterminate. */
  | {
      readonly kind: "declare";
      readonly symbol: ObjectSymbol;
      readonly initialiser: Initialiser | undefined;
    }
  /** Also the empty statement. */
  | { readonly kind: "block"; readonly body: readonly Statement[] }
  | {
      readonly kind: "if";
      readonly condition: Condition;
      readonly yes: Statement;
      readonly no: Statement | undefined;
    }
  /** `while`, `do` and `for`. The first clause of a `for` comes before it, in a block around both. */
  | {
      readonly kind: "loop";
      readonly condition: Condition | undefined;
      /** False for `do`. */
      readonly testFirst: boolean;
      readonly body: Statement;
      /** The third clause of a `for`, where `continue` goes. */
      readonly step: Statement | undefined;
    }
  /** Jumps to the label of the matching case, which is in the body unless this is a computed `goto`. */
  | {
      readonly kind: "switch";
      readonly condition: Condition;
      readonly cases: readonly Case[];
      readonly otherwise: Label | undefined;
      readonly body: Statement;
    }
  /** Marks a point in a block, for `name:`, `case` and `default`. */
  | { readonly kind: "label"; readonly label: Label }
  | { readonly kind: "goto"; readonly label: Label }
  | { readonly kind: "break" }
  | { readonly kind: "continue" }
  /** The value has been converted to the function's result type, which may be void. */
  | { readonly kind: "return"; readonly value: Expression | undefined }
  | { readonly kind: "asm"; readonly template: string; readonly operands: readonly AsmOperand[] }
);

/** The outputs come first. */
export type AsmOperand = { readonly name: string | undefined; readonly constraint: string } & (
  | { readonly kind: "memory" | "output"; readonly place: Place }
  | { readonly kind: "input"; readonly value: Expression }
);

/**
 * When a function's objects begin and end. A scope allocates all of its objects when it is entered,
 * by whatever way, and releases them in reverse when it is left. What a scope holds, and where a
 * label lies, is known only at the end of the function, so this code is deferred until then.
 */

import type { Operand, Register } from "../../ir/module.js";
import { InputError } from "../../lp/input-error.js";
import { type Code, inRegister, type Operation } from "./code.js";

export type Allocation = Extract<Operation, { kind: "allocate" }>;

/** A variable in a register. */
interface Variable {
  readonly register: Register;
  /** It can be read before its initialiser has run, and so is an input on entry to its block. */
  startsUnknown: boolean;
}

interface Scope {
  readonly parent: Scope | undefined;
  /**
   * A `block` is one of C's. An `expression` holds copies of structures and arguments. A
   * `declaration` with a cleanup or a variable length has a scope up to the end of its block.
   */
  readonly kind: "block" | "expression" | "declaration";
  readonly objects: Allocation[];
  readonly variables: Variable[];
  cleanup?: Operation;
  /** Memory from `alloca` lies above its objects, so that they too last until the return. */
  pinned?: boolean;
}

/** A point in the text. The variables that are declared before it have lower registers. */
interface Point {
  readonly scope: Scope;
  readonly registers: number;
}

/** Where a jump leads. */
export interface Destination {
  readonly block: number;
  point?: Point;
}

export class Lifetimes {
  private scope: Scope = { parent: undefined, kind: "block", objects: [], variables: [] };
  private readonly jumps: { readonly from: Point; readonly to: Destination }[] = [];

  /** The outermost scope is open from here on. Only a return leaves it. */
  constructor(private readonly code: Code) {
    const { scope } = this;
    code.defer(() => entering(scope));
  }

  within<Result>(kind: "block" | "expression", body: () => Result): Result {
    const outer = this.scope;
    this.open(kind);
    const result = body();
    const inner = this.scope;
    this.code.defer(() => chain(inner, outer).flatMap(leaving));
    this.scope = outer;
    return result;
  }

  get isOutermost(): boolean {
    return this.block().parent === undefined;
  }

  addVariable(register: Register): Variable {
    const variable = { register, startsUnknown: false };
    this.block().variables.push(variable);
    return variable;
  }

  /** The function that comes back tells, at the end, whether a jump repeats this point in its block. */
  repetition(): () => boolean {
    const [block, { registers }] = [this.block(), this.point()];
    const isInside = ({ scope }: Point): boolean => chain(scope).includes(block);
    return () =>
      this.jumps.some(({ from, to: { point } }) => {
        const crosses = point && point.registers < registers && from.registers >= registers;
        return crosses && isInside(from) && isInside(point);
      });
  }

  /** It lasts as long as the innermost block. */
  addObject(allocation: Allocation): void {
    this.block().objects.push(allocation);
  }

  /** It lasts as long as the innermost scope, which the caller has opened for it. */
  addTemporary(allocation: Allocation): void {
    this.scope.objects.push(allocation);
  }

  /** It lasts from here to the end of the block. */
  addVariableLength(allocation: Allocation): void {
    this.open("declaration").objects.push(allocation);
  }

  addCleanup(callee: Operand, object: Operand): void {
    const call: Operation = { kind: "call", target: undefined, callee, arguments: [object] };
    this.open("declaration").cleanup = call;
  }

  pin(): void {
    for (const scope of chain(this.scope)) scope.pinned = true;
  }

  /** A destination in the current scope, for `break` and `continue`. */
  destination(): Destination {
    return { block: this.code.newBlock(), point: this.point() };
  }

  arrive(destination: Destination): void {
    destination.point = this.point();
    this.code.start(destination.block);
  }

  jump(to: Destination): void {
    const from = this.point();
    const { source } = this.code;
    this.jumps.push({ from, to });
    this.code.defer(() => {
      const around = chain(to.point?.scope);
      const common = chain(from.scope).find((scope) => around.includes(scope));
      const entered = chain(to.point?.scope, common).reverse();
      if (entered.some(({ kind, objects }) => kind === "declaration" && objects.length > 0))
        throw new InputError(source, "this jumps into the scope of an array of variable length");
      return [...chain(from.scope, common).flatMap(leaving), ...entered.flatMap(entering)];
    });
    this.code.jump(to.block);
  }

  /** Before a return, which releases the objects by itself. */
  cleanUp(): void {
    for (const { cleanup } of chain(this.scope)) if (cleanup) this.code.emit(cleanup);
  }

  /** After the last statement, and before the deferred code is asked for. */
  markSkipped(): void {
    for (const { from, to } of this.jumps) {
      const around = chain(from.scope);
      for (const scope of chain(to.point?.scope)) {
        const first = around.includes(scope) ? from.registers : 0;
        for (const variable of scope.variables) {
          const { register } = variable;
          variable.startsUnknown ||= register >= first && register < (to.point?.registers ?? 0);
        }
      }
    }
  }

  private open(kind: Scope["kind"]): Scope {
    const scope: Scope = { parent: this.scope, kind, objects: [], variables: [] };
    this.scope = scope;
    this.code.defer(() => entering(scope));
    return scope;
  }

  private block(): Scope {
    let { scope } = this;
    while (scope.kind !== "block" && scope.parent) scope = scope.parent;
    return scope;
  }

  private point(): Point {
    return { scope: this.scope, registers: this.code.registers.length };
  }
}

/** From a scope outwards, up to but without the other. */
function chain(inner: Scope | undefined, outer?: Scope): Scope[] {
  const scopes: Scope[] = [];
  for (let scope = inner; scope && scope !== outer; scope = scope.parent) scopes.push(scope);
  return scopes;
}

function entering({ objects, variables }: Scope): Operation[] {
  const inputs = variables
    .filter(({ startsUnknown }) => startsUnknown)
    .map(({ register }): Operation => ({ kind: "input", target: register }));
  return [...objects, ...inputs];
}

function leaving({ objects, cleanup, pinned }: Scope): Operation[] {
  if (cleanup) return [cleanup];
  if (pinned) return [];
  return objects
    .filter(({ storage }) => storage === "stack")
    .map(({ target }): Operation => ({ kind: "release", address: inRegister(target) }))
    .reverse();
}

/** What a piece of syntax contains, found without running it. */

import type {
  Expression,
  FunctionSymbol,
  Initialiser,
  Label,
  ObjectSymbol,
  Place,
  Statement,
} from "../type/tree.js";

type Syntax = Statement | Expression | Place;
type Declaration = Extract<Statement, { kind: "declare" }>;

/** Bits of `Surveyor.features`. */
export const EFFECT = 1;
export const LABEL = 2;
const JUMP = 4;
export const LOOP = 8;
export const INDEXING = 16;
export const CALL = 32;
/** These two are also found through direct calls. */
export const STARTS_THREAD = 64;
export const MANAGES_RESOURCE = 128;

/** Above the bits lies the height of the syntax tree. */
const LEVEL = 256;
/** Calls are not followed from deeper than this, so that the stack holds. */
const DEEPEST = 400;

const RESOURCE_CALL =
  /^((pthread|thrd)_join|(pthread_\w+|sem|mtx|cnd)_(init|destroy)|(m|c|re|aligned_)alloc|free)$/;

export interface Jumps {
  /** The labels that a later `goto` returns to. */
  readonly backward: ReadonlySet<Label>;
  /** The variables whose declaration a jump may pass over. */
  readonly bypassed: ReadonlySet<ObjectSymbol>;
  /** Of those, the ones that a `goto` passes over on its way to a label in their scope. */
  readonly skipped: ReadonlySet<ObjectSymbol>;
  /** The statements of each block around a label. */
  readonly blocksAround: ReadonlyMap<Label, readonly (readonly Statement[])[]>;
}

const NO_JUMPS: Jumps = {
  backward: new Set(),
  bypassed: new Set(),
  skipped: new Set(),
  blocksAround: new Map(),
};

export class Surveyor {
  private readonly found = new Map<Syntax | FunctionSymbol, number>();
  private readonly jumpsIn = new Map<Statement, Jumps>();

  contains(syntax: Syntax, features: number): boolean {
    return (this.features(syntax) & features) !== 0;
  }

  /** Of a function's body. */
  jumps(body: Statement): Jumps {
    if (!this.contains(body, JUMP)) return NO_JUMPS;
    const jumps = this.jumpsIn.get(body) ?? findJumps(body);
    this.jumpsIn.set(body, jumps);
    return jumps;
  }

  height(syntax: Syntax): number {
    return Math.floor(this.features(syntax) / LEVEL);
  }

  private features(syntax: Syntax, depth = 0): number {
    const known = this.found.get(syntax);
    if (known !== undefined) return known;
    let bits = this.ownFeatures(syntax, depth);
    let tallest = 0;
    for (const child of childrenOf(syntax)) {
      const features = child ? this.features(child, depth + 1) : 0;
      bits |= features % LEVEL;
      tallest = Math.max(tallest, features - (features % LEVEL));
    }
    this.found.set(syntax, tallest + LEVEL + bits);
    return tallest + LEVEL + bits;
  }

  private ownFeatures(syntax: Syntax, depth: number): number {
    switch (syntax.kind) {
      case "call": {
        const callee = directCallee(syntax.callee);
        return EFFECT | CALL | (callee && depth < DEEPEST ? this.calleeFeatures(callee, depth) : 0);
      }
      case "assign":
      case "update":
      case "statements":
      case "temporary":
        return EFFECT;
      case "label":
        return LABEL;
      case "goto":
      case "switch":
        return JUMP;
      case "loop":
        return LOOP;
      case "offset":
        return syntax.index.kind === "constant" ? 0 : INDEXING;
      default:
        return 0;
    }
  }

  private calleeFeatures(callee: FunctionSymbol, depth: number): number {
    if (callee.name === "pthread_create" || callee.name === "thrd_create") return STARTS_THREAD;
    if (RESOURCE_CALL.test(callee.name)) return MANAGES_RESOURCE;
    if (!this.found.has(callee)) {
      this.found.set(callee, 0);
      const body = callee.definition()?.body;
      this.found.set(
        callee,
        body ? this.features(body, depth + 1) & (STARTS_THREAD | MANAGES_RESOURCE) : 0,
      );
    }
    return this.found.get(callee) ?? 0;
  }
}

export function directCallee(callee: Expression): FunctionSymbol | undefined {
  return callee.kind === "address" && callee.place.kind === "function"
    ? callee.place.symbol
    : undefined;
}

function findJumps(body: Statement): Jumps {
  const blocksAround = new Map<Label, (readonly Statement[])[]>();
  const open: (readonly Statement[])[] = [];
  const backward = new Set<Label>();
  const bypassed = new Set<ObjectSymbol>();
  const skipped = new Set<ObjectSymbol>();
  /** How many variables were declared before each variable, and before the first jump to a label. */
  const declaredBefore = new Map<ObjectSymbol | Label, number>();
  const inScope: ObjectSymbol[] = [];
  const noteSkipped = (label: Label): void => {
    const start = declaredBefore.get(label);
    if (start === undefined) return;
    for (const symbol of inScope) {
      if ((declaredBefore.get(symbol) as number) >= start) skipped.add(symbol);
    }
  };
  const visit = (syntax: Syntax | undefined): void => {
    if (!syntax) return;
    if (syntax.kind === "label") {
      blocksAround.set(syntax.label, [...open]);
      noteSkipped(syntax.label);
    }
    if (syntax.kind === "goto") {
      if (blocksAround.has(syntax.label)) backward.add(syntax.label);
      else if (!declaredBefore.has(syntax.label)) declaredBefore.set(syntax.label, bypassed.size);
    }
    if (syntax.kind === "declare") {
      // No jump may enter the scope of an array of variable length.
      const { symbol } = syntax;
      if (symbol.type.kind !== "array" || !symbol.type.variableLength) {
        declaredBefore.set(symbol, bypassed.size);
        bypassed.add(symbol);
        inScope.push(symbol);
      }
    }
    const outer = inScope.length;
    if (syntax.kind === "block") open.push(syntax.body);
    for (const child of childrenOf(syntax)) visit(child);
    if (syntax.kind === "block") open.pop();
    inScope.length = outer;
  };
  visit(body);
  return { backward, bypassed, skipped, blocksAround };
}

/** As in `int x = x`. An initialiser of several parts starts by filling the object. */
export function initialisesFromItself({ symbol, initialiser }: Declaration): boolean {
  const mentions = (syntax: Syntax | undefined): boolean =>
    syntax !== undefined &&
    (syntax.kind === "variable" ? syntax.symbol === symbol : childrenOf(syntax).some(mentions));
  return initialiser?.length === 1 && mentions(initialiser[0].value);
}

function valuesOf(initialiser: Initialiser | undefined): Expression[] {
  return initialiser?.map(({ value }) => value) ?? [];
}

/** In the order in which they are translated. */
function childrenOf(syntax: Syntax): readonly (Syntax | undefined)[] {
  switch (syntax.kind) {
    case "dereference":
      return [syntax.pointer];
    case "member":
      return [syntax.record];
    case "temporary":
    case "declare":
      return valuesOf(syntax.initialiser);
    case "load":
    case "address":
      return [syntax.place];
    case "convert":
    case "unary":
      return [syntax.operand];
    case "arithmetic":
    case "compare":
    case "logical":
    case "comma":
    case "difference":
      return [syntax.left, syntax.right];
    case "offset":
      return [syntax.pointer, syntax.index];
    case "conditional":
      return [syntax.condition, syntax.yes, syntax.no];
    case "assign":
      return [syntax.place, syntax.value];
    case "update":
      return [syntax.place, syntax.operand];
    case "call":
      return [syntax.callee, ...syntax.arguments];
    case "statements":
      return [...syntax.body, syntax.result];
    case "expression":
    case "return":
      return [syntax.value];
    case "block":
      return syntax.body;
    case "if":
      return [syntax.condition.value, syntax.yes, syntax.no];
    case "loop":
      return syntax.testFirst
        ? [syntax.condition?.value, syntax.body, syntax.step]
        : [syntax.body, syntax.condition?.value];
    case "switch":
      return [syntax.condition.value, syntax.body];
    default:
      return [];
  }
}

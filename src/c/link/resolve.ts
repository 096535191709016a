/** Decides what a name in one file refers to. */

import { InputError } from "../../lp/input-error.js";
import { isBuiltIn, isOverriding, takesCondition } from "../generate/built-ins.js";
import type { FunctionSymbol } from "../type/tree.js";
import { sizeOf } from "../type/types.js";
import { type Archive, memberFile } from "./archive.js";
import {
  type Definition,
  definedIn,
  followAliases,
  isDefined,
  type Linked,
  type LinkedUnit,
} from "./definitions.js";
import { mismatch } from "./signatures.js";

export type Resolution =
  | ({ readonly kind: "defined" } & Definition)
  | { readonly kind: "built-in" | "harmless"; readonly symbol: FunctionSymbol }
  /** The linker itself defines it. */
  | { readonly kind: "provided"; readonly name: string }
  | { readonly kind: "missing"; readonly symbol: Linked; readonly why?: string }
  /** A weak reference, which is null unless that member of the library is linked later on. */
  | { readonly kind: "absent"; readonly member?: string };

export interface Names {
  readonly program: ReadonlyMap<string, Definition>;
  readonly archive: Archive;
  readonly harmless: ReadonlySet<string>;
  readonly provided: ReadonlySet<string>;
  /** As in `Linkage`. A body that the program gives one of them counts. */
  readonly aborting: ReadonlySet<string>;
  /** The files of the members that are linked so far. */
  readonly linked: ReadonlySet<string>;
}

/** As in glibc, a program that defines these has the library allocate with them too. */
const INTERPOSABLE = /^((m|c|re|aligned_|v)alloc|(posix_)?memalign|free)$/;

const BUILT_IN = "__builtin_";

export function resolve(names: Names, symbol: Linked, unit: LinkedUnit): Resolution {
  if (symbol.kind === "function" && isOverriding(symbol.name) && !names.aborting.has(symbol.name))
    return { kind: "built-in", symbol };
  if (!symbol.external && isDefined(symbol)) return defined(symbol, { symbol, unit });
  if (names.provided.has(symbol.name)) return { kind: "provided", name: symbol.name };
  return (unit.library ? fromLibrary : fromProgram)(names, symbol, unit);
}

function defined(reference: Linked, definition: Definition): Resolution {
  const { symbol, unit } = followAliases(definition);
  if (symbol.kind === reference.kind) return { kind: "defined", symbol, unit };
  const { file, line } = symbol.position;
  const what = symbol.kind === "function" ? "a function" : "a variable";
  throw new InputError(
    reference.position,
    `'${reference.name}' is defined as ${what} at ${file}:${line}`,
  );
}

function fromLibrary(names: Names, symbol: Linked, unit: LinkedUnit): Resolution {
  const name = symbol.name;
  if (symbol.kind === "function" && isBuiltIn(name)) return { kind: "built-in", symbol };
  const theirs = names.program.get(name);
  const isShared =
    symbol.kind === "function"
      ? INTERPOSABLE.test(name)
      : sizeOf(symbol.type) === (theirs && sizeOf(theirs.symbol.type));
  if (isShared && theirs?.symbol.kind === symbol.kind) return defined(symbol, theirs);
  if (isDefined(symbol)) return defined(symbol, { symbol, unit });
  if (symbol.weak && !isLinked(names, name)) return { kind: "absent", member: memberFile(name) };
  const own = names.archive.find(name) ?? names.archive.find(name.replace(BUILT_IN, "")) ?? theirs;
  return own ? defined(symbol, own) : { kind: "missing", symbol };
}

function isLinked({ linked }: Names, name: string): boolean {
  return linked.has(memberFile(name) ?? "");
}

function fromProgram(names: Names, symbol: Linked, unit: LinkedUnit): Resolution {
  const { name, linkName } = symbol;
  const renamed = linkName === name ? undefined : definedIn(unit, linkName);
  if (renamed && !renamed.external) return defined(symbol, { symbol: renamed, unit });
  const own = symbol.external ? names.program.get(linkName) : undefined;
  if (own) return defined(symbol, own);
  if (symbol.kind === "object") {
    const shared = inLibrary(names, symbol);
    return shared?.symbol.kind === "object" ? defined(symbol, shared) : unresolved(symbol);
  }
  if (symbol.inline === "c99") return defined(symbol, { symbol, unit });
  if (names.harmless.has(name)) return { kind: "harmless", symbol };
  const found = symbol.external ? withoutBody(names, symbol, unit) : unresolved(symbol);
  const isLacking = found.kind === "missing" || found.kind === "absent";
  return symbol.defined && isLacking ? defined(symbol, { symbol, unit }) : found;
}

function withoutBody(names: Names, symbol: FunctionSymbol, unit: LinkedUnit): Resolution {
  const { name, type } = symbol;
  if (takesCondition(name) && (type.parameters?.length ?? 1) !== 1)
    return { kind: "missing", symbol, why: "it is not declared with one parameter" };
  if (isBuiltIn(name)) return { kind: "built-in", symbol };
  const model = inLibrary(names, symbol);
  const plain = name.replace(BUILT_IN, "");
  const own =
    model === undefined || INTERPOSABLE.test(plain) ? names.program.get(plain) : undefined;
  if (own && plain !== name) return defined(symbol, own);
  if (model?.symbol.kind !== "function") return unresolved(symbol);
  const why = mismatch(symbol, unit.tree, model.symbol.type);
  return why === undefined ? defined(symbol, model) : { kind: "missing", symbol, why };
}

/** glibc's headers send a call to a variant of its function, such as `__isoc99_scanf` or `fopen64`. */
function inLibrary({ archive }: Names, { name, linkName }: Linked): Definition | undefined {
  const candidates = [linkName, linkName.replace(/^__(builtin|isoc99|isoc23)_|64$/g, "")];
  if (linkName.includes(name)) candidates.push(name);
  const known = candidates.find((candidate) => memberFile(candidate) !== undefined);
  return known === undefined ? undefined : archive.find(known);
}

function unresolved(symbol: Linked): Resolution {
  return symbol.weak ? { kind: "absent" } : { kind: "missing", symbol };
}

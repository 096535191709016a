/** What the files of a program define for each other. */

import { InputError } from "../../lp/input-error.js";
import type { FunctionSymbol, ObjectSymbol, TranslationUnit } from "../type/tree.js";
import { sizeOf } from "../type/types.js";

export type Linked = ObjectSymbol | FunctionSymbol;

/** A file of the program, or a member of the library. */
export interface LinkedUnit {
  readonly tree: TranslationUnit;
  readonly library: boolean;
}

export interface Definition {
  readonly symbol: Linked;
  readonly unit: LinkedUnit;
}

function symbolsOf({ tree }: LinkedUnit): Linked[] {
  return [...tree.functions.values(), ...tree.objects.values()];
}

export function isDefined(symbol: Linked): boolean {
  if (symbol.alias !== undefined) return true;
  return symbol.kind === "function" ? symbol.defined : symbol.storage !== "extern";
}

/** By link name. Throws an `InputError` if two files give one name a strong definition. */
export function externalDefinitions(units: readonly LinkedUnit[]): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  for (const unit of units) {
    for (const symbol of symbolsOf(unit)) {
      const isInline = symbol.kind === "function" && symbol.inline !== undefined;
      if (!symbol.external || !isDefined(symbol) || isInline) continue;
      const earlier = definitions.get(symbol.linkName)?.symbol;
      if (!earlier || replaces(symbol, earlier)) definitions.set(symbol.linkName, { symbol, unit });
    }
  }
  return definitions;
}

const [WEAK, TENTATIVE, STRONG] = [0, 1, 2];

function strengthOf(symbol: Linked): number {
  if (symbol.weak) return WEAK;
  return symbol.kind === "object" && symbol.tentative && !symbol.alias ? TENTATIVE : STRONG;
}

/** Of several tentative definitions the largest counts, and of several weak ones the first. */
function replaces(later: Linked, earlier: Linked): boolean {
  const [mine, theirs] = [strengthOf(later), strengthOf(earlier)];
  const least = Math.min(mine, theirs);
  if (least === STRONG || (least === TENTATIVE && later.kind !== earlier.kind)) {
    const { file, line, column } = earlier.position;
    const reason = `'${later.name}' is defined twice: here and at ${file}:${line}:${column}`;
    throw new InputError(later.position, reason);
  }
  if (mine !== theirs) return mine > theirs;
  return mine === TENTATIVE && (sizeOf(later.type) ?? 0) > (sizeOf(earlier.type) ?? 0);
}

/** What the file itself defines under a link name, whether or not other files can see it. */
export function definedIn(unit: LinkedUnit, linkName: string): Linked | undefined {
  const matches = (symbol: Linked | undefined): boolean =>
    symbol?.linkName === linkName && isDefined(symbol);
  const plain = unit.tree.functions.get(linkName) ?? unit.tree.objects.get(linkName);
  return matches(plain) ? plain : symbolsOf(unit).find(matches);
}

export function followAliases({ symbol, unit }: Definition): Definition {
  const seen = new Set<Linked>();
  let current = symbol;
  while (current.alias !== undefined) {
    seen.add(current);
    const next = definedIn(unit, current.alias);
    if (next === undefined || seen.has(next)) {
      const reason = `'${current.name}' is an alias of '${current.alias}', which this file does not define`;
      throw new InputError(current.position, reason);
    }
    current = next;
  }
  return { symbol: current, unit };
}

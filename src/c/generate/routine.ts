/**
 * The generator's entry for functions: from the typed tree to basic blocks, in one walk. A scalar
 * variable whose address is never taken is a register, and every other is an object in memory.
 */

import type { Routine } from "../../ir/module.js";
import type { FunctionDefinition, FunctionSymbol, ObjectSymbol } from "../type/tree.js";
import { isScalar } from "../type/types.js";
import { Code, inRegister, ZERO } from "./code.js";
import type { Generation, Linkage } from "./generation.js";
import { Lifetimes } from "./lifetimes.js";
import { at, copy, store } from "./memory.js";
import { scalarOf } from "./shapes.js";
import { executeAll, leave } from "./statements.js";
import { allocate, needsMemory } from "./variables.js";

/** Throws an `InputError` for what cannot be translated. */
export function generateRoutine(
  { name, type }: Pick<FunctionSymbol, "name" | "type">,
  { parameters: named, extraArguments, body, source, end }: FunctionDefinition,
  linkage: Linkage,
): Routine {
  const code = new Code(source);
  const hidden = type.result.kind === "record" ? code.newRegister(linkage.pointer) : undefined;
  const parameters = extraArguments ? [...named, extraArguments] : named;
  const registers = parameters.map((symbol) =>
    code.newRegister(
      isScalar(symbol.type) ? scalarOf(symbol.type) : linkage.pointer,
      needsMemory(symbol) || symbol === extraArguments ? undefined : symbol.name,
    ),
  );
  const count = code.registers.length;
  const generation: Generation = {
    linkage,
    code,
    lifetimes: new Lifetimes(code),
    homes: new Map(),
    labels: new Map(),
    isMain: name === "main",
    isAtomic: name.startsWith("__VERIFIER_atomic_") && !linkage.library,
    result: hidden === undefined ? undefined : at(inRegister(hidden)),
  };
  for (const [index, symbol] of parameters.entries()) receive(generation, symbol, registers[index]);
  if (generation.isAtomic) code.emit({ kind: "begin" });
  executeAll(generation, body.kind === "block" ? body.body : [body]);
  code.source = end;
  leave(generation, generation.isMain && isScalar(type.result) ? ZERO : undefined);
  generation.lifetimes.markSkipped();
  const blocks = code.finish();
  return {
    name,
    source,
    library: linkage.library,
    parameters: count,
    registers: code.registers,
    blocks,
  };
}

/** A structure moves from the caller's copy, which has no name, into a variable that has one. */
function receive(generation: Generation, symbol: ObjectSymbol, register: number): void {
  const { type } = symbol;
  if (!needsMemory(symbol)) {
    generation.homes.set(symbol, { kind: "register", register, used: false });
    return;
  }
  const object = at(allocate(generation, symbol));
  if (isScalar(type)) store(generation, object, scalarOf(type), inRegister(register));
  else copy(generation, object, at(inRegister(register)), type);
}

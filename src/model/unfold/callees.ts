/**
 * The functions that each register may point to, whatever the order of instructions. Memory is
 * taken as one place. A function that is missed here makes a call unmodelled, and never wrong.
 */

import type { Instruction, Module, Operand, Routine } from "../../ir/module.js";

export type Callees = (routine: Routine, operand: Operand) => readonly string[];

export function findCallees({ functions, globals, threadEntry }: Module): Callees {
  const memory = new Set<string>();
  // The last place of a routine is its result.
  const places = new Map<Routine, Set<string>[]>();
  const placeOf = (routine: Routine, register = routine.registers.length): Set<string> => {
    const own = places.get(routine) ?? [];
    places.set(routine, own);
    own[register] ??= new Set();
    return own[register];
  };
  const held = (routine: Routine | undefined, operand: Operand | undefined): Iterable<string> => {
    if (operand?.kind === "symbol") return functions.has(operand.name) ? [operand.name] : [];
    return (
      (routine && operand?.kind === "register" && places.get(routine)?.[operand.register]) || []
    );
  };
  let changed = false;
  const flow = (names: Iterable<string>, place: () => Set<string>): void => {
    for (const name of names) {
      changed ||= !place().has(name);
      place().add(name);
    }
  };
  const pass = (routine: Routine, given: readonly Operand[], callee: Routine): void => {
    for (const [index, operand] of given.slice(0, callee.parameters).entries()) {
      flow(held(routine, operand), () => placeOf(callee, index));
    }
  };
  const visit = (routine: Routine, at: Instruction): void => {
    if (at.kind === "move" || at.kind === "convert") {
      flow(held(routine, at.value), () => placeOf(routine, at.target));
    } else if (at.kind === "load" && routine.registers[at.target].type.kind === "pointer") {
      flow(memory, () => placeOf(routine, at.target));
    } else if (at.kind === "store") flow(held(routine, at.value), () => memory);
    else if (at.kind === "return") flow(held(routine, at.value), () => placeOf(routine));
    else if (at.kind === "spawn") {
      const entry = functions.get(threadEntry ?? "");
      if (entry) pass(routine, [at.routine, at.argument], entry);
    } else if (at.kind === "call") {
      for (const name of held(routine, at.callee)) {
        const callee = functions.get(name) as Routine;
        const { target } = at;
        pass(routine, at.arguments, callee);
        if (target !== undefined) flow(placeOf(callee), () => placeOf(routine, target));
      }
    }
  };
  for (const { initial } of globals.values()) {
    for (const { value } of initial) flow(held(undefined, value), () => memory);
  }
  do {
    changed = false;
    for (const routine of functions.values()) {
      for (const block of routine.blocks) for (const at of block) visit(routine, at);
    }
  } while (changed);
  return (routine, operand) => [...held(routine, operand)].sort();
}

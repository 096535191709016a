/** Which function calls which, by name. */

import type { Module, Routine } from "../../ir/module.js";

export function directCallees({ blocks }: Routine): string[] {
  return blocks
    .flat()
    .flatMap((at) => (at.kind === "call" && at.callee.kind === "symbol" ? at.callee.name : []));
}

/** The functions that are reached by one call or more. */
export function beneath(name: string, calleesOf: (name: string) => Iterable<string>): Set<string> {
  const reached = new Set(calleesOf(name));
  for (const caller of reached) for (const callee of calleesOf(caller)) reached.add(callee);
  return reached;
}

/** Whether a function of the user's calls itself by name, directly or through others. */
export function hasRecursion({ functions }: Module): boolean {
  const callees = new Map([...functions].map(([name, routine]) => [name, directCallees(routine)]));
  const calleesOf = (name: string): string[] => callees.get(name) ?? [];
  return [...functions].some(
    ([name, { library }]) => !library && beneath(name, calleesOf).has(name),
  );
}

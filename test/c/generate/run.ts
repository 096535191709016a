import { type CompileOptions, compile } from "../../../src/c/index.js";
import { execute } from "../../../src/ir/execute.js";
import type { Instruction, Module } from "../../../src/ir/module.js";

export const defaults: CompileOptions = {
  dataModel: "LP64",
  integers: "c",
  harmless: [],
  libraryDefines: [],
};

/** The texts are the files `a.c`, `b.c` and so on. */
export function moduleOf(texts: string | string[], options: Partial<CompileOptions> = {}): Module {
  const units = [texts].flat().map((text, index) => {
    return { file: `${"abcdef"[index]}.c`, text, defines: [], includeFolders: [] };
  });
  return compile(units, { ...defaults, ...options });
}

/** How a run ends, in a few words. Each input is the nearest to `input` that its range allows. */
export function endOf(
  texts: string | string[],
  { input = 0n, ...options }: Partial<CompileOptions> & { input?: bigint } = {},
): string {
  const ending = execute(moduleOf(texts, options), {
    steps: 1_000_000,
    input: ({ min = input, max = input }) => (input < min ? min : input > max ? max : input),
  });
  if (ending.kind === "halt") return `exit ${ending.status}`;
  if (ending.kind === "fail") return `${ending.failure}: ${ending.message}`;
  if (ending.kind !== "unsupported") return ending.kind;
  return ending.error ? `error in line ${ending.source.line}: ${ending.reason}` : ending.reason;
}

/** Those of the program itself, without the library's. */
export function instructionsOf({ functions }: Module): Instruction[] {
  return [...functions.values()].flatMap(({ library, blocks }) => (library ? [] : blocks.flat()));
}

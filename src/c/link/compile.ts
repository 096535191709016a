/** From the files of a program to its module, which holds what can be reached from the start. */

import type { Global, Module, Operand, Routine } from "../../ir/module.js";
import { InputError } from "../../lp/input-error.js";
import { analyse } from "../analyse.js";
import { abortingBeside } from "../generate/verifier.js";
import { Target } from "../type/target.js";
import type { FunctionSymbol } from "../type/tree.js";
import { Archive } from "./archive.js";
import { type Definition, externalDefinitions, type LinkedUnit } from "./definitions.js";
import { Linker, type Part } from "./linker.js";
import { PROVIDED, provide, type Start } from "./provided.js";
import { ENTRY, THREAD_ENTRY } from "./references.js";
import { sourceAt } from "./stand-ins.js";

export interface Unit {
  readonly file: string;
  readonly text: string;
  readonly defines: readonly string[];
  readonly includeFolders: readonly string[];
  /** As after `-U`, `-iquote` and `-include`. */
  readonly undefines?: readonly string[];
  readonly quoteFolders?: readonly string[];
  readonly forcedIncludes?: readonly string[];
}

export interface CompileOptions {
  readonly dataModel: "LP64" | "ILP32";
  readonly integers: "c" | "math";
  readonly readFile?: (path: string) => string | undefined;
  /** Without `argv[0]`. If they are left out, they are inputs. */
  readonly arguments?: readonly string[];
  /** Functions without a body that return any value and change nothing. */
  readonly harmless: readonly string[];
  /** If given, a call of one of these is the only failing assertion. */
  readonly errorCalls?: readonly string[];
  /** As after `-D`, for the members of the library only. */
  readonly libraryDefines: readonly string[];
}

/** Throws an `InputError` for a file that cannot be read, a clash of definitions or a fault in `main`. */
export function compile(files: readonly Unit[], options: CompileOptions): Module {
  const { dataModel, integers, readFile } = options;
  const units = files.map(({ file, text, ...own }): LinkedUnit => {
    return { tree: analyse(file, text, { ...own, dataModel, integers, readFile }), library: false };
  });
  const program = externalDefinitions(units);
  const main = program.get("main");
  if (main?.symbol.kind !== "function") {
    const position = { file: files[0].file, line: 1, column: 1 };
    throw new InputError(position, "there is no function main to start from");
  }
  checkHarmless(units, options.harmless);
  const { type, position } = main.symbol;
  const [constructors, destructors] = [inOrder(units, "constructor"), inOrder(units, "destructor")];
  const looksAtArguments = [main, ...constructors].some(
    ({ symbol: { type } }) => type.kind === "function" && type.parameters?.length,
  );
  const given = options.arguments ?? (looksAtArguments ? undefined : []);
  const defines = [
    ...options.libraryDefines,
    ...(given ? ["__HEDDLE_ARGUMENTS__"] : []),
    ...(destructors.length > 0 ? ["__HEDDLE_DESTRUCTORS__"] : []),
  ];
  const archive = new Archive({ dataModel, integers, defines });
  const names = {
    program,
    archive,
    harmless: new Set(options.harmless),
    provided: PROVIDED,
    aborting: abortingBeside(options.errorCalls),
  };
  const linker = new Linker(names, new Target(dataModel), integers === "math");
  const address = (definition: Definition): Operand => linker.addressOf(definition);
  const start: Start = {
    pointer: linker.pointer,
    main: { address: address(main), type, source: sourceAt(position, "main") },
    constructors: constructors.map(address),
    destructors: destructors.map(address).reverse(),
    arguments: given && [files[0].file.replace(/^.*[/\\]/, ""), ...given],
  };
  for (const name of PROVIDED) linker.provide(name, () => provide(name, start));
  return moduleOf(linker.reach(ENTRY), options);
}

function checkHarmless(units: readonly LinkedUnit[], names: readonly string[]): void {
  for (const name of names) {
    const symbol = units.map(({ tree }) => tree.functions.get(name)).find(hasOwnBody);
    if (symbol)
      throw new InputError(
        symbol.position,
        `${name} has a body, so it cannot be taken as harmless`,
      );
  }
}

function hasOwnBody(symbol: FunctionSymbol | undefined): boolean {
  return symbol?.defined === true && symbol.inline !== "gnu";
}

/** By ascending priority, and then by file and in the order of the definitions. */
function inOrder(units: readonly LinkedUnit[], role: string): Definition[] {
  const priority = ({ priorities }: FunctionSymbol): number => priorities.get(role) ?? 0;
  return units
    .flatMap((unit) =>
      [...unit.tree.functions.values()]
        .filter(({ priorities, defined }) => defined && priorities.has(role))
        .map((symbol) => ({ symbol, unit })),
    )
    .sort((one, other) => priority(one.symbol) - priority(other.symbol));
}

function moduleOf(parts: ReadonlySet<Part>, { dataModel, integers }: CompileOptions): Module {
  const functions = new Map<string, Routine>();
  const globals = new Map<string, Global>();
  const missing = [];
  for (const { name, translation, hasNoBody } of parts) {
    if (translation === undefined) continue;
    if ("blocks" in translation) {
      functions.set(name, translation);
      if (hasNoBody) missing.push({ name: translation.name, source: translation.source });
    } else globals.set(name, translation);
  }
  return {
    pointerSize: dataModel === "LP64" ? 8 : 4,
    unbounded: integers === "math",
    functions,
    globals,
    entry: ENTRY,
    threadEntry: functions.has(THREAD_ENTRY) ? THREAD_ENTRY : undefined,
    missing,
  };
}

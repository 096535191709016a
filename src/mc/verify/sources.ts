/** From the files of a program, and what is claimed of them, to its intermediate form. */

import { compile, type Unit } from "../../c/index.js";
import { LIBRARY } from "../../c/system/embedded.js";
import type { Claim, LinkedFile, SourceFile } from "../../certificate/program/claim.js";
import type { Property } from "../../certificate/program/property.js";
import type { Module } from "../../ir/module.js";
import { forRc11 } from "../../ir/weak/need.js";
import { InputError } from "../../lp/input-error.js";
import { didYouMean } from "../../lp/suggest.js";

/** What the library has to do for a property, and would only slow the others down. */
const NEEDED_BY: Readonly<Record<string, readonly Property[]>> = {
  __HEDDLE_MISUSE__: ["no-undefined"],
  __HEDDLE_RACES__: ["no-data-race"],
  __HEDDLE_READS__: ["no-data-race", "memory-safety"],
  __HEDDLE_SIGNALS__: ["no-deadlock", "termination"],
};

const MAY_FAIL = "__HEDDLE_MAY_FAIL_";

/** Throws an `InputError` for files that cannot be read or linked. */
export function moduleOf(source: SourceFile, claim: Claim): Module {
  const units = [source, ...(source.others ?? [])].map((file) => unitOf(file, claim));
  const { dataModel, integers, harmless, property } = claim;
  const module = compile(units, {
    dataModel,
    integers,
    readFile: source.readFile,
    arguments: claim.arguments,
    harmless,
    errorCalls: claim.errorCalls,
    libraryDefines: [...libraryDefinesOf(property), ...claim.mayFail.map(mayFailDefine)],
  });
  return claim.memoryModel ? forRc11(module, property) : module;
}

/** Properties with the same defines have the same module. */
export function libraryDefinesOf(property: string): string[] {
  const names = property.split(",");
  return Object.keys(NEEDED_BY).filter((define) =>
    NEEDED_BY[define].some((name) => names.includes(name)),
  );
}

function mayFailDefine(name: string): string {
  const macros = Object.values(LIBRARY)
    .map((text) => text())
    .join()
    .matchAll(new RegExp(`${MAY_FAIL}(\\w+)`, "g"));
  const known = [...new Set([...macros].map(([, call]) => call))].sort();
  if (known.includes(name)) return MAY_FAIL + name;
  throw new InputError(
    { file: "<command line>", line: 1, column: 1 },
    `${name} is not among the calls that can be made to fail: ${known.join(", ")}.${didYouMean(name, known)}`,
  );
}

/** What the claim says for all files overrides a file's own flags. */
function unitOf(linked: LinkedFile, claim: Claim): Unit {
  const { file, text, defines = [], includeFolders = [] } = linked;
  const { undefines, quoteFolders, forcedIncludes } = linked;
  return {
    file,
    text,
    defines: [...defines, ...claim.defines],
    includeFolders: [...claim.includeFolders, ...includeFolders],
    undefines,
    quoteFolders,
    forcedIncludes,
  };
}

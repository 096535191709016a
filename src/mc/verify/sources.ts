/** From the files of a program, and what is claimed of them, to its intermediate form. */

import { compile, type Unit } from "../../c/index.js";
import type { Claim, LinkedFile, SourceFile } from "../../certificate/program/claim.js";
import type { Module } from "../../ir/module.js";

/** What the library has to do for a property, and would only slow the others down. */
const LIBRARY_DEFINES: Readonly<Record<Claim["property"], readonly string[]>> = {
  safety: [],
  "no-data-race": ["__HEDDLE_RACES__"],
  "no-deadlock": ["__HEDDLE_SIGNALS__"],
  termination: ["__HEDDLE_SIGNALS__"],
};

/** Throws an `InputError` for files that cannot be read or linked. */
export function moduleOf(source: SourceFile, claim: Claim): Module {
  const units = [source, ...(source.others ?? [])].map((file) => unitOf(file, claim));
  const { dataModel, integers, harmless, property } = claim;
  return compile(units, {
    dataModel,
    integers,
    readFile: source.readFile,
    arguments: claim.arguments,
    harmless,
    libraryDefines: LIBRARY_DEFINES[property],
  });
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

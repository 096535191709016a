// What the campaigns that compare Heddle with GCC have in common.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { analyse } from "../../src/c/analyse.js";

export const DATA_MODELS = ["LP64", "ILP32"];

const FLAGS = { LP64: ["-m64"], ILP32: ["-m32", "-msse2", "-mfpmath=sse"] };

export function inTemporaryFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), "heddle-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What GCC prints. */
export function gcc(source, dataModel, flags) {
  const all = ["-w", ...FLAGS[dataModel], "-x", "c", "-", ...flags];
  const { status, stdout, stderr } = spawnSync("gcc", all, { input: source, encoding: "utf8" });
  if (status !== 0) throw new Error(`gcc ${all.join(" ")} failed:\n${stderr}`);
  return stdout;
}

/** What the program prints, or undefined if it does not end in time. */
export function runNatively(source, dataModel, flags = [], seconds = 10) {
  return inTemporaryFolder((folder) => {
    const program = join(folder, "program");
    gcc(source, dataModel, [...flags, "-o", program]);
    try {
      return execFileSync(program, { encoding: "utf8", timeout: seconds * 1000 });
    } catch (error) {
      if (error.code === "ETIMEDOUT") return undefined;
      throw error;
    }
  });
}

export function hasBothDataModels() {
  try {
    for (const dataModel of DATA_MODELS)
      runNatively("#include <errno.h>\nint main() {}", dataModel);
    return true;
  } catch {
    return false;
  }
}

/** The values that GCC gives to constant expressions after the declarations, as C constants. */
export function constantsOf(declarations, expressions, dataModel, flags = []) {
  const rows = expressions.map((text) => `asm("#= %0" : : "i"((long long) (${text})));`);
  const source = `${declarations}\nvoid probe(void) {\n${rows.join("\n")}\n}`;
  const assembly = gcc(source, dataModel, [...flags, "-O1", "-S", "-o", "-"]);
  return [...assembly.matchAll(/#= \$(\S+)/g)].map(
    ([, value]) => `${BigInt.asUintN(64, BigInt(value))}ULL`,
  );
}

/** Throws unless Heddle gives the expressions these values. */
export function checkConstants(declarations, expressions, values, options) {
  const assertions = expressions.map(
    (text, at) => `_Static_assert((${text}) + 0ULL == ${values[at]}, "${text} is ${values[at]}");`,
  );
  const source = `${declarations}\n${assertions.join("\n")}`;
  analyse("probe.c", source, { integers: "c", defines: [], includeFolders: [], ...options });
}

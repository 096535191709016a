// Csmith's programs are deterministic and free of undefined behaviour, and end by printing a
// checksum of their variables. Here they assert the checksum that GCC's build prints.

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { compile } from "../../src/c/index.js";
import { verify } from "../../src/index.js";
import { execute } from "../../src/ir/execute.js";
import { DATA_MODELS, inTemporaryFolder, runNatively } from "./gcc.js";

const NATIVE_SECONDS = 2;
const SECONDS_TO_PROVE = 10;

const includeFolders = ["/usr/include/csmith", "/usr/local/include/csmith"].filter(existsSync);
const readFile = (path) => (existsSync(path) ? readFileSync(path, "utf8") : undefined);

export function hasCsmith() {
  const { status } = inTemporaryFolder((cwd) => spawnSync("csmith", ["--version"], { cwd }));
  return status === 0 && includeFolders.length > 0;
}

/** The program with its assertion for each data model, or undefined if it runs too long. */
export function programOf(seed) {
  // Csmith leaves a file in the folder where it runs.
  const source = inTemporaryFolder((cwd) =>
    execFileSync("csmith", ["--seed", seed], { cwd, encoding: "utf8", maxBuffer: 2 ** 26 }),
  );
  const flags = includeFolders.map((folder) => `-I${folder}`);
  const texts = {};
  for (const dataModel of DATA_MODELS) {
    const printed = runNatively(source, dataModel, flags, NATIVE_SECONDS);
    if (printed === undefined) return undefined;
    const [, checksum] = /checksum = (\w+)/.exec(printed);
    const assertion = `assert((uint32_t) ($1) == 0x${checksum}U);`;
    texts[dataModel] = source.replace(/platform_main_end\((.*), \w+\);/, assertion);
    if (texts[dataModel] === source) throw new Error("this Csmith ends its programs differently");
  }
  return { texts, [fc.toStringMethod]: () => ` csmith --seed ${seed}` };
}

function interpret(text, dataModel) {
  const unit = { file: "csmith.c", text, defines: [], includeFolders };
  const options = { dataModel, integers: "c", readFile, arguments: [] };
  const ending = execute(compile([unit], { ...options, harmless: [], libraryDefines: [] }));
  if (ending.kind === "halt") return;
  const cause = ending.message ?? ending.reason ?? ending.kind;
  throw new Error(`in ${dataModel} the interpreter stops in line ${ending.source.line}: ${cause}`);
}

export const csmith = {
  name: "csmith",
  inputsPerRound: 1,
  // The interpreter needs minutes for what takes GCC's build a second.
  secondsToHang: 1200,
  inputs: fc.noShrink(fc.nat().map(programOf).filter(Boolean)),
  async test({ texts }, { note }) {
    for (const [dataModel, text] of Object.entries(texts)) {
      interpret(text, dataModel);
      note(`${dataModel} checksums equal`);
      const options = { dataModel, includeFolders, readFile, args: [], timeout: SECONDS_TO_PROVE };
      const start = Date.now();
      const { verdict, reason } = await verify(text, options);
      const isLate = Date.now() - start >= SECONDS_TO_PROVE * 1000;
      if (verdict === "violated" || (verdict === "unknown" && !isLate)) {
        throw new Error(`in ${dataModel} the verdict is ${verdict}${reason ? `: ${reason}` : ""}`);
      }
      note(`${dataModel} ${isLate ? "timed out" : "proved"}`);
    }
  },
};

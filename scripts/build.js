// Builds dist/: the command, the library's entries with their types, and the single file.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const common = { bundle: true, target: "node20", logLevel: "error" };

/** Each entry of the exports map is built from the source file that its types come from. */
const entries = Object.values(manifest.exports)
  .filter((entry) => entry.types)
  .map((entry) => ({
    in: entry.types.replace("./dist/types/", "src/").replace(".d.ts", ".ts"),
    out: entry.default.replace("./dist/lib/", "").replace(".js", ""),
  }))
  .filter((entry) => existsSync(entry.in));

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: { cli: "src/cli/main.ts" },
    outdir: "dist",
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
  }),
  // The entries share chunks, so a Rational from one is a Rational to the others.
  build({
    ...common,
    entryPoints: entries,
    outdir: "dist/lib",
    splitting: true,
    format: "esm",
    platform: "neutral",
    packages: "external",
  }),
]);
execFileSync(process.execPath, [
  "node_modules/typescript/bin/tsc",
  "--emitDeclarationOnly",
  "--noCheck",
]);

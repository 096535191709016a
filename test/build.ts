import { execFileSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";

/** The tests run what is in dist/ and .compiled/, so both have to be the present source. */
export default async function setup() {
  // With this variable, each of the hundreds of starts of Node would read certificates first.
  delete process.env.NODE_EXTRA_CA_CERTS;
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
  rmSync(".compiled", { recursive: true, force: true });
  const files = readdirSync("src", { recursive: true });
  await build({
    entryPoints: files.filter((it) => /(?<!\.d)\.[jt]s$/.test(it)).map((it) => `src/${it}`),
    outdir: ".compiled",
    sourcemap: true,
    sourcesContent: false,
    target: "node20",
  });
}

// Builds dist/:
//   cli.js, commands/   the command: a launcher, and one bundle for each command that must start fast
//   heddle.mjs          the whole command as a single file
//   playground.html     the playground
//   lib/, types/        the library's entries

import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { build, transform } from "esbuild";
import "./embed.js";
import { licences } from "./licences.js";
import { buildPlayground, buildReportPage } from "./playground.js";

const FAST_COMMANDS = ["verify", "check", "export", "solve", "rank"];

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const common = { bundle: true, target: "node20", platform: "node", logLevel: "error" };
const node = (...parameters) => promisify(execFile)(process.execPath, parameters);

/** Commander loads child_process, and with it sockets and streams, for a feature we do not use. */
const lazyChildProcess = {
  name: "lazy-child-process",
  setup(plugin) {
    plugin.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes("commander") ? { path, namespace: "lazy" } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: "lazy" }, () => ({
      contents: 'exports.spawn = (...all) => require("child_process").spawn(...all);',
    }));
  },
};

const VERSION_1 = "commands/version-1.js";

/** The frozen checker is a file of its own, which is read only for a certificate of its version. */
const separateVersion1 = {
  name: "separate-version-1",
  setup(plugin) {
    plugin.onResolve({ filter: /^\.\/checker\.js$/ }, ({ importer }) =>
      importer.includes("version-1") ? { path: `./${VERSION_1}`, external: true } : undefined,
    );
  },
};

const REPORT_PAGE = "commands/report-page.js";
const reportPage = { REPORT_PAGE: JSON.stringify(await buildReportPage()) };

/** So is the page of `--html`. */
const separateReportPage = {
  name: "separate-report-page",
  setup(plugin) {
    plugin.onResolve({ filter: /\/report-page\.js$/ }, () => ({
      path: `./${REPORT_PAGE}`,
      external: true,
    }));
  },
};

/** Leaves the other commands out. `main` does not load them when this one is named. */
function onlyCommand(name) {
  return {
    name: "only-command",
    setup(plugin) {
      plugin.onResolve({ filter: /^\.\/commands\// }, ({ path }) =>
        path === `./commands/${name}.js` ? undefined : { path, external: true },
      );
    },
  };
}

/** A script whose value is a function of `require`, which is what the launcher expects. */
async function buildCommand(name) {
  const { outputFiles } = await build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    format: "cjs",
    external: ["yaml"],
    plugins: [lazyChildProcess, separateVersion1, separateReportPage, onlyCommand(name)],
    write: false,
  });
  // Minified as a plain script, it keeps its functions' names for the trace of an internal error.
  const options = { minify: true, target: common.target, lineLimit: 200, legalComments: "eof" };
  const minified = await transform(outputFiles[0].text, options);
  // One character outside ASCII, as in a regular expression, would double the size of the string.
  const code = minified.code
    .replace(/^#!.*/, "")
    .replace(
      /[\u0080-\uffff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
  writeFileSync(`dist/commands/${name}.js`, `(function (require) {"use strict";${code}\n})\n`);
}

/** It holds the playground, which is also written beside it. */
async function buildSingleFile() {
  const page = await buildPlayground();
  writeFileSync("dist/playground.html", page);
  return build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    outfile: "dist/heddle.mjs",
    format: "esm",
    plugins: [lazyChildProcess],
    banner: {
      js: `import { createRequire as requireFrom } from "node:module";
const require = requireFrom(import.meta.url);`,
    },
    footer: { js: licences(Object.keys(manifest.dependencies)) },
    define: { PLAYGROUND_PAGE: JSON.stringify(page), ...reportPage },
  });
}

/** Each entry of the exports map is built from the source file that its types come from. */
function buildLibrary() {
  const entryPoints = Object.values(manifest.exports)
    .filter((entry) => entry.types)
    .map((entry) => ({
      in: entry.types.replace("./dist/types/", "src/").replace(".d.ts", ".ts"),
      out: entry.default.replace("./dist/lib/", "").replace(".js", ""),
    }));
  return build({
    ...common,
    entryPoints,
    outdir: "dist/lib",
    // The entries share chunks, so a Rational from one is a Rational to the others.
    splitting: true,
    format: "esm",
    platform: "neutral",
    packages: "external",
  });
}

rmSync("dist", { recursive: true, force: true });
// CommonJS starts faster, so that is what the launcher is. The library is made of ES modules.
const TYPES = { dist: "commonjs", "dist/lib": "module", "dist/types": "module" };
for (const [folder, type] of Object.entries(TYPES)) {
  mkdirSync(folder);
  writeFileSync(`${folder}/package.json`, `${JSON.stringify({ type })}\n`);
}
mkdirSync("dist/commands");
await Promise.all([
  build({
    ...common,
    entryPoints: ["src/cli/launch.ts"],
    outfile: "dist/cli.js",
    bundle: false,
    format: "cjs",
  }),
  ...FAST_COMMANDS.map(buildCommand),
  build({
    ...common,
    entryPoints: ["src/version-1/checker.js"],
    outfile: `dist/${VERSION_1}`,
    format: "cjs",
    minifyWhitespace: true,
    lineLimit: 200,
  }),
  build({
    ...common,
    entryPoints: ["src/cli/report-page.ts"],
    outfile: `dist/${REPORT_PAGE}`,
    format: "cjs",
    define: reportPage,
  }),
  buildSingleFile(),
  buildLibrary(),
  node("node_modules/typescript/bin/tsc", "--emitDeclarationOnly", "--noCheck"),
]);
// The launcher keeps the bytecode of its first run, so that run should be a typical one.
await node("dist/cli.js", "verify", "examples/lock-bit.c");

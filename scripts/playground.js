// Bundles playground/ into one HTML text: the page's script holds the worker's, and the examples.

import { readFileSync } from "node:fs";
import { build } from "esbuild";
import { licences } from "./licences.js";

const PACKAGE = /node_modules\/((?:@[^/]+\/)?[^/]+)\//;

async function bundle(entry, define = {}) {
  const { outputFiles, metafile } = await build({
    entryPoints: [`playground/${entry}`],
    bundle: true,
    minify: true,
    target: "es2023",
    legalComments: "none",
    logLevel: "error",
    metafile: true,
    write: false,
    define,
  });
  const packages = Object.keys(metafile.inputs).flatMap((path) => PACKAGE.exec(path)?.[1] ?? []);
  return { text: outputFiles[0].text, packages };
}

function exampleTexts() {
  const examples = Object.values(
    JSON.parse(readFileSync("playground/examples.json", "utf8")),
  ).flat();
  return Object.fromEntries(
    examples.map(({ file }) => [file, readFileSync(`examples/${file}`, "utf8")]),
  );
}

export async function buildPlayground() {
  const [style, worker] = await Promise.all([bundle("page.css"), bundle("worker.ts")]);
  const page = await bundle("main.ts", {
    WORKER_SOURCE: JSON.stringify(worker.text),
    EXAMPLE_TEXTS: JSON.stringify(exampleTexts()),
  });
  const script = page.text + licences([...new Set([...worker.packages, ...page.packages])]);
  return inlined("index.html", style, script);
}

/** The page of `verify --html`, which has a slot for the results. */
export async function buildReportPage() {
  const [style, page] = await Promise.all([bundle("report/report.css"), bundle("report/main.ts")]);
  return inlined("report/index.html", style, page.text);
}

function inlined(frame, style, script) {
  if (/<\/script|<!--/i.test(script)) throw new Error(`the script of ${frame} cannot be inlined`);
  return readFileSync(`playground/${frame}`, "utf8")
    .replace("<!-- style -->", () => `<style>${style.text}</style>`)
    .replace("<!-- script -->", () => `<script>${script}</script>`);
}

// Writes src/c/system/embedded.ts, which carries the headers and the C library in every build.

import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { indexHeader } from "./index-header.js";

const ROOT = "src/c/system";

/** A definition starts in the first column: a function's heading up to its brace, or an object. */
const DEFINITION =
  /^(?!static\b|extern\b|typedef\b|(?:struct|union|enum) \w* ?\{)[A-Za-z_][^;{}()=[]*?\b(\w+)(?:\([^;{}]*\)\s*\{|(?:\[[^\]]*\])*(?: =|;))/gm;

/** Comments and indentation would only slow the start. Lines keep their numbers. */
function compact(text) {
  return text
    .replace(/"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/\*[\s\S]*?\*\/|\/\/.*/g, (match) =>
      match[0] === "/" ? match.replace(/[^\n]+/g, " ") : match,
    )
    .replace(/ +$/gm, "")
    .replace(/^ +/gm, " ");
}

function filesIn(folder) {
  const path = join(ROOT, folder);
  const names = existsSync(path) ? readdirSync(path, { recursive: true }).sort() : [];
  return names
    .filter((name) => statSync(join(path, name)).isFile())
    .map((name) => [name.replaceAll(sep, "/"), compact(readFileSync(join(path, name), "utf8"))]);
}

/** Every member includes it and needs a few of its lines, so it is read as a built-in header is. */
const PRIMITIVES = "heddle.h";

const library = filesIn("library");
const headers = [
  ...filesIn("include").map(([name, text]) => [`<${name}>`, indexHeader(text)]),
  [`<library>/${PRIMITIVES}`, indexHeader(Object.fromEntries(library)[PRIMITIVES])],
];
const definitions = library
  .filter(([name]) => name.endsWith(".c"))
  .flatMap(([name, text]) => [...text.matchAll(DEFINITION)].map(([, symbol]) => [symbol, name]));

const table = (name, entries) =>
  `export const ${name}: Readonly<Record<string, string>> = ${JSON.stringify(Object.fromEntries(entries), undefined, 1)};\n`;

/** A text inside a function costs nothing at the start: V8 compiles a function when it is called. */
function lazyTable(name, entries) {
  const rows = entries.map(
    ([key, text]) => ` ${JSON.stringify(key)}: () => ${JSON.stringify(text)},`,
  );
  return `export const ${name}: Readonly<Record<string, () => string>> = {\n${rows.join("\n")}\n};\n`;
}

writeFileSync(
  join(ROOT, "embedded.ts"),
  [
    "// Written by scripts/embed.js from the folders beside this file.\n",
    lazyTable("HEADERS", headers),
    lazyTable(
      "LIBRARY",
      library.filter(([name]) => name !== PRIMITIVES),
    ),
    table("DEFINED_IN", definitions),
  ].join("\n"),
);

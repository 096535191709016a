// Writes test/certificate/fixtures/version-2/NAME.jsonl with the built library: a certificate of each
// kind, beside its inputs. A file that was written for a release is never written again, since users
// hold certificates like those. A later release adds its own.
//
//   npm run build && node scripts/store-certificates.js NAME

import { readFileSync, writeFileSync } from "node:fs";
import { verify } from "../dist/lib/index.js";

const FOLDER = "test/certificate/fixtures";
const RELY_GUARANTEE = { engine: "rely-guarantee" };
const SEARCH = { engine: "search" };
const TERMINATION = { property: "termination" };

const CASES = [
  [["stack.c"], SEARCH],
  [["stack.c"], { defines: ["BARE"], dataModel: "ILP32" }],
  [["stack.c"], { defines: ["BARE"], property: "no-data-race" }],
  [["mailbox.c"], RELY_GUARANTEE],
  [["mailbox.c"], { ...SEARCH, property: "no-deadlock" }],
  [["mailbox.c"], { defines: ["EAGER"], property: "no-deadlock" }],
  [["claim.c"], { ...RELY_GUARANTEE, dataModel: "ILP32" }],
  [["claim.c"], { ...SEARCH, property: "no-data-race" }],
  [["claim.c"], { ...RELY_GUARANTEE, defines: ["SPLIT"] }],
  [["sizes.c"], SEARCH],
  [["crowd.c"], RELY_GUARANTEE],
  [["crowd.c"], { ...RELY_GUARANTEE, property: "no-data-race" }],
  [["crowd.c"], { defines: ["OPEN"] }],
  [["cells.c"], { ...RELY_GUARANTEE, defines: ["MOST=3"] }],
  [["ring.c"], { includeFolders: ["include"] }],
  [["ring.c"], { ...RELY_GUARANTEE, includeFolders: ["include"], defines: ["CAPACITY=4"] }],
  [["countdown.c"], { ...TERMINATION, defines: ["STEP=1"] }],
  [["countdown.c"], { ...RELY_GUARANTEE, defines: ["STEP=1"], integers: "math" }],
  [["strides.c"], { ...TERMINATION, defines: ["COUNT_DOWN"] }],
  [["spin.c"], TERMINATION],
  [["spin.c"], { ...TERMINATION, fair: true }],
  [["spin.c"], { ...TERMINATION, ...RELY_GUARANTEE, fair: true }],
  [["spin.c"], { ...TERMINATION, ...RELY_GUARANTEE, thread: "release" }],
  [["greet.c", "parts/length.c"], { ...SEARCH, args: ["ada"], harmless: ["greet"] }],
  [["greet.c", "parts/length.c"], { args: ["grace"], harmless: ["greet"] }],
];

const [name] = process.argv.slice(2);
if (!name) throw new Error("give a name for the file");

const lines = [];
for (const [linked, options] of CASES) {
  const files = {};
  const readFile = (path) => {
    try {
      files[path] = readFileSync(`${FOLDER}/programs/${path}`, "utf8");
    } catch (error) {
      if (error.code !== "ENOENT") throw error;
    }
    return files[path];
  };
  const sources = linked.map((file) => ({ file, text: readFile(file) }));
  const { verdict, certificate, reason } = await verify(sources, {
    ...options,
    readFile,
    timeout: 60,
  });
  if (!certificate) throw new Error(`${linked} ${JSON.stringify(options)}: ${reason}`);
  lines.push(JSON.stringify({ files, verdict, certificate: JSON.parse(certificate) }));
}
writeFileSync(`${FOLDER}/version-2/${name}.jsonl`, `${lines.join("\n")}\n`);

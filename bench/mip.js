// Integer programs: Heddle beside GLPK, each as a whole process with its default settings.
// Usage: node bench/mip.js FOLDER, which is searched for MPS files. MIPLIB 3 names them NAME.gz.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { heddle, inScratchFolder, isInstalled, measure, ROOT, startTable } from "./measure.js";

const LIMIT = 8;
/** GLPK prints decimals, and agrees if it is this close, relative to the exact optimum. */
const TOLERANCE = 1e-6;
const HAS_GLPK = isInstalled("glpsol");

function read(path) {
  const bytes = readFileSync(path);
  return `${path.endsWith(".gz") ? gunzipSync(bytes) : bytes}`;
}

function toNumber(fraction) {
  const [top, bottom = 1n] = fraction.split("/").map(BigInt);
  return Number((top * 10n ** 20n) / bottom) / 1e20;
}

function glpk(mps) {
  const { seconds, stdout } = measure("glpsol", ["--freemps", mps], LIMIT);
  const value = [...stdout.matchAll(/(?:mip =|>>>>>)\s+(\S+)/g)].at(-1)?.[1];
  return { seconds, objective: /^INTEGER OPTIMAL/m.test(stdout) ? Number(value) : undefined };
}

function compare(text, folder) {
  const mps = join(folder, "p.mps");
  // GLPK refuses a tab even in a comment.
  writeFileSync(mps, text.replace(/^\*.*\n|\r/gm, ""));
  const { result, seconds } = heddle(["solve", mps], LIMIT);
  const objective = result.objective && toNumber(result.objective);
  return { result, ours: { seconds, objective }, theirs: HAS_GLPK ? glpk(mps) : {} };
}

const isSolved = ({ objective }) => objective !== undefined;
const time = (run) => `${run.seconds?.toFixed(2) ?? ""}${isSolved(run) ? "" : " ✗"}`;
const short = (fraction) => (fraction ? toNumber(fraction).toPrecision(8) : "");

const root = process.argv[2] ?? join(ROOT, "examples/lp");
const paths = readdirSync(root, { recursive: true })
  .filter((name) => /\.(mps|gz)$/i.test(name))
  .sort()
  .map((name) => join(root, name))
  .filter((path) => /'INTORG'|^ (BV|LI|UI) /m.test(read(path)));
const row = startTable(`Integer programs, seconds (✗: no optimum within ${LIMIT} s)`, [
  "problem       ",
  "Heddle",
  "GLPK  ",
  "best solution",
  "bound        ",
]);
const results = paths.map((path) => {
  const { result, ours, theirs } = inScratchFolder((folder) => compare(read(path), folder));
  const best = short(result.objective ?? result.best?.objective);
  row(basename(path), time(ours), time(theirs), best, short(result.bound));
  return { ours, theirs };
});
const count = (side) => results.filter((each) => isSolved(each[side])).length;
const differing = results.filter(
  ({ ours, theirs }) =>
    Math.abs(ours.objective - theirs.objective) > TOLERANCE * Math.max(1, Math.abs(ours.objective)),
);
const peer = HAS_GLPK
  ? `GLPK solves ${count("theirs")}, and ${differing.length} of its optima differ.`
  : "GLPK is not installed.";
console.log(`\nHeddle solves ${count("ours")} of ${results.length}. ${peer}`);

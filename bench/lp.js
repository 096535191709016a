// Linear programs: Heddle beside javascript-lp-solver, QSopt_ex and GLPK's exact mode, each as a
// whole process. Usage: node bench/lp.js FOLDER, which is searched for .mps and .mps.gz files.

import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import {
  geometricMean,
  heddle,
  inScratchFolder,
  isInstalled,
  measure,
  ROOT,
  startTable,
} from "./measure.js";

const LIMIT = 10;
/** A peer that prints decimals agrees if it is this close, relative to the exact optimum. */
const TOLERANCE = 1e-6;

/** Each peer is given the same problem in a form that it reads, made outside the measured time. */
const PEERS = [
  { name: "QSopt_ex", installed: isInstalled("esolver"), run: qsopt },
  { name: "glpsol --exact", installed: isInstalled("glpsol"), run: glpk },
  { name: "javascript-lp-solver", installed: true, run: javascriptLpSolver },
].filter(({ installed }) => installed);

function readOutput(path) {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  } finally {
    rmSync(path, { force: true });
  }
}

function qsopt({ mps, out }) {
  const { seconds } = measure("esolver", ["-O", out, mps], LIMIT);
  const text = readOutput(out);
  const status = /^status = (\w+)/m.exec(text)?.[1].toLowerCase();
  return { seconds, status, objective: /Value = (\S+)/.exec(text)?.[1] };
}

function glpk({ mps, out }) {
  const { seconds } = measure("glpsol", ["--exact", "--mps", mps, "-w", out], LIMIT);
  const [, primal, dual, value] = /^s bas \d+ \d+ (\w) (\w) (\S+)/m.exec(readOutput(out)) ?? [];
  const status = primal === "n" ? "infeasible" : { ff: "optimal", fn: "unbounded" }[primal + dual];
  return { seconds, status, objective: Number(value) };
}

function javascriptLpSolver({ json, offset }) {
  const script = `const module = require(${JSON.stringify(join(ROOT, "node_modules/javascript-lp-solver/dist/index.cjs"))});
    const { feasible, bounded, result } = (module.default ?? module).Solve(require(process.argv[1]));
    console.log(!feasible ? "infeasible" : bounded ? "optimal" : "unbounded", result);`;
  const { seconds, stdout } = measure(process.execPath, ["-e", script, json], LIMIT);
  const [status, value] = stdout.trim().split(" ");
  return { seconds, status, objective: Number(value) + offset };
}

/** Heddle's own reader, from the source, since it is not a published entry. */
async function loadReader() {
  const entryPoints = [join(ROOT, "src/formats/mps.ts")];
  const [{ text }] = buildSync({
    entryPoints,
    bundle: true,
    format: "esm",
    write: false,
  }).outputFiles;
  return (await import(`data:text/javascript,${encodeURIComponent(text)}`)).parseMps;
}

function toModel({ names, integers, constraints, objective }) {
  const variables = names.map(() => ({}));
  const enter = (attribute, { variables: used, coefficients }) => {
    for (const [at, each] of used.entries())
      variables[each][attribute] = coefficients[at].toNumber();
  };
  const unrestricted = new Set(names.keys());
  const rows = {};
  for (const [place, { term, relation }] of constraints.entries()) {
    const single = relation === "<=" && term.variables.length === 1;
    if (single && term.constant.isZero() && term.coefficients[0].sign < 0) {
      unrestricted.delete(term.variables[0]);
    } else {
      rows[`r${place}`] = { [relation === "=" ? "equal" : "max"]: -term.constant.toNumber() };
      enter(`r${place}`, term);
    }
  }
  enter("cost", objective.term);
  const flags = (set) => Object.fromEntries([...set].map((each) => [`x${each}`, 1]));
  return {
    optimize: "cost",
    opType: objective.sense.slice(0, 3),
    constraints: rows,
    variables: Object.fromEntries(variables.map((parts, each) => [`x${each}`, parts])),
    unrestricted: flags(unrestricted),
    ints: flags(integers),
  };
}

function prepare(path, folder, parseMps) {
  const bytes = readFileSync(path);
  const text = `${path.endsWith(".gz") ? gunzipSync(bytes) : bytes}`;
  const problem = parseMps(text, path);
  const [mps, json, out] = ["p.mps", "p.json", "p.sol"].map((name) => join(folder, name));
  writeFileSync(mps, text.replaceAll("\r", ""));
  writeFileSync(json, JSON.stringify(toModel(problem)));
  return { mps, json, out, offset: problem.objective.term.constant.toNumber() };
}

/** Heddle's answer is the reference, because its certificate has been checked. */
function agrees(ours, theirs) {
  if (ours.status !== theirs.status) return false;
  if (ours.status !== "optimal") return true;
  if (typeof theirs.objective === "string") return theirs.objective === ours.objective;
  const [top, bottom = 1n] = ours.objective.split("/").map(BigInt);
  const exact = Number((top * 10n ** 20n) / bottom) / 1e20;
  return Math.abs(theirs.objective - exact) <= TOLERANCE * Math.max(1, Math.abs(exact));
}

function summarise(results) {
  const row = startTable(`Linear programs: ${results.length} problems, ${LIMIT} s each`, [
    "solver              ",
    "answered",
    "agrees with Heddle",
    "Heddle's total time / its, on those",
    "geometric mean of the ratios",
  ]);
  const answered = ({ status }) => ["optimal", "infeasible", "unbounded"].includes(status);
  row("Heddle", results.filter(({ ours }) => answered(ours)).length, "", "", "");
  PEERS.forEach(({ name }, at) => {
    const runs = results.map(({ ours, peers }) => ({ ours, theirs: peers[at] }));
    const both = runs.filter(({ theirs }) => theirs.agrees);
    const total = (side) => both.reduce((sum, run) => sum + run[side].seconds, 0);
    const mean = geometricMean(both.map(({ ours, theirs }) => ours.seconds / theirs.seconds));
    const count = runs.filter(({ theirs }) => answered(theirs)).length;
    row(name, count, both.length, (total("ours") / total("theirs")).toFixed(2), mean.toFixed(2));
  });
}

const root = process.argv[2] ?? join(ROOT, "examples/lp");
const paths = readdirSync(root, { recursive: true })
  .filter((name) => /\.mps(\.gz)?$/i.test(name))
  .sort()
  .map((name) => join(root, name));
const parseMps = await loadReader();
const row = startTable("Linear programs, seconds (✗: another answer or none)", [
  "problem         ",
  "answer    ",
  "Heddle",
  ...PEERS.map(({ name }) => name),
]);
const results = paths.map((path) =>
  inScratchFolder((folder) => {
    const files = prepare(path, folder, parseMps);
    const { result, seconds } = heddle(["solve", files.mps], LIMIT);
    const ours = { status: result.status ?? result.verdict, objective: result.objective, seconds };
    const peers = PEERS.map(({ run }) => run(files)).map((each) => ({
      ...each,
      agrees: agrees(ours, each),
    }));
    const cells = peers.map((each) => `${each.seconds.toFixed(2)}${each.agrees ? "" : " ✗"}`);
    row(basename(path), ours.status, seconds.toFixed(2), ...cells);
    return { ours, peers };
  }),
);
summarise(results);

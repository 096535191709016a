// Compares `heddle solve` with z3 and the npm package z3-solver, each as a whole process. z3-solver is
// used if `require` finds it: `npm install --no-save z3-solver`, or NODE_PATH.

import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { geometricMean, heddle, isInstalled, measure, ROOT, startTable } from "./measure.js";

const LIMIT = 10;

function locate(name) {
  try {
    return createRequire(import.meta.url).resolve(name);
  } catch {
    return undefined;
  }
}

const Z3_SOLVER = locate("z3-solver");

/** The package's threads keep Node alive, so the script ends the process itself. */
const RUN_Z3_SOLVER = `require(process.argv[1]).init().then(async ({ Z3 }) => {
  const script = require("node:fs").readFileSync(process.argv[2], "utf8");
  console.log(await Z3.eval_smtlib2_string(Z3.mk_context(Z3.mk_config()), script));
  process.exit();
});`;

const SOLVERS = [
  { name: "z3", installed: isInstalled("z3"), run: (path) => measure("z3", [path], LIMIT) },
  {
    name: "z3-solver",
    installed: Z3_SOLVER !== undefined,
    run: (path) => measure(process.execPath, ["-e", RUN_Z3_SOLVER, Z3_SOLVER, path], LIMIT),
  },
];
const PEERS = SOLVERS.filter(({ installed }) => installed);
const MISSING = SOLVERS.filter(({ installed }) => !installed).map(({ name }) => name);

const isAnswer = (status) => status === "sat" || status === "unsat";

function compare(path) {
  const { result, seconds } = heddle(["solve", path], LIMIT);
  const peers = PEERS.map(({ run }) => run(path)).map((run) => ({
    seconds: run.seconds,
    status: run.stdout.split("\n").findLast(isAnswer),
  }));
  return { ours: { status: result.status ?? result.verdict, seconds }, peers };
}

function summarise(title, results) {
  const row = startTable(`${title}: ${results.length} files, ${LIMIT} s each`, [
    "solver   ",
    "answered",
    "seconds for those",
    "agrees with Heddle",
    "contradicts it",
    "Heddle's time / its, geometric mean where they agree",
  ]);
  const tally = (runs) => {
    const answered = runs.filter(({ status }) => isAnswer(status));
    return [answered.length, answered.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(1)];
  };
  row("Heddle", ...tally(results.map(({ ours }) => ours)), "", "", "");
  PEERS.forEach(({ name }, at) => {
    const runs = results.map(({ ours, peers }) => ({ ours, theirs: peers[at] }));
    const both = runs.filter(
      ({ ours, theirs }) => isAnswer(ours.status) && isAnswer(theirs.status),
    );
    const agreed = both.filter(({ ours, theirs }) => ours.status === theirs.status);
    const mean = geometricMean(agreed.map(({ ours, theirs }) => ours.seconds / theirs.seconds));
    const own = tally(runs.map(({ theirs }) => theirs));
    row(name, ...own, agreed.length, both.length - agreed.length, mean.toFixed(2));
  });
}

export function benchmark(title, paths) {
  if (paths.length === 0) return;
  const row = startTable(`${title}, seconds (✗: another answer or none)`, [
    "file".padEnd(Math.max(...paths.map((path) => basename(path).length))),
    "answer ",
    "Heddle",
    ...PEERS.map(({ name }) => name),
  ]);
  const results = paths.map((path) => {
    const { ours, peers } = compare(path);
    const cells = peers.map(
      (each) => `${each.seconds.toFixed(2)}${each.status === ours.status ? "" : " ✗"}`,
    );
    row(basename(path), ours.status, ours.seconds.toFixed(2), ...cells);
    return { ours, peers };
  });
  summarise(title, results);
  for (const name of MISSING) console.log(`\n${name} is not installed, so it is left out.`);
}

export function scriptsIn(folder = join(ROOT, "examples/smt")) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.smt2$/i.test(name))
    .sort()
    .map((name) => join(folder, name));
}

export function isHorn(path) {
  return /\(\s*set-logic\s+HORN\s*\)/.test(readFileSync(path, "utf8"));
}

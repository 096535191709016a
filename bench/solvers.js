// SMT-LIB scripts and Horn clauses: Heddle beside z3 and the npm package z3-solver, each as a whole
// process. Usage: node bench/smt.js FOLDER, which is searched for .smt2 files. z3-solver is used if
// `require` finds it: `npm install --no-save z3-solver`, or NODE_PATH.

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

const PEERS = [
  { name: "z3", installed: isInstalled("z3"), run: (path) => measure("z3", [path], LIMIT) },
  {
    name: "z3-solver",
    installed: Z3_SOLVER !== undefined,
    run: (path) => measure(process.execPath, ["-e", RUN_Z3_SOLVER, Z3_SOLVER, path], LIMIT),
  },
].filter(({ installed }) => installed);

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
    "agrees with Heddle",
    "contradicts it",
    "Heddle's time / its, geometric mean where they agree",
  ]);
  row("Heddle", results.filter(({ ours }) => isAnswer(ours.status)).length, "", "", "");
  PEERS.forEach(({ name }, at) => {
    const runs = results.map(({ ours, peers }) => ({ ours, theirs: peers[at] }));
    const answered = runs.filter(({ theirs }) => isAnswer(theirs.status));
    const both = answered.filter(({ ours }) => isAnswer(ours.status));
    const agreed = both.filter(({ ours, theirs }) => ours.status === theirs.status);
    const mean = geometricMean(agreed.map(({ ours, theirs }) => ours.seconds / theirs.seconds));
    row(name, answered.length, agreed.length, both.length - agreed.length, mean.toFixed(2));
  });
}

function benchmark(title, paths) {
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
}

const root = process.argv[2] ?? join(ROOT, "examples/smt");
const paths = readdirSync(root, { recursive: true })
  .filter((name) => /\.smt2$/i.test(name))
  .sort()
  .map((name) => join(root, name));
const isHorn = (path) => /\(\s*set-logic\s+HORN\s*\)/.test(readFileSync(path, "utf8"));
benchmark(
  "SMT-LIB",
  paths.filter((path) => !isHorn(path)),
);
benchmark("Horn clauses", paths.filter(isHorn));

// Heddle against z3's Horn engine on the clauses from `heddle export`, whole process.
// z3 gets the better of the two encodings. Heddle's time includes checking its certificate.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import {
  geometricMean,
  HEDDLE,
  heddle,
  inScratchFolder,
  isInstalled,
  measure,
  ROOT,
  startTable,
} from "./measure.js";

const LIMIT = Number(process.env.BENCH_LIMIT ?? 60);
const VERDICTS = { sat: "holds", unsat: "violated" };

/** The C files in a folder, or those that its `threader.tsv` lists in its first column. */
function tasksIn(folder) {
  const list = join(folder, "threader.tsv");
  if (!existsSync(list)) {
    const names = readdirSync(folder).filter((name) => /\.[ci]$/.test(name));
    return names.map((name) => ({ file: join(folder, name), flags: [] }));
  }
  const paths = readFileSync(list, "utf8").match(/^\S+/gm);
  return paths.map((path) => ({ file: join(folder, path), flags: ["--data-model", "ILP32"] }));
}

/** A program that comes both as source and preprocessed counts once, in the larger form. */
function withoutTwins(tasks) {
  const files = new Set(tasks.map(({ file }) => file));
  return tasks.filter(({ file }) => !file.endsWith(".c") || !files.has(file.replace(/c$/, "i")));
}

function z3({ file, flags }, encoding, limit) {
  return inScratchFolder((folder) => {
    const clauses = join(folder, "clauses.smt2");
    const options = [...flags, "--locations", encoding, "--output", clauses];
    const written = measure(process.execPath, [HEDDLE, "export", file, ...options], LIMIT);
    if (written.status !== 0) return { encoding, seconds: LIMIT };
    const { stdout, seconds } = measure("z3", [clauses], limit);
    const inexact = readFileSync(clauses, "utf8").includes("unsat: no conclusion");
    const verdict = inexact && stdout.trim() === "unsat" ? undefined : VERDICTS[stdout.trim()];
    return { encoding, verdict, seconds: verdict ? seconds : LIMIT };
  });
}

function compare(tasks) {
  const row = startTable(`Heddle against z3's Horn engine, each capped at ${LIMIT} s`, [
    "program".padEnd(28),
    ...["verdict ", "seconds", "× node -e 0"],
    ...["z3's verdict", "encoding ", "z3 seconds", "speed-up"],
  ]);
  const ratios = tasks.map((task) => {
    // Measured beside each task, since a machine's speed drifts over a long run.
    const nothing = measure(process.execPath, ["-e", "0"], LIMIT).seconds;
    const ours = heddle(["verify", task.file, ...task.flags, "--engine", "rely-guarantee"], LIMIT);
    const { verdict } = ours.result;
    const answered = verdict === "holds" || verdict === "violated";
    const seconds = answered ? ours.seconds : LIMIT;
    // The second encoding only matters if it beats the first.
    const first = z3(task, "relations", LIMIT);
    const second = z3(task, "integers", Math.ceil(first.seconds));
    const best = second.seconds < first.seconds ? second : first;
    if (answered && [first, second].some((run) => run.verdict && run.verdict !== verdict)) {
      console.error(`${task.file}: z3 disagrees with the verdict ${verdict}`);
      process.exitCode = 1;
    }
    row(
      ...[basename(task.file), verdict, seconds.toFixed(2), (seconds / nothing).toFixed(1)],
      ...[best.verdict ?? "unknown", best.verdict ? best.encoding : "", best.seconds.toFixed(2)],
      (best.seconds / seconds).toFixed(1),
    );
    return best.seconds / seconds;
  });
  console.log(`\nSpeed-up in the geometric mean: ${geometricMean(ratios).toFixed(1)}`);
}

if (isInstalled("z3")) compare(withoutTwins(tasksIn(process.argv[2] ?? join(ROOT, "examples"))));
else console.log("\nz3 is not installed, so there is no comparison with its Horn engine.");

// `npm run fuzz`: runs the campaigns round after round, and prints each fault with a way to repeat it.
// They run in a worker, so that one which hangs or runs out of memory is reported like any other.

import { mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { Command, InvalidArgumentError } from "commander";
import { build } from "esbuild";

const SECONDS_TO_HANG = 120;

function number(isValid, hint) {
  return (text) => {
    if (isValid(Number(text))) return Number(text);
    throw new InvalidArgumentError(hint);
  };
}

const options = new Command("npm run fuzz --")
  .option(
    "--minutes <n>",
    "how long to go on",
    number((n) => n >= 0, "Give a number."),
    1,
  )
  .option(
    "--count <n>",
    "how many inputs each campaign gets, in place of --minutes",
    number((n) => Number.isSafeInteger(n) && n > 0, "Give a positive whole number."),
  )
  .option(
    "--seed <s>",
    "the first round's (default: random)",
    number(Number.isSafeInteger, "Give a whole number."),
  )
  .option("--only <names...>", "run the campaigns whose names start like this")
  .option(
    "--timeout <seconds>",
    "for each answer",
    number((n) => n > 0 && n <= 20, "Give a number up to 20."),
    5,
  )
  .option("--show-slow", "print each input on which the time limit is reached")
  .parse()
  .opts();
options.seed ??= Math.floor(Math.random() * 2 ** 30);

const tallies = new Map();
let faults = 0;

function report({ campaign, seed, input, complaint }) {
  faults++;
  console.log(`\nFAULT in ${campaign}: ${complaint}\n\n${input.trim()}\n`);
  console.log(`Repeat it: npm run fuzz -- --minutes 0 --only ${campaign} --seed ${seed}\n`);
}

function tally({ campaign, input }, label) {
  if (options.showSlow && label.endsWith("timed out"))
    console.log(`\n${campaign}, ${label}:${input}`);
  const counts = tallies.get(campaign) ?? {};
  tallies.set(campaign, { ...counts, [label]: (counts[label] ?? 0) + 1 });
}

function watch(worker) {
  let current = { campaign: "the start", input: "" };
  let hang;
  function wait() {
    const { secondsToHang = SECONDS_TO_HANG } = current;
    clearTimeout(hang);
    hang = setTimeout(() => {
      report({ ...current, complaint: `no answer in ${secondsToHang} s` });
      worker.terminate();
    }, secondsToHang * 1000);
  }
  wait();
  worker.on("message", ({ kind, ...message }) => {
    if (kind === "trying") current = message;
    wait();
    if (kind === "note") tally(current, message.label);
    if (kind === "fault") report(message);
    if (kind === "skipped")
      console.log(`${message.campaign}: skipped, since it needs ${message.needs}`);
  });
  worker.on("error", (error) => {
    if (current.seed !== undefined) return report({ ...current, complaint: error.stack });
    console.error(error.message);
    process.exitCode = 2;
  });
  return new Promise((done) => worker.on("exit", () => done(clearTimeout(hang))));
}

// The bundle goes where it can find the packages.
const folder = mkdtempSync(resolve("node_modules", ".fuzz-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const outfile = join(folder, "worker.mjs");
await build({
  entryPoints: ["fuzz/worker.js"],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
console.log(`Seed ${options.seed}.`);
const worker = new Worker(outfile, {
  workerData: options,
  resourceLimits: { maxOldGenerationSizeMb: 2048, stackSizeMb: 1 },
});
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => worker.terminate());
await watch(worker);
for (const [campaign, counts] of tallies) {
  const parts = Object.entries(counts)
    .sort()
    .map(([label, count]) => `${count} ${label}`);
  console.log(`${campaign}: ${parts.join(", ")}`);
}
if (!process.exitCode) console.log(faults === 0 ? "No fault." : `Faults: ${faults}.`);
if (faults > 0) process.exitCode = 1;

// Table 1 of Gupta, Popeea and Rybalchenko (POPL 2011), on our reconstructions of its programs.

import { join } from "node:path";
import { heddle, ROOT, startTable } from "./measure.js";

const LIMIT = 60;

/** Each program, and whether the paper has a modular proof of it. */
const ROWS = [
  ["mozilla-handle-broken", false],
  ["mozilla-handle-fixed", true],
  ["mozilla-callback-broken", false],
  ["mozilla-callback-fixed", true],
  ["bluetooth2-broken", false],
  ["bluetooth2-fixed", false],
  ["bluetooth3-fixed", false],
  ["scull", true],
  ["dekker", false],
  ["peterson", false],
  ["readers-writer-lock", true],
  ["time-varying-mutex", false],
  ["szymanski", false],
  ["naive-bakery", true],
  ["naive-bakery-broken", false],
  ["bakery", false],
  ["lamport", false],
  ["qrcu", true],
];

function cells(name, flags) {
  const file = join(ROOT, "examples", `${name}.c`);
  const { result, seconds } = heddle(
    ["verify", file, "--engine", "rely-guarantee", ...flags],
    LIMIT,
  );
  const modular = result.modular === undefined ? "" : result.modular ? "yes" : "no";
  return [result.verdict, modular, result.stats.refinements ?? "", seconds.toFixed(2)];
}

const figures = ["modular", "refinements", "seconds"];
const row = startTable("Table 1: the rely-guarantee engine, whole process", [
  "program".padEnd(23),
  "modular in the paper",
  ...["with bias", ...figures],
  ...["without bias", ...figures],
]);
for (const [name, modular] of ROWS) {
  row(name, modular ? "yes" : "no", ...cells(name, []), ...cells(name, ["--no-modular-bias"]));
}

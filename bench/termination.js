// Table 1 of the TACAS paper on our reconstructions: does the first thread terminate (ThreadTerm),
// and does the whole program (ProgTerm)?

import { join } from "node:path";
import { heddle, ROOT, startTable } from "./measure.js";

const LIMIT_SECONDS = 60;

/** The paper's row, our file, its thread 1, and the paper's two results. */
const ROWS = [
  ["Figure 2 [7]", "lock-id-decrement.c", "countdown", "modular", "violated"],
  ["Figure 6", "lock-decrement.c", "countdown", "non-modular", "violated"],
  ["Figure 2", "choice.c", "shifter", "modular", "modular"],
  ["Figure 2-fixed [15]", "mozilla-handle.c", "creator", "modular", "violated"],
  ["Figure 4-fixed [15]", "mozilla-callback.c", "device", "modular", "violated"],
];

function cells(file, flags) {
  const path = join(ROOT, "examples/termination", file);
  const question = ["--property", "termination", "--engine", "rely-guarantee", ...flags];
  const { result, seconds } = heddle(["verify", path, ...question], LIMIT_SECONDS);
  const proof = result.modular ? "modular" : "non-modular";
  return [result.verdict === "holds" ? proof : result.verdict, seconds.toFixed(2)];
}

const row = startTable("Termination: TACAS 2012, Table 1", [
  "row in the paper   ",
  "example            ",
  "thread 1   ",
  "seconds",
  "paper      ",
  "all threads",
  "seconds",
  "paper   ",
  "with --fair",
  "seconds",
]);
for (const [name, file, thread, first, whole] of ROWS) {
  const one = cells(file, ["--thread", thread]);
  row(name, file, ...one, first, ...cells(file, []), whole, ...cells(file, ["--fair"]));
}

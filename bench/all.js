// What `--property all` costs, as a multiple of its slowest property alone.

import { join } from "node:path";
import { heddle, ROOT, startTable } from "./measure.js";

const LIMIT = 30;
const PROGRAMS = [
  ["lock-id.c"],
  ["lost-update.c"],
  ["transfer.c"],
  ["peterson.c"],
  ["bakery.c"],
  ["qrcu.c"],
  ["scull.c"],
  ["work-queue", "--link"],
];

const row = startTable("All properties in one run", [
  "program".padEnd(13),
  "all (s)",
  "slowest alone",
  "its time (s)",
  "ratio",
]);
for (const [name, ...flags] of PROGRAMS) {
  const run = (property) =>
    heddle(["verify", join(ROOT, "examples", name), ...flags, "--property", property], LIMIT);
  const all = run("all");
  const alone = all.result.results.map(({ property, verdict }) => {
    const { result, seconds } = run(property);
    if (result.verdict !== verdict) {
      console.error(`${name}: ${property} is ${result.verdict} alone, and ${verdict} among all`);
      process.exitCode = 1;
    }
    return { property, seconds };
  });
  const slowest = alone.reduce((most, each) => (each.seconds > most.seconds ? each : most));
  const ratio = all.seconds / slowest.seconds;
  row(name, all.seconds.toFixed(2), slowest.property, slowest.seconds.toFixed(2), ratio.toFixed(2));
}

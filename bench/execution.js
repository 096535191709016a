// How fast one thread's private code runs: compiled as probes do it, in the checker's interpreter,
// and natively. A simple statement is an assignment or the test of a loop.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { inScratchFolder, isInstalled, measure, ROOT, startTable } from "./measure.js";

const ROUNDS = 20_000_000;
const LOOPS = {
  registers: ["a = (a + k) & 65535; b = b ^ a; c = c + (b & 1);", 5],
  "private array": ["cells[k & 255] = a; a = (cells[b] + k) & 65535; b = (b + 7) & 255;", 5],
  calls: ["a = next(a); b = b ^ a;", 5],
};
const programOf = (body) => `static int next(int x) { return (x * 5 + 1) & 65535; }
int main(void) { int a = 1, b = 2, c = 0, cells[256] = {0};
  for (int k = 0; k < ${ROUNDS}; k++) { ${body} }
  return (a + b + c + cells[1]) & 127; }`;

const RUNNER = `
import { transact } from "./src/certificate/execution/transaction.ts";
import { checksOf } from "./src/ir/checks.ts";
import { Image } from "./src/ir/image.ts";
import { boot } from "./src/ir/step.ts";
import { Sprinter } from "./src/mc/direct/sprinter.ts";
import { settingsOf } from "./src/mc/verify/settings.ts";
import { moduleOf } from "./src/mc/verify/sources.ts";
export function run(text, compiles) {
  const image = new Image(moduleOf({ file: "loop.c", text }, settingsOf({}).claim));
  const machine = boot(image, checksOf("safety"), { input: () => 1 });
  if (compiles) machine.sprint = new Sprinter().sprint;
  const start = performance.now();
  while (!machine.ending) transact(machine, machine.save(), 0, undefined);
  return { seconds: (performance.now() - start) / 1000, status: Number(machine.ending.status) };
}`;

const { outputFiles } = await build({
  stdin: { contents: RUNNER, resolveDir: ROOT },
  bundle: true,
  format: "esm",
  write: false,
});
const { run } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
);

function native(text) {
  return inScratchFolder((folder) => {
    const [source, program] = [join(folder, "loop.c"), join(folder, "loop")];
    writeFileSync(source, text);
    spawnSync("gcc", ["-O0", "-fsanitize=thread", "-o", program, source]);
    return measure(program, [], 60);
  });
}

const hasGcc = isInstalled("gcc");
const columns = [
  "loop         ",
  "compiled",
  "interpreted",
  "ThreadSanitizer",
  "compiled ÷ ThreadSanitizer",
];
const row = startTable("Millions of simple statements a second", columns);
for (const [name, [body, statements]] of Object.entries(LOOPS)) {
  const text = programOf(body);
  const runs = [run(text, true), run(text, false), ...(hasGcc ? [native(text)] : [])];
  if (runs.some(({ status }) => status !== runs[0].status))
    throw new Error(`${name}: the results differ`);
  const [compiled, interpreted, peer] = runs.map(
    ({ seconds }) => (statements * ROUNDS) / seconds / 1e6,
  );
  row(
    name,
    ...[compiled, interpreted, peer].map((rate) => rate?.toFixed(0) ?? ""),
    peer ? (compiled / peer).toFixed(2) : "",
  );
}

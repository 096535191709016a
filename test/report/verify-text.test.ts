import { expect, it } from "vitest";
import { verify } from "../../src/index.js";
import { PLAIN } from "../../src/report/table.js";
import { formatResult } from "../../src/report/verify-text.js";

const steps = (length) =>
  Array.from({ length }, (_, line) => {
    return { thread: "main", file: "a.c", line, statement: "x++;", reads: [], changes: [] };
  });

it("cuts the middle out of a long stem, and keeps the numbers of the steps", () => {
  const result = { file: "a.c", verdict: "violated", assumptions: [], stats: {} };
  const text = formatResult({ ...result, trace: steps(1000), cycle: steps(2) }, {}, PLAIN);
  expect(text).toMatch(/\n +60 {2}main.*\n {2}… 900 steps.*\n +961 {2}main/);
  expect(text).toMatch(/\n +1000 {2}main.*\n {2}then, for ever:\n +1001 .*\n +1002 .*$/);
});

it("names the place of an endless loop that does nothing", async () => {
  const source = "int main(void) {\n  for (;;);\n}";
  const result = await verify(source, { property: "termination" });
  expect(formatResult(result, {}, PLAIN)).toMatch(/input\.c:2:\d+: main comes back here for ever/);
});

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";

const manual = readFileSync("docs/testing.md", "utf8");
const blocks = (language) =>
  [...manual.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, text]) => text);
const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8" });

it("the example finds a rounding fault in a few constraints, as the manual shows", () => {
  const output = node("examples/testing/find-rounding-fault.js");
  expect(output).toMatch(/^(.*=.*\n){2,4}the answer is/);
  expect(blocks("text")).toContain(output);
});

it("the manual's code runs", () => {
  expect(node("--input-type=module", "--eval", blocks("js").join("\n"))).toBe("true\n");
});

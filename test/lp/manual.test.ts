import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import * as library from "../../src/lp/index.js";
import { heddle } from "../cli/heddle.js";

const manual = readFileSync("docs/solver.md", "utf8");
const blocks = (language) =>
  [...manual.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, code]) => code);

describe("docs/solver.md", () => {
  it.each(blocks("js").map((code, at) => [at, code]))(
    "shows true values in sample %i",
    (_, code) => {
      const checked = code
        .replace(/import (\{.*?\}) from "heddle\/lp"/s, "const $1 = library")
        .replace(/^(.*); \/\/ => (.*)$/gm, (_, value, shown) => {
          return `expect(String(${value})).toBe(${JSON.stringify(shown)});`;
        });
      expect.hasAssertions();
      new Function("library", "expect", checked)(library, expect);
    },
  );

  it("shows what its commands print", () => {
    const runs = blocks("console").flatMap((block) => block.split("$ heddle ").slice(1));
    expect(runs.length).toBeGreaterThan(0);
    for (const run of runs) {
      const [command, ...output] = run.split("\n");
      expect(heddle(command.split(" ")).stdout).toBe(output.join("\n"));
    }
  });
});

import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { heddle } from "./cli/heddle.js";

/** Runs a page's commands, and its samples with `library` in place of what they import. */
export function describeManual(path, library) {
  const manual = readFileSync(path, "utf8");
  const blocks = (language) =>
    [...manual.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(
      ([, code]) => code,
    );

  describe(path, () => {
    it.each([...blocks("js").entries()])("shows true values in sample %i", (_, code) => {
      const checked = code
        .replace(/import (\{.*?\}) from "heddle\/\w+"/s, "const $1 = library")
        .replace(/^(.*); \/\/ => (.*)$/gm, (_, value, shown) => {
          return `expect(String(${value})).toBe(${JSON.stringify(shown)});`;
        });
      expect.hasAssertions();
      new Function("library", "expect", checked)(library, expect);
    });

    it("shows what its commands print", () => {
      const runs = blocks("console").flatMap((block) => block.split("$ heddle ").slice(1));
      expect(runs.length).toBeGreaterThan(0);
      for (const run of runs) {
        const [command, ...output] = run.split("\n");
        expect(heddle(command.split(" ")).stdout).toBe(output.join("\n"));
      }
    });
  });
}

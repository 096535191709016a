import { readFileSync } from "node:fs";
import { expect, it } from "vitest";

it("has every function that the table of the papers names, in the file that it names", () => {
  const page = readFileSync("docs/architecture.md", "utf8");
  const rows = [...page.matchAll(/^\|[^|]+\| (`[^|]+`) \| `([\w/-]+\.ts)` \|$/gm)];
  expect(rows.length).toBeGreaterThan(20);
  for (const [, names, file] of rows) {
    const source = readFileSync(`src/${file}`, "utf8");
    for (const name of names.match(/\w+/g)) {
      expect(source, file).toMatch(new RegExp(`(function\\*?|class|const|private) ${name}\\b`));
    }
  }
});

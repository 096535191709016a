// Runs the code in the README and in the manual's pages on the command and the library.
// With UPDATE_DOCS=1 it first rewrites the output that they show.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { heddle, scratch } from "./cli/heddle.js";

const read = (page) => readFileSync(page, "utf8");

/** The size of a proof changes with any tuning, and a page that lags behind misleads nobody. */
const steady = (text) => text.replace(/checked: .*/g, "checked");

/** The page with each `$ heddle …` followed by its output. A last line `…` cuts the output there. */
function rerun(text) {
  const cwd = scratch();
  cpSync("examples", join(cwd, "examples"), { recursive: true });
  const command = /^(\$ (?:npx )?heddle (.*)\n)((?:(?!\$ |```).*\n)*)/gm;
  return text.replace(command, (_, prompt, words, shown) => {
    const { stdout } = heddle(words.split(" "), { cwd });
    if (!shown.endsWith("…\n")) return prompt + stdout;
    const kept = stdout.split("\n").slice(0, shown.split("\n").length - 2);
    return `${prompt}${kept.join("\n")}\n…\n`;
  });
}

describe("the manual", () => {
  it.each(["README.md", "docs/cli.md", "docs/locks.md", "docs/memory-models.md"])(
    "shows in %s what the command prints",
    (page) => {
      const current = rerun(read(page));
      if (process.env.UPDATE_DOCS) writeFileSync(page, current);
      expect(current).toContain("heddle verify");
      expect(steady(read(page))).toBe(steady(current));
    },
  );

  it("shows what the library's example prints", () => {
    const [, code] = /```js\n(.*?)```/s.exec(read("docs/library.md"));
    const printed = execFileSync(process.execPath, ["--input-type=module"], {
      input: code,
      encoding: "utf8",
      env: { ...process.env, FORCE_COLOR: "0" },
    });
    expect(printed.trim().split("\n")).toEqual(code.match(/(?<=; \/\/ ).*/g));
  });

  it("has no link to a missing file", () => {
    const pages = readdirSync("docs").filter((name) => name.endsWith(".md"));
    const links = ["README.md", ...pages.map((name) => `docs/${name}`)].flatMap((page) =>
      (read(page).match(/(?<=\]\()[\w./-]+(?=[#)])/g) ?? []).map((to) => join(dirname(page), to)),
    );
    expect(links).toContain("docs/cli.md");
    expect(links.filter((path) => !existsSync(path))).toEqual([]);
  });
});

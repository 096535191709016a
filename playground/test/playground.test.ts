import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { heddle, scratch } from "../../test/cli/heddle.js";
import { choose, enter, launch, open, reach } from "./browser.js";

let browser: Browser;
beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser?.close());

const shown = (page) => page.textContent("#output");

describe("the four views", () => {
  it("Farkas: moves the vertex, and adds up the student's multipliers", async () => {
    const page = await open(browser);
    const vertex = () => page.getAttribute(".vertex", "cx");
    const start = await vertex();
    await page.getByRole("button", { name: "Next" }).click();
    expect(await vertex()).not.toBe(start);
    expect(await page.locator(".boundary.bad").count()).toBe(1);

    const remark = page.locator("#output [role=status]");
    // (x + 2y ≥ 6) + (2x + y ≥ 6) + (x + y ≤ 3), and then the last of them three times.
    expect(await remark.textContent()).toContain("2x + 2y ≥ 9");
    await page.getByLabel("Multiplier of (3)").fill("6/2");
    expect(await remark.textContent()).toContain("3 ≤ 0 is false");
    await page.getByLabel("Multiplier of (1)").fill("-1");
    expect(await remark.textContent()).toContain("negative multiplier");
    await page.getByRole("button", { name: "Show the answer" }).click();
    expect(await remark.textContent()).toContain("Farkas proof");
  });

  it("Interpolant: draws the line between A and B, and the Horn tree", async () => {
    const page = await open(browser);
    await page.getByRole("tab", { name: "Interpolant" }).click();
    await enter(page, "A: x <= 1, y >= 0\nB: x >= 3, y <= 2");
    await reach(page, "done");
    const box = (selector) => page.locator(selector).evaluate((it) => it.getBBox().x);
    const [a, line, b] = await Promise.all(
      [".region.hue-0 polygon", ".boundary polyline", ".region.hue-1 polygon"].map(box),
    );
    expect(a < line && line < b).toBe(true);
    await choose(page, "Interpolant", "Horn clauses for two locks");
    expect(await page.getByRole("treeitem").count()).toBe(5);
  });

  it("Interpolant: steps through the lemmas of recursive clauses", async () => {
    const page = await open(browser);
    await choose(page, "Interpolant", "Recursive clauses: a sum");
    expect(await page.locator(".stage table.addition").count()).toBe(1);
    await page.getByRole("button", { name: "Next" }).click();
    expect(await page.locator(".stage tr.good").textContent()).toContain("n ≤ r");
  });

  it("Ranking: shows the function falling along a run", async () => {
    const page = await open(browser);
    await page.getByRole("tab", { name: "Ranking" }).click();
    await enter(page, "x >= 0, x' = x - 2");
    await page.getByLabel("Start at").fill("x = 5");
    await reach(page, "done");
    const ranks = await page.locator("tr.good td").allTextContents();
    expect(ranks).toEqual(["rank: x", "5", "3", "1", "-1"]);
    expect(await page.locator(".series circle").count()).toBe(4);
  });

  it("Threads: shows the trees round by round, and links a counterexample to its lines", async () => {
    const page = await open(browser);
    await choose(page, "Threads", "LockId: a modular proof");
    expect(await page.locator(".forest [role=tree]").count()).toBe(3);
    expect(await page.locator(".forest .node.bad").count()).toBeGreaterThan(0);
    const steps = await page.getByLabel("Step").locator("option").count();
    await page.getByLabel("Step").selectOption({ index: steps - 2 });
    expect(await page.locator(".forest .node.bad").count()).toBe(0);
    expect(await page.locator(".forest .edge.dashed").count()).toBeGreaterThan(0);

    await choose(page, "Threads", "A lost update");
    const lanes = await page.locator(".lanes thead th").allTextContents();
    expect(lanes).toEqual(["main", "increment", "increment#2"]);
    await page.locator(".move.bad").hover();
    expect(await page.textContent(".pointed")).toBe("  assert(count == 2);");
  });
});

describe("the page", () => {
  it("answers every example, and fits a narrow screen", async () => {
    const options = { viewport: { width: 360, height: 740 }, colorScheme: "dark" };
    const page = await open(browser, undefined, options);
    for (const view of await page.getByRole("tab").allTextContents()) {
      await page.getByRole("tab", { name: view }).click();
      for (const example of await page.locator("#examples option").allTextContents()) {
        await choose(page, view, example);
        expect(await shown(page), example).not.toMatch(/^$|Unknown|undefined|NaN/);
        expect(await page.evaluate("document.documentElement.scrollWidth"), example).toBe(360);
      }
    }
  });

  it("draws what it can of degenerate inputs", async () => {
    const page = await open(browser);
    const inputs = {
      Farkas: [
        "1 <= 0",
        "# nothing",
        "x = 1, x < 1",
        "1e400 x + y <= 1, x >= 1e-400",
        "x = 0, y = 0",
        "(declare-const x Int) (assert (or (< x 0) (> x 2))) (assert (= x 1))",
      ],
      Interpolant: ["A: x <= 0\nB: x >= 1", "A: 1 <= 0\nB: x = y", "A: x <= 1\nB: y <= 1"],
      Ranking: ["1 <= 0", "x > 0, x' = 1e300 x", "x > 0, x' = x - 1 or x < 0, x' = x + 1"],
    };
    for (const [view, texts] of Object.entries(inputs)) {
      await page.getByRole("tab", { name: view }).click();
      for (const text of texts) {
        await enter(page, text);
        await page.keyboard.press("ControlOrMeta+Enter");
        await reach(page, "done");
        expect(await page.innerHTML("#output"), text).not.toMatch(/undefined|NaN|Infinity/);
      }
    }
  });

  it("marks an error in the editor until it is mended", async () => {
    const page = await open(browser);
    await enter(page, "x <= 1\nx speed <= 2");
    await reach(page, "error");
    expect(await page.textContent(".cm-lintRange-error")).toBe("speed");
    expect(await page.textContent("#status")).toContain("Line 2, column 3");
    await enter(page, "x <= 1");
    await reach(page, "done");
    expect(await page.locator(".cm-lintRange-error").count()).toBe(0);
  });

  it("stops a long run, and then works as before", async () => {
    const page = await open(browser);
    await page.getByRole("tab", { name: "Threads" }).click();
    await enter(
      page,
      `#include <assert.h>
       int main(void) { long x = 27, n = 0;
         while (n != 1000000) { x = (x * x + n) % 1000003; n++; }
         assert(x != 5); }`,
    );
    await expect.poll(() => page.textContent("#status")).toContain("round");
    await page.getByRole("button", { name: "Stop" }).click();
    await reach(page, "stopped");
    await expect.poll(() => page.workers().length).toBe(0);
    await choose(page, "Threads", "A lost update");
    expect(await shown(page)).toContain("Violated");
  });

  it("works by keyboard alone", async () => {
    const page = await open(browser);
    const tabTo = async (selector) => {
      const focused = page.locator(`${selector}:focus`);
      for (let presses = 0; presses < 30 && (await focused.count()) === 0; presses++) {
        await page.keyboard.press("Tab");
      }
      expect(await focused.count(), selector).toBe(1);
    };
    await tabTo("[role=tab]");
    await page.keyboard.press("End");
    await expect.poll(() => shown(page)).toContain("Holds");
    await tabTo(".stepper .primary");
    await page.keyboard.press("Enter");
    expect(await page.getByLabel("Step").inputValue()).toContain("Round 2");
    await tabTo(".node");
    expect(await page.textContent(".pointed")).toContain("void *thread1");
    await page.keyboard.press("ArrowDown");
    expect(await page.getAttribute(".node:focus", "aria-level")).toBe("2");
    await tabTo(".move");
    await page.keyboard.press("End");
    expect(await page.textContent(".pointed")).toContain("assert");
  });

  it("loads the input of --html with its includes and options, and keeps it text", async () => {
    const source = [
      "// </script><script>console.error('ran')</script> 100% a_b <!--",
      '#include "limit.h"',
      "int a_b = LIMIT;",
      'int main(void) { assert(a_b % 2 == REST && "</script><img src=x>"); }',
    ].join("\n");
    const cwd = scratch({ "in.c": source, "limit.h": "#include <assert.h>\n#define LIMIT 4\n" });
    expect(heddle(["explain", "in.c", "-DREST=1", "--html", "out.html"], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, "out.html"), "utf8")).not.toContain("<img");
    const page = await open(browser, join(cwd, "out.html"));
    expect((await page.locator(".cm-line").allTextContents()).join("\n")).toBe(source);
    expect(await page.textContent(".move.bad")).toContain('a_b % 2 == REST && "</script><img');
    expect(await page.locator("img[src=x]").count()).toBe(0);
  });
});

import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { heddle, scratch } from "../../test/cli/heddle.js";
import { example } from "../../test/programs.js";
import { launch, open } from "./browser.js";

let browser: Browser;
beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser?.close());

function report(files, ...flags) {
  const cwd = scratch(files);
  heddle(["verify", ...Object.keys(files), ...flags, "--html", "out.html"], { cwd });
  return open(browser, join(cwd, "out.html"));
}

it("steps through a run with its line and its values, and leads to the other outcomes", async () => {
  const files = { "a.c": example("lock-id"), "b.c": example("lost-update"), "c.c": "int main( {" };
  const page = await report(files);
  expect(await page.textContent(".summary h2")).toBe("3 programs: 1 violated, 1 error, 1 holds");
  expect(await page.textContent("mark")).toContain("assert(");
  expect(await page.locator(".lanes thead th").count()).toBe(3);

  const write = page.locator(".move", { hasText: /count := 1/ }).first();
  await write.click();
  expect(await page.textContent("mark")).toContain(
    await write.locator("code").first().textContent(),
  );
  expect(await page.locator(".values tr", { hasText: "count" }).locator(".now").textContent()).toBe(
    "1",
  );
  await page.keyboard.press("Home");
  await page.getByRole("button", { name: "Next" }).click();
  expect(await page.textContent(".stepper .hint")).toMatch(/^2 of/);

  await page.getByRole("link", { name: "holds" }).click();
  await expect.poll(() => page.textContent("#detail")).toContain("Invariant of thread1");
  await page.getByRole("link", { name: "error" }).click();
  await expect.poll(() => page.textContent("#detail")).toContain("c.c:1:");
});

it("keeps source text and file names as text", async () => {
  const markup = "</script><!--<script><img src=x onerror=alert(1)>$&$'\u2028";
  const source = `#include <assert.h>\n// ${markup}\nint main(void) { assert(!"${markup}"); }\n`;
  const name = "<img src=x onerror=alert(1)>'\"&amp;.c";
  const page = await report({ [name]: source });
  expect(await page.textContent(".listing .text")).toBe(source);
  expect(await page.textContent(".summary td")).toBe(name);
  expect(await page.locator("img").count()).toBe(0);
  expect(await page.locator("script").count()).toBe(2);
});

it("marks the steps that are left out, and those that repeat for ever", async () => {
  const files = {
    "a.c": "void reach_error(void); int n; int main(void) { while (n < 50) n++; reach_error(); }",
    "b.c": "int n; int main(void) { for (;;) n = 0; }",
  };
  const page = await report(files, "--property", "safety,termination");
  expect(await page.textContent(".lanes td.hint")).toMatch(/^… \d+ steps left out$/);
  // 51 tests, 50 additions and the call.
  expect(await page.locator(".lanes th.count").last().textContent()).toBe("102");
  await page.getByRole("link", { name: "violated" }).last().click();
  await expect.poll(() => page.textContent(".lanes td.hint")).toBe("then, for ever:");
});

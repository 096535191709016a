import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];

export function launch() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM || onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("Put chromium on PATH, or its path in CHROMIUM.");
  return chromium.launch({ executablePath, args: QUIET });
}

/** Opens a page from file://. A console error or a request for anything else fails the test. */
export async function open(browser, path = "dist/playground.html", options = {}) {
  const url = pathToFileURL(resolve(path)).href;
  const viewport = { width: 1400, height: 900 };
  const context = await browser.newContext({ viewport, offline: true, ...options });
  const faults = [];
  context.on("request", (request) => {
    if (request.url() !== url && !/^(blob|data):/.test(request.url())) faults.push(request.url());
  });
  const page = await context.newPage();
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  await reach(page, "done");
  return page;
}

export async function reach(page, state) {
  await expect.poll(() => page.getAttribute("#output", "data-state")).toBe(state);
}

export async function choose(page, view, example) {
  await page.getByRole("tab", { name: view }).click();
  await page.getByLabel("Example").selectOption(example);
  await reach(page, "done");
}

/** Replaces the editor's text. */
export async function enter(page, text) {
  await page.getByRole("textbox", { name: "Input" }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

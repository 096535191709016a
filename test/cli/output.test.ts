import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, lstatSync, openSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { requireWritable, writeWhole } from "../../src/cli/output.js";
import { COMMAND, heddle, scratch } from "./heddle.js";

it.each([
  ["in.txt", "it is the input"],
  ["link.txt", "it is the input"],
  ["a.c", "it is a C file or part of a task"],
  ["task.YML", "it is a C file or part of a task"],
  ["folder", "it is a folder"],
  ["new/", "it is a folder"],
  ["missing/out.json", "no such file or folder"],
])("refuses to write %s", (name, reason) => {
  const folder = scratch({ "in.txt": "", "a.c": "", "task.YML": "", "folder/a": "" });
  symlinkSync("in.txt", join(folder, "link.txt"));
  expect(() => requireWritable(join(folder, name), [join(folder, "in.txt")])).toThrow(reason);
});

it("writes through a link, and leaves no draft", () => {
  const folder = scratch({ "real.json": "old" });
  symlinkSync("real.json", join(folder, "link.json"));
  writeWhole(join(folder, "link.json"), "new");
  expect(readFileSync(join(folder, "real.json"), "utf8")).toBe("new");
  expect(lstatSync(join(folder, "link.json")).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder).sort()).toEqual(["link.json", "real.json"]);
});

it.each(["solve", "rank"])("%s does not put the certificate over its input", (command) => {
  const cwd = scratch({ "in.txt": "x > 0" });
  expect(heddle([command, "in.txt", "--certificate", "./in.txt"], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, "in.txt"), "utf8")).toBe("x > 0");
});

it.each(["-", "log"])("writes %s to standard output, which goes to the file log", (out) => {
  const cwd = scratch({ "in.txt": "x < x" });
  const log = openSync(join(cwd, "log"), "w");
  heddle(["solve", "in.txt", "--certificate", out], { cwd, stdio: ["ignore", log, "ignore"] });
  closeSync(log);
  expect(readFileSync(join(cwd, "log"), "utf8")).toMatch(/^\{"format".*\}\nunsat\n/);
});

it("stops answering when nobody reads", async () => {
  const child = spawn(process.execPath, [COMMAND, "solve", "-"]);
  onTestFinished(() => child.kill());
  child.stdout.destroy();
  child.stdin.write("(check-sat)\n");
  expect(await once(child, "exit")).toEqual([141, null]);
});

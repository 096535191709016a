import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { VERSION } from "../../src/cli/version.js";
import { ENDLESS, example, SAFE, UNSAFE } from "../programs.js";
import { COMMAND, heddle, scratch } from "./heddle.js";

const jsonLines = (text) => text.trim().split("\n").map(JSON.parse);

describe("heddle verify on one file", () => {
  it("writes a certificate that check accepts for that file only", () => {
    const cwd = scratch({ "my file.C": Buffer.from(`\ufeff${SAFE}`, "utf16le"), "b.c": UNSAFE });
    const run = heddle(["verify", "my file.C", "-DN=1 + 1", "--certificate", "c.json"], { cwd });
    expect(run).toMatchObject({
      status: 0,
      stderr: "",
      stdout: expect.stringMatching(/^my file\.C: holds/),
    });
    const accepted = heddle(["check", "my file.C", "c.json"], { cwd });
    expect(accepted.status).toBe(0);
    expect(accepted.stdout).toContain('--data-model LP64 -D "N=1 + 1"');
    expect(heddle(["check", "b.c", "c.json"], { cwd }).status).toBe(1);
    expect(readdirSync(cwd).sort()).toEqual(["b.c", "c.json", "my file.C"]);
  });

  it("reads standard input, and colours only when asked to", () => {
    const plain = heddle(["verify", "-"], { input: UNSAFE });
    const coloured = heddle(["verify", "-"], { input: UNSAFE, env: { FORCE_COLOR: "1" } });
    expect(plain.status).toBe(1);
    expect(plain.stdout).not.toContain("\x1b");
    expect(coloured.stdout).toContain("\x1b[31mviolated");
  });

  it("answers unknown at the time limit, with both threads at work", () => {
    const run = heddle(["verify", "-", "--json", "--timeout", "1"], { input: ENDLESS });
    expect(run.status).toBe(3);
    expect(JSON.parse(run.stdout)).toMatchObject({ verdict: "unknown", engine: "auto" });
  });

  it("keeps bytecode for verify, but runs check from its source", () => {
    const cwd = scratch({ "a.c": SAFE });
    const filter = (path) => !/\.cache|types|lib/.test(path);
    cpSync("dist", join(cwd, "dist"), { recursive: true, filter });
    const options = { cwd, command: "dist/cli.js", env: { NODE_DISABLE_COMPILE_CACHE: "" } };
    const folder = join(cwd, "dist/commands");
    const caches = () => readdirSync(folder).filter((name) => name.endsWith(".cache"));
    heddle(["verify", "a.c", "--certificate", "c.json"], options);
    expect(heddle(["check", "a.c", "c.json"], options).status).toBe(0);
    expect(caches()).toEqual([expect.stringMatching(/^verify/)]);
    writeFileSync(join(folder, caches()[0]), "damaged");
    expect(heddle(["verify", "a.c"], options).status).toBe(0);
  });

  it("stops on Ctrl-C and leaves no file", async () => {
    const cwd = scratch({ "a.c": SAFE, "b.c": ENDLESS });
    const flags = ["--json", "--sarif", "out.sarif", "--certificate", "proofs"];
    const child = spawn(process.execPath, [COMMAND, "verify", "a.c", "b.c", ...flags], { cwd });
    await once(child.stdout, "data");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    const left = ["a.c", "b.c", "proofs", join("proofs", "a.c.json")];
    expect(readdirSync(cwd, { recursive: true }).sort()).toEqual(left);
  });

  it.each([
    [["a.c", "--timeuot", "1"], "Did you mean --timeout?"],
    [["a.c", "--property", "no-dedlock"], "Did you mean no-deadlock?"],
    [["a.c", "--property", "termination", "--thread", "thraed1"], "Did you mean thread1?"],
    [["a.c", "--fair"], "need --property termination"],
    [["--sarif", "a.c", "b.c"], "a.c: cannot be written: it is a C file"],
    [["missing.c"], "missing.c: cannot be read"],
    [["a.c", "--certificate", "a.c/c.json"], "a.c/c.json: cannot be written"],
  ])("refuses %j", (parameters, message) => {
    const run = heddle(["verify", ...parameters], { cwd: scratch({ "a.c": example("lock-id") }) });
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });

  it("takes the input, the property and the data model from an SV-COMP task", () => {
    const cwd = scratch({
      "tasks/a.c":
        "void reach_error(void);\nint main(void) { if (sizeof(long) != 4) reach_error(); }",
      "tasks/a.yml": `format_version: '1.0'\ninput_files: a.c\nproperties:
        - property_file: ../overflow.prp\n        - property_file: ../unreach-call.prp`,
      "overflow.prp": "CHECK( init(main()), LTL(G ! overflow) )",
      "race.prp": "CHECK( init(main()), LTL(G ! data-race) )",
    });
    const result = (...flags) =>
      JSON.parse(heddle(["verify", "tasks/a.yml", "--json", ...flags], { cwd }).stdout);
    expect(result("--certificate", "c.json")).toMatchObject({
      property: "safety",
      verdict: "holds",
    });
    expect(heddle(["check", "tasks/a.yml", "c.json"], { cwd }).status).toBe(0);
    expect(result("--data-model", "LP64").verdict).toBe("violated");
    expect(result("race.prp").property).toBe("no-data-race");
  });
});

describe("heddle verify on several files", () => {
  const files = {
    "a/one.c": UNSAFE,
    "b/broken.c": "int main( {",
    "b/one.c": SAFE,
    "notes.txt": "",
  };

  it("goes on past a bad file, and prints one line a file in order", () => {
    const cwd = scratch({ ...files, "empty/notes.txt": "" });
    const run = heddle(["verify", "empty", ".", "--json", "--certificate", "out"], { cwd });
    expect(jsonLines(run.stdout)).toMatchObject([
      { file: "empty", error: expect.stringContaining("no .c or .i file") },
      { file: "a/one.c", verdict: "violated" },
      { file: "b/broken.c", error: expect.stringMatching(/^b\/broken\.c:1:\d+: /) },
      { file: "b/one.c", verdict: "holds" },
    ]);
    expect(run.status).toBe(2);
    expect(heddle(["check", "a/one.c", "out/a/one.c.json"], { cwd }).status).toBe(0);
  });

  it("ends with a table, also from the single file on its own", () => {
    const cwd = scratch(files);
    const command = join(cwd, "heddle.mjs");
    copyFileSync("dist/heddle.mjs", command);
    const run = heddle(["verify", "a", "b/one.c", "--jobs", "1"], { cwd, command });
    expect(run.stdout).toMatch(/\nb\/one\.c +holds .*\n\n2 files: 1 holds, 1 violated\n$/);
    expect(run.status).toBe(1);
  });
});

it("has the version of its package", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync("package.json", "utf8")).version);
});

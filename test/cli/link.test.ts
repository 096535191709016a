import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { heddle, scratch } from "./heddle.js";

/** It holds only if each file gets its own flags. */
const PROJECT = {
  "tree/src/main.c": `#include <assert.h>
    #include <part.h>
    #if defined GONE || defined __linux__
    #error
    #endif
    int main(void) { assert(part() == 12 && SIZE == 1); }`,
  "tree/my lib/part.c": '#include "quoted.h"\nint part(void) { return FORCED + QUOTED + SIZE; }',
  "tree/include/part.h": "int part(void);",
  "tree/private/quoted.h": "#define QUOTED 3",
  "tree/private/forced.h": "#define FORCED 7",
  "tree/build/flags.rsp": "-iquote ../private\n-include forced.h",
  "tree/build/compile_commands.json": JSON.stringify([
    {
      directory: ".",
      file: "../src/main.c",
      command: "cc -isystem ../include '-DSIZE=(2 - 1)' -DGONE -UGONE -U__linux__ -c ../src/main.c",
    },
    { directory: ".", file: "../my lib/part.c", arguments: ["cc", "@flags.rsp", "-D", "SIZE=2"] },
    { directory: ".", file: "../other.cpp", command: "c++ -c ../other.cpp" },
  ]),
};
const DATABASE = "tree/build/compile_commands.json";
const PAIR = {
  "main.c": "#include <assert.h>\nint one(void);\nint main(void) { assert(one() == 1); }",
  "one.c": "int one(void) { return 1; }",
};

describe("a program of several files", () => {
  it("is read from a database, and checked from anywhere after it has moved", () => {
    const cwd = scratch(PROJECT);
    const run = heddle(["verify", DATABASE, "--link", "--certificate", "c.json"], { cwd });
    expect(run).toMatchObject({ status: 0, stderr: expect.stringMatching(/left out.*other\.cpp/) });
    expect(heddle(["check", DATABASE, "c.json"], { cwd }).status).toBe(0);

    renameSync(join(cwd, "tree"), join(cwd, "moved"));
    const check = () => heddle(["check", "main.c", "../../c.json"], { cwd: `${cwd}/moved/src` });
    const { stdout } = check();
    expect(stdout).toMatch(/^accepted: holds.*Linked: "..\/my lib\/part.c" -D SIZE=2/s);
    expect(stdout).not.toContain("Migrated");
    writeFileSync(join(cwd, "moved/private/forced.h"), "#define FORCED 8");
    expect(check()).toMatchObject({
      status: 1,
      stdout: "rejected: an included file has changed: ../private/forced.h\n",
    });
  });

  it("can be a folder, with its first file named again, for export too", () => {
    const cwd = scratch(PAIR);
    const { stdout } = heddle(["export", "--ir", "./main.c", ".", "--link"], { cwd });
    expect(stdout).toMatch(/@one\b.*one\.c:1/);
  });

  it("gets a hint without --link", () => {
    const { status, stderr } = heddle(["verify", "main.c", "one.c"], { cwd: scratch(PAIR) });
    expect(status).toBe(2);
    expect(stderr).toMatch(/Only main\.c has a main.*--link/);
  });

  it("loses none of its files to an output", () => {
    const entry = { directory: ".", file: "one.inc", command: "cc -x c one.inc" };
    const cwd = scratch({ ...PAIR, "one.inc": PAIR["one.c"], "db.json": JSON.stringify([entry]) });
    const run = heddle(["verify", "main.c", "db.json", "--link", "--sarif", "one.inc"], { cwd });
    expect(run.stderr).toContain("one.inc: cannot be written: it is the input");
    expect(readFileSync(join(cwd, "one.inc"), "utf8")).toBe(PAIR["one.c"]);
  });

  it.each([
    [["db.json"], "add --link"],
    [["db.json", "--link"], "db.json:1:3: one.c is compiled for ILP32: give --data-model ILP32"],
    [["main.c", "--args", "'a"], "A quotation is not closed"],
    [["main.c", "--harmless", "one()"], "Give the names of functions"],
  ])("refuses %j", (parameters, message) => {
    const cwd = scratch({ ...PAIR, "db.json": '[{"file": "one.c", "command": "cc -m32"}]' });
    const { status, stderr } = heddle(["verify", ...parameters], { cwd });
    expect(stderr).toContain(message);
    expect(status).toBe(2);
  });
});

it("takes arguments that look like its own options, and harmless functions", () => {
  const cwd = scratch({
    "a.c": `#include <assert.h>
      void say(void), tell(void);
      int main(int argc, char **argv) {
        say(), tell();
        assert(argc == 4 && argv[1][1] == 'V' && argv[2][1] == ' ' && !argv[3][0]);
      }`,
  });
  const flags = ["--args", `-V "a b" ''`, "--harmless", "say, tell", "--certificate", "c.json"];
  expect(heddle(["verify", "a.c", ...flags], { cwd }).status).toBe(0);
  expect(heddle(["check", "a.c", "c.json"], { cwd }).stdout).toContain(
    `--args '-V "a b" ""' --harmless say,tell`,
  );
});

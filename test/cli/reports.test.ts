import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { SAFE, UNSAFE } from "../programs.js";
import { heddle, scratch } from "./heddle.js";

const read = (cwd, name) => readFileSync(join(cwd, name), "utf8");
const dataOf = (page) => JSON.parse(/id="input">(.*?)<\/script>/s.exec(page)[1]);
const neverCalls = (name) => `CHECK( init(main()), LTL(G ! call(${name}())) )`;

describe("--html", () => {
  it("has the proof without printing it, and only the files that were read", () => {
    const cwd = scratch({
      "a.c": SAFE,
      "b.c": '#include "b.inc"\n#line 1 "private.txt"\nint main(void) { check(0); }',
      "b.inc": "#include <assert.h>\nvoid check(int x) { assert(x); }",
      "private.txt": "not for the page",
    });
    const run = heddle(["verify", ".", "--json", "--jobs", "1", "--html", "out.html"], { cwd });
    expect(run).toMatchObject({ status: 1, stdout: expect.not.stringContaining('"proof"') });
    const page = read(cwd, "out.html");
    const [safe, unsafe] = dataOf(page).programs;
    expect(safe.result.proof.length).toBeGreaterThan(0);
    expect(unsafe.headers).toEqual([{ file: "b.inc", text: read(cwd, "b.inc") }]);
    expect(page).not.toContain("not for the page");
  });

  it.each([
    [["a.c", "--html", "a.html"], "a.html: cannot be written: it is the input"],
    [["broken.c", "--html", "a.inc"], "a.inc: cannot be written: it is a file of another kind"],
    [["a.c", "--html", "x", "--sarif", "./x"], "--sarif and --html name the same file"],
  ])("refuses %j, and leaves the inputs as they are", (parameters, message) => {
    const files = {
      "a.c": `#include "a.html"\n${SAFE}`,
      "broken.c": '#include "a.inc"\nint main( {',
      "a.html": "int one;",
      "a.inc": "int other;",
    };
    const cwd = scratch(files);
    const run = heddle(["verify", ...parameters], { cwd });
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    for (const [name, text] of Object.entries(files)) expect(read(cwd, name)).toBe(text);
  });
});

describe("--witness", () => {
  const PROGRAM = `#include <pthread.h>
extern int __VERIFIER_nondet_int(void); void reach_error(void);
int shared;
# 40 "original.c"
void *worker(void *unused) {
  shared = __VERIFIER_nondet_int();
  return 0;
}
int main(void) {
  pthread_t thread;
  pthread_create(&thread, 0, worker, 0);
  pthread_join(thread, 0);
  if (shared == -7)
    reach_error();
}`.replaceAll("\n", "\r\n");

  it("has the threads, the inputs and the lines of the file itself", () => {
    const cwd = scratch({ "a&b.c": PROGRAM });
    expect(heddle(["verify", "a&b.c", "--witness", "w.graphml"], { cwd }).status).toBe(1);
    const witness = read(cwd, "w.graphml");
    const edges = witness
      .match(/<edge .*/g)
      .map((edge) =>
        Object.fromEntries([...edge.matchAll(/key="(.*?)">(.*?)</g)].map((it) => it.slice(1))),
      );
    expect(edges.filter((edge) => Object.keys(edge).length > 2)).toEqual([
      { threadId: "0", createThread: "0", enterFunction: "main" },
      { threadId: "0", startline: "11", createThread: "1" },
      { threadId: "1", startline: "11", enterFunction: "worker" },
      {
        threadId: "1",
        startline: "6",
        assumption: "\\result == -7;",
        "assumption.resultfunction": "__VERIFIER_nondet_int",
      },
    ]);
    expect(edges.slice(-3).map(({ startline }) => startline)).toEqual(["12", "13", "14"]);
    expect(witness).toContain(createHash("sha256").update(PROGRAM).digest("hex"));
    expect(witness).toContain(neverCalls("reach_error"));
    expect(witness).toContain(">a&#38;b.c<");
  });

  it("is written for a violation of one property in one file only", () => {
    const cwd = scratch({ "a.c": SAFE, "b.c": UNSAFE });
    const status = (...words) => heddle(["verify", ...words, "--witness", "w"], { cwd }).status;
    expect(status("a.c")).toBe(0);
    expect(status("a.c", "b.c")).toBe(2);
    expect(status("b.c", "--property", "all")).toBe(2);
    expect(existsSync(join(cwd, "w"))).toBe(false);
  });
});

it("links the files that a task's patterns match, and certifies only its error call", () => {
  const cwd = scratch({
    "[x]/src/one.c": "#include <assert.h>\nint two(void); int main(void) { assert(two() == 3); }",
    "[x]/src/two.c": "void reach_error(void); int two(void) { if (0) reach_error(); return 2; }",
    "[x]/src/.hidden.c": "not C",
    "[x]/src/zero.c": "not C",
    "[x]/task.yml": `format_version: '2.0'\ninput_files: 's?c/[!x-z]*.c'
properties: [{ property_file: p.prp }]`,
    "[x]/p.prp": neverCalls("reach_error"),
  });
  const verified = heddle(["verify", "[x]/task.yml", "--certificate", "c.json"], { cwd });
  expect(verified.stdout).toContain("holds: no run calls reach_error");
  const checked = heddle(["check", "[x]/task.yml", "c.json"], { cwd });
  expect(checked.stdout).toMatch(/^accepted: holds.*--error-calls reach_error/s);
});

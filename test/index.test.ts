import { describe, expect, it } from "vitest";
import { check, InputError, verify } from "../src/index.js";
import { UNLIMITED } from "../src/lp/budget.js";
import { contentOf } from "../src/mc/verify/check.js";
import { Models } from "../src/mc/verify/models.js";
import { settingsOf } from "../src/mc/verify/settings.js";
import { CROWD, ENDLESS, example, lineOf, SAFE, UNSAFE } from "./programs.js";

function edited(certificate, changes) {
  return JSON.stringify({ ...JSON.parse(certificate), ...changes });
}

describe("verify", () => {
  it("shows a lost update as two reads of the same value", async () => {
    const { trace, violation } = await verify(example("lost-update"));
    const increments = trace.filter(({ statement }) => statement.includes("count++"));
    const values = (field) => increments.flatMap((step) => step[field]).map(({ value }) => value);
    expect(values("reads")).toEqual(["0", "0"]);
    expect(values("changes")).toEqual(["1", "1"]);
    expect(violation.sites).toMatchObject([
      { thread: "main", line: lineOf(example("lost-update"), "assert(count") },
    ]);
  });

  it("shows both accesses of a race", async () => {
    const source = example("lost-update");
    const { violation } = await verify(source, { property: "no-data-race" });
    const line = lineOf(source, "  count++");
    expect(violation).toMatchObject({ kind: "data-race", sites: [{ line }, { line }] });
    expect(violation.sites[0].thread).not.toBe(violation.sites[1].thread);
  });

  it("shows who waits for what in a deadlock", async () => {
    const { violation } = await verify(example("transfer"), { property: "no-deadlock" });
    const waits = Object.fromEntries(violation.sites.map((site) => [site.thread, site.message]));
    expect(waits).toEqual({
      main: expect.stringContaining("save"),
      save: expect.stringContaining("savings.lock"),
      withdraw: expect.stringContaining("current.lock"),
    });
  });

  it.each(["auto", "rely-guarantee", "search"])(
    "raises the bound on threads until a failure is real (%s)",
    async (engine) => {
      const { verdict, trace } = await verify(CROWD, { engine, defines: ["LIMIT=3"] });
      expect(verdict).toBe("violated");
      expect(new Set(trace.map(({ thread }) => thread)).size).toBeGreaterThanOrEqual(4);
    },
  );

  it("proves a property for any number of threads", async () => {
    const result = await verify(CROWD, { defines: ["LIMIT=0"] });
    expect(result).toMatchObject({ verdict: "holds", stats: { replicated: 1 } });
  });

  it("gives a small program its readable proof, and the same one every time", async () => {
    const [first, second] = [await verify(example("lock-id")), await verify(example("lock-id"))];
    expect(first).toMatchObject({ engine: "rely-guarantee", modular: true });
    expect(second.certificate).toBe(first.certificate);
  });

  it("lists undefined behaviour that a proof leaves open", async () => {
    const source = `extern int __VERIFIER_nondet_int(void);
      int main(void) {
        return 1 / __VERIFIER_nondet_int();
      }`;
    const { assumptions, certificate } = await verify(source, { file: "a.c" });
    expect(assumptions).toContainEqual(expect.stringMatching(/zero.*\(a\.c:3\)/));
    expect(check(source, certificate, { file: "a.c" }).assumptions).toEqual(assumptions);
  });

  it("answers unknown, without a certificate, when time is up", async () => {
    const result = await verify(ENDLESS, { timeout: 0.1 });
    expect(result).toMatchObject({ verdict: "unknown", reason: "the time limit was reached" });
    expect(result).not.toHaveProperty("certificate");
  });

  it("lets the event loop run, and so can be aborted", async () => {
    const signal = AbortSignal.timeout(50);
    await expect(verify(ENDLESS, { signal })).rejects.toMatchObject({ name: "TimeoutError" });
    await expect(verify(SAFE, { signal })).rejects.toBe(signal.reason);
  });

  it("rejects bad source with its position", async () => {
    const error = await verify("int main(void) {\n  return y;\n}", { file: "a.c" }).catch((e) => e);
    expect(error).toBeInstanceOf(InputError);
    expect(error.position).toEqual({ file: "a.c", line: 2, column: 10 });
  });

  it.each([
    [{ property: "saftey" }, "Did you mean safety?"],
    [{ propery: "termination" }, "there is no option propery. Did you mean property?"],
    [{ fair: true }, "only apply to the property termination"],
    [{ property: "termination", fair: "false" }, "fair must be true or false"],
    [{ timeout: "1" }, "timeout must be a positive number"],
    [{ defines: "X" }, "defines must be a list of strings"],
    [{ args: "-n 3" }, "args must be a list of strings"],
    [{ includeFolders: [1] }, "includeFolders must be a list of strings"],
    [{ signal: new AbortController() }, "signal must be an AbortSignal"],
    [{ readFile: async () => "" }, "what readFile returns for a.h must be a string"],
    [null, "the options must be an object"],
  ])("rejects the options %j", async (options, message) => {
    const error = await verify(`#include "a.h"\n${SAFE}`, options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(TypeError);
    expect(error.message).toContain(message);
  });
});

it.each([
  [[], {}, "the list of sources is empty"],
  [[SAFE], {}, "each source must have a file and a text"],
  [[{ file: "a.c" }], {}, "the text of a.c must be a string"],
  [[{ file: "a.c", text: SAFE, define: [] }], {}, "Did you mean defines?"],
  [[{ file: "a.c", text: SAFE }], { file: "b.c" }, "in a list, each has its own"],
  [Array(2).fill({ file: "a.c", text: "" }), {}, "two sources have the file a.c"],
])("refuses the list of sources %#", async (sources, options, message) => {
  const error = await verify(sources, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toContain(message);
});

describe("check", () => {
  it("accepts a certificate for the same text saved on Windows", async () => {
    const { certificate } = await verify(UNSAFE);
    const saved = `\ufeff${UNSAFE.replaceAll("\n", "\r\n")}`;
    expect(check(saved, `\ufeff${certificate}`)).toMatchObject({
      status: "accepted",
      verdict: "violated",
    });
  });

  it("refuses what it would otherwise pass over", async () => {
    const { certificate } = await verify(SAFE);
    expect(() => check(SAFE, certificate, { property: "termination" })).toThrow(TypeError);
    expect(() => check(SAFE, JSON.parse(certificate))).toThrow("certificate must be a string");
  });

  it("says under which options the verdict stands", async () => {
    const { certificate } = await verify(UNSAFE, { defines: ["NDEBUG"], dataModel: "ILP32" });
    expect(check(UNSAFE, certificate)).toMatchObject({
      verdict: "holds",
      options: { property: "safety", defines: ["NDEBUG"], dataModel: "ILP32" },
    });
  });

  it("says so when an included file has changed", async () => {
    const source = SAFE.replace("int x = 1;", '#include "x.h"');
    const { certificate } = await verify(source, { readFile: () => "int x = 1;" });
    expect(check(source, certificate, { readFile: () => "int x = 1;" }).status).toBe("accepted");
    expect(check(source, certificate, { readFile: () => "int x = 2;" }).reason).toMatch(
      /an included file/,
    );
  });

  it("rejects a proof for a broken program, even with its hashes and its model updated", async () => {
    const safe = example("lock-id");
    const broken = safe.replace("take_lock(2)", "take_lock(0)");
    const { sha256, inputs, model } = JSON.parse((await verify(broken)).certificate);
    const { certificate } = await verify(safe);
    expect(check(broken, certificate).reason).toMatch(/another file/);
    const rehashed = edited(certificate, { sha256, inputs });
    expect(check(broken, rehashed).reason).toMatch(/the verdict is now violated, not holds/);
    expect(check(broken, edited(rehashed, { model })).status).toBe("rejected");
  });

  it("takes no run of a model for a violation", async () => {
    const text = "#include <assert.h>\nint main(void) { assert(0); }";
    const models = new Models({ file: "input.c", text }, settingsOf({}).claim);
    const model = { kind: "summary", content: contentOf(models, { kind: "summary" }, UNLIMITED) };
    const proof = { verdict: "violated", run: [[0]] };
    const forged = edited((await verify(text)).certificate, { model, proof });
    expect(check(text, forged).reason).toBe("a run of a model is not a violation");
  });

  it.each([
    { options: null },
    { options: { property: "safety" } },
    { model: { kind: "bounded", bound: 1e9 } },
    { model: { kind: "bounded", bound: 0 } },
    { proof: [] },
    { subject: "lp" },
  ])("rejects a certificate with %j", async (changes) => {
    const { certificate } = await verify(SAFE);
    expect(check(SAFE, edited(certificate, changes)).status).toBe("rejected");
  });
});

it.each([
  ["safety", "search"],
  ["safety", "rely-guarantee"],
  ["termination", "search"],
  ["termination", "rely-guarantee"],
])("an unknown for %s by %s names the file that its reason is in", async (property, engine) => {
  const source = '#include "calls.h"\nint main(void) { call(); }';
  const readFile = () => "void missing(void);\nvoid call(void) { missing(); }";
  const { reason, hints } = await verify(source, { property, engine, readFile });
  expect(reason).toMatch(/^calls\.h:2:\d+: missing has no body$/);
  expect(hints.join()).toMatch(/--link.*--harmless missing/);
});

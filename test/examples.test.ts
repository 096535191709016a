import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check, verify } from "../src/index.js";
import { heddle } from "./cli/heddle.js";
import { example } from "./programs.js";

// From POPL 2011: Section 2 for the locks, Table 1 for the rest. Where the table has no modular
// proof, a reconstruction may still have one, so only the locks are required to lack it.
const MODULAR = [
  "lock-id",
  "mozilla-handle-fixed",
  "mozilla-callback-fixed",
  "scull",
  "readers-writer-lock",
  "naive-bakery",
  "qrcu",
];
const NON_MODULAR = ["lock-bit", "lock-bit-cnt"];
const SAFE = [
  "bluetooth2-fixed",
  "bluetooth3-fixed",
  "dekker",
  "peterson",
  "time-varying-mutex",
  "szymanski",
  "bakery",
  "lamport",
  "transfer",
];
const BROKEN = [
  "mozilla-handle-broken",
  "mozilla-callback-broken",
  "bluetooth2-broken",
  "naive-bakery-broken",
  "lost-update",
];

const prove = (name) => verify(example(name), { engine: "rely-guarantee", timeout: 50 });

describe("the examples", () => {
  it("all have an expected verdict", () => {
    const listed = [...MODULAR, ...NON_MODULAR, ...SAFE, ...BROKEN].map((name) => `${name}.c`);
    const present = readdirSync("examples").filter((name) => name.endsWith(".c"));
    expect(present.sort()).toEqual(listed.sort());
  });

  it.each(MODULAR)("%s has a modular proof", async (name) => {
    expect(await prove(name)).toMatchObject({ verdict: "holds", modular: true });
  });

  it.each(NON_MODULAR)("%s has a proof, but no modular one", async (name) => {
    expect(await prove(name)).toMatchObject({ verdict: "holds", modular: false });
  });

  it.each(SAFE)("%s is safe", async (name) => {
    expect(await prove(name)).toMatchObject({ verdict: "holds" });
  });

  it.each(BROKEN)("%s fails an assertion, by either engine", async (name) => {
    for (const engine of ["rely-guarantee", "search"]) {
      const { verdict, violation } = await verify(example(name), { engine, timeout: 50 });
      expect(verdict).toBe("violated");
      expect(violation.sites[0].statement).toContain("assert");
    }
  });
});

it.each([
  ["", [], "holds"],
  ["/compile_commands.json", ["--property", "no-deadlock", "--engine", "search"], "holds"],
  ["", ["-D", "WAIT_ONCE", "--engine", "search"], "violated"],
])("work-queue%s is verified as one program with %j", (inside, flags, verdict) => {
  const path = `examples/work-queue${inside}`;
  expect(heddle(["verify", path, "--link", ...flags]).stdout).toContain(`${path}: ${verdict}`);
});

it.each([
  ["pool", "no-data-race"],
  ["ticket", "no-data-race"],
  ["buffer", "no-data-race"],
  ["accounts", "no-deadlock"],
])(
  "locks/%s.c has a proof of %s for any number of threads, unless broken",
  async (name, property) => {
    const text = example(`locks/${name}`);
    const { verdict, stats, certificate } = await verify(text, {
      property,
      engine: "rely-guarantee",
    });
    expect({ verdict, stats }).toMatchObject({
      verdict: "holds",
      stats: { proofLocks: expect.any(Number) },
    });
    expect(check(text, certificate).verdict).toBe("holds");
    const broken = await verify(text, { property, defines: ["BROKEN"], engine: "search" });
    expect(broken.verdict).toBe("violated");
  },
);

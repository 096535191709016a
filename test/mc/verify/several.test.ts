import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { check, verify } from "../../../src/index.js";
import { heddle, scratch } from "../../cli/heddle.js";
import { ENDLESS, SAFE } from "../../programs.js";

/** Each input leads to a fault of another kind, and nothing overflows or deadlocks. */
const FAULTY = `#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
int shared, zero, *nowhere;
void *write_it(void *unused) { shared = 1; return 0; }
int main(void) {
  pthread_t other;
  switch (rand()) {
    case 0: assert(0);
    case 1: return *nowhere;
    case 2: return 1 / zero;
    case 3: pthread_create(&other, 0, write_it, 0); shared = 2;
  }
}`;
const EXPECTED = {
  safety: "violated",
  "no-data-race": "violated",
  "no-deadlock": "holds",
  "memory-safety": "violated",
  "no-overflow": "holds",
  "no-undefined": "violated",
};

const verdictsOf = ({ results }) =>
  Object.fromEntries(results.map(({ property, verdict }) => [property, verdict]));

describe("a list of properties", () => {
  const all = verify(FAULTY, { property: "all" });
  const forged = async (change) => {
    const certificate = JSON.parse((await all).certificate);
    change(certificate, (name) => certificate.parts.find(({ settles }) => settles.includes(name)));
    return check(FAULTY, JSON.stringify(certificate));
  };

  it("gives each its own verdict and run, and one certificate for them all", async () => {
    const result = await all;
    expect(result.verdict).toBe("violated");
    expect(verdictsOf(result)).toEqual(EXPECTED);
    const lines = result.results.flatMap(({ violation }) => violation?.sites.at(-1).line ?? []);
    expect(lines).toEqual([9, expect.any(Number), 10, 11]);
    const checked = check(FAULTY, result.certificate);
    expect(checked).toMatchObject({ verdict: "violated", options: { property: result.property } });
    expect(verdictsOf(checked)).toEqual(EXPECTED);
  });

  it("has one proof if one search proves them all", async () => {
    const { verdict, certificate } = await verify(SAFE, { property: "all" });
    expect(verdict).toBe("holds");
    expect(JSON.parse(certificate).parts).toHaveLength(1);
  });

  it("can have termination, to which alone fairness applies", async () => {
    const text = readFileSync("test/certificate/fixtures/programs/spin.c", "utf8");
    const { certificate } = await verify(text, { property: ["termination", "safety"], fair: true });
    expect(verdictsOf(check(text, certificate))).toEqual({ termination: "holds", safety: "holds" });
  });

  it.each(["search", "rely-guarantee"])(
    "is split around one that %s cannot decide",
    async (engine) => {
      const text = `#include <assert.h>
extern double __VERIFIER_nondet_double(void);
int main(void) { double x = __VERIFIER_nondet_double(); assert(!(x * x < 0)); }`;
      const result = await verify(text, { property: "safety,memory-safety", engine });
      expect(result.verdict).toBe("unknown");
      expect(verdictsOf(result)).toEqual({ safety: "unknown", "memory-safety": "holds" });
      expect(check(text, result.certificate).options.property).toBe("memory-safety");
    },
  );

  it("is migrated part by part", async () => {
    const checked = await forged(({ parts }) => {
      for (const part of parts) Object.assign(part.model, { kind: "ir", content: "" });
      for (const { proof } of parts) Object.assign(proof, { run: [], switches: null });
    });
    expect(checked.migrated).toBe(true);
    expect(verdictsOf(checked)).toEqual(EXPECTED);
  });

  it.each([
    [({ parts }) => parts.pop(), /exactly one proof for/],
    [(_, partFor) => partFor("no-deadlock").settles.push("safety"), /malformed/],
    [(_, partFor) => (partFor("safety").settles = ["no-overflow"]), /does not violate no-overflow/],
    [(_, partFor) => (partFor("no-deadlock").property += ",termination"), /no proof of this kind/],
    [(_, partFor) => (partFor("safety").model.kind = "summary"), /no proof of this kind/],
  ])("rejects a certificate that claims more than its parts show (%#)", async (change, reason) => {
    expect((await forged(change)).reason).toMatch(reason);
  });
});

describe("the command with a list of properties", () => {
  it("has a line for each in its text and in check, and for each violation in SARIF", () => {
    const cwd = scratch({ "a.c": FAULTY });
    const flags = ["--property", "all", "--sarif", "out.sarif", "--certificate", "c.json"];
    const { status, stdout } = heddle(["verify", "a.c", ...flags], { cwd });
    const checked = heddle(["check", "a.c", "c.json"], { cwd }).stdout;
    expect(status).toBe(1);
    for (const [property, verdict] of Object.entries(EXPECTED)) {
      expect(stdout).toMatch(new RegExp(`^  ${property} +${verdict} `, "m"));
      expect(checked).toContain(`  ${property}: ${verdict}`);
    }
    const { results } = JSON.parse(readFileSync(`${cwd}/out.sarif`, "utf8")).runs[0];
    const verdicts = results.filter(({ level }) => level !== "warning");
    const violated = Object.keys(EXPECTED).filter((name) => EXPECTED[name] === "violated");
    expect(verdicts.map(({ ruleId }) => ruleId)).toEqual(violated);
  });

  it("keeps what was settled when the time is up, also with several files", () => {
    const late = ENDLESS.replace(
      "if (start < 5) return 0;",
      "if (start < 5) return 1 / (start - 4);",
    );
    const cwd = scratch({ "a.c": late, "b.c": SAFE });
    const flags = ["--property", "safety, no-undefined", "--json", "--timeout", "3"];
    const { stdout } = heddle(["verify", "a.c", "b.c", ...flags], { cwd });
    expect(stdout.trim().split("\n").map(JSON.parse).map(verdictsOf)).toEqual([
      { safety: "unknown", "no-undefined": "violated" },
      { safety: "holds", "no-undefined": "holds" },
    ]);
  });

  it.each([
    ["valid-memsafety", "memory-safety", ["no memory is lost: valid-memtrack is not checked"]],
    ["no-overflow.prp\n  - property_file: unreach-call", "safety", []],
  ])("takes from a task with %j the property %s", (files, property, assumptions) => {
    const task = `format_version: '2.0'\ninput_files: a.c\nproperties:\n  - property_file: ${files}.prp`;
    const cwd = scratch({ "a.c": SAFE, "a.yml": task });
    const { stdout } = heddle(["verify", "a.yml", "--json"], { cwd });
    expect(JSON.parse(stdout)).toMatchObject({ property, assumptions });
  });
});

describe("mayFail", () => {
  const text = "#include <stdlib.h>\nint main(void) { *(int *)malloc(4) = 1; }";

  it("lets a call fail, and is part of the claim", async () => {
    expect((await verify(text, { property: "memory-safety" })).verdict).toBe("holds");
    const { certificate } = await verify(text, { property: "memory-safety", mayFail: ["malloc"] });
    expect(check(text, certificate)).toMatchObject({
      verdict: "violated",
      options: { mayFail: ["malloc"] },
    });
  });

  it("lists the calls that can, for a name that cannot", async () => {
    await expect(verify(text, { mayFail: ["maloc"] })).rejects.toThrow(
      /pthread_create.*Did you mean malloc/,
    );
  });
});

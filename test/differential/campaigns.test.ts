// A few seeded rounds of what `npm run fuzz` does at length.

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { changedInputs, damagedCertificates, damagedInputs } from "../../fuzz/damage.js";
import { recursion } from "../../fuzz/recursion.js";
import { interpreted, verified } from "../../fuzz/sequential/campaigns.js";
import { solvers } from "../../fuzz/solvers.js";
import { SUBJECTS } from "../../fuzz/subjects.js";
import { engines, frontEnd } from "../../fuzz/threads.js";

/** The outcomes that the campaign met. */
async function run({ inputs, test }, numRuns) {
  const outcomes = new Set();
  const context = { note: (outcome) => outcomes.add(outcome), timeout: 10 };
  const property = fc.asyncProperty(inputs, async (input) => void (await test(input, context)));
  await fc.assert(property, { numRuns, unbiased: true, endOnFailure: true });
  return [...outcomes];
}

const both = expect.arrayContaining(["holds", "violated"]);
const small = { maxStates: 100 };

describe.each(["safety", "no-data-race", "no-deadlock"])(
  "for %s, all interleavings of a tree agree with",
  (property) => {
    it("the interpreter on the lowered program", async () => {
      expect(await run(frontEnd("", { property, maxStates: 300 }), 12)).toEqual(both);
    });

    it("each engine", async () => {
      expect(
        await run(engines("", [{ property, ...small }]), property === "no-data-race" ? 5 : 3),
      ).toEqual(both);
    });
  },
);

it("each engine finds the same cycles as a search of all states", async () => {
  expect(await run(engines("", [{ property: "termination", ...small }]), 4)).toEqual(both);
});

it("no engine proves an unbounded program that a sample refutes", async () => {
  const campaign = engines("", [{ unbounded: true, ...small }]);
  const inputs = campaign.inputs.filter(({ expected }) => expected === "violated");
  expect(await run({ ...campaign, inputs }, 3)).toContain("violated");
});

it("integer operations give the values that the rules of C give", async () => {
  expect(await run(interpreted("", false), 25)).toEqual(["agreed"]);
  expect(await run(verified("", ["constant"], false), 3)).toEqual(["agreed"]);
});

it("summaries give a recursive program the verdict that its runs show", async () => {
  expect(await run(recursion, 6)).toEqual(both);
});

it.each(solvers)("$name have the answers that they were built around", async (campaign) => {
  expect((await run(campaign, 8)).length).toBeGreaterThan(1);
});

describe.each(Object.entries(SUBJECTS))("for the subject %s", (name, subject) => {
  it("a damaged input is answered, or refused with a position", async () => {
    expect(await run(damagedInputs("", subject), 4)).toContain("refused");
  });

  it("a damaged certificate is rejected, or still proves the truth", async () => {
    expect(await run(damagedCertificates("", subject), 4)).toContain("rejected");
  });

  it("a certificate is rejected for an input with another answer, whatever its hashes", async () => {
    expect(await run(changedInputs("", subject), name === "program" ? 3 : 20)).toContain(
      "other answer, rejected",
    );
  });
});

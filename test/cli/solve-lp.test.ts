import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { heddle, scratch } from "./heddle.js";

describe("heddle solve on a linear problem", () => {
  it("certifies gzipped standard input for the file that it came from", () => {
    const [file, proof] = ["examples/lp/knapsack.lp", join(scratch(), "proof.json")];
    const flags = ["--json", "--decimals", "1", "--certificate", proof];
    const run = heddle(["solve", "-", ...flags], { input: gzipSync(readFileSync(file)) });
    // The tent, the lamp and three meals weigh 14.5 kg.
    expect(JSON.parse(run.stdout)).toMatchObject({
      status: "optimal",
      objective: "19",
      decimal: "19.0",
    });
    expect(heddle(["check", file, proof])).toMatchObject({
      status: 0,
      stdout: "accepted: optimal: no solution is better than 19\n",
    });
  });

  it.each([
    ["(x + 1)/2 = 1", 0, "sat\n\nx = 1\n"],
    ["(assert false)(check-sat)", 0, "unsat\n"],
    [
      "maximize x, x < 1",
      3,
      "unknown: strict constraints keep the objective from reaching its bound 1\n",
    ],
    ["x <=", 2, ""],
  ])("answers %j with exit code %i", (input, status, stdout) => {
    expect(heddle(["solve", "-"], { input })).toMatchObject({ status, stdout });
  });
});

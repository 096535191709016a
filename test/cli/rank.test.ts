import { join } from "node:path";
import { expect, it } from "vitest";
import { heddle, scratch } from "./heddle.js";

it("rank prints a ranking, and its certificate passes check", () => {
  const certificate = join(scratch(), "proof.json");
  const file = "examples/loops/two-phases.txt";
  const { status, stdout } = heddle(["rank", file, "--certificate", certificate]);
  expect(status).toBe(0);
  expect(stdout).toContain("multiphase ranking: (1 - y, x)");
  expect(heddle(["check", file, certificate]).stdout).toBe(
    "accepted: every run of the loop ends, and it has no linear ranking function over the rationals\n",
  );
});

it("rank exits with 1 for a loop that goes on, and with 2 for bad input", () => {
  const { status, stdout } = heddle(["rank", "examples/loops/runaway.txt", "--json"]);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).recurrentSet).toEqual(["x ≥ 1", "y ≥ 0"]);
  const bad = heddle(["rank", "-"], { input: "x >" });
  expect(bad).toMatchObject({ status: 2, stderr: expect.stringContaining("-:1:4") });
});

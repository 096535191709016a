/** Each program in `programs/` checks itself, and exits with 0 when GCC compiles it. */

import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { endOf, moduleOf } from "./run.js";
import { unassignedReads } from "./well-formed.js";

const FOLDER = "test/c/generate/programs";

describe.each(readdirSync(FOLDER))("%s", (file) => {
  test.each(["LP64", "ILP32"] as const)("computes what GCC's code does in %s", (dataModel) => {
    // Whatever is not initialised holds this input, and so does not happen to be zero.
    const options = { dataModel, input: 85n };
    expect(endOf(readFileSync(`${FOLDER}/${file}`, "utf8"), options)).toBe("exit 0");
  });

  test("assigns each register before it reads it", () => {
    const { functions } = moduleOf(readFileSync(`${FOLDER}/${file}`, "utf8"));
    expect([...functions.values()].flatMap(unassignedReads)).toEqual([]);
  });
});

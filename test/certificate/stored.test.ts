// Certificates of format version 1, as they were written. Never write them anew: if one fails, the
// change has broken users' stored certificates too, and needs a new version beside this one.

import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { heddle } from "../cli/heddle.js";

const FOLDER = "test/certificate/fixtures";
const STORED = {
  "turns.c.modular": "holds, by a modular proof",
  "turns.c.non-modular": "holds, by a non-modular proof",
  "turns.c.counting": "holds, by a non-modular proof",
  "turns.c.global": "holds",
  "turns.c.run": "violated",
  "turns.c.race": "violated",
  "turns.c.deadlock": "holds",
  "waits.c.lasso": "violated",
  "waits.c.ranking": "holds",
  "waits.c.thread-term": "holds",
  "waits.c.prog-term": "holds",
  "strides.c.remainders": "holds",
  "strides.c.operands": "holds",
  "knapsack.lp.optimal": "optimal",
  "conflict.txt.farkas": "unsat",
  "schedule.smt2.script": "the answers to",
  "halves.smt2.splits": "halves.smt2 is unsat",
  "overdraft.smt2.horn": "overdraft.smt2 is unsat",
  "two-phases.txt.multiphase": "every run of the loop ends",
};

it("every stored certificate is listed", () => {
  const files = readdirSync(FOLDER).filter((name) => name.endsWith(".json"));
  expect(files.sort()).toEqual(
    Object.keys(STORED)
      .map((name) => `${name}.json`)
      .sort(),
  );
});

it.each(Object.entries(STORED))("%s is still accepted", (name, conclusion) => {
  const input = name.slice(0, name.lastIndexOf("."));
  const { status, stdout } = heddle(["check", input, `${name}.json`], { cwd: FOLDER });
  expect(stdout).toContain(`accepted: ${conclusion}`);
  expect(status).toBe(0);
});

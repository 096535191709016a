import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Exhausted, UNLIMITED } from "../../../src/lp/budget.js";
import { settingsOf } from "../../../src/mc/verify/settings.js";
import { plain } from "../../../src/report/explain/document.js";
import { describeRound, describeRun, runProgram } from "../../../src/report/explain/program.js";
import { cellsOf, flat, readdedSums } from "./read-back.js";

function run(name, options = {}, detailOf = () => "full", budget = UNLIMITED) {
  const source = { file: name, text: readFileSync(`examples/${name}`, "utf8") };
  return runProgram(source, settingsOf(options), detailOf, budget);
}

describe("explaining LockId", () => {
  const explained = run("lock-id.c");
  const { rounds, result } = explained;
  const refinements = rounds.flatMap((round) => round.refinements);

  it("stays modular, learns about the lock, and ends in trees without an error", () => {
    expect(result).toMatchObject({ verdict: "holds", modular: true });
    expect(new Set(rounds.map(({ phase }) => phase))).toEqual(new Set(["modular"]));
    expect(rounds.flatMap(({ learned }) => learned).join()).toContain("lock");
    expect(rounds.map(({ errors }) => errors.length > 0).indexOf(false)).toBe(rounds.length - 1);
  });

  it("gives a run of many rounds one line each", () => {
    const blocks = describeRun({ ...explained, rounds: Array(30).fill(rounds[0]) });
    expect(blocks.filter(({ kind }) => kind === "table").map(({ rows }) => rows.length)).toEqual([
      30,
    ]);
    expect(flat(blocks)).toContain("--round N");
  });

  it("draws every state and every error that the engine reported", () => {
    for (const { trees, states, errors } of rounds) {
      const nodes = trees.flat().flatMap((block) => block.nodes ?? []);
      expect(nodes).toHaveLength(states + errors.length);
    }
  });

  it("ends each counterexample at an assertion, on the line that it names", () => {
    const lines = readFileSync("examples/lock-id.c", "utf8").split("\n");
    expect(refinements.length).toBeGreaterThan(0);
    for (const [, { moves }] of refinements) {
      expect(moves.at(-1).statement).toMatch(/^assert/);
      for (const { line, statement } of moves) expect(statement).toContain(lines[line - 1].trim());
    }
  });

  it("shows sums that re-add, and whose partial sums are the engine's own solution", () => {
    for (const blocks of refinements) {
      expect(readdedSums(blocks).length).toBeGreaterThan(0);
      const { rows } = blocks.find(({ header }) => header?.[0] === "clause");
      const solutions = rows.map((row) => cellsOf(row)[1]);
      for (const { title, lines } of blocks.find(({ kind }) => kind === "tree").nodes.slice(1)) {
        const sum = plain(lines.at(-1)).replace(/partial sum: |[₀-₉]/g, "");
        const solution = solutions.find((each) => each.startsWith(`${plain(title)}: `));
        if (sum !== "0 ≤ 0") expect(solution).toContain(/^\d+ ≤ 0$/.test(sum) ? "false" : sum);
      }
    }
  });
});

describe("explaining other programs", () => {
  it("says where the search for a modular proof of LockBit is given up", () => {
    const { rounds } = run("lock-bit.c", {}, () => "brief");
    const last = rounds.findLastIndex(({ phase }) => phase === "modular");
    expect(flat(describeRound(rounds[last]))).toContain("keeps the proof modular");
    expect(flat(describeRound(rounds[last + 1]))).toContain("starts without restrictions");
  });

  it("ends a lost update with the replayed interleaving", () => {
    const explained = run("lost-update.c");
    expect(flat(describeRound(explained.rounds.at(-1)))).toContain("an error is real");
    expect(flat(describeRun(explained))).toMatch(/Violated.*assert\(count == 2\); reads count = 1/);
  });

  it("shows the lasso that gives LockDecrement its ranking function", () => {
    const options = { property: "termination", thread: "countdown" };
    const { rounds } = run("termination/lock-decrement.c", options, () => "brief");
    expect(flat(rounds.flatMap(describeRound))).toMatch(/The lasso.*x = next;.* ranked by x\b/);
  });

  it("keeps the rounds so far when the time is up", () => {
    let seen = 0;
    const detailOf = (round) => {
      seen = round;
      return "brief";
    };
    const budget = {
      check() {
        if (seen >= 2) throw new Exhausted("the time limit was reached");
      },
    };
    const text = flat(describeRun(run("peterson.c", {}, detailOf, budget)));
    expect(text).toMatch(/Round 1 .*Round 2 .*Unknown: the time limit was reached/);
  });
});

it("gives each thread of a violating run a lane", () => {
  const blocks = describeRun(run("lost-update.c"));
  const { threads, moves } = blocks.findLast(({ kind }) => kind === "interleaving");
  expect(threads).toEqual(["main", "increment", "increment#2"]);
  expect(new Set(moves.map(({ thread }) => thread))).toEqual(new Set(threads));
});

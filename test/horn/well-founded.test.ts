import { describe, expect, it } from "vitest";
import { leastSolution } from "../../src/horn/least.js";
import { solveWellFounded } from "../../src/horn/well-founded.js";
import { satisfies } from "../../src/lp/constraint.js";
import { Names } from "../../src/lp/problem.js";
import { Rational } from "../../src/lp/rational.js";
import { parseProblem } from "../../src/lp/text.js";
import { holdsIn } from "./holds.js";

/** An application is `[relation, "x y"]`. */
function clause(body, text, head) {
  const names = new Names();
  const apply = ([relation, given]) => ({
    relation,
    arguments: given.split(" ").map((name) => names.variable(name)),
  });
  return { head: apply(head), body: body.map(apply), ...parseProblem(text, "clause", names) };
}

const point = (...values) => new Map(values.map((value, at) => [at, Rational.of(value)]));
const within = (cases, ...values) =>
  cases.some((each) => each.every((constraint) => satisfies(point(...values), constraint)));

// HC1 of the TACAS paper, over x and t: the test of the loop, t = x - 1, and x = t.
const DECREMENT = [
  clause([], "x > 0", [2, "x t x t"]),
  clause([[2, "a b x t"]], "t' = x - 1", [3, "a b x t'"]),
  clause([[3, "a b x t"]], "x' = t", [4, "a b x' t"]),
];

describe("leastSolution", () => {
  it("gives the paper's relation for m4: x > 0 and x' = t' = x - 1", () => {
    const m4 = leastSolution(DECREMENT).relations.get(4);
    for (const x of [-1, 0, 1, 3]) {
      for (const next of [-2, -1, 0, 2, 3]) {
        expect(within(m4, x, 7, next, next)).toBe(x > 0 && next === x - 1);
        expect(within(m4, x, 7, next, next + 1)).toBe(false);
      }
    }
  });

  it("has a case for each clause, and combines them where a relation is used twice", () => {
    const sums = leastSolution([
      clause([], "x = 1", [0, "x"]),
      clause([], "x = 10", [0, "x"]),
      clause([], "x < x", [0, "x"]),
      clause(
        [
          [0, "a"],
          [0, "b"],
        ],
        "s = a + b",
        [1, "s"],
      ),
    ]).relations.get(1);
    expect([...Array(25).keys()].filter((sum) => within(sums, sum))).toEqual([2, 11, 20]);
  });

  it("names a cycle", () => {
    expect(leastSolution([clause([[0, "x"]], "y = x", [0, "y"])]).reason).toContain("recursive");
  });
});

describe("solveWellFounded", () => {
  it("ranks the decrement by x, and solves the clauses with more than the least solution", () => {
    const { ranking, solution } = solveWellFounded({
      clauses: DECREMENT,
      relations: [4],
      count: 2,
    });
    expect(ranking.map(({ variables }) => variables)).toEqual([[0]]);
    expect(holdsIn(point(5, 0, 4, 4), solution.get(4))).toBe(true);
    expect(holdsIn(point(5, 0, 2, 9), solution.get(4))).toBe(true);
    expect(holdsIn(point(5, 0, 5, 4), solution.get(4))).toBe(false);
    expect(holdsIn(point(-5, 0, -6, -6), solution.get(4))).toBe(false);
  });

  it("needs only the intersection of the relations to be well-founded", () => {
    const clauses = [clause([], "x > 0", [0, "x y"]), clause([], "y < x", [1, "x y"])];
    const status = (relations) => solveWellFounded({ clauses, relations, count: 1 }).status;
    expect([[0], [1], [0, 1]].map(status)).toEqual(["unranked", "unranked", "solved"]);
  });

  it("keeps to the variables that are allowed", () => {
    const clauses = [clause([], "x > 0, y > 0, u < x, v < y", [0, "x y u v"])];
    const { ranking } = solveWellFounded({
      clauses,
      relations: [0],
      count: 2,
      allowed: (it) => it === 1,
    });
    expect(ranking.map(({ variables }) => variables)).toEqual([[1]]);
  });
});

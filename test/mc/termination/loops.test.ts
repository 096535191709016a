import { describe, expect, it } from "vitest";
import { describeRanking } from "../../../src/report/termination.js";
import { decide, sequential } from "./decide.js";

describe("the search engine", () => {
  it.each([
    ["phases", "while (x > 0) { x += y; y += z; z--; }"],
    ["a lexicographic order", "while (x > 0 && y > 0) if (?) { x--; y = ?; } else y--;"],
    ["an invariant from before the loop", "if (y > z) while (x > 0) x -= y - z;"],
    [
      "a relation between counters",
      "y = z = 0; while (y < x) { y++; z += 2; } while (z != y) z--;",
    ],
    ["a case split", "while (x != y) if (x < y) x++; else y++;"],
    ["the integers", "while (x >= 0) x = 10 - 2 * x;"],
    ["division", "while (x != 0) x /= 2;"],
    ["remainders", "while (x >= 0 && y > 0) { z = x % y; x = y; y = z; }"],
    ["squares", "y = 2; while (y < x) y *= y;"],
    ["parity", "x = 2 * y; if (x > 0) while (x != 0) x -= 2;"],
    ["a remainder that counts down", "while (x % 3 > 0) x++;"],
  ])("proves a loop that needs %s", (_, body) => {
    expect(decide(sequential(body), "search")).toMatchObject({ verdict: "holds", rule: "Ranking" });
  });

  it.each([
    ["a fixed point", "while (x >= 0) x = 999 - 2 * x;"],
    ["monotone growth", "while (x > 0) { x += y; y++; }"],
    ["an input that depends on the state", "x = 0; while (? == x) x++;"],
    ["a cycle of several paths", "x = 0; while (x < 9) if (x < 5) x += 2; else x -= 3;"],
    ["an inner loop that grows", "while (x > 0) { for (y = x; y > 0; y--) {} x++; }"],
    ["repeated squaring", "while (x > 1) x *= x;"],
    ["a value that stays odd", "while (x % 2 != 0) x += 2;"],
    ["a long way to the loop", "for (x = 0; x < 1000000; x++) {} while (x > 0) {}"],
  ])("finds a run with %s", (_, body) => {
    expect(decide(sequential(body), "search").verdict).toBe("violated");
  });

  it("shows the outer loop's function before the inner one's", () => {
    const program = sequential("while (x > 0) {\n while (y > 0) y--;\n x--; y = ?; }");
    expect(describeRanking(decide(program, "search"))).toContain("line 3: (x, y)");
  });
});

describe.each(["search", "rely-guarantee"])("%s", (engine) => {
  it("ranks a variable that the guard fixes", () => {
    const program = sequential("while (x == 7) x = 3;");
    expect(decide(program, engine).verdict).toBe("holds");
  });

  it("neither proves nor refutes a loop that runs until it overflows, and shows it", () => {
    const result = decide(sequential("while (x > 0) x++;", "c"), engine);
    expect(result).toMatchObject({
      verdict: "unknown",
      reason: expect.stringContaining("overflows"),
    });
    expect(result.lasso.cycle.length).toBeGreaterThan(0);
    expect(decide(sequential("while (x > 0) x++;"), engine).verdict).toBe("violated");
  });

  it("finds a fixed point, although other runs of the same cycle overflow", () => {
    // From the second round on, x is -2 and y is 1.
    const body = "x = y = 0; while (1) { x -= x + (y + 1); y |= 1; }";
    expect(decide(sequential(body, "c"), engine).verdict).toBe("violated");
  });

  it("ranks a loop that tests a product", () => {
    const program = sequential("while (x > 0) if (y * z > x) x--; else x -= 2;");
    expect(decide(program, engine).verdict).toBe("holds");
  });

  it("takes no value that the model only guesses for a run", () => {
    // 7 is no product of two numbers above 1, but only their sum is known to be at most 8.
    const program = sequential("if (y > 1 && z > 1) while (y * z == 7) {}");
    expect(decide(program, engine).verdict).not.toBe("violated");
  });

  it("knows that an unsigned counter wraps", () => {
    const program = sequential("for (unsigned i = 1; i != 0; i++) {}", "c");
    expect(decide(program, engine).verdict).toBe("holds");
  });

  it("does not prove a program that can call an unknown function", () => {
    const program = sequential("void mystery(void); if (x == 3) mystery();");
    expect(decide(program, engine)).toMatchObject({ reason: expect.stringContaining("mystery") });
  });
});

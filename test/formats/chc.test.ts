import { describe, expect, it } from "vitest";
import { writePremises } from "../../src/formats/chc/premises.js";
import { UNLIMITED } from "../../src/lp/budget.js";
import { Models } from "../../src/mc/verify/models.js";
import { settingsOf } from "../../src/mc/verify/settings.js";
import { heddle } from "../cli/heddle.js";
import { CROWD, example } from "../programs.js";

function clausesOf(text, encoding) {
  const { claim } = settingsOf({ defines: ["LIMIT=0"] });
  return writePremises(
    new Models({ file: "a.c", text }, claim).get(undefined, UNLIMITED),
    encoding,
  );
}

const main = (body) => `#include <assert.h>
extern int __VERIFIER_nondet_int(void);
int main(void) { int x = __VERIFIER_nondet_int(), y = 0; ${body} }`;

describe("the exported premises", () => {
  // With one thread, no loop and one relation a location, the clauses are free of recursion.
  const body = "if (x > 3 && x < 9) y = x / 2; else if (x == -7) y = x % 4; else y = 1;";
  it.each([
    ["y >= -3 && y <= 4 && y != 0", "sat"],
    ["y != -3", "unsat"],
    ["y != 4", "unsat"],
  ])("for the assertion %s are %s", (assertion, status) => {
    const input = main(`${body} assert(${assertion});`);
    const clauses = heddle(["export", "-", "--locations", "relations"], { input }).stdout;
    expect(heddle(["solve", "-"], { input: clauses }).stdout.split("\n")[0]).toBe(status);
  });

  const DEPTH = "int depth(int n) { return n <= 0 ? 0 : 1 + depth(n - 1); }";
  it.each([
    ["depth(x) >= x", "sat"],
    ["depth(x) != 2", "unsat"],
  ])("of a recursive program with the assertion %s are %s", (assertion, status) => {
    const clauses = heddle(["export", "-"], {
      input: `${DEPTH}\n${main(`assert(${assertion});`)}`,
    }).stdout;
    expect(heddle(["solve", "-"], { input: clauses }).stdout.split("\n")[0]).toBe(status);
  });

  it.each([
    ["no assertion", main("")],
    ["assertions in two threads", example("peterson")],
  ])("have exactly one query, which is last, for a program with %s", (_, text) => {
    const clauses = clausesOf(text, "relations").split("(assert ").slice(1);
    const queries = clauses.filter((clause) => /\sfalse\)\)\)\n/.test(clause));
    expect(queries).toEqual([clauses.at(-1)]);
    expect(clauses.filter((clause) => !clause.startsWith("(forall (("))).toEqual([]);
  });

  it("grow with the code of a step, not with its paths", () => {
    const size = (forks) => {
      const body = "if (__VERIFIER_nondet_int()) y = y + x; else x = x - y;".repeat(forks);
      return clausesOf(main(`${body} assert(x != y);`), "integers").length;
    };
    expect(size(40)).toBeLessThan(2.5 * size(20));
  });

  it("have one R and one E for each thread, or one R for each location", () => {
    const relations = (encoding) =>
      clausesOf(example("lock-id"), encoding).match(/(?<=declare-fun )[ER]_\S+/g);
    const each = ["main.0", "thread1.1", "thread2.2"];
    expect(relations("integers").sort()).toEqual(
      ["E_", "R_"].flatMap((r) => each.map((t) => r + t)),
    );
    expect(relations("relations")).toEqual(
      expect.arrayContaining(["R_thread1.1@0", "R_thread1.1@1"]),
    );
  });

  it("make a replicated thread its own environment", () => {
    expect(clausesOf(CROWD, "integers")).toMatch(/\(=> \(and \(R_visitor.*\n +\(E_visitor/);
  });

  it("say when unsat proves nothing", () => {
    expect(clausesOf(main("assert(x * x != 2);"), "integers")).toContain("unsat: no conclusion");
    expect(clausesOf(main("assert(x + x != 2);"), "integers")).toContain("unsat: it is violated");
  });
});

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { describe, expect, it, onTestFinished } from "vitest";
import { COMMAND, heddle, scratch } from "./heddle.js";

describe("heddle solve on SMT-LIB", () => {
  it("answers each command on a pipe before the next is written", async () => {
    const child = spawn(process.execPath, [COMMAND, "solve", "-"]);
    onTestFinished(() => child.kill());
    const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const ask = async (commands) => {
      child.stdin.write(commands);
      return (await lines.next()).value;
    };
    expect(await ask("(declare-const x Int) (assert (< 2 x 4)) (check-sat)")).toBe("sat");
    expect(await ask("(get-value (x))")).toBe("((x 3))");
    const exit = once(child, "exit");
    expect(await ask("\n(assert y)")).toBe('(error "line 2 column 9: `y` is not declared")');
    expect((await exit)[0]).toBe(2);
  });

  it("prints JSON, and writes a certificate that is accepted for the same text", () => {
    const input =
      "\uFEFF(declare-const x Real)\r\n(assert (= (* 3 x) 1))\r\n(check-sat)(exit)\r\n; end";
    const cwd = scratch({ "a b.SMT2": input });
    const solved = heddle(["solve", "-", "--json", "--certificate", join(cwd, "c.json")], {
      input,
    });
    expect(JSON.parse(solved.stdout)).toEqual({
      status: "sat",
      model: { x: "1/3" },
      responses: ["sat"],
    });
    expect(heddle(["check", "a b.SMT2", "c.json"], { cwd }).stdout).toContain(
      "accepted: a b.SMT2 is sat",
    );
  });

  it.each([
    ["UTF-16", Buffer.from("; no mark\n(assert false)(check-sat)", "utf16le"), "unsat\n"],
    [
      "Latin-1, where two names differ in an accent",
      Buffer.from("(assert (let ((|é| true)) (let ((|è| false)) |é|)))(check-sat)", "latin1"),
      "sat\n",
    ],
  ])("reads standard input in %s", (_, input, stdout) => {
    expect(heddle(["solve", "-"], { input })).toMatchObject({ status: 0, stdout });
  });

  it("answers recursive clauses", () => {
    const input = "(set-logic HORN) (declare-fun p () Bool) (assert (=> p p)) (check-sat)";
    expect(heddle(["solve", "-"], { input })).toMatchObject({ status: 0, stdout: "sat\n" });
  });
});

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { heddle, scratch } from "./heddle.js";

describe("heddle explain", () => {
  it("tells a C program on standard input from constraints, and writes Markdown", () => {
    const input = readFileSync("examples/lock-id.c", "utf8");
    const { status, stdout } = heddle(["explain", "-", "--format", "markdown"], { input });
    expect(status).toBe(0);
    expect(stdout).toMatch(/^## The verdict\n\nHolds/m);
  });

  it("refuses a round that the run does not have", () => {
    const { status, stderr } = heddle(["explain", "examples/lock-id.c", "--round", "500"]);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^examples\/lock-id.c: there is no round 500, only \d+ rounds/);
  });

  it("answers unknown when the time is up", () => {
    const { status, stdout } = heddle(["explain", "examples/lamport.c", "--timeout", "0.001"]);
    expect(status).toBe(3);
    expect(stdout).toContain("Unknown: the time limit was reached");
  });

  it("reports bad input with its position, and writes no page for it", () => {
    const out = join(scratch(), "page.html");
    const { status, stderr } = heddle(["explain", "-", "--html", out], {
      input: "x <= 1\nx y <= 2",
    });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^-:2:3: a product of variables is not linear/);
    expect(existsSync(out)).toBe(false);
  });
});

describe("heddle playground", () => {
  it("writes the page that the package ships", () => {
    const cwd = scratch();
    expect(heddle(["playground"], { cwd }).status).toBe(0);
    const page = readFileSync(join(cwd, "heddle-playground.html"), "utf8");
    expect(page === readFileSync("dist/playground.html", "utf8")).toBe(true);
  });
});

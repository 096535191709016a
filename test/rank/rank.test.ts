import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkLoop } from "../../src/certificate/loop.js";
import { UNLIMITED } from "../../src/lp/budget.js";
import { certifyLoop } from "../../src/mc/certify/loop.js";
import { components } from "../../src/rank/components.js";
import { rank } from "../../src/rank/index.js";
import { analyseLoop } from "../../src/rank/loop.js";
import { parseLoop } from "../../src/rank/parse.js";

const small = fc.integer({ min: -2, max: 2 });
const affine = fc.tuple(small, small, fc.integer({ min: -3, max: 3 }));
const path = fc.record({
  guards: fc.array(affine, { minLength: 1, maxLength: 3 }),
  x: affine,
  y: affine,
  slack: fc.integer({ min: 0, max: 1 }),
});
const loops = fc.array(path, { minLength: 1, maxLength: 2 });

const written = ([a, b, c]) => `${a}x + ${b}y + ${c}`;
const valueAt = ([a, b, c], { x, y }) => a * x + b * y + c;

function textOf(paths) {
  const pathText = ({ guards, x, y, slack }) => {
    const tests = guards.map((guard) => `${written(guard)} >= 0`);
    return [...tests, `x' = ${written(x)}`, `${written(y)} <= y' <= ${written(y)} + ${slack}`];
  };
  return paths.map((each) => pathText(each).join(", ")).join(" or ");
}

function successors(paths, state) {
  return paths
    .filter(({ guards }) => guards.every((guard) => valueAt(guard, state) >= 0))
    .flatMap(({ x, y, slack }) =>
      [0, slack].map((extra) => ({ x: valueAt(x, state), y: valueAt(y, state) + extra })),
    );
}

const GRID = [...Array(15 * 15).keys()].map((at) => ({
  x: (at % 15) - 7,
  y: Math.floor(at / 15) - 7,
}));

function evaluate({ coefficients, constant }, { x, y }) {
  return Number(coefficients.x ?? 0) * x + Number(coefficients.y ?? 0) * y + Number(constant);
}

function falls(ranking, before, after) {
  for (const each of ranking) {
    const [old, now] = [evaluate(each, before), evaluate(each, after)];
    if (now > old) return false;
    if (old >= 0 && now <= old - 1) return true;
  }
  return false;
}

describe("rank", () => {
  it("gives functions that fall on every sampled step", () => {
    let steps = 0;
    const property = fc.property(loops, (paths) => {
      const result = rank(textOf(paths));
      if (!result.ranking) return;
      for (const state of GRID) {
        for (const next of successors(paths, state)) {
          steps++;
          if (!falls(result.ranking, state, next)) throw new Error(JSON.stringify({ state, next }));
        }
      }
    });
    fc.assert(property, { numRuns: 30 });
    expect(steps).toBeGreaterThan(300);
  });

  it("gives starts from which a run is still going after many steps", () => {
    let runs = 0;
    const property = fc.property(loops, (paths) => {
      const result = rank(textOf(paths));
      if (result.verdict !== "violated") return;
      const survives = (state, left) =>
        left === 0 || successors(paths, state).some((next) => survives(next, left - 1));
      expect(survives({ x: Number(result.start.x), y: Number(result.start.y) }, 12)).toBe(true);
      runs++;
    });
    fc.assert(property, { numRuns: 25 });
    expect(runs).toBeGreaterThan(5);
  });

  it("has a certificate for each answer, and for the lack of a linear function", () => {
    const property = fc.property(loops, (paths) => {
      const loop = parseLoop(textOf(paths), "loop");
      const answer = analyseLoop(loop, UNLIMITED);
      const body = certifyLoop(loop, answer, UNLIMITED);
      const claims = body ? checkLoop(loop, JSON.parse(JSON.stringify(body)), UNLIMITED) : [];
      const expected =
        Number(answer.verdict !== "unknown") + Number(answer.linear?.status === "none");
      expect(claims).toHaveLength(expected);
    });
    fc.assert(property, { numRuns: 25 });
  });

  it.each([
    ["0 < 1, x' = x", "a run of the loop never ends"],
    ["x > 0, x' = x - 1 or x < 0, x' = x + 1", "every run of the loop ends"],
  ])("certifies %s", (text, claim) => {
    const loop = parseLoop(text, "loop");
    const body = certifyLoop(loop, analyseLoop(loop, UNLIMITED), UNLIMITED);
    expect(checkLoop(loop, body, UNLIMITED)).toContain(claim);
  });

  it("finds the function, bound and multipliers of Podelski and Rybalchenko's first example", () => {
    expect(rank("i - j >= 1, i' <= i, j' >= j + 1").linear).toMatchObject({
      function: { coefficients: { i: "1", j: "-1" } },
      bound: "1",
      decrease: "1",
      boundMultipliers: [{ weight: "1" }, { weight: "0" }, { weight: "0" }],
      decreaseMultipliers: [{ weight: "0" }, { weight: "1" }, { weight: "1" }],
    });
  });

  it("does not take the lack of a linear function for non-termination", () => {
    // It ends over the integers, but 10/3 is a fixed point.
    const result = rank("x >= 0, x' = -2x + 10");
    expect(result.linear).toMatchObject({ exists: false, step: { x: "10/3" } });
    expect(result.verdict).not.toBe("violated");
  });

  it.each([
    ["x > 0, x' = x - y, y' = y + 1", "holds", "multiphase"],
    ["x > 0, x' = x + y, y' = y + z, z' = z - 1", "holds", "multiphase"],
    ["x > 0, x' = x - 1 or y > 0, y' = y - 1, x' = x", "holds", "lexicographic"],
    ["x > 0, x' = x - 1 or x < 0, x' = x + 1", "holds", "by cases"],
    ["x > 0, 2x' = x", "holds", "linear"],
    ["x > 0, x' = 2x", "violated", "closed guard"],
    ["x > 0, x' >= 2x", "violated", "closed guard"],
    ["x > 0, x' = x + y, y' = y + 1", "violated", "monotone"],
    ["x >= 0, x' = -2x + 9", "violated", "fixed point"],
    ["x > 0, x' = 2x + y, y' = -3y", "violated", "geometric"],
    ["x = 0, x' = 1 or x = 1, x' = 0", "violated", "fixed point"],
  ])("%s: %s, %s", (text, verdict, kind) => {
    expect(rank(text)).toMatchObject({ verdict, kind });
  });

  it("says when a new value is left open", () => {
    expect(rank("x > n, x' = x - 1")).toMatchObject({
      verdict: "violated",
      notes: [expect.stringContaining("add n' = n")],
    });
  });

  it("reads a byte-order mark, CRLF and pasted symbols as a clean file", () => {
    expect(rank("\uFEFFx ≥ 1 # one or more\r\nx′ = x − 1")).toEqual(rank("x >= 1, x' = x - 1"));
  });

  it.each([
    ["", "loop:1:1: expected constraints"],
    ["x > 0 or\n  x * x > 1", "loop:2:5: a product of variables"],
    ["x > 0, x'' = x", "loop:1:9: x'' has two primes"],
    ["x > 0\nmaximize x", "loop:2:1: a loop has no objective"],
    [Array(101).fill("x > 0").join(" or "), "more paths than the limit"],
  ])("refuses bad input with its position (%#)", (text, message) => {
    expect(() => rank(text)).toThrow(message);
  });
});

describe("components", () => {
  it("are the classes of mutual reachability, and no arc leads to a later one", () => {
    const node = fc.nat(6);
    const property = fc.property(fc.array(fc.record({ from: node, to: node })), (arcs) => {
      const nodes = [...Array(7).keys()];
      const reached = nodes.map((start) => {
        const seen = new Set([start]);
        for (const at of seen) for (const { from, to } of arcs) if (from === at) seen.add(to);
        return seen;
      });
      const found = components(nodes, arcs);
      const place = nodes.map((each) => found.findIndex((part) => part.includes(each)));
      return (
        arcs.every(({ from, to }) => place[to] <= place[from]) &&
        nodes.every((a) =>
          nodes.every((b) => (place[a] === place[b]) === (reached[a].has(b) && reached[b].has(a))),
        )
      );
    });
    fc.assert(property);
  });
});

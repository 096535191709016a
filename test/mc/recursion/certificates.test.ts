import { describe, expect, test } from "vitest";
import { Rejection } from "../../../src/certificate/json.js";
import { checkSummaries, goalOf } from "../../../src/certificate/recursion/check.js";
import { readSummaries } from "../../../src/certificate/recursion/summary.js";
import { check, verify } from "../../../src/index.js";
import { complete, UNLIMITED } from "../../../src/lp/budget.js";
import { Linear } from "../../../src/lp/linear.js";
import { certifySummaries } from "../../../src/mc/recursion/certify.js";
import { moduleOf } from "../../c/generate/run.js";
import { answerTo, program } from "./run.js";

const DEPTH = "int f(int n) { return n <= 0 ? 0 : 1 + f(n - 1); }";
const [ALWAYS, NEVER] = [{ all: [] }, { any: [] }];

/** Checks the engine's proof after a change to it, and perhaps against another program. */
function checkerFor(text: string, property: string) {
  const { module, question, answer } = answerTo(text, { property });
  return (change, other = module, asked = {}) => {
    const proof = JSON.parse(JSON.stringify(answer.proof));
    change(
      proof,
      proof.summaries.find(({ name }) => name === "f"),
    );
    return () => checkSummaries(other, { ...question, ...asked }, proof, UNLIMITED);
  };
}

describe("a proof by summaries", () => {
  const safe = checkerFor(program(DEPTH, "assert(f(x) >= 0);"), "safety");
  const ending = checkerFor(program(DEPTH, "f(x);"), "termination");
  const choosing = (value: number): string =>
    program(`void f(int n) { if (n == 4 && any() > ${value}) f(n); }`, "f(x);");
  const endless = checkerFor(choosing(6), "termination");
  const asItIs = () => {};

  test("is accepted as it is", () => {
    const verdicts = [safe, ending, endless].map((checker) => checker(asItIs)().verdict);
    expect(verdicts).toEqual(["holds", "holds", "violated"]);
  });

  test.each([
    [
      "a function that is said never to return",
      safe,
      (_, f) => Object.assign(f, { ensures: NEVER }),
    ],
    ["a summary that says too little", safe, (_, f) => Object.assign(f, { ensures: ALWAYS })],
    [
      "a function that is said not to be called",
      safe,
      (_, f) => Object.assign(f, { requires: NEVER }),
    ],
    [
      "a variable that the function lacks",
      safe,
      (_, f) => Object.assign(f, { requires: ["<=", [0, 1, 1]] }),
    ],
    ["no summaries", safe, (proof) => proof.summaries.splice(0)],
    ["premises that are left out", safe, (proof) => proof.refutations.pop()],
    ["premises that are assumed", safe, (proof) => proof.refutations.fill(null)],
    ["a rank that stays", ending, (_, f) => f.ranks[0].tuple.fill([0])],
    ["a rank for no call", ending, (_, f) => f.ranks.splice(0)],
    ["a stem that stops short", endless, (proof) => proof.stem[0].splice(1, 1, 1)],
    ["a stem with another input", endless, (proof) => proof.stem[0].splice(2, 1, 5)],
    ["a choice that ends the call", endless, (proof) => proof.choices[0].splice(1, 1, 0)],
    ["a choice outside its type", endless, (proof) => proof.choices[0].splice(1, 1, 2 ** 40)],
  ])("is rejected with %s", (_, checker, change) => {
    expect(checker(change)).toThrow(Rejection);
  });

  test("is rejected for another program or another property", () => {
    expect(safe(asItIs, moduleOf(program(DEPTH, "assert(f(x) >= 1);")))).toThrow(/premise S4/);
    expect(ending(asItIs, moduleOf(program(DEPTH.replace("n - 1", "n - 0"), "f(x);")))).toThrow(
      /premise S/,
    );
    expect(endless(asItIs, moduleOf(choosing(2 ** 31 - 1)))).toThrow(Rejection);
    expect(safe(asItIs, undefined, { property: "no-deadlock" })).toThrow(/no proof of this kind/);
    expect(endless(asItIs, undefined, { property: "safety" })).toThrow(/only termination/);
  });

  // A changed summary also changes the numbers of the formulas, so here the solver writes the proof anew.
  test.each([
    ["S2", "safety", { ensures: { term: Linear.variable(1), relation: "=" } }],
    ["S3", "safety", { requires: { term: Linear.variable(0), relation: "<=" } }],
    ["S4", "safety", { ensures: ALWAYS }],
    [
      "S5",
      "termination",
      { ranks: [{ guard: ALWAYS, tuple: [Linear.ZERO, Linear.variable(0).negate()] }] },
    ],
  ])("has no refutations if %s is false", (_, property, change) => {
    const { module, answer } = answerTo(program(DEPTH, "assert(f(x) >= 0);"), { property });
    const goal = goalOf(module, property, UNLIMITED);
    const summaries = new Map(readSummaries(answer.proof.summaries, goal.procedures));
    expect(complete(certifySummaries(goal, summaries, 0, UNLIMITED))).toBeDefined();
    const [f, summary] = [...summaries].find(([{ name }]) => name === "f");
    expect(
      complete(certifySummaries(goal, summaries.set(f, { ...summary, ...change }), 0, UNLIMITED)),
    ).toBeUndefined();
  });
});

describe("stand-ins", () => {
  const sharing = (rest: string): string =>
    program(
      `${DEPTH} int total = -1; void *run(void *p) { total = f(any()); return 0; }`,
      `pthread_t t; pthread_create(&t, 0, run, 0); pthread_join(t, 0); ${rest}`,
    );

  test.each([
    ["safety", "assert(total >= 0);"],
    ["no-data-race", "total--;"],
    ["termination", "while (total < 0) {}"],
  ] as const)("let the other engines prove %s of shared data", async (property, rest) => {
    const text = sharing(rest);
    const { certificate = "" } = await verify(text, { property, engine: "rely-guarantee" });
    expect(check(text, certificate)).toMatchObject({ status: "accepted", verdict: "holds" });
    const after = (change): string => {
      const body = JSON.parse(certificate);
      change(body.proof.standIns);
      return check(text, JSON.stringify(body)).reason;
    };
    expect(
      after(({ summaries }) =>
        Object.assign(
          summaries.find(({ name }) => name === "f"),
          { ensures: NEVER },
        ),
      ),
    ).toMatch(/premise S/);
    expect(after(({ functions }) => functions.push("run"))).toMatch(
      /run is not a recursive function/,
    );
  });

  test("do not hide a result that breaks an assertion", async () => {
    expect((await verify(sharing("assert(total != 1);"))).verdict).toBe("violated");
  });
});

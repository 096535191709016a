import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Rejection } from "../../src/certificate/json.js";
import { checkScript } from "../../src/formats/smtlib/check.js";
import { solveScript } from "../formats/smtlib/run.js";

const script = (sort, assertion) =>
  `(declare-const x ${sort}) (declare-const y ${sort}) (declare-const z ${sort})
   (assert ${assertion}) (check-sat)`;
const horn = (fact, bound) => `(set-logic HORN) (declare-fun p (Int) Bool)
  (assert (forall ((x Int)) (=> (or (= x ${fact}) (= x 1)) (p x))))
  (assert (forall ((x Int)) (=> (p x) (< x ${bound})))) (check-sat)`;
const parity = "(and (= x (* 2 y)) (= x (+ (* 2 z) 1)))";
const cases = (bound) => `(and (or (< x 0) (< y 0)) (>= x z) (>= y z) (> z (- ${bound})))`;

const certificateOf = (text) => solveScript(text).certificate;
const check = (text, certificate) => checkScript("f.smt2", text, certificate);
const claim = (text, answer) => () => check(text, { answers: [answer] });
const proof = (steps, atoms = []) => ({ status: "unsat", proof: { atoms, steps } });

/** A script, and one that is almost the same and has the other answer. */
const TWINS = [
  [script("Real", cases(0)), script("Real", cases(1))],
  [script("Int", parity), script("Real", parity)],
  [horn(5, 6), horn(7, 6)],
].flatMap(([a, b]) => [
  [a, b],
  [b, a],
]);

function leaves(value, path = []) {
  if (typeof value !== "object") return [path];
  return Object.keys(value).flatMap((key) => leaves(value[key], [...path, key]));
}

describe("the checker for SMT-LIB", () => {
  it.each(TWINS)("accepts a certificate for its own script only (%#)", (own, twin) => {
    const certificate = certificateOf(own);
    expect(check(own, certificate)).toEqual([certificate.answers[0].status]);
    expect(() => check(twin, certificate)).toThrow(Rejection);
  });

  it.each(TWINS)("lets no damage turn it into one for the twin (%#)", (own, twin) => {
    const original = certificateOf(own);
    const paths = leaves(original).filter((path) => path.at(-1) !== "status");
    const junk = fc.oneof(
      fc.integer({ min: -2, max: 30 }),
      fc.constantFrom(null, "1/2", "(", "true", [], {}),
    );
    fc.assert(
      fc.property(fc.constantFrom(...paths), junk, (path, value) => {
        const damaged = structuredClone(original);
        path.slice(0, -1).reduce((part, key) => part[key], damaged)[path.at(-1)] = value;
        expect(() => check(twin, damaged)).toThrow(Rejection);
      }),
    );
  });

  // Nodes 1 to 3 are x, y and z. Node 4 is the atom x ≤ 0, so its literals are 8 and 9.
  const plain = (sort) => script(sort, "(<= x 0)");
  const given = ["assert", 0];

  it.each([
    ["does not end in the empty clause", proof([given])],
    ["step 1: the chain ends without a conflict", proof([given, ["chain", [], [0]]])],
    ["step 0: malformed", proof([["chain", [], [0]]])],
    [
      "step 1: step 0 forces no literal",
      proof([
        ["arithmetic", [8, 9], [0, 1, 1, 1]],
        ["chain", [], [0]],
      ]),
    ],
    ["step 0: the weighted sum is not", proof([["arithmetic", [9], [0, 1]]])],
    ["step 0: the weighted sum is not", proof([["arithmetic", [8, 8], [0, 1, 1, -1]]])],
    ["step 0: node 1 is not an inequality", proof([["arithmetic", [2], [0, 1]]])],
    ["step 0: the node is not a gate", proof([["gate", 4, 0]])],
    ["step 0: the node has no definition", proof([["define", 1]])],
    ["a split is not over the integers", proof([], [[0, 1, 1]])],
    ["assertion 1 is false", { status: "sat", model: [1, 1] }],
    ["node 4 is not a variable", { status: "sat", model: [1, 1, 4, 1] }],
  ])("says: %s", (message, answer) => {
    expect(claim(plain("Real"), answer)).toThrow(message);
  });

  it("wants integers in the splits and values of an integer script", () => {
    expect(claim(plain("Int"), proof([], [[0, 1, "1/2"]]))).toThrow("not over the integers");
    expect(claim(plain("Int"), { status: "sat", model: [1, "-1/2"] })).toThrow("of sort Int");
  });

  it("wants a sum for both cases of each split, however deep they nest", () => {
    // The lemma is `x ≤ 0 or not x ≤ 0`. Positions 0 and 1 are x ≥ 1 and x ≤ 0, and 2 is the case.
    const lemma = (...parts) => claim(plain("Int"), proof([["arithmetic", [8, 9], ...parts]]));
    const split = { split: [0, 1, 1] };
    const [below, above] = [
      [0, 1, 2, 1],
      [1, 1, 2, 1],
    ];
    const passed = "does not end in the empty clause";
    expect(lemma(split, below, above)).toThrow(passed);
    expect(lemma(split, below)).toThrow("a case has no sum");
    expect(lemma(split, below, below)).toThrow("not a contradiction");
    const repeated = (part) => new Array(10_000).fill(part);
    expect(lemma(...repeated(split), ...repeated(below), above)).toThrow(passed);
  });

  it("gets the splits of a lemma side by side, because JSON cannot nest thousands deep", () => {
    const all = (text) =>
      Array.from({ length: 100 }, (_, at) => text.replaceAll("#", at)).join(" ");
    const text = `${all("(declare-const a# Int) (declare-const b# Int)")}
      (assert (and ${all("(= a# (* 2 b#)) (> a# 0)")} (< (+ ${all("a#")}) 200))) (check-sat)`;
    const certificate = certificateOf(text);
    expect(check(text, certificate)).toEqual(["unsat"]);
    const parts = certificate.answers[0].proof.steps.flat();
    // Each lower bound is rounded, and so is the bound on the sum.
    expect(parts.filter((part) => Object.hasOwn(part, "split"))).toHaveLength(101);
  });

  it("wants each fact of a derivation to be derived first", () => {
    const [{ derivation }] = certificateOf(horn(7, 6)).answers;
    const only = (at) => claim(horn(7, 6), { status: "unsat", derivation: [derivation[at]] });
    expect(only(1)).toThrow("a fact that was not derived");
    expect(only(0)).toThrow("does not reach false");
  });

  it("wants one answer for each check-sat", () => {
    const [answer] = certificateOf(plain("Int")).answers;
    expect(claim(`${plain("Int")} (check-sat)`, answer)).toThrow("has no answer");
    expect(() => check(plain("Int"), { answers: [answer, answer] })).toThrow("more answers");
    expect(claim(plain("Int"), { status: "unknown" })).toThrow("holds no answer");
  });
});

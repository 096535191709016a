// Recursive Horn clauses, on which Heddle and z3 must agree.

import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { demand } from "../src/testing/answers.js";
import { hornClauses } from "../src/testing/index.js";
import { SUBJECTS } from "./subjects.js";

const z3 = (flags, input) => spawnSync("z3", flags, { input, encoding: "utf8" });
const needs = z3(["-version"]).status === 0 ? undefined : "z3";

const applied = (operators, ...operands) =>
  fc.tuple(fc.constantFrom(...operators), ...operands).map((parts) => `(${parts.join(" ")})`);

/** Systems with no planted answer, over all that the solver reads: Booleans, `ite`, `div` and `mod`. */
function unplanted(sort) {
  const name = fc.constantFrom("x", "y", "u", "v");
  const number = fc.oneof(fc.nat(4), fc.nat(30), applied(["-"], fc.nat(4)));
  const divided =
    sort === "Int"
      ? applied(["div", "mod"], name, fc.integer({ min: 2, max: 4 }))
      : applied(["/"], name, fc.constant(2));
  const moved = applied(["+", "-"], name, fc.oneof(fc.integer({ min: 1, max: 3 }), name));
  const plain = fc.oneof(
    name,
    moved,
    moved,
    number,
    applied(["*"], fc.integer({ min: 2, max: 3 }), name),
    divided,
  );
  const atom = applied(["<", "<=", ">", "=", "distinct"], plain, fc.oneof(name, number));
  const term = fc.oneof(name, moved, plain, applied(["ite"], atom, plain, plain));
  const flag = fc.oneof(fc.constantFrom("b", "(not b)"), atom);
  const guard = fc.oneof(atom, atom, flag, applied(["or", "="], flag, atom));
  const call = (...operands) => applied(["p", "p", "q"], ...operands);
  const [first, second] = [
    call(fc.constant("x y b")),
    call(fc.constantFrom("u v b", "y u (not b)")),
  ];
  const copies = fc.constant("(= u x) (= v y)");
  const body = fc.tuple(first, fc.oneof(copies, copies, second), fc.array(guard, { maxLength: 2 }));
  const clause = (premises, head) =>
    fc.tuple(premises, head).map(([parts, conclusion]) => {
      const bound = [..."xyuv"].map((each) => `(${each} ${sort})`).join(" ");
      return `(assert (forall (${bound} (b Bool)) (=> (and true ${parts.flat().join(" ")}) ${conclusion})))`;
    });
  const start = fc.tuple(
    applied(["=", "=", ">="], fc.constant("x"), number),
    applied(["="], fc.constant("y"), fc.oneof(number, fc.constant("x"))),
  );
  return fc
    .tuple(
      clause(start, fc.constantFrom("(p x y true)", "(p x y b)")),
      fc.array(clause(body, call(term, term, flag)), { minLength: 1, maxLength: 4 }),
      clause(
        fc.tuple(body, atom).map(([parts, last]) => [...parts, last]),
        fc.constant("false"),
      ),
    )
    .map((clauses) => {
      const declarations = [..."pq"].map(
        (each) => `(declare-fun ${each} (${sort} ${sort} Bool) Bool)`,
      );
      return {
        text: ["(set-logic HORN)", ...declarations, ...clauses.flat(), "(check-sat)\n"].join("\n"),
      };
    });
}

function campaign(name, inputs) {
  return {
    name,
    inputs,
    needs,
    async test({ text, expected }, { note, timeout }) {
      const { smtlib } = SUBJECTS;
      const certificate = await smtlib.certify({ text }, timeout);
      const ours = certificate ? smtlib.concludes(text, certificate).answer : "unknown";
      const [theirs] = z3(["-in", `-T:${Math.ceil(timeout)}`], text).stdout.split("\n");
      demand(!theirs.startsWith("(error"), `z3 says ${theirs}`);
      const answers = [ours, theirs, expected?.status].filter(
        (each) => each === "sat" || each === "unsat",
      );
      const planted = expected ? `, and ${expected.status} is planted` : "";
      demand(new Set(answers).size <= 1, `Heddle says ${ours}, z3 says ${theirs}${planted}`);
      const isKnown = theirs === "sat" || theirs === "unsat";
      note(certificate ? (isKnown ? ours : "only Heddle") : isKnown ? "only z3" : "neither");
    },
  };
}

const SHAPES = [{ integers: true }, { strict: true }, { integers: true, maxRelations: 6 }];

export const againstZ3 = [
  campaign(
    "z3/planted",
    fc.oneof(...SHAPES.map((shape) => hornClauses({ ...shape, recursive: true }))),
  ),
  campaign("z3/unplanted", fc.oneof(unplanted("Int"), unplanted("Int"), unplanted("Real"))),
];

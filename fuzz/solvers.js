// Heddle's own solvers, on the problems that `heddle/testing` knows the answers to.

import fc from "fast-check";
import { demand } from "../src/testing/answers.js";
import { hornClauses, linearPrograms, linearSystems, loops } from "../src/testing/index.js";
import { SUBJECTS } from "./subjects.js";

function inEveryShape(arbitrary, shapes = []) {
  const common = [
    { strict: true },
    { degenerate: true },
    { huge: true },
    { huge: true, degenerate: true, strict: true },
  ];
  return fc.oneof(...[...common, ...shapes].map(arbitrary));
}

/** `conclusion` gives the pattern of what the checker must say to the solver's certificate. */
function solver(name, subject, inputs, conclusion) {
  return {
    name,
    inputs,
    async test({ text, expected }, { note, timeout }) {
      const certificate = await subject.certify({ text }, timeout);
      const { question, answer } = certificate ? subject.concludes(text, certificate) : {};
      if (!question) return note("unknown");
      demand(
        new RegExp(conclusion(expected)).test(answer),
        `"${answer}" is not "${conclusion(expected)}"`,
      );
      note(expected.status ?? expected.verdict);
    },
  };
}

function optimum({ status, objective }) {
  if (!objective) return `^${status}`;
  const { numerator, denominator } = objective;
  return `^optimal.* ${numerator}${denominator === 1n ? "" : `/${denominator}`}$`;
}

const LARGE = { maxVariables: 20, maxConstraints: 40 };

export const solvers = [
  solver("solvers/systems", SUBJECTS.lp, inEveryShape(linearSystems, [LARGE]), optimum),
  solver(
    "solvers/optima",
    SUBJECTS.lp,
    inEveryShape(linearPrograms, [LARGE, { ...LARGE, degenerate: true }]),
    optimum,
  ),
  solver(
    "solvers/horn",
    SUBJECTS.smtlib,
    inEveryShape(hornClauses, [{ integers: true }, { maxRelations: 6 }]),
    optimum,
  ),
  solver(
    "solvers/recursive",
    SUBJECTS.smtlib,
    inEveryShape(
      (shape) => hornClauses({ ...shape, recursive: true }),
      [{ integers: true }, { maxRelations: 6 }],
    ),
    optimum,
  ),
  solver("solvers/loops", SUBJECTS.loop, inEveryShape(loops), ({ verdict }) =>
    verdict === "holds" ? "every run" : "never ends",
  ),
];

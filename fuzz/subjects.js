// Each kind of input that gets certificates: `texts` of it, how to `certify` one, and what the checker
// then `concludes`. A conclusion is a question with its answer, so two of them can be compared.

import fc from "fast-check";
import { hashOf, seal, unseal } from "../src/certificate/envelope.js";
import { checkLoop } from "../src/certificate/loop.js";
import { checkAnswer } from "../src/certificate/lp/check.js";
import { writeAnswer } from "../src/certificate/lp/write.js";
import { readProblem } from "../src/formats/linear-problem.js";
import { checkScript } from "../src/formats/smtlib/check.js";
import { ExpressionReader } from "../src/formats/smtlib/expression.js";
import { Session } from "../src/formats/smtlib/session.js";
import { verify } from "../src/index.js";
import { Exhausted, timeLimit, UNLIMITED } from "../src/lp/budget.js";
import { solveProblem } from "../src/lp/solve.js";
import { certifyLoop } from "../src/mc/certify/loop.js";
import { checkProgram, contentOf } from "../src/mc/verify/check.js";
import { migrate } from "../src/mc/verify/migrate.js";
import { Models } from "../src/mc/verify/models.js";
import { analyseLoop } from "../src/rank/loop.js";
import { parseLoop } from "../src/rank/parse.js";
import {
  hornClauses,
  linearPrograms,
  linearSystems,
  loops,
  programs,
} from "../src/testing/index.js";

const FILE = "input";
const SECONDS_TO_MIGRATE = 1;

function subject({ texts, certify, concludes, rehash = () => ({}) }) {
  return {
    texts,
    /** Undefined if there is no answer. */
    async certify({ text, options }, timeout) {
      try {
        return await certify(text, timeout ? timeLimit(timeout) : UNLIMITED, {
          ...options,
          timeout,
        });
      } catch (error) {
        if (error instanceof Exhausted) return undefined;
        throw error;
      }
    },
    concludes: (text, certificate) => concludes(text, unseal(certificate, text).body),
    /** The certificate with its hashes updated to those of another text. */
    forged(text, certificate) {
      const body = JSON.parse(certificate);
      return JSON.stringify({ ...body, sha256: hashOf(text), ...rehash(text, body) });
    },
  };
}

const textOf = ({ text }) => ({ text, options: {} });

const QUESTIONS = [
  { property: "safety" },
  { property: "safety", unbounded: true },
  { property: "no-data-race" },
  { property: "no-deadlock" },
  { property: "termination" },
  { property: "termination", fair: true },
];

const program = subject({
  texts: fc
    .tuple(
      fc.oneof(...QUESTIONS.map((question) => programs({ ...question, maxStates: 150 }))),
      fc.constantFrom("search", "rely-guarantee"),
    )
    .map(([{ source, property, fair }, engine]) => ({
      text: source,
      options: { property, fair, engine },
    })),
  certify: async (text, _, options) => (await verify(text, options)).certificate,
  concludes(text, body) {
    const checked = checkProgram({ file: FILE, text }, body, UNLIMITED);
    const { claim, verdict } = checked.outdated
      ? migrate(checked, timeLimit(SECONDS_TO_MIGRATE))
      : checked;
    return { question: JSON.stringify(claim), answer: verdict };
  },
  rehash(text, { options, inputs, model }) {
    const models = new Models({ file: FILE, text }, options);
    return {
      inputs: { ...inputs, files: [{ path: FILE, sha256: hashOf(text) }] },
      model: { ...model, content: contentOf(models, model, UNLIMITED) },
    };
  },
});

const lp = subject({
  texts: fc.oneof(
    linearSystems({ strict: true }).map(textOf),
    linearPrograms().map(textOf),
    linearSystems({ feasible: true }).map(({ text }) =>
      textOf({ text: `${text}integer x0, x1\n` }),
    ),
  ),
  certify(text, budget) {
    const problem = readProblem(text, FILE, budget);
    const answer = solveProblem(problem, budget);
    return answer.status === "unknown" ? undefined : seal("lp", text, writeAnswer(problem, answer));
  },
  concludes: (text, body) => ({
    question: "status",
    answer: checkAnswer(readProblem(text, FILE), body),
  }),
});

const smtlib = subject({
  texts: fc
    .oneof(hornClauses({ strict: true }), hornClauses({ integers: true }), scripts())
    .map(textOf),
  certify(text, budget) {
    const session = new Session(budget);
    session.run(new ExpressionReader(FILE, text), () => {});
    const answers = session.certificates;
    return answers.some(({ status }) => status !== "unknown")
      ? seal("smtlib", text, { answers })
      : undefined;
  },
  concludes(text, body) {
    const answer = checkScript(FILE, text, body).join();
    return { question: /unknown/.test(answer) ? undefined : "status", answer };
  },
});

/** Formulas with Boolean structure over three variables. */
function scripts() {
  const name = fc.constantFrom("x", "y", "z");
  const applied = (operators, ...operands) =>
    fc.tuple(fc.constantFrom(...operators), ...operands).map((parts) => `(${parts.join(" ")})`);
  const term = fc.oneof(
    name,
    fc.nat(5),
    applied(["+", "-"], name, name),
    applied(["*"], fc.nat(4), name),
  );
  const atom = applied(["<", "<=", "=", "distinct"], term, term);
  const formula = fc.oneof(
    atom,
    applied(["or", "=>", "xor"], atom, atom),
    applied(["ite"], atom, atom, atom),
  );
  return fc
    .tuple(fc.constantFrom("Real", "Int"), fc.array(formula, { minLength: 1, maxLength: 12 }))
    .map(([sort, formulas]) => ({
      text: [..."xyz"]
        .map((each) => `(declare-const ${each} ${sort})\n`)
        .concat(
          formulas.map((each) => `(assert ${each})\n`),
          "(check-sat)\n",
        )
        .join(""),
    }));
}

const loop = subject({
  texts: loops({ maxVariables: 3 }).map(textOf),
  certify(text, budget) {
    const parsed = parseLoop(text, FILE);
    const body = certifyLoop(parsed, analyseLoop(parsed, budget), budget);
    return body && seal("loop", text, body);
  },
  concludes(text, body) {
    const [answer] = checkLoop(parseLoop(text, FILE), body, UNLIMITED);
    return { question: /no linear ranking/.test(answer) ? undefined : "termination", answer };
  },
});

export const SUBJECTS = { program, lp, smtlib, loop };

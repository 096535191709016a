// Random multi-threaded programs. The verdict that the generator's own machine found is compared
// with the interpreter's on the lowered program, and with that of each engine.

import fc from "fast-check";
import { check, verify } from "../src/index.js";
import { complete, Exhausted, timeLimit } from "../src/lp/budget.js";
import { relyGuarantee } from "../src/mc/safety/index.js";
import { demand } from "../src/testing/answers.js";
import { programs } from "../src/testing/programs/programs.js";
import { enumerate, lowerSource } from "./enumerate.js";

export const ENGINES = {
  search: { engine: "search" },
  "rely-guarantee": { engine: "rely-guarantee" },
  "no-modular-bias": { engine: "rely-guarantee", modularBias: false },
  auto: { engine: "auto" },
};

/** Linear predicates cannot follow a product or a bit operation on two variables. */
const NON_LINEAR = / [*&|^]=? [^-\d]|fetch_(and_)?x?or/;
const UNBOUNDED = /nondet_int|while \(__VERIFIER_nondet_bool\(\)\) pthread_create/;

/** No finite program starts more threads or allocates more often at one statement. */
const BOUND = 16;

/** Tests the front end alone, and so gets through many more programs. */
export function frontEnd(name, options) {
  return {
    name,
    inputs: programs(options),
    test({ source, property, expected }, { note }) {
      const { program } = lowerSource(source, property, { kind: "bounded", bound: BOUND });
      const { verdict, reason } = enumerate(program);
      if (reason === "too many states") return note("too large");
      demand(
        verdict === expected,
        `${property} is ${expected}, but the interpreter finds ${verdict} ${reason ?? ""}`,
      );
      note(verdict);
    },
  };
}

/** The summary stands for any number of threads, so it has every failure that a few of them have. */
export function summaries(name, questions) {
  return {
    name,
    inputs: fc
      .oneof(...questions.map(programs))
      .filter(({ expected, source }) => expected === "violated" && UNBOUNDED.test(source)),
    test({ source, property }, { note, timeout }) {
      const { program, summarised } = lowerSource(source, property, { kind: "summary" });
      if (!summarised) return note("exact");
      const session = { budget: timeLimit(timeout / 5), statistics: {} };
      try {
        const { verdict } = complete(relyGuarantee(program, { modularBias: true }, session));
        demand(verdict !== "holds", "the summary is proved");
        note("not proved");
      } catch (error) {
        if (!(error instanceof Exhausted)) throw error;
        note("timed out");
      }
    },
  };
}

/** `questions` are options of `programs`, of which each input takes one. */
export function engines(name, questions, engines = Object.values(ENGINES)) {
  return {
    name,
    inputs: fc.oneof(...questions.map(programs)),
    async test({ source, property, fair, expected: sampled }, context) {
      const isUnbounded = UNBOUNDED.test(source);
      // No engine need ever finish on an unbounded program.
      const timeout = isUnbounded ? context.timeout / 5 : context.timeout;
      let expected = sampled;
      for (const settings of engines) {
        const mayGiveUp =
          isUnbounded || (settings.engine === "rely-guarantee" && NON_LINEAR.test(source));
        const verdict = await ask(
          source,
          { property, fair, ...settings },
          { ...context, timeout, expected, mayGiveUp },
        );
        // Where sampling settles nothing, the engines still have to agree with each other.
        if (expected === "unknown") expected = verdict;
      }
      context.note(expected);
    },
  };
}

/** Demands the expected verdict, if one is known, and a certificate that is accepted. */
export async function ask(source, options, { expected, mayGiveUp, note, timeout }) {
  const engine = options.engine + (options.modularBias === false ? " without bias" : "");
  const {
    verdict,
    reason = "",
    certificate,
  } = await verify(source, { ...options, timeout }).catch((cause) => {
    throw new Error(`${engine} throws`, { cause });
  });
  if (/time limit/.test(reason)) note(`${engine} timed out`);
  else if (verdict === "unknown" && mayGiveUp) note(`${engine} gave up`);
  else {
    demand(
      expected === "unknown" || verdict === expected,
      `${engine} says ${verdict}, not ${expected}. ${reason}`,
    );
    const checked = check(source, certificate);
    demand(
      checked.verdict === verdict,
      `the certificate of ${engine} is ${checked.status}: ${checked.reason}`,
    );
  }
  return verdict;
}

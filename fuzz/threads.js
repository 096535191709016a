// Random multi-threaded programs. The verdict that the generator's own machine found is compared
// with the interpreter's on the lowered program, and with that of each engine.

import { check, verify } from "../src/index.js";
import { demand } from "../src/testing/answers.js";
import { programs } from "../src/testing/programs/programs.js";
import { enumerate, lowerSource } from "./enumerate.js";

const ENGINES = [
  { engine: "search" },
  { engine: "rely-guarantee" },
  { engine: "rely-guarantee", modularBias: false },
  { engine: "auto" },
];

/** Linear predicates cannot follow a product or a bit operation on two variables. */
const NON_LINEAR = / [*&|^]=? /;

/** No finite program starts more threads or allocates more often at one statement. */
const BOUND = 16;

/** Tests the front end alone, and so gets through many more programs. */
export function frontEnd(name, options) {
  return {
    name,
    inputs: programs(options),
    test({ source, property, expected }, { note }) {
      const { verdict, reason } = enumerate(
        lowerSource(source, property, { kind: "bounded", bound: BOUND }),
      );
      if (reason === "too many states") return note("too large");
      demand(
        verdict === expected,
        `${property} is ${expected}, but the interpreter finds ${verdict} ${reason ?? ""}`,
      );
      note(verdict);
    },
  };
}

export function engines(name, options) {
  return {
    name,
    inputs: programs(options),
    async test({ source, property, fair, expected: sampled }, context) {
      let expected = sampled;
      for (const settings of ENGINES) {
        const mayGiveUp =
          options.unbounded || (settings.engine === "rely-guarantee" && NON_LINEAR.test(source));
        const verdict = await ask(
          source,
          { property, fair, ...settings },
          { ...context, expected, mayGiveUp },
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

import { readFileSync } from "node:fs";
import { checkTermination } from "../../../src/certificate/termination/check.js";
import { complete, UNLIMITED } from "../../../src/lp/budget.js";
import { certifyTermination } from "../../../src/mc/certify/termination.js";
import { searchTermination } from "../../../src/mc/termination/search.js";
import { transitionInvariants } from "../../../src/mc/termination/transition-invariants.js";

import { modelOf } from "../../model/build.js";

const ENGINES = { search: searchTermination, "rely-guarantee": transitionInvariants };

/** An engine's answer as the checker reads it from JSON, with the `proof` that it read. */
export function decide(program, engine, { budget = UNLIMITED, modularBias = true, ...given } = {}) {
  const question = { fair: false, ...given };
  const session = { budget, statistics: {} };
  const answer = complete(ENGINES[engine](program, { ...question, modularBias }, session));
  if (answer.verdict === "unknown") return answer;
  const proof = JSON.parse(JSON.stringify(certifyTermination(program, question, answer, budget)));
  return { ...checkTermination(program, question, proof, budget), proof };
}

export function compile(text, integers = "c") {
  const model = { kind: "bounded", bound: 2 };
  return modelOf(text, { property: "termination", integers, model }).program;
}

export function example(name) {
  return compile(readFileSync(`examples/termination/${name}.c`, "utf8"));
}

/** A `main` with this body, in which `x`, `y` and `z` are inputs and `?` reads another. */
export function sequential(body, integers = "math") {
  const main = `int main(void) { int x = ?, y = ?, z = ?;\n${body}\nreturn 0; }`;
  const text = main.replaceAll("?", "__VERIFIER_nondet_int()");
  return compile(`extern int __VERIFIER_nondet_int(void); ${text}`, integers);
}

import { checkSafety } from "../../../src/certificate/program/safety.js";
import { complete, timeLimit } from "../../../src/lp/budget.js";
import { certifySafety } from "../../../src/mc/certify/safety.js";
import { relyGuarantee } from "../../../src/mc/safety/index.js";
import { modelOf } from "../../model/build.js";

const HEADERS = ["assert", "pthread", "semaphore", "stdatomic"];

export function programOfC(text) {
  const source = `${HEADERS.map((name) => `#include <${name}.h>\n`).join("")}
    extern int __VERIFIER_nondet_int(void);\n${text}`;
  return modelOf(source, { model: { kind: "summary" } }).program;
}

/** The engine's answer as the checker confirms it, with the events and the proof. */
export function prove(program, options = {}) {
  const events = [];
  const budget = timeLimit(40);
  const session = { budget, statistics: {}, observer: (event) => events.push(event) };
  const answer = complete(relyGuarantee(program, { modularBias: true, ...options }, session));
  const phases = events.filter(({ kind }) => kind === "phase").map(({ phase }) => phase);
  const result = { ...answer, ...session.statistics, events, phases };
  if (answer.verdict === "unknown") return result;
  const proof = JSON.parse(JSON.stringify(certifySafety(program, answer, budget)));
  return { ...result, ...checkSafety(program, proof, budget), proof };
}

/** `worker` is the body of any number of threads. */
export function crowd(globals, worker, setUp = "") {
  return programOfC(`${globals}
    void *worker(void *unused) { ${worker} return 0; }
    int main(void) { pthread_t id; ${setUp} for (;;) pthread_create(&id, 0, worker, 0); }`);
}

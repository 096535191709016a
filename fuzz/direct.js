// The search over the intermediate form alone, which switches threads at few places, against the
// generator's own machine, which takes every interleaving.

import fc from "fast-check";
import { checkExecution } from "../src/certificate/execution/check.js";
import { complete, timeLimit, UNLIMITED } from "../src/lp/budget.js";
import { searchDirectly } from "../src/mc/direct/index.js";
import { settingsOf } from "../src/mc/verify/settings.js";
import { moduleOf } from "../src/mc/verify/sources.js";
import { demand } from "../src/testing/answers.js";
import { programs } from "../src/testing/programs/programs.js";

/** The answer, with the module that it is about. */
export function searchSource(text, options = {}, seconds = 20) {
  const { claim } = settingsOf(options);
  const module = moduleOf({ file: "input.c", text }, claim);
  const session = { budget: timeLimit(seconds), statistics: {} };
  return { module, ...complete(searchDirectly(module, claim.property, session)) };
}

/** `questions` are options of `programs`, of which each input takes one. */
export function direct(name, questions) {
  return {
    name,
    inputs: fc.oneof(...questions.map(programs)),
    test({ source, property, expected }, { note, timeout }) {
      const { module, verdict, reason = "", proof } = searchSource(source, { property }, timeout);
      demand(verdict === expected, `${property} is ${expected}, not ${verdict} ${reason}`);
      const checked = checkExecution(module, property, proof, UNLIMITED);
      demand(checked.verdict === expected, `the checker reads the proof as ${checked.verdict}`);
      note(verdict);
    },
  };
}

/** No finite program has a memory error or an overflow, whatever else it does. */
export function faultless(name) {
  return {
    name,
    inputs: programs({}),
    test({ source }, { note, timeout }) {
      const property = "memory-safety,no-overflow";
      const { module, verdict, reason = "", proof } = searchSource(source, { property }, timeout);
      demand(verdict === "holds", `${property} holds, but is found ${verdict} ${reason}`);
      checkExecution(module, property, proof, UNLIMITED);
      note(verdict);
    },
  };
}

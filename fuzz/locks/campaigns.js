// Proofs by locks against every interleaving. A program may have no such proof, but one that has
// must hold, and the checker must accept the proof.

import fc from "fast-check";
import { checkLocks } from "../../src/certificate/locks/check.js";
import { complete, Exhausted, timeLimit, UNLIMITED } from "../../src/lp/budget.js";
import { proveByLocks } from "../../src/mc/locks/index.js";
import { settingsOf } from "../../src/mc/verify/settings.js";
import { moduleOf } from "../../src/mc/verify/sources.js";
import { demand, shownAs } from "../../src/testing/answers.js";
import { programs } from "../../src/testing/programs/programs.js";
import { trees } from "../../src/testing/trees.js";
import { searchSource } from "../direct.js";
import { drawTwin } from "./twins.js";

const PROPERTIES = ["no-data-race", "no-deadlock", "safety"];

/** The answer, with the module that it is about. */
export function proveSource(text, options, seconds = 20) {
  const { claim } = settingsOf(options);
  const module = moduleOf({ file: "input.c", text }, claim);
  const session = { budget: timeLimit(seconds), statistics: {} };
  return { module, ...complete(proveByLocks(module, claim.property, session)) };
}

function isProved({ source, property }) {
  const { module, verdict, proof } = proveSource(source, { property });
  if (verdict === "holds")
    checkLocks(module, property, JSON.parse(JSON.stringify(proof)), UNLIMITED);
  return verdict === "holds";
}

/** The generator's own machine takes every interleaving. */
export function locks(name, options = {}) {
  const questions = PROPERTIES.flatMap((property) =>
    [false, true].map((unbounded) => ({ ...options, property, unbounded })),
  );
  return {
    name,
    inputs: fc.oneof(...questions.map(programs)),
    test(input, { note }) {
      const { property, expected } = input;
      const proved = isProved(input);
      demand(
        !proved || expected !== "violated",
        `${property} is violated, but has a proof by locks`,
      );
      note(proved ? "proved" : expected === "violated" ? "violated" : "not proved");
    },
  };
}

function searched({ source, property }, seconds) {
  try {
    return searchSource(source, { property }, seconds).verdict;
  } catch (error) {
    if (error instanceof Exhausted) return "unknown";
    throw error;
  }
}

/** Programs that keep to a discipline, and their broken twins. The direct search judges them. */
export function disciplined(name) {
  const draw = (dice) => {
    const property = dice.pick(["no-data-race", ...PROPERTIES]);
    const source = drawTwin(dice, property);
    return () => shownAs({ source, property }, () => `\n// ${property}\n${source}`);
  };
  return {
    name,
    inputs: trees(draw, []).map((make) => make()),
    test(input, { note, timeout }) {
      if (!isProved(input)) return note("not proved");
      const { property } = input;
      const verdict = searched(input, timeout);
      demand(verdict !== "violated", `${property} is violated, but has a proof by locks`);
      note(verdict === "holds" ? "proved" : "proved, but not searched to the end");
    },
  };
}

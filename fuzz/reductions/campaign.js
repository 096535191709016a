// Each reduction of the direct search, against plain enumeration in the same interpreter: threads
// switch at every instruction that touches memory, and nothing is packed, remembered or left out.

import fc from "fast-check";
import { deadlockIn } from "../../src/certificate/execution/deadlock.js";
import { Exploration } from "../../src/certificate/execution/explore.js";
import { Forks } from "../../src/certificate/execution/forks.js";
import { Keys } from "../../src/certificate/execution/keys.js";
import { Asymmetry } from "../../src/certificate/execution/swap.js";
import { allowsSymmetry } from "../../src/certificate/execution/symmetry.js";
import { standStill, transact } from "../../src/certificate/execution/transaction.js";
import { checksOf, violates } from "../../src/ir/checks.js";
import { Image } from "../../src/ir/image.js";
import { boot } from "../../src/ir/step.js";
import { UNLIMITED } from "../../src/lp/budget.js";
import { groupsIn, mended } from "../../src/mc/direct/alike.js";
import { refutationOf } from "../../src/mc/direct/witness.js";
import { settingsOf } from "../../src/mc/verify/settings.js";
import { moduleOf } from "../../src/mc/verify/sources.js";
import { demand } from "../../src/testing/answers.js";
import { programs } from "./generate.js";

const PROPERTIES = [
  "safety",
  "safety",
  "memory-safety",
  "no-data-race",
  "no-deadlock",
  "no-undefined",
];
const refuter = (facts) => refutationOf(UNLIMITED, facts);

/** Which of several races or deadlocks is met first depends on the order. */
const nameOf = ({ kind, source }) => (kind === "fail" ? `line ${source.line}` : kind);

/** The ways in which the program can fail, or undefined if it has more states than that. */
function enumerate(image, checks, maxStates) {
  const forks = new Forks(refuter);
  const machine = boot(image, checks, forks);
  const keys = new Keys(machine.path.symbols);
  const instructions = [...image.module.functions.values()].flatMap(({ blocks }) => blocks.flat());
  const touches = ({ kind }) => /load|store|copy|fill|free|size|release|return|finish/.test(kind);
  machine.switches = new Set(instructions.flatMap((at, id) => (touches(at) ? id : [])));
  forks.machine = machine;
  const states = new Map([[-1, machine.save()]]);
  const failures = new Set();
  for (const state of states.values()) {
    if (states.size > maxStates) return undefined;
    const running = [...state.threads.keys()].filter(
      (it) => state.threads[it].status === "running",
    );
    const inSection = running.filter((it) => state.threads[it].atomic > 0);
    for (const thread of inSection.length > 0 ? inSection : running) {
      forks.each(() => {
        const turn = transact(machine, state, thread, undefined);
        const { ending } = machine;
        if (ending && (ending.kind === "unsupported" || violates(ending, checks))) {
          failures.add(nameOf(ending));
        } else if (!ending || (ending.kind !== "wait" && standStill(machine, turn))) {
          const key = keys.ofState(machine.save());
          if (!states.has(key)) states.set(key, machine.save());
        }
      });
    }
    if (checks.deadlocks && deadlockIn({ machine, forks, keys }, state)) failures.add("deadlock");
  }
  return failures;
}

/** A complete walk, with the switches that it turns out to need. */
function walk(image, checks, given) {
  for (let reduction = given; ; ) {
    const failures = new Set();
    const report = (ending) => failures.add(nameOf(ending));
    const exploration = new Exploration(image, checks, reduction, refuter, report, UNLIMITED);
    const { conflicts } = exploration.machine;
    while (!exploration.isComplete && conflicts.size === 0) exploration.advance(1000);
    if (conflicts.size === 0) return { failures, exploration, reduction };
    reduction = { ...reduction, switches: new Set([...reduction.switches, ...conflicts]) };
  }
}

/** Undefined where no threads are alike. */
function walkWithSymmetry(image, checks) {
  const plain = walk(image, checks, { switches: new Set() });
  const { exploration, reduction } = plain;
  let groups = allowsSymmetry(image, checks) ? groupsIn(exploration) : [];
  while (groups?.length > 0) {
    try {
      const symmetric = walk(image, checks, { ...reduction, groups });
      return {
        ...symmetric,
        isSmaller: symmetric.exploration.visited.size < exploration.visited.size,
      };
    } catch (error) {
      if (!(error instanceof Asymmetry)) throw error;
      groups = mended(groups, error.mismatches);
    }
  }
}

function imageOf(text, property) {
  return new Image(moduleOf({ file: "input.c", text }, settingsOf({ property }).claim));
}

/** One failure can stand for others under symmetry, so each assertion is tried by itself. */
function withOnly(failure, source) {
  const lines = source.split("\n");
  return lines
    .map((it, at) => (failure === `line ${at + 1}` ? it : it.replace("assert(", "(void)(")))
    .join("\n");
}

export function reductions(name, maxStates = 20_000) {
  return {
    name,
    inputs: fc.record({ source: programs, property: fc.constantFrom(...PROPERTIES) }),
    test({ source, property }, { note }) {
      const [image, checks] = [imageOf(source, property), checksOf(property)];
      const expected = enumerate(image, checks, maxStates);
      if (!expected) return note("too large");
      const list = (failures) => `[${[...failures].sort()}]`;
      const compare = (what, { failures }) =>
        demand(
          list(failures) === list(expected),
          `${property} fails at ${list(expected)}, but ${what} at ${list(failures)}`,
        );
      const plain = walk(image, checks, { switches: new Set() });
      compare("with few interleavings", plain);
      note(expected.size > 0 ? "violated" : "holds");
      if (/malloc|lent = /.test(source)) {
        const reusing = walk(image, checks, { ...plain.reduction, reusesAddresses: true });
        compare("with a canonical heap", reusing);
      }
      for (const failure of expected) {
        const symmetric = walkWithSymmetry(imageOf(withOnly(failure, source), property), checks);
        demand(symmetric?.failures.size !== 0, `symmetry loses the failure at ${failure}`);
        if (symmetric?.isSmaller) note("kept by symmetry");
      }
    },
  };
}

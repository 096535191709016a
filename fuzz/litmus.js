// RC11 as the interpreter runs it, against the outcomes that its axioms allow.

import fc from "fast-check";
import { tryRun } from "../src/certificate/execution/check.js";
import { Exploration } from "../src/certificate/execution/explore.js";
import { checksOf } from "../src/ir/checks.js";
import { Image } from "../src/ir/image.js";
import { Events } from "../src/ir/weak/events.js";
import { firstWrite, floorOf, History, viewerWith } from "../src/ir/weak/history.js";
import { ORDERS } from "../src/ir/weak/orders.js";
import { underRc11 } from "../src/ir/weak/rc11.js";
import { tidy } from "../src/ir/weak/tidy.js";
import { BLIND } from "../src/ir/weak/views.js";
import { UNLIMITED } from "../src/lp/budget.js";
import { runOf } from "../src/mc/direct/witness.js";
import { Random } from "../src/mc/random.js";
import { settingsOf } from "../src/mc/verify/settings.js";
import { moduleOf } from "../src/mc/verify/sources.js";
import { judgeOf } from "../src/testing/litmus/axioms.js";
import { litmusTests } from "../src/testing/litmus/litmus.js";

/** A status whose lowest byte is not 0 is reported, and the rest of it is the outcome. */
const OBSERVE = "void _exit(int);\nvoid observe(int outcome) { _exit(256 * outcome + 1); }\n";

/** The endings of the checker's walk, each with a way to replay it. */
function endingsOf(image, checks) {
  for (let switches = new Set(); ; ) {
    const found = new Map();
    const report = (ending, spot) => {
      const key = ending.kind === "halt" ? ending.status >> 8n : (ending.reason ?? ending.kind);
      if (!found.has(key)) found.set(key, () => replayed(spot));
    };
    const walk = new Exploration(image, checks, { switches }, () => 0, report, UNLIMITED);
    const replayed = (spot) => {
      const run = runOf(walk.machine, walk.historyOf(spot), UNLIMITED);
      return tryRun(image, checks, run, UNLIMITED).violation?.ending;
    };
    const { conflicts } = walk.machine;
    while (!walk.isComplete && conflicts.size === 0) walk.advance(10_000);
    if (conflicts.size === 0) return found;
    switches = new Set([...switches, ...conflicts]);
  }
}

/** Throws unless both have the same outcomes and races, and one outcome or a race replays. */
export function compareLitmus({ text, expected }) {
  const { claim } = settingsOf({ property: "no-abort,no-data-race", memoryModel: "rc11" });
  const image = new Image(underRc11(moduleOf({ file: "litmus.c", text: text + OBSERVE }, claim)));
  const found = endingsOf(image, checksOf(claim.property));
  if (found.has("race") !== expected.isRacy)
    throw new Error(expected.isRacy ? "a race is missed" : "there is no race");
  if (expected.isRacy) {
    if (found.get("race")()?.kind !== "race") throw new Error("the race does not replay");
    return "racy";
  }
  const digitsOf = (key) => key.toString(4).padStart(expected.outcomes[0].length, "0");
  const outcomes = [...found.keys()].map(digitsOf);
  const missed = expected.outcomes.filter((it) => !outcomes.includes(it));
  const extra = outcomes.filter((it) => !expected.outcomes.includes(it));
  if (missed.length + extra.length > 0) throw new Error(`missed: ${missed}; forbidden: ${extra}`);
  const [key, replay] = [...found].at(-1);
  if (replay()?.status >> 8n !== key) throw new Error(`${digitsOf(key)} does not replay`);
  return "equal";
}

export const litmus = {
  name: "orders/litmus",
  inputs: litmusTests(),
  test: (given, { note }) => note(compareLitmus(given)),
};

const NEEDS = { accesses: true, fences: true, acquires: true };
const TYPE = { size: 4, bits: 32, signed: true };

/** The history after one more event, if it allows that. `seen` is the write to read or follow. */
function extendedHistory(before, { thread, kind, location, order, updates }, seen, name) {
  const history = before.copy();
  const viewer = history.viewers[thread];
  const events = new Events(history, viewer, NEEDS);
  const number = ORDERS.indexOf(order);
  if (kind === "fence") events.fence(number);
  else {
    const address = 8 * location;
    if (!history.locations.some((it) => it.address === address)) {
      // A location that has been dropped has one write, which has to be the last.
      const writes = [{ ...firstWrite(), origin: seen.last }];
      history.locations.push({ address, type: TYPE, writes });
    }
    const place = history.locations.find((it) => it.address === address);
    const index = place.writes.findIndex(({ origin }) => origin === seen.name);
    if (index < floorOf(place, viewer.current.known)) return undefined;
    if ((kind === "read" || updates) && !events.read(place, index, number)) return undefined;
    const write = { value: undefined, isUpdate: updates, origin: name };
    const fits = () =>
      !place.writes[index + 1]?.isUpdate && events.write(place, index, number, write);
    if (kind === "write" && !fits()) return undefined;
  }
  tidy(history);
  return history;
}

/**
 * Grows one long execution. At each step the history has to allow exactly the choices that the
 * axioms allow. Returns how many choices it has refused.
 */
export function compareExecution(seed) {
  const random = new Random(seed);
  const [threads, locations] = [2 + random.below(4), 2 + random.below(2)];
  const strong = Array(random.pick([1, 3, 9])).fill("seq_cst");
  const kinds = [
    "read",
    "read",
    "write",
    "write",
    "update",
    ...Array(random.below(4)).fill("fence"),
  ];
  const orders = {
    read: ["relaxed", "acquire"],
    write: ["relaxed", "release"],
    update: ["relaxed", "acquire", "release", "acq_rel"],
    fence: ["acquire", "release", "acq_rel", "seq_cst"],
  };
  let history = new History();
  history.viewers = Array.from({ length: threads }, () => viewerWith(BLIND));
  let [events, modifications, refused] = [[], Array(locations + 1).fill([-1]), 0];
  while (events.length < 24) {
    const [thread, what] = [random.below(threads), random.pick(kinds)];
    const order = random.pick([...orders[what], ...strong]);
    const location = what === "fence" ? undefined : 1 + random.below(locations);
    const updates = what === "update";
    const event = { thread, kind: updates ? "write" : what, location, order, updates };
    const added = updates ? [{ ...event, kind: "read", updates: false }, event] : [event];
    const name = events.length + added.length - 1;
    const judge = judgeOf([...events, ...added]);
    const writes = modifications[location ?? 0];
    const allowed = writes.flatMap((seen, rank) => {
      const all = [...events, ...added.map((it) => ({ ...it, seen }))];
      const inOrder =
        event.kind === "write"
          ? modifications.with(location, writes.toSpliced(rank + 1, 0, name))
          : modifications;
      const ranks = all.map((it, at) =>
        inOrder[it.location]?.indexOf(it.kind === "read" ? it.seen : at),
      );
      const next = extendedHistory(history, event, { name: seen, last: writes.at(-1) }, name);
      if ((next === undefined) !== (judge(ranks) === "forbidden"))
        throw new Error(`${next ? "allowed" : "refused"}: ${JSON.stringify({ all, inOrder })}`);
      return next ? [[next, all, inOrder]] : [];
    });
    refused += writes.length - allowed.length;
    [history, events, modifications] = random.below(2) ? allowed[0] : random.pick(allowed);
  }
  return refused;
}

export const executions = {
  name: "orders/executions",
  inputs: fc.nat(),
  test: (seed, { note }) => note(compareExecution(seed) > 0 ? "some refused" : "none refused"),
};

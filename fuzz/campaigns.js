// A campaign has a `name`, an arbitrary of `inputs`, and a `test` that throws at a fault. The test is
// given `note`, which counts an outcome, and the `timeout` of an answer in seconds. A campaign
// that `needs` a program which is not installed is skipped.

import { FEATURES } from "../src/testing/programs/features.js";
import { changedInputs, damagedCertificates, damagedInputs } from "./damage.js";
import { direct, faultless } from "./direct.js";
import { executions, litmus } from "./litmus.js";
import { disciplined, locks } from "./locks/campaigns.js";
import { csmith, hasCsmith } from "./native/csmith.js";
import { hasBothDataModels } from "./native/gcc.js";
import { glibc } from "./native/glibc/campaign.js";
import { headers } from "./native/headers.js";
import { layouts } from "./native/layout.js";
import { recursion } from "./recursion.js";
import { reductions } from "./reductions/campaign.js";
import { hasGcc, interpreted, judgedByGcc, verified } from "./sequential/campaigns.js";
import { compiled } from "./sequential/compiled.js";
import { jumps } from "./sequential/jumps.js";
import { memory } from "./sequential/memory.js";
import { solvers } from "./solvers.js";
import { SUBJECTS } from "./subjects.js";
import { ENGINES, engines, frontEnd, summaries } from "./threads.js";
import { againstZ3 } from "./z3.js";

const SAFETY = ["safety", "no-data-race", "no-deadlock"].map((property) => ({ property }));
const TERMINATION = [false, true].map((fair) => ({ property: "termination", fair }));
const UNBOUNDED = [...SAFETY, ...TERMINATION].map((question) => ({ ...question, unbounded: true }));

/** Then what is unbounded is the number of threads. */
const WITHOUT_INPUTS = FEATURES.filter((feature) => feature !== "inputs");

/** Loops keep some threads going while others wait for each other. */
const WAITING = ["mutexes", "spin locks", "read-write locks", "once", "while loops", "atomics"];

const withGcc = hasGcc();
const needsGcc = hasBothDataModels() ? undefined : "gcc with -m64 and -m32";

export const campaigns = [
  ...SAFETY.map((question) => frontEnd(`front-end/${question.property}`, question)),
  direct("direct/threads", SAFETY),
  direct("direct/deadlocks", [{ property: "no-deadlock", features: WAITING }]),
  faultless("direct/faultless"),
  reductions("direct/reductions"),
  compiled,
  litmus,
  executions,
  locks("locks/enumerated"),
  disciplined("locks/twins"),
  ...Object.entries(ENGINES).flatMap(([name, engine]) => [
    engines(`finite/${name}`, SAFETY, [engine]),
    engines(`termination/${name}`, TERMINATION, [engine]),
  ]),
  summaries(
    "summary",
    SAFETY.map((question) => ({ ...question, unbounded: true, features: WITHOUT_INPUTS })),
  ),
  engines("unbounded", UNBOUNDED),
  interpreted("sequential/interpreted", withGcc),
  verified("sequential/constants", ["constant"], withGcc),
  verified("sequential/pinned", ["constant", "pinned", "pinned"], withGcc),
  ...(withGcc
    ? [judgedByGcc("sequential/memory", memory), judgedByGcc("sequential/jumps", jumps)]
    : []),
  recursion,
  { ...headers, needs: needsGcc },
  ...glibc.map((campaign) => ({ ...campaign, needs: needsGcc })),
  { ...layouts, needs: needsGcc },
  { ...csmith, needs: needsGcc ?? (hasCsmith() ? undefined : "csmith and its headers") },
  ...solvers,
  ...againstZ3,
  ...Object.entries(SUBJECTS).flatMap(([name, subject]) => [
    damagedInputs(`damaged-input/${name}`, subject),
    damagedCertificates(`damaged-certificate/${name}`, subject),
    changedInputs(`changed-input/${name}`, subject),
  ]),
];

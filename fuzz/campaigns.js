// A campaign has a `name`, an arbitrary of `inputs`, and a `test` that throws at a fault. The test is
// given `note`, which counts an outcome, and the `timeout` of an answer in seconds.

import { changedInputs, damagedCertificates, damagedInputs } from "./damage.js";
import { hasGcc, interpreted, verified } from "./sequential/campaigns.js";
import { solvers } from "./solvers.js";
import { SUBJECTS } from "./subjects.js";
import { engines, frontEnd } from "./threads.js";

const PROPERTIES = ["safety", "no-data-race", "no-deadlock"];

const withGcc = hasGcc();

export const campaigns = [
  ...PROPERTIES.flatMap((property) => [
    frontEnd(`front-end/${property}`, { property }),
    engines(`finite/${property}`, { property }),
    engines(`unbounded/${property}`, { property, unbounded: true }),
  ]),
  engines("finite/termination", { property: "termination" }),
  engines("finite/fair-termination", { property: "termination", fair: true }),
  interpreted("sequential/interpreted", withGcc),
  verified("sequential/constants", ["constant"], withGcc),
  verified("sequential/pinned", ["constant", "pinned", "pinned"], withGcc),
  ...solvers,
  ...Object.entries(SUBJECTS).flatMap(([name, subject]) => [
    damagedInputs(`damaged-input/${name}`, subject),
    damagedCertificates(`damaged-certificate/${name}`, subject),
    changedInputs(`changed-input/${name}`, subject),
  ]),
];

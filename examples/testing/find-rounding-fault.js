// Run with `node examples/testing/find-rounding-fault.js`.

import fc from "fast-check";
import { decidesFeasibility } from "heddle/testing";
import { floatSolver } from "./float-solver.js";

const property = decidesFeasibility(floatSolver, { degenerate: true, maxVariables: 3 });
const { counterexample, errorInstance } = await fc.check(property, { seed: 1, numRuns: 1000 });

console.log(`${counterexample[0].text}${errorInstance.message}`);

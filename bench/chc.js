// Horn clauses: Heddle beside z3 and the npm package z3-solver.
// Usage: node bench/chc.js FOLDER, which is searched for .smt2 files that set the logic HORN.

import { benchmark, isHorn, scriptsIn } from "./solvers.js";

benchmark("Horn clauses", scriptsIn(process.argv[2]).filter(isHorn));

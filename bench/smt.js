// SMT-LIB scripts: Heddle beside z3 and the npm package z3-solver.
// Usage: node bench/smt.js FOLDER, which is searched for .smt2 files. chc.js takes the Horn clauses.

import { benchmark, isHorn, scriptsIn } from "./solvers.js";

benchmark(
  "SMT-LIB",
  scriptsIn(process.argv[2]).filter((path) => !isHorn(path)),
);

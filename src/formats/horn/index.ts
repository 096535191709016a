/** `heddle/horn`: Horn clauses. `docs/horn.md` is its manual. */
export { InputError } from "../../lp/input-error.js";
export { type Interpretation, type Options, type Result, type Step, solve } from "./library.js";

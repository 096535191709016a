/** What a text is, and the one entry for explaining everything that is not C. */

import { readProblem } from "../../formats/linear-problem.js";
import { isSmtLib } from "../../formats/smtlib/detect.js";
import type { Budget } from "../../lp/budget.js";
import { InputError } from "../../lp/input-error.js";
import type { Loop } from "../../rank/loop.js";
import { parseLoop } from "../../rank/parse.js";
import { explainQuestion } from "./boolean.js";
import { explainConstraints } from "./constraints.js";
import type { Explanation } from "./document.js";
import { explainHorn } from "./horn.js";
import { explainInterpolant, type Pair, pairOf } from "./interpolant.js";
import { explainLemmas } from "./lemmas.js";
import { explainLoop } from "./loop.js";
import { explainRules } from "./rules.js";
import { readScript, type ScriptSubject } from "./smtlib.js";

export const KINDS = ["constraints", "interpolant", "loop", "program"] as const;

/** `interpolant` is for Horn clauses too. */
export type Kind = (typeof KINDS)[number];

export type Subject =
  | ScriptSubject
  | { readonly kind: "interpolant"; readonly pair: Pair }
  | { readonly kind: "loop"; readonly loop: Loop };

const C_FILE = /\.(c|i|h|ya?ml)(\.gz)?$/i;
const C_TEXT = /^[ \t]*#[ \t]*include\b|\bmain\s*\([^()]*\)\s*\{/m;
const COMMENT = /(?:#|\/\/)[^\n]*/g;
const PRIMED = /[\p{L}\p{N}_\]]['′’]/u;
/** In these formats a prime is a letter like any other. */
const NOT_OUR_TEXT = /^\s*\{|^(ROWS|end)[ \t]*$/im;

export function isProgram(file: string, text: string): boolean {
  return C_FILE.test(file) || C_TEXT.test(text);
}

/** Without a kind, primes make the text a loop, and the labels `A:` and `B:` a pair. */
export function readSubject(
  file: string,
  text: string,
  kind: Exclude<Kind, "program"> | undefined,
  budget: Budget,
): Subject {
  const isScript = kind !== "loop" && isSmtLib(file, text);
  const isLoop = !isScript && PRIMED.test(text.replace(COMMENT, "")) && !NOT_OUR_TEXT.test(text);
  if (kind === "loop" || (!kind && isLoop)) return { kind: "loop", loop: parseLoop(text, file) };
  const refuse = (reason: string): never => {
    throw new InputError({ file, line: 1, column: 1 }, reason);
  };
  const read: Subject = isScript
    ? readScript(file, text, budget)
    : { kind: "constraints", problem: readProblem(text, file, budget) };
  if (read.kind === "interpolant") {
    if (kind === "constraints") refuse("these are Horn clauses, which give interpolants");
    return read;
  }
  const pair = kind !== "constraints" && "problem" in read && pairOf(read.problem);
  if (pair) return { kind: "interpolant", pair };
  if (kind === "interpolant") {
    refuse("expected `A:` and some constraints, then `B:` and some more; or Horn clauses");
  }
  return read;
}

export function explainSubject(subject: Subject, budget: Budget): Explanation {
  if ("problem" in subject) return explainConstraints(subject.problem, budget);
  if ("pair" in subject) return explainInterpolant(subject.pair, budget);
  if ("system" in subject) return explainHorn(subject.system, budget);
  if ("question" in subject) return explainQuestion(subject.question, budget);
  if ("rules" in subject) return explainRules(subject.rules, budget);
  if ("recursive" in subject) return explainLemmas(subject.recursive, budget);
  return explainLoop(subject.loop, budget);
}

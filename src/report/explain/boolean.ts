/** SMT-LIB with Boolean structure: a model, or the Farkas sums that the search has learned from. */

import { writeModel, writeProof } from "../../certificate/logic/write.js";
import { checkAnswer } from "../../formats/smtlib/check.js";
import type { Script } from "../../formats/smtlib/script.js";
import { coreOf, decide } from "../../logic/decide.js";
import {
  type Atom,
  type Formula,
  inequalityOf,
  isNegated,
  nodeOf,
  not,
  type Proof,
  type Sums,
} from "../../logic/formula.js";
import { variableOf } from "../../logic/substitute.js";
import type { Budget } from "../../lp/budget.js";
import {
  atLeast,
  atMost,
  type Constraint,
  type Model,
  type Refutation,
  type RefutedCase,
} from "../../lp/constraint.js";
import { formatLinear, type Naming } from "../../lp/format.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { counted } from "../table.js";
import { listConstraints, refuted } from "./constraints.js";
import {
  abridged,
  type Block,
  type Explanation,
  heading,
  math,
  paragraph,
  row,
  subscripted,
  text,
} from "./document.js";
import { variablesOf } from "./formula.js";

/** What a `check-sat` asks: the assertions, then the assumptions. */
export interface Question {
  readonly script: Script;
  readonly formulas: readonly Formula[];
  /** What a reader calls each of them. */
  readonly labels: readonly string[];
}

const MOST_CONFLICTS = 6;
const MOST_SUMS_AND_SPLITS = 200;

const METHOD: Block = paragraph`This input is more than a conjunction of linear constraints over one
  sort. So a search decides which comparisons are to be true, and the simplex tests each choice. If
  some cannot hold together, a Farkas sum shows it, and the search never chooses them again.`;

export function explainQuestion(question: Question, budget: Budget): Explanation {
  const { script, formulas } = question;
  const decision = decide(script.formulas, formulas, budget);
  const evidence =
    decision.status === "sat"
      ? { model: writeModel(decision.model) }
      : { proof: writeProof(decision.proof) };
  checkAnswer(script.formulas, formulas, { status: decision.status, ...evidence }, budget);
  const blocks =
    decision.status === "sat"
      ? describeModel(script, decision.model)
      : describeProof(question, decision.proof);
  return { blocks: [heading("The method"), METHOD, ...blocks], answered: true };
}

function describeModel({ constants }: Script, model: Model): Block[] {
  const values = constants.map(({ name, sort, term }) => {
    const value = model.get(variableOf(term)) ?? Rational.ZERO;
    return math(`${name} = ${sort === "Bool" ? !value.isZero() : value}`);
  });
  const where = values.length > 0 ? text` at ${abridged(values)}` : [];
  return [heading("A solution"), paragraph`Every assertion holds${where}.`];
}

function describeProof({ script, labels }: Question, proof: Proof): Block[] {
  const conflicts = proof.steps.filter((step) => step.rule === "arithmetic");
  const names = namesIn(script);
  const constraintOf = (literal: Formula): Constraint => {
    const { nodes } = script.formulas;
    const branch: Constraint | undefined = proof.atoms[nodeOf(literal) - nodes.length];
    if (!branch) return inequalityOf(nodes[nodeOf(literal)] as Atom, literal);
    return isNegated(literal) ? above(branch.term) : branch;
  };
  const readable = conflicts.filter(({ reason }) => reason.length <= MOST_SUMS_AND_SPLITS);
  const shown = readable.slice(0, MOST_CONFLICTS);
  const sums = shown.flatMap(({ clause, reason }, index) => {
    const constraints = clause.map((literal) => constraintOf(not(literal)));
    const problem = { names, constraints, integers: new Set<number>() };
    return [
      heading(`Conflict ${index + 1} of ${conflicts.length}`),
      ...listConstraints(problem),
      ...describeAuxiliaries(script, constraints, (node) => names[node]),
      ...refuted(problem, refutationOf(reason.values(), constraints)),
    ];
  });
  const used = abridged(coreOf(proof).map((index) => labels[index]));
  const omitted = conflicts.length - shown.length;
  const rest = omitted > 0 ? `That leaves out ${counted(omitted, "conflict")}. ` : "";
  const verdict =
    conflicts.length === 0
      ? paragraph`No sum is needed. Once each comparison is simplified, logic alone shows that
          nothing satisfies ${used}.`
      : paragraph`${rest}Every way to satisfy ${used} runs into one of the conflicts, which takes no
          more arithmetic to see. The checker has accepted the whole proof.`;
  return [...sums, heading("No solution"), verdict];
}

/** The other case of the split at `term ≤ 0`. */
function above(term: Linear): Constraint {
  return atLeast(term, Linear.constant(1));
}

/** For each node. One that stands for an `ite` or a rounding is named for that. */
function namesIn({ formulas, constants }: Script): string[] {
  const names: string[] = [];
  for (const { name, term } of constants) names[variableOf(term)] = name;
  for (const [index, node] of [...formulas.definitions.keys()].entries()) {
    names[node] = subscripted(formulas.nodes[node].kind === "floor" ? "floor" : "ite", index + 1);
  }
  return names;
}

function describeAuxiliaries(
  { formulas }: Script,
  constraints: readonly Constraint[],
  nameOf: Naming,
): Block[] {
  const rows = variablesOf(constraints).flatMap((variable) => {
    const node = formulas.nodes[variable];
    const name = math(nameOf(variable));
    if (node.kind === "floor") {
      return row(name, text`is ${math(formatLinear(node.term, nameOf))}, rounded down`);
    }
    if (node.kind !== "choice") return [];
    const [yes, no] = [node.ifTrue, node.ifFalse].map((term) => math(formatLinear(term, nameOf)));
    return row(name, text`is ${yes} or ${no}, as its condition decides`);
  });
  return rows.length > 0 ? [{ kind: "table", align: "ll", rows }] : [];
}

/** Takes one tree from the front of `parts`. The weights refer to `scope` by position. */
function refutationOf(parts: Iterator<Sums[number]>, scope: readonly Constraint[]): Refutation {
  const part: Sums[number] = parts.next().value;
  if ("weights" in part) {
    const certificate = part.weights.map(([at, weight]) => ({ constraint: scope[at], weight }));
    return { kind: "farkas", certificate };
  }
  const side = (constraint: Constraint): RefutedCase => {
    return { constraint, refutation: refutationOf(parts, [...scope, constraint]) };
  };
  return { kind: "split", below: side(atMost(part.split)), above: side(above(part.split)) };
}

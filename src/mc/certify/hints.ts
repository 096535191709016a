/**
 * Writes the hints of a certificate. The checker's own code walks the premises and asks its
 * questions; here a solver answers them, and the answers are kept. So an engine only has to find
 * the assertions.
 */

import { type Json, writeLinear, writeRational } from "../../certificate/json.js";
import type { Disjunction, Hints, Question } from "../../certificate/program/reasoner.js";
import type { Budget } from "../../lp/budget.js";
import { type Constraint, type Refutation, relates, tighten } from "../../lp/constraint.js";
import type { Linear } from "../../lp/linear.js";
import type { StateSet } from "../../program/assertion.js";
import type { SymbolicState } from "../../program/symbolic.js";
import { implies, refute } from "../facts.js";
import { narrowSpan } from "../operands.js";
import { CubeIndex } from "./cube-index.js";

/** An empty Farkas sum, which the checker rejects, naming the premise and the step. */
const NO_PROOF: Json = [];

export class HintWriter {
  /** The hints given so far, by premise. */
  readonly premises: Record<string, Json[]> = {};
  private readonly indexes = new Map<StateSet, CubeIndex>();

  /** Unless `splitsOperands` is set, a non-linear result is any value. */
  constructor(
    private readonly budget: Budget,
    private readonly splitsOperands = false,
  ) {}

  readonly hints: Hints = (premise, question, state) => {
    const mark = state.mark();
    const hint = this.answer(question, state);
    state.undo(mark);
    this.premises[premise] ??= [];
    this.premises[premise].push(hint);
    return hint;
  };

  private answer(question: Question, state: SymbolicState): Json {
    if (question.kind === "span") {
      const { operand, since } = question;
      const span = this.splitsOperands && narrowSpan(state, operand, since, this.budget);
      return span ? [span.min, span.max].map(writeRational) : 0;
    }
    const refutation = this.refutation(state, question.since);
    if (refutation) return refutation;
    if (question.kind === "pruning") return 0;
    const cover = question.kind === "cover" ? this.cover(question.disjunction, state) : undefined;
    return cover ?? this.refutation(state, 0) ?? NO_PROOF;
  }

  private refutation({ facts }: SymbolicState, since: number): Json | undefined {
    const refutation = refute(facts, since, this.budget);
    return refutation && writeRefutation(refutation, [...facts]);
  }

  /** A disjunct that follows from the facts; failing that, a split that brings one nearer. */
  private cover(disjunction: Disjunction, state: SymbolicState): Json | undefined {
    const mark = state.mark();
    const open: number[] = [];
    for (const index of this.candidates(disjunction, state)) {
      const goals = disjunction.goals(index);
      if (goals && !goals.some(isPlainlyFalse)) {
        if (goals.every((goal) => implies(state, goal, this.budget))) return index;
        open.push(index);
      }
      state.undo(mark);
    }
    for (const index of open) {
      const term = this.splitTowards(disjunction.goals(index) ?? [], state);
      state.undo(mark);
      if (term) return { cases: writeLinear(term) };
    }
    return undefined;
  }

  private candidates({ size, within }: Disjunction, state: SymbolicState): Iterable<number> {
    if (!within) return Array(size).keys();
    const index = this.indexes.get(within.set) ?? new CubeIndex(within.set);
    this.indexes.set(within.set, index);
    return index.candidates(within.locations, (variable) => state.known(variable));
  }

  /** If the goals are consistent with the facts, the term of one that does not follow from them. */
  private splitTowards(goals: readonly Constraint[], state: SymbolicState): Linear | undefined {
    const mark = state.mark();
    const consistent =
      goals.every((goal) => state.add(goal)) && !refute(state.facts, mark.facts, this.budget);
    state.undo(mark);
    if (!consistent) return undefined;
    return goals
      .map(tighten)
      .flatMap(({ term, relation }) => (relation === "=" ? [term, term.negate()] : [term]))
      .find((term) => !implies(state, { term, relation: "<=" }, this.budget));
  }
}

function isPlainlyFalse({ term, relation }: Constraint): boolean {
  return term.isConstant() && !relates(term.constant, relation);
}

export function writeRefutation(refutation: Refutation, facts: Constraint[]): Json {
  if (refutation.kind === "farkas") {
    return refutation.certificate.flatMap(({ constraint, weight }) => [
      facts.lastIndexOf(constraint),
      writeRational(weight),
    ]);
  }
  const [below, above] = [refutation.below, refutation.above].map((side) =>
    writeRefutation(side.refutation, [...facts, side.constraint]),
  );
  return { split: writeLinear(refutation.below.constraint.term), below, above };
}

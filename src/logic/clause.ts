/** The clauses of the search. Each knows where it came from, so the empty one is a whole proof. */

import type { Formula, ProofStep, Sums } from "./formula.js";

/** Twice a variable of the search, plus one if it is negated: the same coding as a `Formula`. */
export type Literal = number;

export type Origin =
  | Extract<ProofStep, { rule: "assert" | "define" | "gate" }>
  /** The sums count the literals by position, so the search never gets such a clause. */
  | { readonly rule: "arithmetic"; readonly reason: Sums }
  /** Few lemmas end up in the proof, so each gives its justified twin only when it is asked. */
  | { readonly rule: "deferred"; readonly justify: (clause: Clause) => Clause }
  | { readonly rule: "chain"; readonly premises: readonly Clause[] };

export class Clause {
  /** For a learned clause, how many decision levels it spanned. Fewer is more useful. */
  glue = 0;
  /** Whether it took part in a conflict since learned clauses were last thinned out. */
  used = true;
  forgotten = false;

  /** The first two literals are watched. A clause that is a reason has forced its first. */
  constructor(
    readonly literals: Literal[],
    readonly origin: Origin,
  ) {}
}

/** The steps that a clause rests on, each after its premises, and the clause's own step last. */
export function stepsBehind(goal: Clause, meaning: (literal: Literal) => Formula): ProofStep[] {
  const steps: ProofStep[] = [];
  const positions = new Map<Clause, number>();
  const twins = new Map<Clause, Clause>();
  const pending = [goal];
  while (pending.length > 0) {
    const clause = pending[pending.length - 1];
    if (clause.origin.rule === "deferred" && !twins.has(clause))
      twins.set(clause, clause.origin.justify(clause));
    const { origin, literals } = twins.get(clause) ?? clause;
    const waiting = pending.length;
    if (origin.rule === "chain" && !positions.has(clause)) {
      for (const premise of origin.premises) if (!positions.has(premise)) pending.push(premise);
    }
    if (pending.length > waiting) continue;
    pending.pop();
    if (positions.has(clause)) continue;
    positions.set(clause, steps.length);
    if (origin.rule === "chain") {
      const earlier = origin.premises.map((premise) => positions.get(premise) as number);
      steps.push({ rule: "chain", clause: literals.map(meaning), steps: earlier });
    } else if (origin.rule === "arithmetic") {
      steps.push({ rule: "arithmetic", clause: literals.map(meaning), reason: origin.reason });
    } else if (origin.rule !== "deferred") {
      steps.push(origin);
    }
  }
  return steps;
}

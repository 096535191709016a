/**
 * Checks that formulas cannot all hold. Each step of the proof yields a clause: an assertion, a
 * clause that is read off the formulas' own graph, a clause that Farkas sums show to be valid, or
 * one that earlier clauses give by unit propagation in a stated order. The last must be empty.
 */

import {
  type Formula,
  formulaOf,
  type Graph,
  gateClause,
  gateClauseCount,
  inequalityOf,
  isGate,
  isNegated,
  nodeOf,
  not,
  overIntegers,
} from "../../logic/formula.js";
import type { Budget } from "../../lp/budget.js";
import { atLeast, type Constraint, isContradiction } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import {
  type Json,
  Rejection,
  readChoice,
  readIndex,
  readLinear,
  readList,
  readObject,
  readRational,
  reject,
} from "../json.js";

const RULES = ["assert", "define", "gate", "arithmetic", "chain"] as const;

export function checkRefutation(
  graph: Graph,
  assertions: readonly Formula[],
  proof: unknown,
  budget: Budget,
): void {
  const { atoms, steps } = readObject(proof);
  const checker = new Checker(graph, assertions, readList(atoms));
  for (const [index, step] of readList(steps).entries()) {
    budget.check();
    within(`step ${index}`, () => checker.clauses.push(checker.clauseOf(readList(step))));
  }
  if (checker.clauses.at(-1)?.length !== 0) reject("the proof does not end in the empty clause");
}

/** Adds the place to the message of a rejection. */
export function within(place: string, check: () => void): void {
  try {
    check();
  } catch (error) {
    throw error instanceof Rejection ? new Rejection(`${place}: ${error.message}`) : error;
  }
}

class Checker {
  readonly clauses: (readonly Formula[])[] = [];
  private readonly branches: readonly Constraint[];
  /** By literal: the last step, counting from 1, in which it was taken to be false. */
  private readonly falseIn: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly assertions: readonly Formula[],
    atoms: readonly Json[],
  ) {
    this.branches = atoms.map((atom) => this.readSplit(atom));
    this.falseIn = new Int32Array(formulaOf(graph.nodes.length + atoms.length));
  }

  clauseOf(step: readonly Json[]): readonly Formula[] {
    const [rule, first, second] = step;
    const { graph, assertions } = this;
    switch (readChoice(rule, RULES)) {
      case "assert":
        return [assertions[readIndex(first, assertions.length)]];
      case "define":
        return [
          graph.definitions.get(readIndex(first, graph.nodes.length)) ??
            reject("the node has no definition"),
        ];
      case "gate": {
        const index = readIndex(first, graph.nodes.length);
        const node = graph.nodes[index];
        if (!isGate(node)) reject("the node is not a gate");
        return gateClause(formulaOf(index), node, readIndex(second, gateClauseCount(node)));
      }
      case "arithmetic":
        return this.checkSums(this.readClause(first), step.slice(2));
      case "chain":
        return this.checkChain(this.readClause(first), readList(second));
    }
  }

  private readClause(value: Json): Formula[] {
    return readList(value).map((literal) => readIndex(literal, this.falseIn.length));
  }

  /** Supposes the clause false. Then each premise must force a literal, until one is false too. */
  private checkChain(clause: Formula[], premises: readonly Json[]): Formula[] {
    const { falseIn, clauses } = this;
    const now = clauses.length + 1;
    for (const literal of clause) falseIn[literal] = now;
    for (const premise of premises) {
      let open: Formula | undefined;
      for (const literal of clauses[readIndex(premise, clauses.length)]) {
        if (falseIn[literal] === now) continue;
        if (open !== undefined) reject(`step ${premise} forces no literal`);
        open = literal;
      }
      if (open === undefined) return clause;
      falseIn[not(open)] = now;
    }
    return reject("the chain ends without a conflict");
  }

  /** Supposes the clause false. Then each case of the splits must add up to a contradiction. */
  private checkSums(clause: Formula[], preorder: readonly Json[]): Formula[] {
    const scope = clause.map((literal) => this.constraintOf(not(literal)));
    // The second cases that are still to be refuted, each with its place in the scope.
    const open: { assumed: Constraint; position: number }[] = [];
    for (const part of preorder) {
      if (!Array.isArray(part)) {
        const below = this.readSplit(readObject(part).split);
        open.push({ assumed: beyond(below), position: scope.length });
        scope.push(below);
        continue;
      }
      checkWeights(scope, part);
      const next = open.pop();
      if (!next) return clause;
      scope.length = next.position;
      scope.push(next.assumed);
    }
    return reject("a case has no sum");
  }

  /** `term ≤ 0` for a term that can only be an integer. */
  private readSplit(value: unknown): Constraint {
    const term = readLinear(value, this.graph.nodes.length);
    const whole = [term.constant, ...term.coefficients].every((number) => number.isInteger());
    if (!whole || !overIntegers(this.graph, term)) reject("a split is not over the integers");
    return { term, relation: "<=" };
  }

  private constraintOf(literal: Formula): Constraint {
    const branch = nodeOf(literal) - this.graph.nodes.length;
    if (branch >= 0)
      return isNegated(literal) ? beyond(this.branches[branch]) : this.branches[branch];
    const node = this.graph.nodes[nodeOf(literal)];
    if (node.kind !== "atom") reject(`node ${nodeOf(literal)} is not an inequality`);
    return inequalityOf(node, literal);
  }
}

/** The other case of a split: `term ≥ 1`. */
function beyond({ term }: Constraint): Constraint {
  return atLeast(term, Linear.constant(1));
}

/** `[position, weight, position, weight, …]`. */
function checkWeights(scope: readonly Constraint[], list: readonly Json[]): void {
  const summands = [];
  for (let at = 0; at < list.length; at += 2) {
    const constraint = scope[readIndex(list[at], scope.length)];
    summands.push({ constraint, weight: readRational(list[at + 1]) });
  }
  if (!isContradiction(summands)) reject("the weighted sum is not a contradiction");
}

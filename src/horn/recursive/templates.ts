/** What the text of the rules suggests that an invariant may speak of. */

import type { Formulas } from "../../logic/builder.js";
import { type Formula, nodesBeneath, type Term } from "../../logic/formula.js";
import { directionOf, inequalityIn } from "../../logic/generalise.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Step } from "./step.js";

/** The most numeric parameters for which the differences of all pairs are bounded, and the sums. */
const MOST_FOR_DIFFERENCES = 10;
const MOST_FOR_SUMS = 4;
const NEARBY = [Rational.MINUS_ONE, Rational.ZERO, Rational.ONE];

/** A sum to bound from above, and the bounds that are worth trying, in ascending order. */
export interface Template {
  readonly sum: Linear;
  readonly thresholds: Rational[];
}

/** Atoms of the rules that speak of one call alone, said of the relation's parameters. */
export interface Atoms {
  readonly all: Set<Formula>;
  /** Those that decide a choice. */
  readonly branching: Set<Formula>;
}

export function atomsByRelation(formulas: Formulas, steps: readonly Step[][]): Atoms[] {
  const atoms = steps.map((): Atoms => ({ all: new Set(), branching: new Set() }));
  for (const { head, body, constraint } of steps.flat()) {
    const nodes = nodesBeneath(formulas, [constraint, ...head.arguments]);
    const conditions = nodes.flatMap((index) => {
      const node = formulas.nodes[index];
      return node.kind === "choice" ? node.condition : [];
    });
    const branching = new Set(nodesBeneath(formulas, conditions));
    for (const site of [head, ...body]) {
      for (const [index, atom] of site.atomsAmong(nodes)) {
        atoms[site.relation].all.add(atom);
        if (branching.has(index)) atoms[site.relation].branching.add(atom);
      }
    }
  }
  return atoms;
}

/** Sums of two parameters that a loop leaves as they are: `3x - 2y` if it adds 2 to x and 3 to y. */
function conservedSums(parameters: readonly Term[], { head, body }: Step): Linear[] {
  const before = body.find(({ relation }) => relation === head.relation)?.arguments ?? [];
  const counters = before.flatMap((term, at) => {
    if (typeof term === "number") return [];
    const change = (head.arguments[at] as Linear).subtract(term);
    if (!change.isConstant() || change.constant.isZero()) return [];
    return (parameters[at] as Linear).scale(change.constant.invert());
  });
  return counters.slice(1).map((counter, at) => {
    const sum = counter.subtract(counters[at]);
    return sum.scale(sum.content().invert());
  });
}

/** `steps` are the rules with the relation as their head. */
export function templatesFor(
  formulas: Formulas,
  parameters: readonly Term[],
  steps: readonly Step[],
  atoms: Iterable<Formula>,
): Template[] {
  const templates = new Map<string, Template>();
  const include = (term: Linear): void => {
    for (const side of [term, term.negate()]) {
      const bound = side.constant.negate();
      const template = templates.get(directionOf(side)) ?? {
        sum: side.shift(bound),
        thresholds: [],
      };
      template.thresholds.push(...NEARBY.map((offset) => bound.add(offset)));
      templates.set(directionOf(side), template);
    }
  };
  const numbers = parameters.filter((parameter) => parameter instanceof Linear);
  for (const [at, first] of numbers.entries()) {
    include(first);
    for (const second of numbers.length <= MOST_FOR_DIFFERENCES ? numbers.slice(0, at) : []) {
      include(first.subtract(second));
      if (numbers.length <= MOST_FOR_SUMS) include(first.add(second));
    }
  }
  for (const step of steps) conservedSums(parameters, step).forEach(include);
  for (const atom of atoms) {
    const bound = inequalityIn(formulas, atom);
    if (bound?.term.variables.every((each) => formulas.nodes[each].kind === "variable"))
      include(bound.term);
  }
  for (const { thresholds } of templates.values()) thresholds.sort((a, b) => a.compare(b));
  return [...templates.values()];
}

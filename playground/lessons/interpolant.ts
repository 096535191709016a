/** An interpolant with its picture. */

import { atomsOf } from "../../src/horn/condition.js";
import type { Budget } from "../../src/lp/budget.js";
import type { Constraint } from "../../src/lp/constraint.js";
import { project } from "../../src/lp/project.js";
import type { Block } from "../../src/report/explain/document.js";
import { formatCondition } from "../../src/report/explain/horn-tree.js";
import { explainInterpolant, type Pair } from "../../src/report/explain/interpolant.js";
import type { PlainLesson } from "../protocol.js";
import { type PackedConstraint, pack } from "./packed.js";

/** The constraints are over the axes, 0 and 1. */
export interface Separation {
  readonly axes: readonly string[];
  readonly a: readonly PackedConstraint[];
  readonly b: readonly PackedConstraint[];
  readonly lines: readonly PackedConstraint[];
  readonly interpolant: string | undefined;
  /** The variables that have been projected away. */
  readonly hidden: readonly string[];
}

export interface InterpolantLesson {
  readonly kind: "interpolant";
  readonly blocks: readonly Block[];
  readonly separation: Separation;
}

/** Projection can be exponential. */
const MOST_PROJECTED = 24;

export function interpolantLesson(pair: Pair, budget: Budget): InterpolantLesson | PlainLesson {
  const { problem, a, b, shared } = pair;
  const { names } = problem;
  const { blocks, interpolant } = explainInterpolant(pair, budget);
  const axes = names.length <= 2 ? [...names.keys()] : shared;
  if (axes.length === 0 || axes.length > 2 || problem.constraints.length > MOST_PROJECTED) {
    return { kind: "plain", blocks };
  }
  const onAxes = (
    constraints: readonly Constraint[],
    variableAt: (index: number) => number,
  ): PackedConstraint[] =>
    constraints.map(({ term, relation }) =>
      pack({ term: term.rename((index) => axes.indexOf(variableAt(index))), relation }),
    );
  const shadow = (side: readonly Constraint[]): PackedConstraint[] =>
    onAxes(
      project(side, (variable) => axes.includes(variable), budget),
      (variable) => variable,
    );
  const separation = {
    axes: axes.map((variable) => names[variable]),
    a: shadow(a),
    b: shadow(b),
    lines: onAxes(interpolant ? atomsOf(interpolant) : [], (index) => shared[index]),
    interpolant: interpolant && formatCondition(interpolant, (index) => names[shared[index]]),
    hidden: names.filter((_, variable) => !axes.includes(variable)),
  };
  return { kind: "interpolant", blocks, separation };
}

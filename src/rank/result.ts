/** The answer for a loop as plain data. Numbers are strings in lowest terms, such as `"-3/4"`. */

import { type FarkasCertificate, variablesOf } from "../lp/constraint.js";
import { formatConstraint, formatLinear, type Naming } from "../lp/format.js";
import type { Linear } from "../lp/linear.js";
import type { Rational } from "../lp/rational.js";
import type { LinearRanking, NoLinearRanking } from "./linear.js";
import type { Loop, LoopAnswer } from "./loop.js";

/** A number for each variable, by name. */
export type Values = Readonly<Record<string, string>>;

export interface RankingFunction {
  /** `2x - y + 3`. */
  readonly text: string;
  readonly coefficients: Values;
  readonly constant: string;
}

export interface Multiplier {
  /** As it was rounded over the integers: `x > 0` is `x ≥ 1`. */
  readonly constraint: string;
  /** The constraint as `term ≤ 0` or `term = 0`. This is what the weight multiplies. */
  readonly term: string;
  readonly weight: string;
}

/** What the method of Podelski and Rybalchenko says of a loop with one path. */
export type LinearResult =
  | {
      readonly exists: true;
      readonly function: RankingFunction;
      /** Before each step the function is at least `bound`, and the step lowers it by `decrease`. */
      readonly bound: string;
      readonly decrease: string;
      readonly boundMultipliers: readonly Multiplier[];
      readonly decreaseMultipliers: readonly Multiplier[];
    }
  | {
      readonly exists: false;
      /** A step over the rationals. It stays one if any multiple of `direction` is added to it. */
      readonly step: Values;
      /** It moves the old values as the step does, so what the step lowers has no bound. */
      readonly direction: Values;
    };

export type RankResult = {
  readonly linear?: LinearResult;
  /** Remarks on how the loop was read. */
  readonly notes: readonly string[];
} & (
  | {
      /** Every run of the loop ends. */
      readonly verdict: "holds";
      readonly kind: "linear" | "multiphase" | "lexicographic";
      /** On each step one of them is at least 0 and falls by 1 or more, and none before it rises. */
      readonly ranking: readonly RankingFunction[];
    }
  | {
      readonly verdict: "holds";
      /** After its first step a run is in the case of its last path. From case to case the tuple falls. */
      readonly kind: "by cases";
      readonly cases: readonly {
        readonly path: number;
        readonly constraints: readonly string[];
        readonly ranking: readonly RankingFunction[];
      }[];
    }
  | {
      /** Some run goes on for ever. */
      readonly verdict: "violated";
      readonly kind: "fixed point" | "closed guard" | "monotone" | "geometric";
      /** Constraints that hold at `start`, and again after each round of `cycle`. */
      readonly recurrentSet: readonly string[];
      readonly start: Values;
      /** For each step, its path (from 1) and the new values in terms of those before the round. */
      readonly cycle: readonly { readonly path: number; readonly values: Values }[];
    }
  | { readonly verdict: "unknown"; readonly reason: string }
);

export function loopNaming({ names }: Loop): Naming {
  return (variable) => names[variable] ?? `${names[variable - names.length]}'`;
}

export function resultOf(loop: Loop, answer: LoopAnswer): RankResult {
  const nameOf = loopNaming(loop);
  const common = {
    ...(answer.linear && { linear: linearResult(answer.linear, nameOf) }),
    notes: notesOn(loop),
  };
  if (answer.verdict === "holds" && answer.kind === "by cases") {
    const cases = answer.cases.map(({ path, constraints, functions }) => ({
      path: path + 1,
      constraints: constraints.map((constraint) => formatConstraint(constraint, nameOf)),
      ranking: functions.map((term) => functionOf(term, nameOf)),
    }));
    return { verdict: "holds", kind: answer.kind, cases, ...common };
  }
  if (answer.verdict === "holds") {
    const ranking = answer.functions.map((term) => functionOf(term, nameOf));
    return { verdict: "holds", kind: answer.kind, ranking, ...common };
  }
  if (answer.verdict === "unknown") {
    return { verdict: "unknown", reason: "no ranking and no recurrent set was found", ...common };
  }
  return {
    verdict: "violated",
    kind: answer.kind,
    recurrentSet: answer.recurrent.map((constraint) => formatConstraint(constraint, nameOf)),
    start: named(answer.start, nameOf),
    cycle: answer.cycle.map(({ path, values }) => ({
      path: path + 1,
      values: named(
        values.map((term) => formatLinear(term, nameOf)),
        nameOf,
      ),
    })),
    ...common,
  };
}

function notesOn({ names, paths }: Loop): string[] {
  return paths.flatMap((path, index) => {
    const mentioned = variablesOf(path);
    const where = paths.length > 1 ? ` on path ${index + 1}` : "";
    return names
      .filter((_, variable) => !mentioned.has(names.length + variable))
      .map(
        (name) => `${name}' may be anything${where}. To keep its value, add ${name}' = ${name}.`,
      );
  });
}

function linearResult(linear: LinearRanking | NoLinearRanking, nameOf: Naming): LinearResult {
  if (linear.status === "none") {
    const { step, direction } = linear;
    return { exists: false, step: named(step, nameOf), direction: named(direction, nameOf) };
  }
  const multipliers = (sum: FarkasCertificate): Multiplier[] =>
    sum.map(({ constraint, weight }) => ({
      constraint: formatConstraint(constraint, nameOf),
      term: formatLinear(constraint.term, nameOf),
      weight: `${weight}`,
    }));
  return {
    exists: true,
    function: functionOf(linear.function, nameOf),
    bound: `${linear.bound}`,
    decrease: `${linear.decrease}`,
    boundMultipliers: multipliers(linear.boundMultipliers),
    decreaseMultipliers: multipliers(linear.decreaseMultipliers),
  };
}

function functionOf(term: Linear, nameOf: Naming): RankingFunction {
  const coefficients = named(term.coefficients, (index) => nameOf(term.variables[index]));
  return { text: formatLinear(term, nameOf), coefficients, constant: `${term.constant}` };
}

function named(values: readonly (Rational | string)[], nameOf: Naming): Values {
  return Object.fromEntries(values.map((value, index) => [nameOf(index), `${value}`]));
}

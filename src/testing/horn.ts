/** Horn clauses, built around a solution or around a derivation of false. */

import fc from "fast-check";
import { type Constraint, integerNegation, substitute } from "../lp/constraint.js";
import { integerFeasibility } from "../lp/integer.js";
import { Linear } from "../lp/linear.js";
import {
  agrees,
  checkTestOptions,
  demand,
  demandLength,
  type PropertyOptions,
  propertyOf,
  shownAsText,
  sizeOption,
} from "./answers.js";
import {
  type ConstraintOptions,
  completing,
  constraintOf,
  contradiction,
  dot,
  type LinearConstraint,
  openTowards,
  type Row,
  rows,
  through,
  vectors,
} from "./constraints.js";

/** A relation, by its number, applied to variables of the clause. */
export interface Application {
  readonly relation: number;
  readonly arguments: readonly number[];
}

/** `body ∧ constraints → head`. Without a head, the clause says that its left side is false. */
export interface HornClause {
  readonly variables: number;
  readonly head?: Application;
  readonly body: readonly Application[];
  readonly constraints: readonly LinearConstraint[];
}

/** A body has only relations with lower numbers than its head, but for the clause that `recursive` adds. */
export interface HornSystem {
  /** The number of arguments of each relation. */
  readonly arities: readonly number[];
  readonly clauses: readonly HornClause[];
  /** In the format of CHC-COMP. */
  readonly text: string;
}

/** For each relation, alternatives. Each is a list of constraints on the relation's arguments. */
export type HornSolution = readonly (readonly (readonly LinearConstraint[])[])[];

/** The answer is the same over the rationals and over the integers. */
export interface HornCase extends HornSystem {
  readonly expected:
    | { readonly status: "sat"; readonly solution: HornSolution }
    | { readonly status: "unsat" };
}

export interface HornOptions extends ConstraintOptions {
  /** Only clauses that have a solution, or only those that have none. */
  readonly solvable?: boolean;
  /** `text` declares integers, and not reals. */
  readonly integers?: boolean;
  /** One more clause leads from the last relation back to the first. */
  readonly recursive?: boolean;
  /** By default 3. */
  readonly maxRelations?: number;
}

export interface HornAnswer {
  readonly status: "sat" | "unsat" | "unknown";
  readonly solution?: HornSolution;
}

const MAX_ARITY = 2;
const MAX_BODY = 2;
const MAX_ROUNDS = 12n;

interface ClausePlan {
  readonly body: readonly number[];
  readonly rows: readonly Row[];
}

/** A point that the relation holds at, and the normal of a half-space that contains it. */
interface RelationPlan {
  readonly point: readonly bigint[];
  readonly normal: readonly bigint[];
  readonly clauses: readonly ClausePlan[];
}

/** A clause from the last relation back to the first. In each round, every point moves on by `stride`. */
interface CyclePlan {
  readonly back: ClausePlan;
  readonly stride: readonly bigint[];
  readonly rounds: bigint;
}

interface SystemPlan {
  readonly relations: readonly RelationPlan[];
  readonly solvable: boolean;
  readonly stride: readonly bigint[] | undefined;
}

/** A clause's relations, and the rounds in which it can be used. */
interface Use {
  readonly body: readonly number[];
  readonly head?: number;
  readonly first: bigint;
  readonly last: bigint;
  /** Its head is in the next round. */
  readonly advances?: boolean;
}

export function hornClauses(options: HornOptions = {}): fc.Arbitrary<HornCase> {
  checkTestOptions(options);
  const clause = (least: number): fc.Arbitrary<ClausePlan> =>
    fc.record({
      body: fc.array(fc.nat(), { minLength: least, maxLength: MAX_BODY }),
      rows: rows(MAX_ARITY * (1 + MAX_BODY), 3, options),
    });
  const relation = fc.record({
    point: vectors(MAX_ARITY, options),
    normal: vectors(MAX_ARITY, options),
    clauses: fc.array(clause(0), { minLength: 1, maxLength: 2 }),
  });
  const maxLength = sizeOption("maxRelations", options.maxRelations, 3, 1);
  const parts = [
    fc.array(relation, { minLength: 1, maxLength, size: "max" }),
    clause(1),
    fc.integer({ min: 1, max: MAX_ARITY }),
    options.solvable === undefined ? fc.boolean() : fc.constant(options.solvable),
  ] as const;
  const cycle = fc.record({
    back: clause(1),
    stride: vectors(MAX_ARITY, options),
    rounds: fc.bigInt(1n, MAX_ROUNDS),
  });
  const sort = options.integers ? "Int" : "Real";
  return options.recursive
    ? fc.tuple(...parts, cycle).map((drawn) => caseOf(sort, ...drawn))
    : fc.tuple(...parts).map((drawn) => caseOf(sort, ...drawn));
}

function caseOf(
  sort: string,
  plans: readonly RelationPlan[],
  query: ClausePlan,
  arity: number,
  solvable: boolean,
  cycle?: CyclePlan,
): HornCase {
  const relations = plans.map((plan) => ({ ...plan, point: plan.point.slice(0, arity) }));
  const whole = { relations, solvable, stride: cycle?.stride };
  const rounds = cycle?.rounds ?? 0n;
  const below = (head: number, { body }: ClausePlan): number[] =>
    head === 0 ? [] : body.map((choice) => head - 1 - (choice % head));
  const clauses = relations.flatMap((relation, head) =>
    relation.clauses.map((plan, index) => {
      // On a cycle, each relation's first clause takes its point from the relation before it.
      const body =
        cycle && head > 0 && index === 0
          ? [head - 1, ...below(head, plan).slice(1)]
          : below(head, plan);
      return clauseOf(whole, plan, { body, head, first: 0n, last: body.length > 0 ? rounds : 0n });
    }),
  );
  if (cycle) {
    const body = [relations.length - 1, ...below(relations.length, cycle.back).slice(1)];
    clauses.push(
      clauseOf(whole, cycle.back, { body, head: 0, first: 0n, last: rounds - 1n, advances: true }),
    );
  }
  clauses.push(
    clauseOf(whole, query, { body: below(relations.length, query), first: rounds, last: rounds }),
  );
  const arities = relations.map(() => arity);
  const solution = relations.map((plan) => [[halfSpace(plan, 0, arity)]]);
  const expected = solvable
    ? ({ status: "sat", solution } as const)
    : ({ status: "unsat" } as const);
  return shownAsText({ arities, clauses, text: scriptOf(arities, clauses, sort), expected });
}

function halfSpace(
  { point, normal }: RelationPlan,
  first: number,
  width: number,
): LinearConstraint {
  const coefficients = Array.from({ length: width }, (_, at) =>
    at - first in point ? normal[at - first] : 0n,
  );
  return { coefficients, relation: "<=", bound: dot(normal, point) };
}

/**
 * The constraints hold where each relation is at its point, so the query derives false. To make the
 * clauses solvable, one more constraint makes the head's half-space a sum of what is on the left.
 */
function clauseOf(
  { relations, solvable, stride }: SystemPlan,
  { rows }: ClausePlan,
  use: Use,
): HornClause {
  const arity = relations[0].point.length;
  const applied = [...use.body, ...(use.head === undefined ? [] : [use.head])].map(
    (relation, index) => ({
      relation,
      arguments: Array.from({ length: arity }, (_, at) => index * arity + at),
    }),
  );
  const [body, head] = [applied.slice(0, use.body.length), applied.at(use.body.length)];
  const [point, last] = [use.first, use.last].map((round) =>
    applied.flatMap((each) => {
      const strides = round + BigInt(each === head && use.advances === true);
      return relations[each.relation].point.map(
        (value, at) => value + strides * (stride?.[at] ?? 0n),
      );
    }),
  );
  const direction = last.map((value, at) => value - point[at]);
  const constraints = rows.map((row) => through(openTowards(row, direction), point));
  if (solvable) {
    const planted = (each: Application): LinearConstraint =>
      halfSpace(relations[each.relation], each.arguments[0], point.length);
    const weights = [...body.map(() => 1n), ...rows.map(({ weight }) => weight)];
    const goal = head ? planted(head) : contradiction(point.length);
    constraints.push(completing(goal, [...body.map(planted), ...constraints], weights));
  }
  if (stride) constraints.push(...ties(applied[0], body.length > 0 ? head : undefined, point));
  return { variables: point.length, ...(head && { head }), body, constraints };
}

/** Equations that keep a derivation from skipping a round: `to` moves with `from`, or `from` is fixed. */
function ties(
  from: Application,
  to: Application | undefined,
  point: readonly bigint[],
): LinearConstraint[] {
  return from.arguments.map((variable, at) => {
    const coefficients = point.map(
      (_, each) => BigInt(each === variable) - BigInt(each === to?.arguments[at]),
    );
    return { coefficients, relation: "=", bound: dot(coefficients, point) };
  });
}

function scriptOf(
  arities: readonly number[],
  clauses: readonly HornClause[],
  sort: string,
): string {
  const number = (value: bigint): string => (value < 0n ? `(- ${-value})` : `${value}`);
  const applied = (each: Application): string =>
    `(r${each.relation} ${each.arguments.map((at) => `x${at}`).join(" ")})`;
  const atom = ({ coefficients, relation, bound }: LinearConstraint): string => {
    const terms = coefficients.flatMap((value, at) =>
      value ? [`(* ${number(value)} x${at})`] : [],
    );
    return `(${relation} ${joined("+", terms, "0")} ${number(bound)})`;
  };
  const assertion = ({ variables, head, body, constraints }: HornClause): string => {
    const bound = Array.from({ length: variables }, (_, at) => `(x${at} ${sort})`);
    const left = joined("and", [...body.map(applied), ...constraints.map(atom)], "true");
    return `(assert (forall (${bound.join(" ")}) (=> ${left} ${head ? applied(head) : "false"})))`;
  };
  const declarations = arities.map(
    (arity, at) => `(declare-fun r${at} (${new Array(arity).fill(sort).join(" ")}) Bool)`,
  );
  return ["(set-logic HORN)", ...declarations, ...clauses.map(assertion), "(check-sat)\n"].join(
    "\n",
  );
}

function joined(operator: string, operands: readonly string[], neutral: string): string {
  return operands.length > 1 ? `(${operator} ${operands.join(" ")})` : (operands[0] ?? neutral);
}

/** The solver tells which clauses have a solution, and none that it gives fails at an integer point. */
export function solvesHornClauses(
  solver: (system: HornSystem) => HornAnswer | Promise<HornAnswer>,
  options: HornOptions & PropertyOptions = {},
): fc.IAsyncProperty<[HornCase]> {
  return propertyOf(hornClauses(options), solver, ({ status, solution }, system) => {
    agrees(status, system.expected.status, options);
    if (status === "sat" && solution) checkSolution(system, solution);
  });
}

function checkSolution({ arities, clauses }: HornSystem, solution: HornSolution): void {
  demandLength(solution, arities.length, "the solution");
  for (const [at, alternatives] of solution.entries()) {
    for (const { coefficients, relation } of alternatives.flat()) {
      demandLength(coefficients, arities[at], `the coefficients for r${at}`);
      demand(["<=", "<", "="].includes(relation), `a relation is <=, < or =, not ${relation}`);
    }
  }
  const alternatives = (each: Application): Constraint[][] =>
    solution[each.relation].map((constraints) =>
      constraints.map((one) =>
        substitute(constraintOf(one), (at) => Linear.variable(each.arguments[at])),
      ),
    );
  for (const [index, { head, body, constraints }] of clauses.entries()) {
    const denials = (head ? alternatives(head) : []).map((all) =>
      all.flatMap(integerNegation).map((one) => [one]),
    );
    const holds = !hasIntegerPoint(constraints.map(constraintOf), [
      ...body.map(alternatives),
      ...denials,
    ]);
    demand(holds, `the solution does not satisfy clause ${index + 1}`);
  }
}

/** Whether some point is found for `given` and one alternative of each choice. */
function hasIntegerPoint(
  given: readonly Constraint[],
  choices: readonly Constraint[][][],
): boolean {
  if (integerFeasibility(given).status !== "sat") return false;
  const [first, ...rest] = choices;
  return !first || first.some((alternative) => hasIntegerPoint([...given, ...alternative], rest));
}

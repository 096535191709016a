/** Certificates for `heddle rank`. A loop is a small program, so the termination checker does the work. */

import type { Budget } from "../lp/budget.js";
import { type Constraint, relates, tighten } from "../lp/constraint.js";
import { Linear } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import type { Instruction, Program } from "../program/program.js";
import { assignAll, ifAll } from "../program/rewrite.js";
import { type JsonObject, readList, readObject, readRational, reject } from "./json.js";
import { checkTermination } from "./termination/check.js";

interface Loop {
  readonly names: readonly string[];
  readonly paths: readonly (readonly Constraint[])[];
}

/** Location 0 reads any start. Location 1 reads new values, chooses a path and tests them against it. */
export function programOf({ names, paths }: Loop): Program {
  const source = { file: "", line: 1, column: 1, text: "the loop" };
  const count = names.length;
  const read = (first: number, last: Instruction): Instruction =>
    names.reduceRight<Instruction>(
      (next, _, index) => ({ kind: "input", source, target: first + index, range: {}, next }),
      last,
    );
  const again: Instruction = { kind: "move", source, location: 1 };
  const update = assignAll(
    names.map((_, target) => [target, Linear.variable(count + target)]),
    again,
  );
  const choice = paths
    .map((path) => ifAll(path.map(tighten), update, { kind: "block", source }))
    .reduceRight((no, yes) => ({ kind: "either", source, yes, no }));
  const locations = [read(0, again), read(count, choice)].map((step) => ({ source, step }));
  return {
    variables: [...names, ...names.map((name) => `${name}'`)].map((name) => {
      return { name, owner: 0, initial: Rational.ZERO, range: {}, role: "source" };
    }),
    threads: [{ name: "loop", entry: "loop", replicated: false, locations }],
    assumptions: [],
  };
}

/** Says what the certificate establishes, or throws a `Rejection`. */
export function checkLoop(loop: Loop, body: JsonObject, budget: Budget): string[] {
  const claims: string[] = [];
  if (body.proof !== undefined) {
    const { verdict } = checkTermination(programOf(loop), { fair: false }, body.proof, budget);
    claims.push(
      verdict === "holds" ? "every run of the loop ends" : "a run of the loop never ends",
    );
  }
  if (body.noLinearRanking !== undefined) {
    checkNoLinearRanking(loop, readObject(body.noLinearRanking));
    claims.push("it has no linear ranking function over the rationals");
  }
  return claims.length > 0 ? claims : reject("the certificate claims nothing");
}

/** A function that the step lowers also falls along the direction, so it has no bound on the steps. */
function checkNoLinearRanking({ names, paths }: Loop, witness: JsonObject): void {
  const count = names.length;
  const step = readList(witness.step, 2 * count).map(readRational);
  const direction = readList(witness.direction, 2 * count).map(readRational);
  for (const { term, relation } of paths[0].map(tighten)) {
    const value = term.evaluate((variable) => step[variable]);
    const slope = term.evaluate((variable) => direction[variable]).subtract(term.constant);
    if (!relates(value, relation)) reject("the step is not one of the loop");
    if (!relates(slope, relation === "=" ? "=" : "<=")) {
      reject("the direction leads out of the loop's steps");
    }
  }
  if (names.some((_, at) => !step[at].add(direction[at]).equals(step[count + at]))) {
    reject("the direction does not move the variables as the step does");
  }
}

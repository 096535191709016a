/**
 * Lets the other engines work on a program with recursion. A recursive function that only computes
 * with integers, and whose summary has been checked, is replaced by one without recursion: it tests
 * `requires`, and returns any result that `ensures` allows. No other thread can tell the two apart.
 */

import { checksOf } from "../../ir/checks.js";
import { operandsOf } from "../../ir/code.js";
import type {
  Instruction,
  Module,
  Operand,
  RegisterInfo,
  Routine,
  Scalar,
} from "../../ir/module.js";
import { integerType, limitsOf } from "../../ir/scalar.js";
import type { Budget } from "../../lp/budget.js";
import { type Constraint, tighten } from "../../lp/constraint.js";
import { type JsonObject, readStrings, reject } from "../json.js";
import { checkPremises } from "./check.js";
import type { Condition } from "./condition.js";
import type { Outline } from "./outline.js";
import type { Goal } from "./premises.js";
import { type Procedure, reachableFrom } from "./procedure.js";
import type { Summary } from "./summary.js";
import { Translation } from "./translate.js";

const PURE = "move convert arithmetic input call note jump branch return fail halt".split(" ");

/** Whether a function is recursive and, like all that it calls, has only integers in registers. */
export function isReplaceable(outline: Outline, name: string): boolean {
  const isPure = (each: string): boolean => {
    const routine = outline.module.functions.get(each);
    if (!routine) return false;
    return (
      routine.registers.every(({ type }) => type.size <= 8 && /signed/.test(type.kind)) &&
      routine.blocks.flat().every((at) => PURE.includes(at.kind) && !hasAddress(at))
    );
  };
  return outline.isRecursive(name) && [...outline.beneath(name)].every(isPure);
}

/** A direct call does not count. */
function hasAddress(at: Instruction): boolean {
  const [first, ...rest] = operandsOf(at).map((operand) => operand?.kind === "symbol");
  return rest.includes(true) || Boolean(first) !== (at.kind === "call");
}

/** What has to be shown of the named functions. Their procedures come first, in the same order. */
export function goalOfStandIns(
  translation: Translation,
  names: readonly string[],
  property: string,
): Goal {
  const procedures = reachableFrom(names.map((name) => translation.completed(name)));
  return { procedures, claim: property === "termination" ? "terminates" : checksOf(property) };
}

/** The module with stand-ins for `proof.functions`, or a `Rejection`. */
export function withStandIns(
  module: Module,
  property: string,
  proof: JsonObject,
  budget: Budget,
): Module {
  const translation = new Translation(
    module,
    { ignoresOverflow: property === "termination" },
    budget,
  );
  const names = [...new Set(readStrings(proof.functions))];
  const other = names.find((name) => !isReplaceable(translation.outline, name));
  if (other !== undefined) reject(`${other} is not a recursive function on integers alone`);
  const goal = goalOfStandIns(translation, names, property);
  const { summaries, assumptions } = checkPremises(goal, proof, budget);
  const functions = new Map(module.functions);
  for (const [index, name] of names.entries()) {
    const procedure = goal.procedures[index];
    const { requires, ensures, ranks = [] } = summaries.get(procedure) as Summary;
    // A chain of calls is finite only if some rank applies to its first.
    const isRanked = { any: ranks.map(({ guard }) => guard) };
    const needs = goal.claim === "terminates" ? { all: [requires, isRanked] } : requires;
    functions.set(
      name,
      new StandIn(procedure, resultTypeOf(module, procedure.routine)).build(
        needs,
        ensures,
        assumptions,
      ),
    );
  }
  return { ...module, functions };
}

/** Wide enough that no sum of a condition wraps. */
const WIDE = integerType(16, true);
const LARGEST_WEIGHT = 2n ** 62n;

/** A type that holds whatever the function returns. */
function resultTypeOf({ unbounded }: Module, { blocks, registers }: Routine): Scalar {
  if (unbounded) return WIDE;
  const returned = blocks.flat().flatMap((at) => (at.kind === "return" && at.value) || []);
  const types = returned.flatMap((value) =>
    value.kind === "register" ? registers[value.register].type : [],
  );
  const ends = [
    ...returned.flatMap((value) => (value.kind === "constant" ? value.value : [])),
    ...types.flatMap((type) => Object.values(limitsOf(type))),
  ];
  const holdsAll = (type: Scalar): boolean =>
    ends.every((end) => end >= limitsOf(type).min && end <= limitsOf(type).max);
  return (
    [...types, integerType(8, true), integerType(8, false)].find(holdsAll) ??
    reject("a result has no one type")
  );
}

class StandIn {
  private readonly registers: RegisterInfo[];
  private readonly blocks: Instruction[][] = [];
  /** The parameters, and then the result. */
  private readonly variables: { register: number; type: Scalar }[];

  constructor(
    private readonly procedure: Procedure,
    private readonly resultType: Scalar,
  ) {
    const { registers, parameters } = procedure.routine;
    this.registers = registers.slice(0, parameters);
    this.variables = this.registers.map(({ type }, register) => ({ register, type }));
  }

  build(requires: Condition, ensures: Condition, assumptions: readonly string[]): Routine {
    const { routine, source } = this.procedure;
    const type = this.resultType;
    const result = this.register(type);
    this.variables.push({ register: result, type });
    // Blocks are made last to first, and numbered from the end until all are there.
    const returns = this.block({
      kind: "return",
      value: { kind: "register", register: result },
      source,
    });
    const allowed = this.test(ensures, returns, this.block({ kind: "block", source }));
    const approximate = `the recursion of ${routine.name} is summarised`;
    const called = this.block(
      ...assumptions.map((assumption) => ({ kind: "note", assumption, source }) as const),
      { kind: "input", target: result, approximate, source },
      { kind: "jump", block: allowed, source },
    );
    const reason = `${routine.name} is called with arguments that its summary does not cover`;
    const outside = this.block({ kind: "unsupported", reason, error: false, source });
    const last = this.block({ kind: "jump", block: this.test(requires, called, outside), source });
    const renumbered = (at: Instruction): Instruction => {
      if (at.kind === "jump") return { ...at, block: last - at.block };
      return at.kind === "branch" ? { ...at, yes: last - at.yes, no: last - at.no } : at;
    };
    const blocks = this.blocks.toReversed().map((block) => block.map(renumbered));
    return { ...routine, registers: this.registers, blocks };
  }

  /** A block that leads to `yes` if the condition holds, and otherwise to `no`. */
  private test(condition: Condition, yes: number, no: number): number {
    if ("all" in condition)
      return condition.all.reduceRight((next, part) => this.test(part, next, no), yes);
    if ("any" in condition)
      return condition.any.reduceRight((next, part) => this.test(part, yes, next), no);
    return "term" in condition
      ? this.compare(condition, yes, no)
      : reject("a stand-in cannot round");
  }

  private compare(constraint: Constraint, yes: number, no: number): number {
    const { term, relation } = tighten(constraint);
    const { source } = this.procedure;
    const weight = term.coefficients.reduce((total, each) => total + each.abs().numerator, 0n);
    const bound = term.constant.negate();
    if (
      weight > LARGEST_WEIGHT ||
      !bound.isInteger() ||
      bound.abs().numerator > LARGEST_WEIGHT ** 2n
    ) {
      reject("a number in a summary is too large for a stand-in");
    }
    const code: Instruction[] = [];
    const calculate = (operator: "+" | "*", left: Operand, right: Operand): Operand => {
      const target = this.register(WIDE);
      code.push({ kind: "arithmetic", target, operator, left, right, wraps: true, source });
      return { kind: "register", register: target };
    };
    const left = term.variables.reduce((total, variable, index): Operand => {
      const { register, type: from } = this.variables[variable];
      const target = this.register(WIDE);
      code.push({
        kind: "convert",
        target,
        value: { kind: "register", register },
        from,
        type: WIDE,
        source,
      });
      const factor = constant(term.coefficients[index].numerator);
      return calculate("+", total, calculate("*", { kind: "register", register: target }, factor));
    }, constant(0n));
    const comparison = relation === "=" ? "==" : relation;
    const right = constant(bound.numerator);
    return this.block(...code, {
      kind: "branch",
      comparison,
      type: WIDE,
      left,
      right,
      yes,
      no,
      source,
    });
  }

  private register(type: Scalar): number {
    return this.registers.push({ type }) - 1;
  }

  private block(...instructions: Instruction[]): number {
    return this.blocks.push(instructions) - 1;
  }
}

function constant(value: bigint): Operand {
  return { kind: "constant", value };
}

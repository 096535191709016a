/**
 * A program as a certificate holds it: all that has a meaning, and no names, messages or positions,
 * so that a file can move. Every later release has to read this form, so it can only be added to.
 */

import type { Constraint } from "../../lp/constraint.js";
import type { Linear } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";
import type { Instruction, Program, Range, Thread, VariableInfo } from "../../program/program.js";
import { instructionsFrom, successorsOf } from "../../program/rewrite.js";
import {
  type Json,
  type JsonObject,
  readChoice,
  readIndex,
  readLinear,
  readList,
  readObject,
  readRational,
  readString,
  reject,
  writeLinear,
  writeRational,
} from "../json.js";

const OPERATORS = ["multiply", "quotient", "and", "or", "xor"] as const;
const FAILURES = ["assertion", "data-race", "deadlock"] as const;
const RELATIONS = ["<=", "<", "="] as const;

/** An instruction is `[kind, operand, …, successor, …]`. A successor is counted back from it. */
export function writeProgram({ variables, threads }: Program): JsonObject {
  return {
    variables: variables.map(({ owner, initial, range }) => [
      owner ?? null,
      writeRational(initial),
      ...writeRange(range),
    ]),
    threads: threads.map(({ entry, replicated, locations }) => {
      const steps = locations.map(({ step }) => step);
      const all = instructionsFrom(steps);
      const numbers = new Map(all.map((at, index) => [at, index]));
      const numberOf = (at: Instruction): number => numbers.get(at) as number;
      const instructions = all.map((at, index) => [
        at.kind,
        ...operandsOf(at),
        ...successorsOf(at).map((next) => index - numberOf(next)),
      ]);
      return { entry, replicated, instructions, steps: steps.map(numberOf) };
    }),
  };
}

function operandsOf(at: Instruction): Json[] {
  switch (at.kind) {
    case "assign":
      return [at.target, writeLinear(at.value)];
    case "input":
    case "approximate":
      return [at.target, ...writeRange(at.range)];
    case "compute":
      return [at.target, at.operator, writeLinear(at.left), writeLinear(at.right)];
    case "within":
      return [writeLinear(at.value), ...writeRange(at.range), at.certain === true];
    case "branch":
      return [at.condition.relation, writeLinear(at.condition.term)];
    case "move":
      return [at.location];
    case "fail":
      return [at.failure.kind];
    case "either":
    case "block":
    case "halt":
    case "undefined":
    case "unmodelled":
      return [];
  }
}

function writeRange({ min, max }: Range): Json[] {
  return [min, max].map((end) => (end === undefined ? null : writeRational(end)));
}

const source = { file: "the stored model", line: 1, column: 1, text: "" };

/** What comes back is a well-formed program: its indices exist, and no step has a cycle. */
export function readProgram(json: unknown): Program {
  const stored = readObject(json);
  const entries = readList(stored.threads);
  if (entries.length === 0) reject("malformed certificate: its model has no thread");
  const variables = readList(stored.variables).map((entry, index): VariableInfo => {
    const [owner, initial, min, max] = readList(entry, 4);
    return {
      name: `variable ${index}`,
      owner: owner === null ? undefined : readIndex(owner, entries.length),
      initial: readInteger(initial),
      range: readRange(min, max),
      role: "internal",
    };
  });
  const threads = entries.map((entry, index) => readThread(entry, index, variables.length));
  return { variables, threads, assumptions: [] };
}

function readThread(json: unknown, index: number, variables: number): Thread {
  const thread = readObject(json);
  const steps = readList(thread.steps);
  if (steps.length === 0) reject("malformed certificate: a thread of its model has no location");
  const read: Instruction[] = [];
  for (const entry of readList(thread.instructions)) {
    read.push(readInstruction(entry, read, variables, steps.length));
  }
  return {
    name: `thread ${index}`,
    entry: readString(thread.entry),
    replicated: thread.replicated === true,
    locations: steps.map((step) => ({ source, step: read[readIndex(step, read.length)] })),
  };
}

function readInstruction(
  json: unknown,
  earlier: readonly Instruction[],
  variables: number,
  locations: number,
): Instruction {
  const [kind, ...operands] = readList(json);
  // The fields of an object are evaluated in their order, which is that of the operands.
  const take = (): Json | undefined => operands.shift();
  const target = (): number => readIndex(take(), variables);
  const term = (): Linear => readTerm(take(), variables);
  const range = (): Range => readRange(take(), take());
  const next = (): Instruction =>
    earlier[earlier.length - readIndex(take(), earlier.length + 1)] ??
    reject("malformed certificate: an instruction of its model follows itself");
  const reason = "does what the stored model does not describe";
  switch (kind) {
    case "assign":
      return { kind, source, target: target(), value: term(), next: next() };
    case "input":
      return { kind, source, target: target(), range: range(), next: next() };
    case "approximate":
      return { kind, source, target: target(), range: range(), reason, next: next() };
    case "compute": {
      const head = { kind, source, target: target(), operator: readChoice(take(), OPERATORS) };
      return { ...head, left: term(), right: term(), next: next() };
    }
    case "within": {
      const head = { kind, source, value: term(), range: range() };
      return { ...head, ...(take() === true && { certain: true }), next: next() };
    }
    case "branch": {
      const condition: Constraint = { relation: readChoice(take(), RELATIONS), term: term() };
      return { kind, source, condition, yes: next(), no: next() };
    }
    case "either":
      return { kind, source, yes: next(), no: next() };
    case "move":
      return { kind, source, location: readIndex(take(), locations) };
    case "fail":
      return { kind, source, failure: { kind: readChoice(take(), FAILURES), message: "it fails" } };
    case "undefined":
      return { kind, source, reason };
    case "unmodelled":
      return { kind, source, reason, bounded: false };
    default:
      return { kind: readChoice(kind, ["block", "halt"]), source };
  }
}

function readRange(min: unknown, max: unknown): Range {
  const end = (json: unknown) => (json === null ? undefined : readInteger(json));
  return { min: end(min), max: end(max) };
}

function readTerm(json: unknown, variables: number): Linear {
  const term = readLinear(json, variables);
  for (const number of [term.constant, ...term.coefficients]) requireInteger(number);
  return term;
}

function readInteger(json: unknown): Rational {
  return requireInteger(readRational(json));
}

function requireInteger(number: Rational): Rational {
  return number.isInteger() ? number : reject("malformed certificate: its model has a fraction");
}

/**
 * A hash of a lowered program. Soundness does not rest on it, since the checker derives every
 * premise from the program it lowered itself. It turns a changed header into a clear message.
 */

import type { Instruction, Program, Range } from "../../program/program.js";
import { successorsOf } from "../../program/rewrite.js";
import { hashOf } from "../envelope.js";

/** Names and positions are left out, so a file can move without losing its certificates. */
export function fingerprint({ variables, threads }: Program): string {
  const lines = variables.map(({ owner, initial, range }) => `${owner} ${initial} ${span(range)}`);
  const numbers = new Map<Instruction, number>();
  const numberOf = (instruction: Instruction): number => {
    if (!numbers.has(instruction)) numbers.set(instruction, numbers.size);
    return numbers.get(instruction) as number;
  };
  for (const { replicated, locations } of threads) {
    lines.push(`${replicated} ${locations.map(({ step }) => numberOf(step))}`);
  }
  // The loop also meets the instructions that it numbers on the way.
  for (const at of numbers.keys()) {
    lines.push(`${at.kind} ${operands(at)} ${successorsOf(at).map(numberOf)}`);
  }
  return hashOf(lines.join("\n"));
}

function operands(at: Instruction): string {
  switch (at.kind) {
    case "assign":
      return `${at.target} ${at.value.key()}`;
    case "input":
    case "approximate":
      return `${at.target} ${span(at.range)}`;
    case "compute":
      return `${at.target} ${at.operator} ${at.left.key()} ${at.right.key()}`;
    case "within":
      return `${at.value.key()} ${span(at.range)}`;
    case "branch":
      return `${at.condition.term.key()} ${at.condition.relation}`;
    case "move":
      return `${at.location}`;
    default:
      return "";
  }
}

function span({ min, max }: Range): string {
  return `${min}..${max}`;
}

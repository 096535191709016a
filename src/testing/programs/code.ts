/** Pieces of machine code. Jumps are relative, so pieces can be put together in any way. */

import { type Action, FINISHED, type Instruction, type Step } from "./machine.js";
import type { Operator } from "./syntax.js";

export type Code = readonly Instruction[];

/** Far below overflow. A program that gets past it may well count for ever. */
export const LARGEST = 2000;

const OPERATORS: Record<Operator, (left: number, right: number) => number | boolean> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
};

export function local(run: Action): Instruction {
  return { visible: false, run };
}

export function shared(run: Action): Instruction {
  return { visible: true, run };
}

export function constant(value: number): Instruction {
  return local((step) => step.push(value));
}

export function get(slot: number): Instruction {
  return local((step) => step.push(step.self.locals[slot] ?? 0));
}

export function set(slot: number): Instruction {
  return local((step) => {
    step.self.locals[slot] = step.pop();
  });
}

export function apply(operator: Operator): Instruction {
  return local((step) => {
    const right = step.pop();
    const value = Number(OPERATORS[operator](step.pop(), right));
    return Math.abs(value) > LARGEST ? "undefined" : step.push(value);
  });
}

export const NOT = local((step) => step.push(Number(step.pop() === 0)));

/** Takes the thread's result from the stack. */
export const FINISH = shared((step) => {
  Object.assign(step.self, { counter: FINISHED, stack: [step.pop()], locals: [] });
});

/** A mark that `withReturns` turns into a jump. */
export const RETURN = local(() => "undefined");

export function withReturns(body: Code): Code {
  return body.map((each, at) => (each === RETURN ? skip(body.length - at - 1) : each));
}

function skip(count: number, taken: (step: Step) => boolean = () => true): Instruction {
  return local((step) => {
    if (taken(step)) step.self.counter += count;
  });
}

export function branch(condition: Code, yes: Code, no: Code = []): Code {
  const unless = skip(yes.length + 1, (step) => step.pop() === 0);
  return [...condition, unless, ...yes, skip(no.length), ...no];
}

export function loop(condition: Code, body: Code): Code {
  return branch(condition, [...body, skip(-(condition.length + body.length + 2))]);
}

export function counting(index: number, limit: Instruction, body: Code): Code {
  const advance = [get(index), constant(1), apply("+"), set(index)];
  return [constant(0), set(index), ...loop([get(index), limit, apply("<")], [...body, ...advance])];
}

export function atomically(body: Code): Code {
  return [
    shared((step) => void step.atomicDepth++),
    ...body,
    local((step) => void step.atomicDepth--),
  ];
}

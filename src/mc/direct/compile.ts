/**
 * Translates a function to JavaScript, for probes. The result runs the simple instructions on plain
 * numbers, and stops before anything else, which the interpreter then does. It counts steps as the
 * interpreter does, so a run that it has made replays there.
 */

import { ON_NUMBERS } from "../../ir/arithmetic.js";
import type { Code } from "../../ir/code.js";
import type { Image } from "../../ir/image.js";
import { type Machine, type Of, slotOf } from "../../ir/machine.js";
import { FIRST_ADDRESS } from "../../ir/memory.js";
import { type Instruction, isSamePlace, type Operand, type Source } from "../../ir/module.js";
import type { Type } from "../../ir/value.js";
import { Window } from "./window.js";

/** Goes on from the position of the machine's call. Returns the number of steps that it has taken. */
export type Compiled = (machine: Machine, tally?: Tally) => number;

/** Counts how often a run comes to another statement. A jump belongs to none. */
export interface Tally {
  count: number;
  /** The position of an instruction of the last statement, or -1. */
  last: number;
}

/** V8 does not optimise a larger function, which would then be slower than the interpreter. */
const MOST_INSTRUCTIONS = 1500;

/** Undefined if the function is too large, or if the host forbids generated code. */
export function compile(image: Image, code: Code, tallies = false): Compiled | undefined {
  if (code.ops.length > MOST_INSTRUCTIONS) return undefined;
  const translation = new Translation(image, code, tallies);
  const cases = code.ops.map(({ instruction }, position) =>
    translation.caseOf(instruction, position),
  );
  const text = `const [${translation.constants.map((_, index) => `k${index}`)}] = constants;
    let visit = 0;
    return (machine, tally) => {
      const { registers, frame } = machine;
      let { position } = frame, { fuel } = machine, steps = 0, a = 0, b = 0, c = 0, bytes;
      visit++;
      run: while (fuel > 0) switch (position) {\n${cases.join("\n")}\n}
      frame.position = position;
      machine.fuel = fuel;
      machine.thread.steps += steps;
      return steps;
    };`;
  try {
    return new Function("constants", text)(translation.constants) as Compiled;
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

class Translation {
  /** Objects that the text refers to, as `k0`, `k1` and so on. It holds only numbers otherwise. */
  readonly constants: unknown[] = [];
  /** The statement that stops before the present instruction, which has then had no effect. */
  private stop = "";

  constructor(
    private readonly image: Image,
    private readonly code: Code,
    private readonly tallies: boolean,
  ) {}

  caseOf(at: Instruction, position: number): string {
    this.stop = `{ position = ${position}; break run; }`;
    const text = this.statementOf(at, position);
    if (!this.tallies || at.kind === "jump") return `case ${position}: ${text}`;
    const first = statementAt(this.code, at.source);
    const counted = `steps++; if (tally.last !== ${first}) { tally.last = ${first}; tally.count++; }`;
    return `case ${position}: ${text.replace("steps++;", counted)}`;
  }

  private statementOf(at: Instruction, position: number): string {
    const { types } = this.code;
    switch (at.kind) {
      case "move":
        return `${this.read("a", at.value)} ${assign(at.target)}`;
      case "convert":
        return `${this.read("a", at.value)} ${this.fit(this.image.type(at.type), true)} ${assign(at.target)}`;
      case "arithmetic":
        return this.arithmetic(at, types[at.target]);
      case "offset":
        return this.offset(at);
      case "load":
        return at.order ? this.stop : this.load(at, types[at.target]);
      case "store":
        return at.order ? this.stop : this.store(at, this.image.type(at.type));
      case "jump":
        return `steps++; ${this.jump(at.block, position)}`;
      case "branch":
        return this.branch(at, position);
      default:
        return this.stop;
    }
  }

  private arithmetic(
    { target, operator, left, right, wraps }: Of<"arithmetic">,
    type: Type,
  ): string {
    const operands = `${this.read("a", left)} ${this.read("b", right)}`;
    // On words, JavaScript's own operators give the lowest word of the result.
    const isWord = type.bits === 32 && !type.unbounded;
    if (isWord && ("&|^".includes(operator) || (operator === "*" && !type.signed))) {
      const word = operator === "*" ? "Math.imul(a, b)" : `(a ${operator} b)`;
      return `${operands} a = ${word} ${type.signed ? "|" : ">>>"} 0; ${assign(target)}`;
    }
    const result = "+-".includes(operator)
      ? `a ${operator} b`
      : `${this.constant(ON_NUMBERS[operator])}(a, b, ${this.constant(type)})`;
    const fit = this.fit(type, wraps || !type.signed || operator === "<<");
    return `${operands} a = ${result}; ${fit} ${assign(target)}`;
  }

  private offset({ target, base, index, scale }: Of<"offset">): string {
    const window = this.constant(new Window());
    return `${this.read("b", base)} ${this.read("a", index)} a = b + a * ${scale};
      if (!${window}.spans(machine, visit, b, a)) ${this.stop} ${assign(target)}`;
  }

  private load({ target, address, offset }: Of<"load">, type: Type): string {
    const window = this.constant(new Window());
    const bytes = Array.from({ length: type.size }, (_, index) => `bytes[c + ${index}]`);
    if (type.size > 8 || type.bits === 1) return this.stop;
    const word = (some: string[]): string =>
      some.map((byte, at) => `${byte} << ${8 * at}`).join(" | ");
    const spare = Math.max(32 - 8 * type.size, 0);
    const shift = type.signed ? ">>" : ">>>";
    const value =
      type.size <= 4
        ? `(${word(bytes)}) << ${spare} ${shift} ${spare}`
        : `((${word(bytes.slice(4))}) ${shift} 0) * ${2 ** 32} + ((${word(bytes.slice(0, 4))}) >>> 0)`;
    return `${this.read("a", address)} c = ${window}.open(machine, visit, a, ${offset}, ${type.size}, false);
      if (c < 0) ${this.stop} bytes = ${window}.bytes;
      if (!(${bytes.map((byte) => `${byte} >= 0`).join(" && ")})) ${this.stop}
      a = ${value}; ${this.fit(type, false)} ${assign(target)}`;
  }

  /** To store an address can make its object shared, which is left to the interpreter. */
  private store({ address, offset, value }: Of<"store">, type: Type): string {
    if (type.size > 8 || type.unbounded) return this.stop;
    const window = this.constant(new Window());
    const escapes =
      type.size >= this.image.pointer.size
        ? `if (a >= ${FIRST_ADDRESS} && machine.memory.stackOwner(a) >= 0) ${this.stop}`
        : "";
    const bytes = Array.from({ length: type.size }, (_, index) => {
      const high = index === 4 ? `a = Math.floor(a / ${2 ** 32});` : "";
      return `${high} bytes[c + ${index}] = (a >> ${8 * (index % 4)}) & 255;`;
    });
    return `${this.read("a", value)} ${this.fit(type, false)} ${escapes} ${this.read("b", address)}
      c = ${window}.open(machine, visit, b, ${offset}, ${type.size}, true);
      if (c < 0) ${this.stop} bytes = ${window}.bytes; ${bytes.join(" ")} steps++;`;
  }

  /** Pointers are ordered as if unsigned, which makes no difference to those that are not negative. */
  private branch(
    { comparison, type, left, right, yes, no }: Of<"branch">,
    position: number,
  ): string {
    const signs = type.kind === "pointer" ? `if (a < 0 || b < 0) ${this.stop}` : "";
    return `${this.read("a", left)} ${this.read("b", right)} ${signs} steps++;
      if (a ${comparison} b) { ${this.jump(yes, position)} } ${this.jump(no, position)}`;
  }

  private jump(block: number, from: number): string {
    const target = this.code.starts[block];
    return `${target <= from ? "fuel--; " : ""}position = ${target}; continue;`;
  }

  /** Brings `a` into the range of a type, or stops. */
  private fit(type: Type, wraps: boolean): string {
    const wrap =
      wraps && type.bits <= 32 && !type.unbounded
        ? `{ if (!Number.isSafeInteger(a)) ${this.stop} a = ${this.constant(type)}.wrap(a); }`
        : this.stop;
    return `if (!(a >= ${type.low} && a <= ${type.high})) ${wrap}`;
  }

  private read(variable: string, operand: Operand): string {
    const { register, constant } = slotOf(this.image, operand);
    if (register < 0)
      return typeof constant === "number" ? `${variable} = ${constant};` : this.stop;
    return `${variable} = registers[${register}]; if (typeof ${variable} !== "number") ${this.stop}`;
  }

  private constant(value: unknown): string {
    return `k${this.constants.push(value) - 1}`;
  }
}

function assign(target: number): string {
  return `registers[${target}] = a; steps++;`;
}

/** The position that stands for a statement in a `Tally`. */
export function statementAt({ ops }: Code, source: Source | undefined): number {
  return ops.findIndex(({ instruction }) => isSamePlace(instruction.source, source));
}

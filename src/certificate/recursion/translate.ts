/** Makes the procedures of a module, by following each function's instructions on symbols. */

import type { Code } from "../../ir/code.js";
import { successorsOf } from "../../ir/code.js";
import { Stop } from "../../ir/ending.js";
import { Image } from "../../ir/image.js";
import type { Module, Scalar } from "../../ir/module.js";
import { Symbols } from "../../ir/symbols.js";
import { Type } from "../../ir/value.js";
import type { Budget } from "../../lp/budget.js";
import { Linear } from "../../lp/linear.js";
import { Rejection } from "../json.js";
import { Instructions } from "./instructions.js";
import type { Context, Reading } from "./operands.js";
import { Outline } from "./outline.js";
import type { Procedure, Start } from "./procedure.js";
import { Trace } from "./trace.js";

/** Thrown for a module with more paths than `MOST_PATHS`. */
class TooManyPaths extends Rejection {
  override message = "the program has too many paths for summaries";
}

const MOST_PATHS = 5000;
/** Where more paths than this meet, the rest of the function becomes a procedure. */
const MOST_OPEN = 12;
/** A function without recursion is inlined if it has no more paths than this. */
const MOST_INLINED = { returning: 8, all: 48 };

export function unlessTooLarge<Result>(translate: () => Result): Result | undefined {
  try {
    return translate();
  } catch (error) {
    if (error instanceof TooManyPaths) return undefined;
    throw error;
  }
}

export class Translation implements Context {
  readonly image: Image;
  readonly outline: Outline;
  private readonly symbols = new Symbols();
  private readonly procedures = new Map<string, Procedure>();
  /** The procedures whose paths are still to be made, each with its function's name. */
  private readonly pending = new Map<Procedure, string>();
  private pathCount = 0;

  constructor(
    module: Module,
    readonly reading: Reading,
    private readonly budget: Budget,
  ) {
    this.image = new Image(module);
    this.outline = new Outline(module);
  }

  /** How every run begins. */
  start(): Start {
    const procedure = this.completed(this.image.module.entry);
    return { procedure, values: procedure.cells.map(({ initial }) => Linear.constant(initial)) };
  }

  /** A procedure with its paths, and with those of all that it can reach. */
  completed(name: string, position = 0): Procedure {
    const procedure = this.procedureAt(name, position);
    for (const open of this.pending.keys()) this.follow(open);
    return procedure;
  }

  /** Its paths may be yet to come. */
  procedureAt(name: string, position: number): Procedure {
    const key = position === 0 ? name : `${name}@${position}`;
    const known = this.procedures.get(key);
    if (known) return known;
    const code = this.codeOf(name);
    const { routine } = code;
    const procedure = {
      name: key,
      routine,
      position,
      source: position === 0 ? routine.source : code.ops[position].instruction.source,
      registers: position === 0 ? [...Array(routine.parameters).keys()] : code.liveAt(position),
      ...this.outline.footprintOf(name, position),
      paths: [],
    };
    this.procedures.set(key, procedure);
    this.pending.set(procedure, name);
    return procedure;
  }

  isInlined(name: string): boolean {
    if (this.outline.isRecursive(name)) return false;
    const procedure = this.procedureAt(name, 0);
    this.follow(procedure);
    const returning = procedure.paths.filter(({ end }) => end.kind === "return");
    return returning.length <= MOST_INLINED.returning && procedure.paths.length <= MOST_INLINED.all;
  }

  /** The type that bounds a symbol for a value of this one. */
  symbolic(scalar: Scalar): Type {
    const isLoose = this.reading.ignoresOverflow && scalar.kind === "signed";
    return isLoose ? new Type(scalar, true) : this.image.type(scalar);
  }

  private codeOf(name: string): Code {
    return this.image.codeAt(this.image.addressOf(name)) as Code;
  }

  /** Takes the instructions in order. Only a jump to the head of a loop goes back, and that is a call. */
  private follow(procedure: Procedure): void {
    const name = this.pending.get(procedure);
    if (name === undefined) return;
    this.pending.delete(procedure);
    const code = this.codeOf(name);
    const heads = loopHeads(code);
    const instructions = new Instructions(this, code, procedure);
    const waiting = new Map([[procedure.position, [this.entering(procedure)]]]);
    const leave = (trace: Trace, position: number): void =>
      instructions.exits.continueIn(trace, this.procedureAt(name, position));
    for (let position = procedure.position; waiting.size > 0; position++) {
      const traces = waiting.get(position) ?? [];
      waiting.delete(position);
      for (const trace of traces) {
        if (traces.length > MOST_OPEN) leave(trace, position);
        else {
          this.eachWay(trace, instructions, position, (after, next) => {
            if (heads.has(next)) leave(after, next);
            else waiting.set(next, [...(waiting.get(next) ?? []), after]);
          });
        }
      }
      if (this.pathCount + procedure.paths.length > MOST_PATHS) throw new TooManyPaths();
    }
    this.pathCount += procedure.paths.length;
  }

  private eachWay(
    trace: Trace,
    instructions: Instructions,
    position: number,
    goOn: (after: Trace, next: number) => void,
  ): void {
    trace.eachWay((copy) => {
      this.budget.check();
      try {
        const next = instructions.run(copy, position);
        if (next !== undefined) goOn(copy, next);
      } catch (error) {
        if (!(error instanceof Stop)) throw error;
        instructions.exits.stop(copy, error.cause);
      }
    });
  }

  private entering({ routine, registers, cells }: Procedure): Trace {
    const trace = new Trace(this.symbols);
    const input = (type: Scalar): Linear => {
      const symbol = trace.any(this.symbolic(type));
      trace.inputs.push(symbol);
      return symbol;
    };
    for (const register of registers) {
      trace.registers.set(register, input(routine.registers[register].type));
    }
    for (const cell of cells) trace.write(cell, input(cell.type));
    return trace;
  }
}

/** The positions that some jump goes back to. */
function loopHeads({ routine, starts }: Code): Set<number> {
  return new Set(
    routine.blocks.flatMap((block, index) =>
      successorsOf(block[block.length - 1]).flatMap((next) => (next <= index ? starts[next] : [])),
    ),
  );
}

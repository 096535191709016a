/** The values of one function's operands on a trace. */

import { convert } from "../../ir/arithmetic.js";
import type { Code } from "../../ir/code.js";
import type { Image } from "../../ir/image.js";
import type { Operand, Routine, Scalar } from "../../ir/module.js";
import { narrow, type Type, type Value } from "../../ir/value.js";
import type { Linear } from "../../lp/linear.js";
import type { Outline } from "./outline.js";
import type { Procedure } from "./procedure.js";
import type { Trace } from "./trace.js";

export interface Reading {
  /** Signed values have no bounds, so that no proof of termination can rest on an overflow. */
  readonly ignoresOverflow?: boolean;
  /** The value that an `input` instruction always gives, by the instruction's number. */
  readonly choices?: ReadonlyMap<number, bigint>;
}

export interface Context {
  readonly image: Image;
  readonly outline: Outline;
  readonly reading: Reading;
  procedureAt(name: string, position: number): Procedure;
  /** If so, its procedure has all its paths. */
  isInlined(name: string): boolean;
  symbolic(scalar: Scalar): Type;
}

export class Operands {
  constructor(
    private readonly context: Context,
    private readonly code: Code,
  ) {}

  /**
   * Nothing is known of an address, so that no proof depends on where things lie. But the library
   * has to be told which function a thread runs, and only ever calls it or compares it.
   */
  read(trace: Trace, operand: Operand, isForLibrary = this.code.routine.library): Value {
    const { image } = this.context;
    if (operand.kind === "register") return trace.registers.get(operand.register) ?? 0;
    if (operand.kind === "constant") return narrow(operand.value);
    if (operand.offset !== 0) return trace.any(image.pointer);
    if (isForLibrary && image.module.functions.has(operand.name))
      return image.addressOf(operand.name);
    return trace.knowledge.fresh({ min: 1, max: image.pointer.max });
  }

  any(trace: Trace, register: number): Linear {
    return trace.any(this.context.symbolic(this.code.routine.registers[register].type));
  }

  converted(trace: Trace, operand: Operand, scalar: Scalar, isForLibrary?: boolean): Value {
    const value = this.read(trace, operand, isForLibrary);
    const type = this.context.image.type(scalar);
    if (this.alwaysFits(this.code.routine, operand, type)) return value;
    return convert(trace.knowledge, value, type);
  }

  alwaysFits({ registers }: Routine, operand: Operand, type: Type): boolean {
    const { image } = this.context;
    if (type.unbounded) return true;
    if (operand.kind === "constant") return operand.value >= type.min && operand.value <= type.max;
    const from =
      operand.kind === "symbol" ? image.pointer : image.type(registers[operand.register].type);
    return !from.unbounded && from.min >= type.min && from.max <= type.max;
  }
}

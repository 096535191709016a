/** Bodies and objects for what the program refers to and does not define. */

import type { Global, Instruction, Routine, Scalar, Source } from "../../ir/module.js";
import type { InputError, Position } from "../../lp/input-error.js";
import { takesCondition } from "../generate/built-ins.js";
import { Code, inRegister } from "../generate/code.js";
import type { Linkage } from "../generate/generation.js";
import { forgetting } from "../generate/memory.js";
import { generateRoutine } from "../generate/routine.js";
import { scalarOf, shapeOf } from "../generate/shapes.js";
import { DeclaredObject } from "../type/symbols.js";
import type { Target } from "../type/target.js";
import type { Expression, FunctionSymbol, ObjectSymbol } from "../type/tree.js";
import { isScalar, sizeOf } from "../type/types.js";

/** Room for an object whose declaration does not give its size. */
const UNKNOWN_SIZE = 1 << 16;

export function sourceAt({ file, line, column }: Position, text: string): Source {
  return { file, line, column, text };
}

function stopping(name: string, source: Source, library: boolean, stop: Instruction): Routine {
  return { name, source, library, parameters: 0, registers: [], blocks: [[stop]] };
}

export function bodiless(name: string, why: string | undefined, source: Source): Routine {
  const reason = `${name} has no body${why ? `: ${why}` : ""}`;
  return stopping(name, source, true, { kind: "unsupported", reason, error: false, source });
}

export function faulty(name: string, { position, reason }: InputError, library: boolean): Routine {
  const source = sourceAt(position, name);
  return stopping(name, source, library, { kind: "unsupported", reason, error: true, source });
}

export function harmless({ name, type, position }: FunctionSymbol, pointer: Scalar): Routine {
  const code = new Code(sourceAt(position, name));
  code.emit({ kind: "note", assumption: `${name} returns any value and changes nothing` });
  const { result } = type;
  const hidden = result.kind === "record" ? inRegister(code.newRegister(pointer)) : undefined;
  if (hidden)
    for (const operation of forgetting(code, pointer, hidden, result)) code.emit(operation);
  const value = isScalar(result)
    ? code.compute(scalarOf(result), (target) => ({ kind: "input", target }))
    : undefined;
  code.end({ kind: "return", value });
  return routineOf(name, code, hidden ? 1 : 0);
}

export function routineOf(name: string, code: Code, parameters: number): Routine {
  const { source, registers } = code;
  return { name, source, library: true, parameters, registers, blocks: code.finish() };
}

/** For a pointer to a built-in: a function that passes its parameters on to it. */
export function wrapper(symbol: FunctionSymbol, target: Target, linkage: Linkage): Routine {
  const { name, type, position } = symbol;
  const source = sourceAt(position, name);
  const types = type.parameters ?? (takesCondition(name) ? [target.int] : []);
  const parameters = types.map(
    (each) => new DeclaredObject("argument", position, each, "parameter"),
  );
  const given = parameters.map((symbol): Expression => {
    const { type } = symbol;
    return { kind: "load", place: { kind: "variable", symbol, type, position }, type, position };
  });
  const place = { kind: "function", symbol, type, position } as const;
  const callee: Expression = { kind: "address", place, type: target.pointer(type), position };
  const value: Expression = { kind: "call", callee, arguments: given, type: type.result, position };
  const body = { kind: "return", value, source } as const;
  return generateRoutine(symbol, { parameters, body, source, end: source }, linkage);
}

export function undefinedObject({ name, type, align }: ObjectSymbol): Global {
  return {
    name,
    size: sizeOf(type) || UNKNOWN_SIZE,
    align,
    shape: shapeOf(type),
    storage: "static",
    library: false,
    contents: "any",
    initial: [],
  };
}

/** The functions and objects that `heddle.h` leaves to the linker. */

import {
  ARGUMENT_SPAN,
  DISTINCT_ARGUMENTS,
  type Global,
  type Operand,
  type Routine,
  type Scalar,
  type Source,
} from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { Code, constant, inRegister, ZERO } from "../generate/code.js";
import { INT } from "../generate/shapes.js";
import type { FunctionType } from "../type/types.js";
import { routineOf } from "./stand-ins.js";

export const PROVIDED: ReadonlySet<string> = new Set(
  "argc argv texts unknown_text main constructors destructors"
    .split(" ")
    .map((name) => `__heddle_${name}`),
);

export interface Start {
  readonly pointer: Scalar;
  readonly main: {
    readonly address: Operand;
    readonly type: FunctionType;
    readonly source: Source;
  };
  /** In the order in which they run. */
  readonly constructors: readonly Operand[];
  readonly destructors: readonly Operand[];
  /** With `argv[0]`. Undefined if they are inputs. */
  readonly arguments: readonly string[] | undefined;
}

const CHAR = integerType(1, true);

/** Only room for addresses. It does not bound `argc`. */
const ROOM_FOR_ARGUMENTS = 1 << 20;

export function provide(name: string, start: Start): Routine | Global {
  const { pointer, arguments: given } = start;
  const texts = given?.map((text) => [...new Int8Array(new TextEncoder().encode(`${text}\0`))]);
  switch (name) {
    case "__heddle_main":
      return callMain(name, start);
    case "__heddle_constructors":
      return callEach(name, start.constructors, start.main.source, true);
    case "__heddle_destructors":
      return callEach(name, start.destructors, start.main.source, false);
    case "__heddle_argc":
      return {
        ...array("argc", INT, [constant(given?.length ?? 0)]),
        shape: { kind: "scalar", type: INT },
      };
    case "__heddle_argv": {
      if (texts) return array("argv", pointer, [...addressesOf(texts), ZERO]);
      const contents = {
        kind: "arguments",
        count: "__heddle_argc",
        texts: "__heddle_texts",
      } as const;
      return { ...array("argv", pointer, [], ROOM_FOR_ARGUMENTS), contents };
    }
    case "__heddle_texts":
      if (texts) return array("arguments", CHAR, texts.flat().map(constant));
      return unknownText("arguments", (DISTINCT_ARGUMENTS + 1) * ARGUMENT_SPAN);
    default:
      return unknownText("text", ARGUMENT_SPAN);
  }
}

function addressesOf(texts: readonly (readonly number[])[]): Operand[] {
  let end = 0;
  return texts.map(({ length }) => {
    end += length;
    return { kind: "symbol", name: "__heddle_texts", offset: end - length };
  });
}

function array(
  name: string,
  type: Scalar,
  values: readonly Operand[],
  length = values.length,
): Global {
  return {
    name,
    size: length * type.size,
    align: type.size,
    shape: { kind: "array", element: { kind: "scalar", type }, length },
    storage: "static",
    library: true,
    contents: "zero",
    initial: values.map((value, index) => ({ offset: index * type.size, type, value })),
  };
}

function unknownText(name: string, size: number): Global {
  return { ...array(name, CHAR, [], size), contents: { kind: "text" } };
}

function callMain(name: string, { pointer, main }: Start): Routine {
  const code = new Code(main.source);
  const parameters = [INT, pointer, pointer].map((type) => inRegister(code.newRegister(type)));
  const given = parameters.slice(0, main.type.parameters?.length ?? 0);
  const target = main.type.result.kind === "integer" ? code.newRegister(INT) : undefined;
  code.emit({ kind: "call", target, callee: main.address, arguments: given });
  code.end({ kind: "return", value: target === undefined ? ZERO : inRegister(target) });
  return routineOf(name, code, parameters.length);
}

/** As in glibc, a constructor gets the arguments of `main`. */
function callEach(
  name: string,
  callees: readonly Operand[],
  source: Source,
  passes: boolean,
): Routine {
  const code = new Code(source);
  const [address, ...others] = ["argc", "argv", "unknown_text"].map((part): Operand => {
    return { kind: "symbol", name: `__heddle_${part}`, offset: 0 };
  });
  const count = (): Operand =>
    code.compute(INT, (target) => ({ kind: "load", target, address, offset: 0 }));
  for (const callee of callees)
    code.emit({
      kind: "call",
      target: undefined,
      callee,
      arguments: passes ? [count(), ...others] : [],
    });
  code.end({ kind: "return", value: undefined });
  return routineOf(name, code, 0);
}

/** Copies of the parts of a state with other symbols. A part that has a key has no symbol. */

import type { Byte, Frame, Page, Thread } from "../../ir/state.js";
import type { Value } from "../../ir/value.js";
import type { Constraint } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";

export type Rename = (symbol: Variable) => Variable;

export function renamedValue(value: Value, rename: Rename): Value {
  return value instanceof Linear ? value.rename(rename) : value;
}

export function renamedFact({ term, relation }: Constraint, rename: Rename): Constraint {
  return { term: term.rename(rename), relation };
}

export function renamedPage(page: Page, rename: Rename): Page {
  return { ...page, bytes: renamedBytes(page.bytes, rename) };
}

export function renamedThread(thread: Thread, rename: Rename): Thread {
  const open: Frame[] = [];
  let { frame } = thread;
  for (; frame && frame.key < 0; frame = frame.caller) open.push(frame);
  for (const old of open.reverse()) {
    const registers = old.registers.map((value) => renamedValue(value, rename));
    frame = { ...old, registers, held: old.held && renamedBytes(old.held, rename), caller: frame };
  }
  return { ...thread, frame, result: renamedValue(thread.result, rename) };
}

function renamedBytes(bytes: readonly Byte[], rename: Rename): Byte[] {
  return bytes.map((byte) =>
    typeof byte === "number" ? byte : { ...byte, value: renamedValue(byte.value, rename) },
  );
}

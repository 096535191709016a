/** Output changes nothing that the program can see, unless it goes into a buffer. */

import { equal } from "../../../lp/constraint.js";
import { voidType } from "../../type/types.js";
import { convert } from "../arithmetic.js";
import { invoke } from "../calls.js";
import { objectsOf } from "../objects.js";
import { integer, type Value, ZERO } from "../values.js";
import {
  type Argument,
  alike,
  type Call,
  type Library,
  literalText,
  unknownResult,
} from "./call.js";

/** Only a race can tell that a string is read. */
export function readString({ translation, site }: Call, text: Argument): void {
  if (translation.world.options.property !== "no-data-race" || literalText(text) !== undefined) {
    return;
  }
  if (objectsOf(text.value).length === 0) return;
  invoke(translation, site.child(text.syntax), translation.strings.get("strlen"), [text], voidType);
}

function print(call: Call, formatIndex: number): Value {
  const { emit, world } = call.translation;
  const [format, ...values] = call.arguments.slice(formatIndex);
  const text = literalText(format);
  const conversions = text?.replaceAll("%%", "").match(/%[-+ #0-9.*hlLjzt]*./g) ?? [];
  if (conversions.some((conversion) => conversion.endsWith("n"))) {
    return emit.unmodelled("the conversion %n is not modelled");
  }
  const isPlain =
    text !== undefined && !conversions.some((conversion) => /\*|[.l].*s$/.test(conversion));
  if (
    !isPlain &&
    world.options.property === "no-data-race" &&
    values.some(({ type }) => type.kind === "pointer")
  ) {
    return emit.unmodelled(`what ${call.name} reads with this format is not modelled`);
  }
  readString(call, format);
  for (const [index, value] of values.entries()) {
    if (conversions[index]?.endsWith("s")) readString(call, value);
  }
  return unknownResult(call);
}

/** For a function that reads memory in a way that the model does not follow. */
function printUnseen(call: Call): Value {
  const { emit, world } = call.translation;
  if (world.options.property !== "no-data-race") return unknownResult(call);
  return emit.unmodelled(`what ${call.name} reads is not modelled`);
}

function write(call: Call, descriptor: Argument, text: Argument): Value {
  const { emit } = call.translation;
  const stream = emit.constant(descriptor.value)?.toNumber();
  if (stream !== 1 && stream !== 2) {
    return emit.unmodelled("write is modelled only on standard output and standard error");
  }
  return literalText(text) === undefined ? printUnseen(call) : unknownResult(call);
}

/** The functions of `strings.ts` that write each conversion. */
const WRITERS: Readonly<Record<string, string>> = {
  c: "put",
  s: "putText",
  d: "putSigned",
  i: "putSigned",
  u: "putUnsigned",
};

/** Writes at most `room` bytes. Returns the length that the whole text has. */
function printInto(call: Call, buffer: Argument, room: Value, formatIndex: number): Value {
  const { translation, site, name } = call;
  const { emit, strings } = translation;
  const [format, ...values] = call.arguments.slice(formatIndex);
  const pieces = literalText(format)
    ?.split(/(%[lzj]*[diu]|%[cs%]|.)/s)
    .filter(Boolean);
  const refuse = (): Value =>
    emit.unmodelled(`${name} is modelled only for a literal format with plain %d, %u, %c and %s`);
  if (!pieces || pieces.includes("%") || pieces.includes("\0")) return refuse();
  const sizeType = strings.get("put").type.result;
  let length = ZERO;
  const run = (index: number, writer: string, ...given: Argument[]): void => {
    const sizes = [room, length].map((value) => ({ value, type: sizeType }));
    const all = [buffer, ...sizes, ...given];
    length = invoke(translation, site.child(index), strings.get(writer), all, sizeType);
  };
  for (const [index, piece] of pieces.entries()) {
    const letter = piece.slice(-1);
    if (piece === letter || letter === "%") {
      run(index, "put", { value: integer(letter.charCodeAt(0)), type: sizeType });
      continue;
    }
    const given = values.shift();
    if (given?.type.kind !== (letter === "s" ? "pointer" : "integer")) return refuse();
    const type =
      given.type.kind === "integer" ? { ...given.type, signed: letter !== "u" } : given.type;
    run(index, WRITERS[letter], { value: convert(emit, given.value, given.type, type), type });
  }
  run(pieces.length, "putEnd");
  return length;
}

export const printing: Library = {
  printf: (call, _format) => print(call, 0),
  fprintf: (call, _stream, _format) => print(call, 1),
  sprintf: (call, buffer, _format) => printInto(call, buffer, integer(2 ** 31), 1),
  snprintf: (call, buffer, room, _format) => printInto(call, buffer, room.value, 2),
  ...alike("vprintf vfprintf", printUnseen),
  // With `va_arg` refused, a `va_list` can only be handed to those two.
  ...alike("__builtin_va_start __builtin_va_end", () => {}),
  ...alike("puts fputs", (call, text) => {
    readString(call, text);
    return unknownResult(call);
  }),
  ...alike("putchar putc fputc perror", unknownResult),
  write,
  fflush: () => {},
  ...alike("setbuf setvbuf", ({ translation: { emit }, name }, _stream, buffer) =>
    emit.unless(equal(buffer.value.term), () =>
      emit.unmodelled(`${name} is modelled only without a buffer`),
    ),
  ),
};

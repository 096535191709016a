/**
 * A module as text. Certificates compare it, so it leaves out nothing that has a meaning, and two
 * modules that differ in meaning never print alike.
 */

import { describeFloat } from "./float.js";
import type {
  Global,
  Instruction,
  Module,
  Operand,
  Register,
  Routine,
  Scalar,
  Shape,
  Source,
} from "./module.js";

export interface PrintOptions {
  /** Whether to show the file, position and text of each statement. The default is to. */
  readonly positions?: boolean;
}

export function printModule(module: Module, { positions = true }: PrintOptions = {}): string {
  const printer = new Printer(positions);
  const heading = [
    `pointer size ${module.pointerSize}`,
    `integers ${module.unbounded ? "math" : "c"}`,
    `entry ${symbol(module.entry)}`,
    ...(module.threadEntry === undefined ? [] : [`thread entry ${symbol(module.threadEntry)}`]),
    ...module.missing.map(({ name, source }) => `missing ${symbol(name)}${printer.at(source)}`),
  ];
  const globals = [...module.globals].flatMap(([name, global]) => printer.global(name, global));
  const functions = [...module.functions].map(([name, routine]) => printer.routine(name, routine));
  const parts = [heading, printer.records, globals, ...functions].filter((part) => part.length > 0);
  return `${parts.map((lines) => lines.join("\n")).join("\n\n")}\n`;
}

const quoted = (text: string): string => JSON.stringify(text);

const word = (name: string): string => (/^[A-Za-z_][\w#]*$/.test(name) ? name : quoted(name));

const symbol = (name: string): string => `@${word(name)}`;

const plus = (offset: number): string => (offset > 0 ? `+${offset}` : offset ? `${offset}` : "");

const when = (condition: unknown, text: string): string => (condition ? text : "");

/** `i32`, `u8`, `p64` or `f80`, and `u8:1` where not every bit is used. */
function scalar({ kind, size, bits }: Scalar): string {
  const letter = kind === "signed" ? "i" : kind.charAt(0);
  return `${letter}${8 * size}${when(bits !== 8 * size, `:${bits}`)}`;
}

class Printer {
  /** The definitions of the records that the printed shapes refer to. */
  readonly records: string[] = [];
  private readonly recordNumbers = new Map<string, number>();
  private readonly shapes = new Map<Shape, string>();
  private registers: Routine["registers"] = [];

  constructor(private readonly positions: boolean) {}

  at({ file, line, column, text }: Source): string {
    const place = `${file === undefined ? "" : `${file}:`}${line}:${column}`;
    return when(this.positions, ` ; ${`${place} ${text}`.replace(/\s+/g, " ").trimEnd()}`);
  }

  global(name: string, global: Global): string[] {
    const { contents } = global;
    const rest =
      typeof contents === "string"
        ? contents
        : contents.kind === "text"
          ? "text"
          : `arguments ${symbol(contents.count)} ${symbol(contents.texts)}`;
    return [
      `${when(global.library, "library ")}${global.storage} ${symbol(name)}` +
        `${when(global.name !== name, ` as ${word(global.name)}`)}: ${this.shape(global.shape)}` +
        `, size ${global.size}, align ${global.align}, ${rest}`,
      ...global.initial.map(
        ({ offset, type, value }) => `  ${offset}: ${scalar(type)} ${this.operand(value, type)}`,
      ),
    ];
  }

  routine(name: string, routine: Routine): string[] {
    this.registers = routine.registers;
    const declared = routine.registers.map(
      ({ type }, register) => `${scalar(type)} ${this.register(register)}`,
    );
    const lines = [
      `${when(routine.library, "library ")}function ${symbol(name)}` +
        `${when(routine.name !== name, ` as ${word(routine.name)}`)}` +
        `(${declared.slice(0, routine.parameters).join(", ")})${this.at(routine.source)}`,
    ];
    for (let first = routine.parameters; first < declared.length; first += 8) {
      lines.push(`  ${declared.slice(first, first + 8).join(", ")}`);
    }
    routine.blocks.forEach((block, index) => {
      lines.push(`b${index}:`);
      let shown = "";
      for (const instruction of block) {
        const place = this.at(instruction.source);
        const target = "target" in instruction ? instruction.target : undefined;
        const start = target === undefined ? "" : `${this.register(target)} = `;
        const text = `  ${start}${this.operation(instruction)}`;
        lines.push(place === shown ? text : text.padEnd(48) + place);
        shown = place;
      }
    });
    return lines;
  }

  private register(register: Register): string {
    const name = this.registers[register]?.name;
    return name === undefined ? `%${register}` : `%${word(name)}.${register}`;
  }

  private operand(operand: Operand, type?: Scalar): string {
    if (operand.kind === "register") return this.register(operand.register);
    if (operand.kind === "symbol") return symbol(operand.name) + plus(operand.offset);
    if (type?.kind !== "float") return String(operand.value);
    return `0x${operand.value.toString(16)} (${describeFloat(operand.value, type)})`;
  }

  private list(...operands: readonly Operand[]): string {
    return operands.map((operand) => this.operand(operand)).join(", ");
  }

  private shape(shape: Shape): string {
    if (shape.kind === "scalar") return scalar(shape.type);
    if (shape.kind === "array") return `[${shape.length}]${this.shape(shape.element)}`;
    if (shape.kind === "opaque") return `opaque(${word(shape.name)}, ${shape.size})`;
    const known = this.shapes.get(shape);
    if (known) return known;
    const fields = shape.fields.map(
      (field) => `${field.offset} ${word(field.name)}: ${this.shape(field.shape)}`,
    );
    const body = `size ${shape.size} { ${fields.join(", ")} }`;
    const number = this.recordNumbers.get(body) ?? this.records.length;
    if (number === this.records.length) this.records.push(`record r${number}, ${body}`);
    this.recordNumbers.set(body, number);
    this.shapes.set(shape, `r${number}`);
    return `r${number}`;
  }

  private place(access: Instruction & { kind: "load" | "store" }): string {
    const offset = when(
      access.offset,
      ` ${access.offset < 0 ? "-" : "+"} ${Math.abs(access.offset)}`,
    );
    const order = access.order ? ` order ${this.operand(access.order)}` : "";
    return `[${this.operand(access.address)}${offset}]${order}`;
  }

  /** What follows the target. */
  private operation(it: Instruction): string {
    switch (it.kind) {
      case "move":
        return this.operand(it.value, this.registers[it.target]?.type);
      case "convert":
        return `convert ${scalar(it.from)} ${this.operand(it.value)} to ${scalar(it.type)}`;
      case "arithmetic":
        return `${this.operand(it.left)} ${it.operator} ${this.operand(it.right)}${when(it.wraps, " wraps")}`;
      case "float": {
        const operands = it.operands.map((operand) => this.operand(operand, it.from));
        return `float ${it.operator} ${scalar(it.from)} ${operands.join(", ")}`;
      }
      case "offset":
        return `offset ${this.list(it.base, it.index)} * ${it.scale}`;
      case "input": {
        const reason = it.approximate === undefined ? "" : ` approximate ${quoted(it.approximate)}`;
        return `input ${it.min ?? ""}..${it.max ?? ""}${reason}`;
      }
      case "call": {
        const shape = it.shape ? ` pointing to ${this.shape(it.shape)}` : "";
        return `call ${this.operand(it.callee)}(${this.list(...it.arguments)})${shape}`;
      }
      case "note":
        return `note ${it.failure ? `${it.failure} ` : ""}${quoted(it.assumption)}`;
      case "load":
        return `load ${this.place(it)}`;
      case "store":
        return `store ${scalar(it.type)} ${this.operand(it.value, it.type)} at ${this.place(it)}`;
      case "copy":
        return `copy ${this.list(it.to, it.from, it.size)}`;
      case "fill":
        return `fill ${this.list(it.to, it.byte, it.size)}`;
      case "allocate": {
        const name = it.name === undefined ? "" : ` as ${word(it.name)}`;
        const shape = it.shape ? `: ${this.shape(it.shape)}` : "";
        return `allocate ${it.storage}${name}${shape}, size ${this.operand(it.size)}, align ${it.align}, ${it.contents}`;
      }
      case "release":
      case "free":
      case "size":
      case "park":
        return `${it.kind} ${this.operand(it.address)}`;
      case "spawn":
        return `spawn ${this.list(it.routine, it.argument)}`;
      case "start":
      case "join":
      case "finished":
        return `${it.kind} ${this.operand(it.handle)}`;
      case "self":
      case "begin":
      case "end":
      case "parked":
      case "block":
        return it.kind;
      case "fence":
        return `fence ${this.operand(it.order)}`;
      case "wake":
        return `wake ${it.all ? "all" : "one"} ${this.operand(it.address)}`;
      case "jump":
        return `jump b${it.block}`;
      case "branch":
        return `if ${scalar(it.type)} ${this.operand(it.left)} ${it.comparison} ${this.operand(it.right)} then b${it.yes} else b${it.no}`;
      case "return":
        return it.value ? `return ${this.operand(it.value)}` : "return";
      case "wait":
        return `wait ${quoted(it.what)} ${this.operand(it.address)}${it.holder ? ` held by ${this.operand(it.holder)}` : ""}`;
      case "finish":
        return `finish ${this.operand(it.result)}`;
      case "halt":
        return `halt ${this.operand(it.status)}`;
      case "fail":
        return `fail ${it.failure} ${quoted(it.message)}`;
      case "unsupported":
        return `${it.error ? "error" : "unsupported"} ${quoted(it.reason)}`;
    }
  }
}

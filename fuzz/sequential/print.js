// A sequential tree as C. A variable starts as a `constant`, or as an input that is `pinned` to its
// value, held `near` it, or left `free`.

import { NAMES, TYPES } from "./generate.js";

const inputOf = (type) => `__VERIFIER_nondet_${TYPES[type].input}`;

function number({ type, value }) {
  if (value < 0n) return `(${value + 1n}ll - 1)`;
  return `${value}${type.signed || type.bits < 64 ? "ll" : "ull"}`;
}

/** `main` calls `reach_error` if the variables end as `last`, or with `unless` if they do not. */
export function printSequential({ variables }, { defined, first, last }, unless) {
  const printer = new Printer(variables);
  const starts = NAMES.flatMap((name) => printer.start(name, first[name]));
  const body = printer.block(defined);
  const outcome = NAMES.map((name) => `${printer.place(name)} == ${number(last[name])}`).join(
    " && ",
  );
  const declared = (isGlobal) =>
    NAMES.filter((name) => (variables[name].storage === "global") === isGlobal).map((name) =>
      declaration(name, variables[name]),
    );
  const main = [
    ...declared(false),
    ...starts,
    ...body,
    `if (${unless ? `!(${outcome})` : outcome}) reach_error();`,
    "return 0;",
  ];
  return [
    "void reach_error(void), __VERIFIER_assume(int);",
    ...printer.definitions,
    ...declared(true),
    "int main(void) {",
    ...main.map((line) => `  ${line}`),
    "}\n",
  ].join("\n");
}

/** What makes the program run natively: it exits with 0 only by way of `reach_error`. */
export function harness({ variables }, inputs) {
  const types = new Map(
    NAMES.map((name) => [inputOf(variables[name].type), inputType(variables[name].type)]),
  );
  return [
    "void _exit(int);",
    `static unsigned long long inputs[] = {${inputs.map((value) => `${BigInt.asUintN(64, value)}ull, `).join("")}0}, used;`,
    ...[...types].map(([name, type]) => `${type} ${name}(void) { return inputs[used++]; }`),
    "void reach_error(void) { _exit(0); }",
    "void __VERIFIER_assume(int holds) { if (!holds) _exit(2); }",
    "__attribute__((destructor)) static void missed(void) { _exit(1); }\n",
  ].join("\n");
}

function inputType(type) {
  return type === "signed char" ? "char" : type;
}

function declaration(name, { type, storage, width }) {
  // With arbitrary bits beside the field, rely-guarantee may give up: its predicates are linear.
  if (storage === "bit-field") return `struct { ${type} field : ${width}; } ${name} = {0};`;
  return `${type} ${name}${storage === "element" ? "[2]" : ""};`;
}

class Printer {
  definitions = new Set();

  constructor(variables) {
    this.variables = variables;
  }

  place(name) {
    return name + ({ element: "[1]", "bit-field": ".field" }[this.variables[name].storage] ?? "");
  }

  start(name, first) {
    const { type, start } = this.variables[name];
    const place = this.place(name);
    if (start === "constant") return [`${place} = ${number(first)};`];
    this.definitions.add(`${inputType(type)} ${inputOf(type)}(void);`);
    const shifted = (offset) => number({ ...first, value: first.value + offset });
    const condition = {
      pinned: `${place} == ${number(first)}`,
      near: [
        first.value > 3n - 2n ** 63n && (first.value >= 3n || first.type.signed)
          ? `${place} >= ${shifted(-3n)}`
          : 1,
        first.value < 2n ** 63n - 3n ? `${place} <= ${shifted(3n)}` : 1,
      ].join(" && "),
    }[start];
    return [
      `${place} = ${inputOf(type)}();`,
      ...(condition ? [`__VERIFIER_assume(${condition});`] : []),
    ];
  }

  block(statements) {
    return statements.flatMap((statement) => this.statement(statement));
  }

  statement(node) {
    const inner = (part) => this.block(node[part]).map((line) => `  ${line}`);
    switch (node.kind) {
      case "assign":
        return [`${this.place(node.name)} ${node.operator}= ${this.expression(node.operand)};`];
      case "count": {
        const parts = [node.operator.repeat(2), this.place(node.name)];
        return [
          `${this.place(node.name === "a" ? "b" : "a")} = ${(node.after ? parts.reverse() : parts).join("")};`,
        ];
      }
      case "repeat":
        return [`for (int i = 0; i < ${node.times}; i++) {`, ...inner("body"), "}"];
      case "if":
        return [
          `if (${this.expression(node.condition)}) {`,
          ...inner("body"),
          "} else {",
          ...inner("otherwise"),
          "}",
        ];
      default:
        return [
          `switch (${this.expression(node.condition)}) {`,
          `case ${node.label}:;`,
          ...inner("body"),
          node.falls ? "default:;" : "break; default:;",
          ...inner("otherwise"),
          "}",
        ];
    }
  }

  expression(node) {
    const of = (part) => this.expression(node[part]);
    switch (node.kind) {
      case "variable":
        return this.place(node.name);
      case "literal":
        return (
          (node.hexadecimal ? `0x${BigInt(node.value).toString(16)}` : node.value) +
          TYPES[node.type].suffix
        );
      case "cast":
        return `(${node.type})${of("operand")}`;
      case "call": {
        const name = `${node.parameter} to ${node.type}`.replaceAll(" ", "_");
        this.definitions.add(`${node.type} ${name}(${node.parameter} value) { return value; }`);
        return `${name}(${of("operand")})`;
      }
      case "conditional":
        return `(${of("condition")} ? ${of("yes")} : ${of("no")})`;
      case "unary":
        return `(${node.operator}${of("operand")})`;
      default:
        return `(${of("left")} ${node.operator} ${of("right")})`;
    }
  }
}

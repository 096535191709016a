// Random sequential C over all integer types and operators, as a tree.

import { trees } from "../../src/testing/trees.js";

/** `input` is the suffix of the function that gives any value. A `long` is as wide as the model's. */
export const TYPES = {
  _Bool: { bits: 1, signed: false, rank: 0, input: "bool" },
  char: { bits: 8, signed: true, rank: 1, input: "char" },
  "signed char": { bits: 8, signed: true, rank: 1, input: "char" },
  "unsigned char": { bits: 8, signed: false, rank: 1, input: "uchar" },
  short: { bits: 16, signed: true, rank: 2, input: "short" },
  "unsigned short": { bits: 16, signed: false, rank: 2, input: "ushort" },
  int: { bits: 32, signed: true, rank: 3, input: "int", suffix: "" },
  unsigned: { bits: 32, signed: false, rank: 3, input: "uint", suffix: "u" },
  long: { signed: true, rank: 4, input: "long", suffix: "l" },
  "unsigned long": { signed: false, rank: 4, input: "ulong", suffix: "ul" },
  "long long": { bits: 64, signed: true, rank: 5, input: "longlong", suffix: "ll" },
  "unsigned long long": { bits: 64, signed: false, rank: 5, input: "ulonglong", suffix: "ull" },
};

export const NAMES = ["a", "b", "c", "d"];

const ARITHMETIC = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"];
const LOGICAL = ["<", "<=", ">", ">=", "==", "!=", "&&", "||", ","];

const SORTS = [
  {
    kinds: ["literal", "variable", "unary", "binary", "conditional", "cast", "call"],
    simplest: { kind: "literal", type: "int", value: "1", hexadecimal: false },
  },
];

/** `starts` lists how a variable may get its first value: see `print.js`. */
export function sequentialTrees(starts) {
  return trees((dice) => {
    const variables = Object.fromEntries(NAMES.map((name) => [name, variable(dice, starts)]));
    return {
      narrow: dice.chance(20),
      body: dice.several(1, 5, () => statement(dice, 2)),
      variables,
    };
  }, SORTS);
}

function variable(dice, starts) {
  const storage = dice.pick(["local", "local", "global", "element", "bit-field"]);
  const type = dice.pick(storage === "bit-field" ? ["int", "unsigned"] : Object.keys(TYPES));
  const width = storage === "bit-field" ? `${dice.pick([1, 3, 8, 31])}` : undefined;
  return { type, storage, width, value: value(dice), start: dice.pick(starts) };
}

/** Numbers are text, which the shrinker leaves alone. */
function value(dice) {
  const magnitude = dice.weighted([
    [5, () => BigInt(dice.between(0, 9))],
    [2, () => BigInt(dice.between(0, 70))],
    [4, () => (1n << BigInt(dice.pick([7, 8, 15, 16, 31, 32, 63]))) + BigInt(dice.between(-2, 1))],
    [2, () => BigInt(dice.between(0, 2 ** 30)) ** BigInt(dice.between(1, 2))],
  ]);
  return `${dice.chance(25) ? -magnitude : magnitude}`;
}

function statement(dice, height) {
  const nests = Math.sign(height);
  const name = dice.pick(NAMES);
  const block = () => dice.several(1, 2, () => statement(dice, height - 1));
  const operand = () => expression(dice, 3);
  const fork = () => ({ condition: operand(), body: block(), otherwise: block() });
  return dice.weighted([
    [6, () => ({ kind: "assign", name, operator: "", operand: operand() })],
    [5, () => ({ kind: "assign", name, operator: dice.pick(ARITHMETIC), operand: operand() })],
    [2, () => ({ kind: "count", name, operator: dice.pick(["+", "-"]), after: dice.chance(50) })],
    [2 * nests, () => ({ kind: "if", ...fork() })],
    [
      nests,
      () => ({ kind: "switch", label: dice.between(-1, 2), falls: dice.chance(50), ...fork() }),
    ],
    [nests, () => ({ kind: "repeat", times: dice.between(1, 3), body: block() })],
  ]);
}

function expression(dice, height) {
  const grows = Math.sign(height);
  const operand = () => expression(dice, height - 1);
  const type = () => dice.pick(Object.keys(TYPES));
  const binary = (operators) => ({
    kind: "binary",
    operator: dice.pick(operators),
    left: operand(),
    right: operand(),
  });
  return dice.weighted([
    [4, () => ({ kind: "variable", name: dice.pick(NAMES) })],
    [3, () => literal(dice)],
    [8 * grows, () => binary(ARITHMETIC)],
    [2 * grows, () => binary(LOGICAL)],
    [
      2 * grows,
      () => ({ kind: "unary", operator: dice.pick(["-", "~", "!", "+"]), operand: operand() }),
    ],
    [2 * grows, () => ({ kind: "cast", type: type(), operand: operand() })],
    [grows, () => ({ kind: "call", parameter: type(), type: type(), operand: operand() })],
    [grows, () => ({ kind: "conditional", condition: operand(), yes: operand(), no: operand() })],
  ]);
}

function literal(dice) {
  const digits = value(dice).replace("-", "");
  const types = Object.keys(TYPES).filter((name) => TYPES[name].rank >= 3);
  const type = BigInt(digits) < 2n ** 63n ? dice.pick(["int", "int", ...types]) : "unsigned";
  return { kind: "literal", type, value: digits, hexadecimal: dice.chance(30) };
}

// Random terms, each with its text and its meaning in plain JavaScript.

import fc from "fast-check";

export const RANGE = [-2, -1, 0, 1, 2];

const numeral = (value) => (value < 0 ? `(- ${-value})` : `${value}`);
const constant = (value) => ({ text: numeral(value), at: () => value });
const variable = (name) => ({ text: name, at: (point) => point[name] });
const remainder = (a, b) => ((a % b) + Math.abs(b)) % Math.abs(b);

function apply(meanings, ...operands) {
  return fc
    .tuple(fc.constantFrom(...Object.keys(meanings)), ...operands)
    .map(([name, ...parts]) => ({
      text: `(${name} ${parts.map(({ text }) => text).join(" ")})`,
      at: (point) => meanings[name](...parts.map((part) => part.at(point))),
    }));
}

const choose = { ite: (condition, a, b) => (condition ? a : b) };
const factor = fc.constantFrom(-3, -2, 2, 3, 4).map(constant);

function sums(numbers, booleans, depth) {
  const leaf = fc.oneof(
    fc.constantFrom(...numbers).map(variable),
    fc.constantFrom(...numbers).map(variable),
    fc.integer({ min: -3, max: 3 }).map(constant),
  );
  if (depth === 0) return leaf;
  const part = sums(numbers, booleans, depth - 1);
  return fc.oneof(
    leaf,
    apply({ "+": (a, b) => a + b, "-": (a, b) => a - b }, part, part),
    apply({ "-": (a) => -a, abs: Math.abs }, part),
    apply(
      { "*": (a, b) => a * b, mod: remainder, div: (a, b) => (a - remainder(a, b)) / b },
      part,
      factor,
    ),
    apply(choose, formulas(numbers, booleans, depth - 1), part, part),
  );
}

/** Formulas over integer and Boolean variables with these names. */
export function formulas(numbers, booleans, depth = 2) {
  const sum = sums(numbers, booleans, depth);
  const comparisons = {
    "<": (a, b) => a < b,
    "<=": (a, b) => a <= b,
    ">": (a, b) => a > b,
    ">=": (a, b) => a >= b,
    "=": (a, b) => a === b,
    distinct: (a, b) => a !== b,
  };
  const leaves = [
    apply(comparisons, sum, sum),
    ...booleans.map((name) => fc.constant(variable(name))),
  ];
  if (depth === 0) return fc.oneof(...leaves);
  const part = formulas(numbers, booleans, depth - 1);
  const connectives = {
    and: (a, b, c) => a && b && c,
    or: (a, b, c) => a || b || c,
    xor: (a, b, c) => (a !== b) !== c,
    "=>": (a, b, c) => !a || !b || c,
    "=": (a, b, c) => a === b && b === c,
    ...choose,
  };
  return fc.oneof(
    leaves[0],
    ...leaves,
    apply({ not: (a) => !a }, part),
    apply(connectives, part, part, part),
  );
}

/** Every way to give the integers a value in `RANGE` and the Booleans a truth value. */
export function points(numbers, booleans) {
  const domains = [
    ...numbers.map((name) => [name, RANGE]),
    ...booleans.map((name) => [name, [false, true]]),
  ];
  return domains.reduce(
    (all, [name, values]) =>
      all.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

export const inRange = (numbers) => numbers.map((name) => `(<= (- 2) ${name} 2)`).join(" ");

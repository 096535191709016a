/** Each operator on each integer type, against BigInt arithmetic. */

import fc from "fast-check";
import { expect, test } from "vitest";
import { Rational } from "../../src/lp/rational.js";
import { initialState, step } from "../../src/program/interpret.js";
import { lowered } from "./explore.js";

const TYPES = [
  "signed char",
  "unsigned char",
  "short",
  "int",
  "unsigned",
  "long",
  "unsigned long",
].map((name) => ({
  name,
  bits: name.includes("char") ? 8 : name === "short" ? 16 : name.includes("long") ? 64 : 32,
  signed: !name.startsWith("unsigned"),
}));

const OPERATORS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
};

const wrap = (value, { bits, signed }) =>
  signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);

const value = fc.oneof(
  fc.bigInt(-9n, 40n),
  fc.tuple(fc.nat(64), fc.bigInt(-2n, 2n)).map(([bits, offset]) => (1n << BigInt(bits)) + offset),
  fc.bigInt(0n, 2n ** 64n),
);

test("an operator gives C's result, whether its operands are known or not", () => {
  const type = fc.constantFrom(...TYPES);
  const operator = fc.constantFrom(...Object.keys(OPERATORS));
  fc.assert(
    fc.property(
      type,
      type,
      operator,
      value,
      value,
      fc.nat(2),
      (from, to, name, left, right, known) => {
        const promoted = from.bits < 32 ? { bits: 32, signed: true } : from;
        const isShift = name === "<<" || name === ">>";
        const operands = [wrap(left, from), isShift ? BigInt.asUintN(5, right) : wrap(right, from)];
        fc.pre(operands[1] !== 0n || !"/%".includes(name));
        const exact = OPERATORS[name](...operands);
        fc.pre(!promoted.signed || isShift || wrap(exact, promoted) === exact);
        const literal = (number, { name }) => `(${name})${BigInt.asUintN(64, number)}ull`;
        const [a, b] = operands.map((operand, index) =>
          index === known ? literal(operand, from) : "__VERIFIER_nondet_it()",
        );
        const [first, second] = operands.map((operand) => literal(operand, from));
        const expected = literal(wrap(wrap(exact, promoted), to), to);
        // The last test keeps both inputs in use, so that they are asked for in order.
        const { program } = lowered(`${from.name} __VERIFIER_nondet_it(void);
        int main(void) { ${from.name} a = ${a}, b = ${b}; ${to.name} c = a ${name} b;
          assert(c == ${expected});
          assert(a >= ${first} && a <= ${first} && b >= ${second} && b <= ${second}); }`);
        const inputs = operands
          .filter((_, index) => index !== known)
          .map((input) => Rational.of(input));
        const outcome = step(program, initialState(program), 0, () => inputs.shift());
        expect(outcome.exit?.kind).toBe("halt");
      },
    ),
    { numRuns: 80 },
  );
}, 60_000);

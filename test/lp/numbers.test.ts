import Big from "big.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { integerNegation, satisfies, tighten } from "../../src/lp/constraint.js";
import { bigGcd } from "../../src/lp/gcd.js";
import { rational, toDecimal } from "../../src/lp/numeric.js";
import { Rational } from "../../src/lp/rational.js";
import { integerPoints, rows, toConstraint } from "./systems.js";

const euclid = (a, b) => (b === 0n ? (a < 0n ? -a : a) : euclid(b, a % b));

function lowest(top, bottom) {
  const divisor = euclid(top, bottom) * (bottom < 0n ? -1n : 1n);
  return bottom === divisor ? `${top / divisor}` : `${top / divisor}/${bottom / divisor}`;
}

/** Near zero, and near where a sum or a product stops being a safe integer. */
const integer = fc
  .tuple(
    fc.constantFrom(0n, 2n ** 31n, 94906266n, 2n ** 52n, 2n ** 53n, 3n ** 90n),
    fc.bigInt(-6n, 6n),
    fc.boolean(),
  )
  .map(([centre, offset, negative]) => (negative ? -(centre + offset) : centre + offset));
const positive = fc.oneof(
  fc.constant(1n),
  integer.filter((value) => value > 0n),
);

describe("Rational", () => {
  it("computes as pairs of BigInts do", () => {
    fc.assert(
      fc.property(integer, positive, integer, positive, (a, b, c, d) => {
        const [x, y] = [Rational.of(a, b), Rational.of(c, d)];
        const same = (value, top, bottom) =>
          `${value}` === lowest(top, bottom) && value.equals(Rational.of(top, bottom));
        const floor = x.floor().numerator;
        return (
          same(x.add(y), a * d + c * b, b * d) &&
          same(x.subtract(y), a * d - c * b, b * d) &&
          same(x.multiply(y), a * c, b * d) &&
          (c === 0n || same(x.divide(y), a * d, b * c)) &&
          same(x.gcd(y), euclid(a * d, c * b), b * d) &&
          x.compare(y) === Math.sign(Number(a * d - c * b)) &&
          floor * b <= a &&
          a < (floor + 1n) * b &&
          x.ceil().equals(x.negate().floor().negate())
        );
      }),
      { numRuns: 4000 },
    );
  });

  it("finds the gcd of long numbers that Euclid finds", () => {
    const long = fc.bigInt(-(2n ** 700n), 2n ** 700n);
    fc.assert(
      fc.property(long, long, long, (a, b, c) => bigGcd(a * c, b * c) === euclid(a * c, b * c)),
    );
  });
});

describe("terms and constraints", () => {
  it("add as their coefficients do", () => {
    const pairs = rows({ variables: 4, size: 2n ** 53n }).filter(({ length }) => length > 1);
    fc.assert(
      fc.property(pairs, integer, ([a, b], factor) => {
        const expected = toConstraint({
          coefficients: a.coefficients.map((each, at) => each + factor * b.coefficients[at]),
          constant: a.constant + factor * b.constant,
        });
        const sum = toConstraint(a).term.add(toConstraint(b).term, Rational.of(factor));
        return sum.key() === expected.term.key();
      }),
    );
  });

  it("keep their integer points when tightened, and exchange them when negated", () => {
    fc.assert(
      fc.property(rows({ variables: 2, size: 6n, maxLength: 3 }), (system) =>
        system.every((row) => {
          const inside = new Set(integerPoints([row], 2, 3n).map(String));
          return integerPoints([], 2, 3n).every((point) => {
            const holds = (each) =>
              satisfies(new Map(point.map((v, at) => [at, Rational.of(v)])), each);
            const expected = inside.has(`${point}`);
            const constraint = toConstraint(row);
            return (
              holds(tighten(constraint)) === expected &&
              integerNegation(constraint).some(holds) !== expected
            );
          });
        }),
      ),
    );
  });
});

describe("decimals", () => {
  it.each([
    [0.1, "1/10"],
    [1e21, "1000000000000000000000"],
    ["-1.25e-3", "-1/800"],
    ["+.5", "1/2"],
    ["−3 / 4.5", "-2/3"],
    [new Big("12345678901234567890.5"), "24691357802469135781/2"],
  ])("read %s exactly", (given, expected) => {
    expect(`${rational(given)}`).toBe(expected);
  });

  it.each([Number.NaN, Number.POSITIVE_INFINITY, "1/0", "1/2/3", "0x10", "1e99999", "", null])(
    "refuse %s",
    (given) => {
      expect(() => rational(given)).toThrow(RangeError);
    },
  );

  it.each([
    ["2/3", 3, "0.667"],
    ["-5/2", 0, "-3"],
    ["-1/3000", 2, "0.00"],
    ["0.0449999", 2, "0.04"],
    ["1e25", 1, "10000000000000000000000000.0"],
  ])("print %s to %i places", (given, places, expected) => {
    expect(toDecimal(given, places)).toBe(expected);
  });
});

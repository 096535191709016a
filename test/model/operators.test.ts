import fc from "fast-check";
import { expect, test } from "vitest";
import { Rational } from "../../src/lp/rational.js";
import { exactly, join, subsumes } from "../../src/model/domain/numbers.js";
import { arithmeticValue } from "../../src/model/domain/operators.js";
import { hull, plain } from "../../src/model/domain/values.js";

const EXACT = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? undefined : a / b),
  "%": (a, b) => (b === 0n ? undefined : a % b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => (b < 0n || b > 7n ? undefined : a << b),
  ">>": (a, b) => (b < 0n || b > 7n ? undefined : a >> b),
};

test("two operations on sets of bytes cover every result on their members", () => {
  const members = fc.array(fc.oneof(fc.bigInt(-4n, 9n), fc.bigInt(-128n, 127n)), {
    minLength: 1,
    maxLength: 3,
  });
  const stage = fc.tuple(fc.constantFrom(...Object.keys(EXACT)), members);
  const property = fc.property(fc.boolean(), members, stage, stage, (signed, first, ...stages) => {
    const type = { kind: signed ? "signed" : "unsigned", size: 1, bits: 8 };
    const wrap = (value) => (signed ? BigInt.asIntN(8, value) : BigInt.asUintN(8, value));
    const setOf = (values) => plain(values.map((value) => exactly(wrap(value))).reduce(join));
    let [values, set] = [first.map(wrap), setOf(first)];
    for (const [operator, others] of stages) {
      set = arithmeticValue({ pointerSize: 8 }, operator, true, type, set, setOf(others));
      values = values
        .flatMap((a) => others.flatMap((b) => EXACT[operator](a, wrap(b)) ?? []))
        .map(wrap);
      const isCovered = (value) =>
        set.length > 0 && subsumes(hull(set), exactly(Rational.of(value)));
      expect(values.filter((value) => !isCovered(value))).toEqual([]);
    }
  });
  fc.assert(property, { numRuns: Number(process.env.AGREEMENT_RUNS ?? 12) * 250 });
});

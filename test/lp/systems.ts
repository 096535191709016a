/** Random systems, and oracles that share no code with the solvers. */
import fc from "fast-check";
import { isContradiction } from "../../src/lp/constraint.js";
import { Linear } from "../../src/lp/linear.js";
import { Rational } from "../../src/lp/rational.js";
import { parseProblem } from "../../src/lp/text.js";

export const constraintsOf = (text) => parseProblem(text, "test").constraints;

/** A row is `{ coefficients, constant, relation }` over BigInts, and compares its sum with zero. */
export function rows({ variables, size = 4n, relations = ["<=", "<=", "<", "="], maxLength = 7 }) {
  const number = fc.bigInt(-size, size);
  const row = fc.record({
    coefficients: fc.array(fc.oneof(fc.constant(0n), number, number), {
      minLength: variables,
      maxLength: variables,
    }),
    constant: fc.bigInt(-3n * size, 3n * size),
    relation: fc.constantFrom(...relations),
  });
  return fc.array(row, { maxLength, size: "max" });
}

export function toConstraint({ coefficients, constant, relation }) {
  const products = coefficients.map((value, variable) => [variable, Rational.of(value)]);
  return { term: Linear.of(products, Rational.of(constant)), relation };
}

/** Rational feasibility by plain Fourier–Motzkin elimination. */
export function fourierMotzkin(system) {
  let current = system.flatMap(({ coefficients, constant, relation }) => {
    const row = { sum: [constant, ...coefficients], strict: relation === "<" };
    return relation === "=" ? [row, { sum: row.sum.map((v) => -v), strict: false }] : [row];
  });
  for (let at = system[0]?.coefficients.length ?? 0; at > 0; at--) {
    const next = current.filter(({ sum }) => sum[at] === 0n);
    for (const up of current.filter(({ sum }) => sum[at] > 0n)) {
      for (const down of current.filter(({ sum }) => sum[at] < 0n)) {
        const sum = up.sum.map((value, k) => down.sum[k] * up.sum[at] - value * down.sum[at]);
        next.push({ sum, strict: up.strict || down.strict });
      }
    }
    current = next;
  }
  return current.every(({ sum, strict }) => (strict ? sum[0] < 0n : sum[0] <= 0n));
}

export function box(variables, radius) {
  return Array.from({ length: variables }, (_, at) =>
    [1n, -1n].map((sign) => ({
      coefficients: Array.from({ length: variables }, (_, k) => (k === at ? sign : 0n)),
      constant: -radius,
      relation: "<=",
    })),
  ).flat();
}

/** Every integer solution within the box of this radius. */
export function integerPoints(system, variables, radius) {
  let points = [[]];
  for (let at = 0; at < variables; at++) {
    const values = Array.from({ length: 2 * Number(radius) + 1 }, (_, k) => BigInt(k) - radius);
    points = points.flatMap((point) => values.map((value) => [...point, value]));
  }
  return points.filter((point) =>
    system.every(({ coefficients, constant, relation }) => {
      const sum = coefficients.reduce((total, value, k) => total + value * point[k], constant);
      return relation === "=" ? sum === 0n : relation === "<" ? sum < 0n : sum <= 0n;
    }),
  );
}

/** Whether every sum re-adds to a contradiction from known constraints, and no split has a gap. */
export function refutes(refutation, known) {
  if (refutation.kind === "farkas") {
    const { certificate } = refutation;
    return (
      certificate.every(({ constraint }) => known.includes(constraint)) &&
      isContradiction(certificate)
    );
  }
  const { below, above } = refutation;
  const { term } = below.constraint;
  return (
    [term.constant, ...term.coefficients].every((value) => value.isInteger()) &&
    term.add(above.constraint.term).equals(Linear.constant(1)) &&
    [below, above].every(
      (side) =>
        side.constraint.relation === "<=" && refutes(side.refutation, [...known, side.constraint]),
    )
  );
}

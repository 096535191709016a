// Fourier–Motzkin elimination, right in every way but one: it computes in floating point.

/** A row is `coefficients · x ≤ bound`. */
export function floatSolver({ variables, constraints }) {
  let rows = constraints.flatMap(({ coefficients, relation, bound }) => {
    const row = { coefficients: coefficients.map(Number), bound: Number(bound) };
    return relation === "=" ? [row, divide(row, -1)] : [row];
  });
  for (let variable = 0; variable < variables; variable++) rows = eliminate(rows, variable);
  return { status: rows.every(({ bound }) => bound >= 0) ? "sat" : "unsat" };
}

function eliminate(rows, variable) {
  const withSign = (sign) => rows.filter((row) => Math.sign(row.coefficients[variable]) === sign);
  const unit = (row) => divide(row, Math.abs(row.coefficients[variable]));
  const [upper, lower] = [withSign(1).map(unit), withSign(-1).map(unit)];
  return [...withSign(0), ...upper.flatMap((one) => lower.map((other) => add(one, other)))];
}

function divide({ coefficients, bound }, divisor) {
  return { coefficients: coefficients.map((value) => value / divisor), bound: bound / divisor };
}

function add(one, other) {
  const coefficients = one.coefficients.map((value, index) => value + other.coefficients[index]);
  return { coefficients, bound: one.bound + other.bound };
}

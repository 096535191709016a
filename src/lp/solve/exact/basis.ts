import type { Budget } from "../../budget.js";
import { AT_LOWER, BASIC, type StandardForm } from "../standard-form.js";
import { dot, type Fractions, type IntegerVector } from "./fractions.js";
import { IntegerSystem } from "./lifting.js";

const PRIMES_BEFORE_REPAIR = 3;

/** Exact solves with a basis of a standard form. Vectors have an entry for each slack too. */
export class ExactBasis {
  private readonly columns: IntegerVector[];
  /**
   * A basic slack just takes up its row, so only the other rows need solving, for the basic
   * variables that are not slacks.
   */
  private tightRows: number[] = [];
  private basicColumns: number[] = [];
  private system: IntegerSystem | undefined;
  private failedPrimes = 0;

  constructor(
    private readonly form: StandardForm,
    private readonly budget: Budget,
  ) {
    this.columns = Array.from({ length: form.variableCount }, () => ({ indices: [], values: [] }));
    form.rows.forEach(({ variables, coefficients }, row) => {
      variables.forEach((variable, at) => {
        this.columns[variable].indices.push(row);
        this.columns[variable].values.push(coefficients[at].numerator);
      });
    });
  }

  /** Takes up a basis. If it is singular, slacks replace its dependent columns in `status`. */
  factorise(status: Int8Array): void {
    const { variableCount, rows } = this.form;
    for (let attempt = 1; ; attempt++) {
      this.tightRows = [...rows.keys()].filter((row) => status[variableCount + row] !== BASIC);
      this.basicColumns = [...this.columns.keys()].filter((column) => status[column] === BASIC);
      this.system = new IntegerSystem(this.kernel(), this.failedPrimes, this.budget);
      const { deficiency } = this.system;
      if (deficiency.rows.length === 0) return;
      this.failedPrimes = (this.failedPrimes + 1) % 1000;
      if (attempt < PRIMES_BEFORE_REPAIR) continue;
      for (const column of deficiency.columns) status[this.basicColumns[column]] = AT_LOWER;
      for (const row of deficiency.rows) status[variableCount + this.tightRows[row]] = BASIC;
    }
  }

  /** Fills in the basic entries, which must be zero, so that every row holds. */
  complete(given: Fractions): Fractions {
    const { variableCount } = this.form;
    const sums = this.rowSums(given.numerators);
    const right = this.tightRows.map((row) => given.numerators[variableCount + row] - sums[row]);
    const { numerators, denominator } = (this.system as IntegerSystem).solve(right, false);
    const values = given.numerators.slice(0, variableCount).map((value) => value * denominator);
    this.basicColumns.forEach((column, at) => {
      values[column] = numerators[at];
    });
    return {
      numerators: values.concat(this.rowSums(values)),
      denominator: denominator * given.denominator,
    };
  }

  /** The cost with multiples of the rows subtracted until it is zero on the basic variables. */
  reduce(cost: Fractions): Fractions {
    const { variableCount, rows } = this.form;
    const slackPrices = rows.map((_, row) => -cost.numerators[variableCount + row]);
    const right = this.basicColumns.map(
      (column) => cost.numerators[column] - dot(this.columns[column], slackPrices),
    );
    const { numerators, denominator } = (this.system as IntegerSystem).solve(right, true);
    const prices = slackPrices.map((price) => price * denominator);
    this.tightRows.forEach((row, at) => {
      prices[row] += numerators[at];
    });
    const reduced = cost.numerators.map((value, variable) => {
      this.budget.check();
      return variable < variableCount
        ? value * denominator - dot(this.columns[variable], prices)
        : value * denominator + prices[variable - variableCount];
    });
    return { numerators: reduced, denominator: denominator * cost.denominator };
  }

  private rowSums(values: readonly bigint[]): bigint[] {
    const sums = this.form.rows.map(() => 0n);
    this.columns.forEach((column, variable) => {
      if (values[variable] === 0n) return;
      this.budget.check();
      column.indices.forEach((row, at) => {
        sums[row] += column.values[at] * values[variable];
      });
    });
    return sums;
  }

  private kernel(): IntegerVector[] {
    const places = new Map(this.tightRows.map((row, place) => [row, place]));
    return this.basicColumns.map((column) => {
      const { indices, values } = this.columns[column];
      const kept: IntegerVector = { indices: [], values: [] };
      indices.forEach((row, at) => {
        const place = places.get(row);
        if (place === undefined) return;
        kept.indices.push(place);
        kept.values.push(values[at]);
      });
      return kept;
    });
  }
}

/**
 * Sums of a few rows that are worth rounding (Marchand and Wolsey). A rational variable that lies far
 * from its bounds weakens a cut, so other rows are added until such variables have cancelled.
 */
import type { SparseVectors } from "../sparse/vectors.js";
import { type Entry, type Fractional, nearerSide, roomOf } from "./rounding.js";

const MOST_ROWS = 6;
const LONGEST_SUM = 200;
const NEGLIGIBLE = 1e-7;

/** A coefficient for each variable and slack. */
type Sum = Map<number, number>;

export class Aggregator {
  private readonly columns: SparseVectors;
  /** For a variable with a row such as `x ≤ 9y` that is as near as its own bounds, that row. */
  private readonly switches = new Map<number, number>();
  /** How far each rational variable is from the nearest of these limits. Zero for an integer. */
  private readonly room: Float64Array;

  constructor(
    private readonly rows: SparseVectors,
    private readonly variableCount: number,
    private readonly point: Fractional,
  ) {
    const { isInteger } = point;
    this.columns = rows.transpose(variableCount);
    this.room = new Float64Array(variableCount).map((_, at) =>
      isInteger[at] ? 0 : roomOf(point, at),
    );
    for (let row = 0; row < rows.count; row++) {
      const first = rows.start[row];
      if (
        rows.length(row) !== 2 ||
        isInteger[rows.index[first]] === isInteger[rows.index[first + 1]]
      )
        continue;
      const at = first + Number(isInteger[rows.index[first]]);
      const room = this.slackOf(row) / Math.abs(rows.value[at]);
      if (room > this.room[rows.index[at]] + NEGLIGIBLE) continue;
      this.room[rows.index[at]] = room;
      this.switches.set(rows.index[at], row);
    }
  }

  /** The sums that start from this row, one for each row that is added. */
  *from(start: number): Generator<Entry[]> {
    if (this.rows.length(start) <= 2 || this.slackOf(start) > NEGLIGIBLE) return;
    const sum: Sum = new Map();
    const used = [start];
    this.add(sum, start, 1);
    while (sum.size <= LONGEST_SUM) {
      const switched = new Map(sum);
      for (const variable of sum.keys()) {
        const row = this.switches.get(variable);
        if (row !== undefined) this.cancel(switched, variable, row);
      }
      if (switched.size > sum.size || used.length > 1) yield this.entriesOf(switched);
      const next = used.length < MOST_ROWS ? this.nextRow(sum, used) : undefined;
      if (next === undefined) return;
      used.push(next.row);
      this.cancel(sum, next.variable, next.row);
    }
  }

  /** The shortest tight row of the loosest variable that has one. */
  private nextRow(
    sum: Sum,
    used: readonly number[],
  ): { variable: number; row: number } | undefined {
    const { columns, rows, room } = this;
    const loose = [...sum.keys()].filter(
      (each) => each < this.variableCount && room[each] > NEGLIGIBLE,
    );
    for (const variable of loose.sort((a, b) => room[b] - room[a])) {
      const [row] = [
        ...columns.index.subarray(columns.start[variable], columns.start[variable + 1]),
      ]
        .filter((each) => !used.includes(each) && this.slackOf(each) <= NEGLIGIBLE)
        .sort((a, b) => rows.length(a) - rows.length(b));
      if (row !== undefined) return { variable, row };
    }
    return undefined;
  }

  private cancel(sum: Sum, variable: number, row: number): void {
    const { start, index, value } = this.rows;
    const coefficient = value[index.indexOf(variable, start[row])];
    this.add(sum, row, -(sum.get(variable) ?? 0) / coefficient);
  }

  private add(sum: Sum, row: number, factor: number): void {
    const { start, index, value } = this.rows;
    sum.set(this.variableCount + row, -factor);
    for (let at = start[row]; at < start[row + 1]; at++) {
      const part = factor * value[at];
      const total = (sum.get(index[at]) ?? 0) + part;
      if (Math.abs(total) > 1e-12 * Math.abs(part)) sum.set(index[at], total);
      else sum.delete(index[at]);
    }
  }

  private entriesOf(sum: Sum): Entry[] {
    return [...sum].map(([variable, coefficient]) => {
      return { variable, coefficient, side: nearerSide(this.point, variable) };
    });
  }

  private slackOf(row: number): number {
    return roomOf(this.point, this.variableCount + row);
  }
}

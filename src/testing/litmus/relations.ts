/** Relations on at most 31 events. Bit b of row a says that a is related to b. */

export type Relation = readonly number[];

export function relation(size: number, holds: (from: number, to: number) => boolean): Relation {
  const rows: number[] = Array(size).fill(0);
  for (let from = 0; from < size; from++)
    for (let to = 0; to < size; to++) if (holds(from, to)) rows[from] |= 1 << to;
  return rows;
}

export function union(...all: Relation[]): Relation {
  return all.reduce((one, other) => one.map((row, from) => row | other[from]));
}

export function both(one: Relation, other: Relation): Relation {
  return one.map((row, from) => row & other[from]);
}

export function sequence(...all: Relation[]): Relation {
  return all.reduce((one, other) =>
    one.map((row) => {
      let reached = 0;
      for (let rest = row; rest !== 0; rest &= rest - 1)
        reached |= other[31 - Math.clz32(rest & -rest)];
      return reached;
    }),
  );
}

export function optional(given: Relation): Relation {
  return given.map((row, from) => row | (1 << from));
}

export function closure(given: Relation): Relation {
  const rows = [...given];
  for (let via = 0; via < rows.length; via++)
    for (let from = 0; from < rows.length; from++)
      if (rows[from] & (1 << via)) rows[from] |= rows[via];
  return rows;
}

export function isIrreflexive(given: Relation): boolean {
  return given.every((row, from) => !(row & (1 << from)));
}

/**
 * Symbols stand for values that are not known. A symbol's number also says which sort it has, so a
 * state need not store anything about a symbol until a branch has depended on it.
 */

import { atLeast, atMost, type Constraint } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import { unsupported } from "./ending.js";
import type { Integer } from "./value.js";

/** Both ends belong to it. An end that is left out is unbounded. */
export interface Bounds {
  readonly min?: Integer | undefined;
  readonly max?: Integer | undefined;
}

export interface Sort extends Bounds {
  /** Why it is not known which of these values really occur. */
  readonly approximate?: string | undefined;
  /** The symbol is the address of an object, and marks the pointers that are derived from it. */
  readonly isBase?: boolean;
}

/** The base of a pointer that belongs to no object. */
export const NOWHERE = 0;

const MOST_SORTS = 2 ** 20;

export class Symbols {
  private readonly sorts: Sort[] = [];
  private readonly indices = new Map<string, number>();

  /** Symbols with different serial numbers are different. */
  make(sort: Sort, serial: number): Linear {
    const key = `${sort.min} ${sort.max} ${sort.isBase} ${sort.approximate}`;
    let index = this.indices.get(key);
    if (index === undefined) {
      index = this.sorts.push(sort) - 1;
      if (index >= MOST_SORTS) unsupported("there are too many kinds of unknown value");
      this.indices.set(key, index);
    }
    return Linear.variable(serial * MOST_SORTS + index);
  }

  base(address: number): Linear {
    return this.make({ min: address, max: address, isBase: true }, 0);
  }

  /** The symbol of the same sort that has this serial number. */
  withSerial(symbol: Variable, serial: number): Variable {
    return serial * MOST_SORTS + this.sortIndex(symbol);
  }

  sortIndex(symbol: Variable): number {
    return symbol % MOST_SORTS;
  }

  sortOf(symbol: Variable): Sort {
    return this.sorts[symbol % MOST_SORTS];
  }

  /** The address of the object that a pointer was derived from, if the term says. */
  baseOf({ variables }: Linear): number | undefined {
    const symbol = variables.find((variable) => this.sortOf(variable).isBase);
    return symbol === undefined ? undefined : Number(this.sortOf(symbol).min);
  }

  /** Why a term is approximate, if it is. */
  doubtAbout({ variables }: Linear): string | undefined {
    return variables.map((symbol) => this.sortOf(symbol).approximate).find(Boolean);
  }

  /** What the sort of a symbol says about it. */
  constraintsOn(symbol: Variable): Constraint[] {
    const { min, max } = this.sortOf(symbol);
    const term = Linear.variable(symbol);
    return [
      ...(min === undefined ? [] : [atLeast(term, Linear.constant(Rational.of(min)))]),
      ...(max === undefined ? [] : [atMost(term, Linear.constant(Rational.of(max)))]),
    ];
  }
}

/** The library's terms and constraints. They name their variables, and belong to no solver. */
import { writtenForm } from "../evidence.js";
import { formatLinear } from "../format.js";
import { Linear } from "../linear.js";
import { type Numeric, rational } from "../numeric.js";
import { type NamedConstraint, Names } from "../problem.js";
import { Rational } from "../rational.js";
import { parseConstraints, parseTerm } from "../text.js";

/** An expression, a number, text such as `"2x + y"`, or coefficients such as `{ x: 2, y: 1 }`. */
export type Operand = Expression | Numeric | Readonly<Record<string, Numeric>>;

/** One constraint, text with any number of them, or a list of these. */
export type Constraints = Constraint | string | readonly (Constraint | string)[];

/** What error messages call text that came from no file. */
export const TEXT = "<text>";

/** An immutable sum of variables with coefficients, and a constant. */
export class Expression {
  private constructor(
    /** The coefficient of each variable. None is zero. */
    readonly coefficients: ReadonlyMap<string, Rational>,
    readonly constant: Rational,
  ) {}

  /** @internal */
  static of(products: Iterable<readonly [string, Rational]>, constant: Rational): Expression {
    const totals = new Map<string, Rational>();
    for (const [name, value] of products) totals.set(name, totals.get(name)?.add(value) ?? value);
    for (const [name, total] of totals) if (total.isZero()) totals.delete(name);
    return new Expression(totals, constant);
  }

  /** @internal */
  static from({ variables, coefficients, constant }: Linear, names: readonly string[]): Expression {
    return Expression.of(
      variables.map((each, at) => [names[each], coefficients[at]]),
      constant,
    );
  }

  plus(other: Operand): Expression {
    return sum([this, other]);
  }

  minus(other: Operand): Expression {
    return sum([this, expression(other).times(-1)]);
  }

  times(factor: Numeric): Expression {
    const by = rational(factor);
    const products = [...this.coefficients].map(
      ([name, each]) => [name, each.multiply(by)] as const,
    );
    return Expression.of(products, this.constant.multiply(by));
  }

  atMost(other: Operand): Constraint {
    return Constraint.of(this.minus(other), "<=");
  }

  lessThan(other: Operand): Constraint {
    return Constraint.of(this.minus(other), "<");
  }

  equalTo(other: Operand): Constraint {
    return Constraint.of(this.minus(other), "=");
  }

  atLeast(other: Operand): Constraint {
    return Constraint.of(this.minus(other), ">=");
  }

  greaterThan(other: Operand): Constraint {
    return Constraint.of(this.minus(other), ">");
  }

  toString(): string {
    const names = new Names();
    return formatLinear(this.toLinear(names), (each) => names.list[each]);
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  toLinear(names: Names): Linear {
    const products = [...this.coefficients].map(
      ([name, each]) => [names.variable(name), each] as const,
    );
    return Linear.of(products, this.constant);
  }
}

export type Relation = "<=" | "<" | "=" | ">=" | ">";

/** An immutable comparison, with the variables on the left and a number on the right. */
export class Constraint {
  private constructor(
    readonly left: Expression,
    readonly relation: Relation,
    readonly right: Rational,
    readonly name: string | undefined,
  ) {}

  /** @internal */
  static of({ coefficients, constant }: Expression, relation: Relation, name?: string): Constraint {
    return new Constraint(
      Expression.of(coefficients, Rational.ZERO),
      relation,
      constant.negate(),
      name,
    );
  }

  /** @internal */
  static from(constraint: NamedConstraint, names: readonly string[]): Constraint {
    const { term, relation, reversed, name } = constraint;
    const written = reversed ? (relation.replace("<", ">") as Relation) : relation;
    return Constraint.of(Expression.from(reversed ? term.negate() : term, names), written, name);
  }

  /** The same constraint with a label. */
  named(name: string): Constraint {
    return new Constraint(this.left, this.relation, this.right, checkedName(name));
  }

  toString(): string {
    const names = new Names();
    const text = writtenForm(this.numbered(names), (each) => names.list[each]);
    return this.name === undefined ? text : `${this.name}: ${text}`;
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  numbered(names: Names): NamedConstraint {
    const reversed = this.relation.startsWith(">");
    const term = this.left.toLinear(names).shift(this.right.negate());
    const relation = this.relation.replace(">", "<") as NamedConstraint["relation"];
    return { term: reversed ? term.negate() : term, relation, reversed };
  }
}

/** The variable with this name, which may be any string. */
export function variable(name: string): Expression {
  return Expression.of([[checkedName(name), Rational.ONE]], Rational.ZERO);
}

/** @internal */
export function checkedName(name: unknown): string {
  if (typeof name === "string") return name;
  throw new TypeError(`expected a name as a string, found ${typeof name}`);
}

export function expression(operand: Operand): Expression {
  if (operand instanceof Expression) return operand;
  if (typeof operand === "string") {
    const names = new Names();
    return Expression.from(parseTerm(operand, TEXT, names), names.list);
  }
  const plain = operand && [Object.prototype, null].includes(Object.getPrototypeOf(operand));
  if (!plain) return Expression.of([], rational(operand as Numeric));
  const products = Object.entries(operand).map(([name, each]) => [name, rational(each)] as const);
  return Expression.of(products, Rational.ZERO);
}

export function sum(operands: Iterable<Operand>): Expression {
  if (typeof operands === "string") throw new TypeError("expected a list of operands");
  const parts = [...operands].map(expression);
  const constant = parts.reduce((total, part) => total.add(part.constant), Rational.ZERO);
  return Expression.of(
    parts.flatMap((part) => [...part.coefficients]),
    constant,
  );
}

/** The constraints in a text or a list, one by one. */
export function constraints(input: Constraints): Constraint[] {
  return [input].flat().flatMap((item) => {
    if (item instanceof Constraint) return [item];
    if (typeof item !== "string") throw new TypeError("expected a constraint or its text");
    const names = new Names();
    return parseConstraints(item, TEXT, names).map((each) => Constraint.from(each, names.list));
  });
}

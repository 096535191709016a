import { Rational } from "./rational.js";

/** Variables are non-negative integers. Whoever hands them out keeps their names. */
export type Variable = number;

const NONE: readonly never[] = [];

/** An immutable sum `c₁·x₁ + … + cₙ·xₙ + constant`. */
export class Linear {
  static readonly ZERO: Linear = new Linear(NONE, NONE, Rational.ZERO);

  /** `variables` ascends strictly, and no coefficient is zero. */
  constructor(
    readonly variables: readonly Variable[],
    readonly coefficients: readonly Rational[],
    readonly constant: Rational,
  ) {}

  static constant(value: Rational | number | bigint): Linear {
    return new Linear(NONE, NONE, value instanceof Rational ? value : Rational.of(value));
  }

  static variable(variable: Variable, coefficient: Rational = Rational.ONE): Linear {
    return coefficient.isZero()
      ? Linear.ZERO
      : new Linear([variable], [coefficient], Rational.ZERO);
  }

  /** The sum of the given products, in any order and with repeats. */
  static of(
    products: Iterable<readonly [Variable, Rational]>,
    constant: Rational = Rational.ZERO,
  ): Linear {
    const sums = new Map<Variable, Rational>();
    for (const [variable, coefficient] of products) {
      sums.set(variable, sums.get(variable)?.add(coefficient) ?? coefficient);
    }
    const kept = [...sums].filter(([, sum]) => !sum.isZero()).sort(([a], [b]) => a - b);
    return new Linear(
      kept.map(([variable]) => variable),
      kept.map(([, sum]) => sum),
      constant,
    );
  }

  isConstant(): boolean {
    return this.variables.length === 0;
  }

  coefficient(variable: Variable): Rational {
    const index = this.variables.indexOf(variable);
    return index < 0 ? Rational.ZERO : this.coefficients[index];
  }

  /** `this + factor·other`. */
  add(other: Linear, factor: Rational = Rational.ONE): Linear {
    if (factor.isZero()) return this;
    const constant = this.constant.add(other.constant.multiply(factor));
    if (other.isConstant()) return new Linear(this.variables, this.coefficients, constant);
    if (this.isConstant())
      return new Linear(other.variables, other.scale(factor).coefficients, constant);
    const variables: Variable[] = [];
    const coefficients: Rational[] = [];
    let mine = 0;
    for (let theirs = 0; theirs < other.variables.length; theirs++) {
      const variable = other.variables[theirs];
      for (; mine < this.variables.length && this.variables[mine] < variable; mine++) {
        variables.push(this.variables[mine]);
        coefficients.push(this.coefficients[mine]);
      }
      let sum = other.coefficients[theirs].multiply(factor);
      if (mine < this.variables.length && this.variables[mine] === variable) {
        sum = sum.add(this.coefficients[mine++]);
      }
      if (sum.isZero()) continue;
      variables.push(variable);
      coefficients.push(sum);
    }
    for (; mine < this.variables.length; mine++) {
      variables.push(this.variables[mine]);
      coefficients.push(this.coefficients[mine]);
    }
    return new Linear(variables, coefficients, constant);
  }

  subtract(other: Linear): Linear {
    return this.add(other, Rational.MINUS_ONE);
  }

  /** `this + offset`. */
  shift(offset: Rational): Linear {
    if (offset.isZero()) return this;
    return new Linear(this.variables, this.coefficients, this.constant.add(offset));
  }

  scale(factor: Rational): Linear {
    if (factor.isZero()) return Linear.ZERO;
    if (factor === Rational.ONE) return this;
    const coefficients = this.coefficients.map((coefficient) => coefficient.multiply(factor));
    return new Linear(this.variables, coefficients, this.constant.multiply(factor));
  }

  negate(): Linear {
    return this.scale(Rational.MINUS_ONE);
  }

  /** Replaces all variables at once. */
  substitute(replacement: (variable: Variable) => Linear): Linear {
    let sum = Linear.constant(this.constant);
    for (let index = 0; index < this.variables.length; index++) {
      sum = sum.add(replacement(this.variables[index]), this.coefficients[index]);
    }
    return sum;
  }

  rename(renaming: (variable: Variable) => Variable): Linear {
    return this.substitute((variable) => Linear.variable(renaming(variable)));
  }

  evaluate(valueFor: (variable: Variable) => Rational): Rational {
    let sum = this.constant;
    for (let index = 0; index < this.variables.length; index++) {
      sum = sum.add(valueFor(this.variables[index]).multiply(this.coefficients[index]));
    }
    return sum;
  }

  /** The gcd of the coefficients: dividing by it leaves coprime integers. Zero for a constant. */
  content(): Rational {
    if (this.coefficients.length === 1) return this.coefficients[0].abs();
    let divisor = Rational.ZERO;
    for (const coefficient of this.coefficients) divisor = divisor.gcd(coefficient);
    return divisor;
  }

  equals(other: Linear): boolean {
    return (
      this.constant.equals(other.constant) &&
      this.variables.length === other.variables.length &&
      this.variables.every(
        (variable, index) =>
          variable === other.variables[index] &&
          this.coefficients[index].equals(other.coefficients[index]),
      )
    );
  }

  /** Equal for equal terms, and only for those. */
  key(): string {
    let key = this.constant.toString();
    for (let index = 0; index < this.variables.length; index++) {
      key += ` ${this.coefficients[index].toString()}:${this.variables[index]}`;
    }
    return key;
  }
}

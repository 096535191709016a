/** The value of the expression after `#if`, in the 64-bit arithmetic that the standard asks for. */

import { InputError } from "../../lp/input-error.js";
import { checkLimit } from "./limits.js";
import { readCharacter, readInteger } from "./literals.js";
import { calculate, compare, isArithmeticOperator, isComparison, precedence } from "./operators.js";
import { describeToken, type Token } from "./token.js";

interface Value {
  readonly number: bigint;
  readonly unsigned: boolean;
}

/** The tokens have had their macros expanded, and the last one is an `end`. */
export function conditionHolds(tokens: readonly Token[]): boolean {
  return new Evaluator(tokens).whole();
}

/** `live` is false in an operand that is not evaluated, where dividing by zero does no harm. */
class Evaluator {
  private at = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  whole(): boolean {
    const { number } = this.conditional(true, 0);
    if (this.tokens[this.at].kind !== "end") this.fail("an operator");
    return number !== 0n;
  }

  // conditional = binary ("?" conditional ":" conditional)?
  private conditional(live: boolean, depth: number): Value {
    const condition = this.binary(1, live, depth);
    if (this.tokens[this.at].text !== "?") return condition;
    this.at++;
    const holds = condition.number !== 0n;
    const yes = this.conditional(live && holds, depth + 1);
    this.expect(":");
    const no = this.conditional(live && !holds, depth + 1);
    return wrapped((holds ? yes : no).number, yes.unsigned || no.unsigned);
  }

  // binary = unary (operator unary)*
  private binary(lowest: number, live: boolean, depth: number): Value {
    let left = this.unary(live, depth);
    for (;;) {
      const operator = this.tokens[this.at];
      const level = precedence.get(operator.text) ?? 0;
      if (level < lowest) return left;
      this.at++;
      const decided = operator.text === (left.number === 0n ? "&&" : "||");
      const right = this.binary(level + 1, live && !decided, depth + 1);
      left = decided ? truth(left.number !== 0n) : apply(operator, left, right, live);
    }
  }

  // unary = ("+" | "-" | "~" | "!") unary | "(" conditional ")" | number | character | name
  private unary(live: boolean, depth: number): Value {
    const token = this.tokens[this.at];
    checkLimit("nesting", depth, token);
    if (!["+", "-", "~", "!", "("].includes(token.text)) return this.atom();
    this.at++;
    if (token.text === "(") {
      const inner = this.conditional(live, depth + 1);
      this.expect(")");
      return inner;
    }
    const { number, unsigned } = this.unary(live, depth + 1);
    if (token.text === "!") return truth(number === 0n);
    return wrapped(token.text === "+" ? number : token.text === "-" ? -number : ~number, unsigned);
  }

  private atom(): Value {
    const token = this.tokens[this.at];
    const literal = token.kind === "number" ? readInteger(token) : undefined;
    if (literal === undefined && token.kind !== "name" && token.kind !== "character") {
      this.fail("an integer");
    }
    this.at++;
    if (token.kind === "name") return truth(false);
    if (literal === undefined) return wrapped(readCharacter(token), /^[uU]'/.test(token.text));
    if (literal.value >> 64n !== 0n)
      throw new InputError(token, "this integer does not fit in 64 bits");
    return wrapped(literal.value, literal.unsigned || literal.value >> 63n !== 0n);
  }

  private expect(text: string): void {
    if (this.tokens[this.at].text !== text) this.fail(`'${text}'`);
    this.at++;
  }

  private fail(wanted: string): never {
    const token = this.tokens[this.at];
    throw new InputError(
      token,
      `expected ${wanted} in the condition, found ${describeToken(token)}`,
    );
  }
}

function apply(operator: Token, left: Value, right: Value, live: boolean): Value {
  const { text } = operator;
  if (text === "<<" || text === ">>") {
    const count = right.number > 64n ? 64n : right.number < -64n ? -64n : right.number;
    return wrapped(calculate[text](left.number, count), left.unsigned);
  }
  const unsigned = left.unsigned || right.unsigned;
  const first = wrapped(left.number, unsigned).number;
  const second = wrapped(right.number, unsigned).number;
  if (isComparison(text)) return truth(compare[text](first, second));
  // What is left of `&&` and `||` is decided by the right operand.
  if (!isArithmeticOperator(text)) return truth(second !== 0n);
  if (second === 0n && (text === "/" || text === "%")) {
    if (live) throw new InputError(operator, "division by zero in the condition");
    return wrapped(0n, unsigned);
  }
  return wrapped(calculate[text](first, second), unsigned);
}

function wrapped(number: bigint, unsigned: boolean): Value {
  return { number: unsigned ? BigInt.asUintN(64, number) : BigInt.asIntN(64, number), unsigned };
}

function truth(holds: boolean): Value {
  return { number: holds ? 1n : 0n, unsigned: false };
}

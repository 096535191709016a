/** The binary operators, as `#if`, the parser and constant folding share them. */

const levels = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"];

/** From 1 upwards. A higher number binds tighter, and every level groups to the left. */
export const precedence: ReadonlyMap<string, number> = new Map(
  levels.flatMap((level, index) => level.split(" ").map((text) => [text, index + 1] as const)),
);

/** On unbounded integers. The caller rules out a zero divisor and a huge shift. */
export const calculate = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "<<": (left, right) => left << right,
  ">>": (left, right) => left >> right,
} satisfies Record<string, (left: bigint, right: bigint) => bigint>;

export const compare = {
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
} satisfies Record<string, (left: bigint, right: bigint) => boolean>;

export function isArithmeticOperator(text: string): text is keyof typeof calculate {
  return Object.hasOwn(calculate, text);
}

export function isComparison(text: string): text is keyof typeof compare {
  return Object.hasOwn(compare, text);
}

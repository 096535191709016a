// Runs a tree by the rules of C11 and GCC's conversions, to learn which statements are defined.

import { NAMES, TYPES } from "./generate.js";

class Undefined extends Error {}

const OPERATORS = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
  "==": (left, right) => left === right,
  "!=": (left, right) => left !== right,
};

const INT = TYPES.int;
const truth = (holds) => ({ type: INT, value: BigInt(holds) });
const promoted = (type) => (type.rank < INT.rank ? INT : type);

function wrap(type, value) {
  if (type.rank === 0) return { type, value: BigInt(value !== 0n) };
  return { type, value: (type.signed ? BigInt.asIntN : BigInt.asUintN)(type.bits, value) };
}

function exact(type, value) {
  const result = wrap(type, value);
  if (type.signed && result.value !== value) throw new Undefined();
  return result;
}

function common(left, right) {
  const [low, high] = [promoted(left), promoted(right)].sort((one, other) => one.rank - other.rank);
  return { ...high, signed: high.signed && (low.signed || high.bits > low.bits) };
}

function shift(operator, left, right) {
  const type = promoted(left.type);
  if (right.value < 0n || right.value >= type.bits) throw new Undefined();
  if (operator === ">>") return { type, value: left.value >> right.value };
  if (left.value < 0n) throw new Undefined();
  return exact(type, left.value << right.value);
}

function binary(operator, left, right) {
  if (operator === "<<" || operator === ">>") return shift(operator, left, right);
  const type = common(left.type, right.type);
  const [first, second] = [left, right].map(({ value }) => wrap(type, value).value);
  if (operator === "/" || operator === "%") {
    if (second === 0n) throw new Undefined();
    exact(type, first / second);
  }
  const value = OPERATORS[operator](first, second);
  return typeof value === "boolean" ? truth(value) : exact(type, value);
}

/** The statements that are free of undefined behaviour, and the variables before and after them. */
export function evaluate({ narrow, variables, body }) {
  const typeOf = (name) => ({ bits: narrow ? 32 : 64, ...TYPES[name] });
  const first = Object.fromEntries(
    NAMES.map((name) => {
      const { type, width, value } = variables[name];
      const field = width && { bits: Number(width), rank: 1 };
      return [name, wrap({ ...typeOf(type), ...field }, BigInt(value))];
    }),
  );
  let last = first;
  const defined = body.filter((statement) => {
    const run = new Run(typeOf, { ...last });
    try {
      run.statement(statement);
    } catch (error) {
      if (error instanceof Undefined) return false;
      throw error;
    }
    last = run.variables;
    return true;
  });
  return { defined, first, last };
}

class Run {
  constructor(typeOf, variables) {
    Object.assign(this, { typeOf, variables });
  }

  block(statements) {
    for (const statement of statements) this.statement(statement);
  }

  update(name, operator, operand) {
    const old = this.variables[name];
    this.variables[name] = wrap(
      old.type,
      (operator ? binary(operator, old, operand) : operand).value,
    );
    return [this.variables[name], old];
  }

  statement(node) {
    if (node.kind === "assign") {
      this.update(node.name, node.operator, this.expression(node.operand));
    } else if (node.kind === "count") {
      const results = this.update(node.name, node.operator, truth(true));
      this.update(node.name === "a" ? "b" : "a", "", results[Number(node.after)]);
    } else if (node.kind === "repeat") {
      for (let round = 0; round < node.times; round++) this.block(node.body);
    } else {
      const { type, value } = this.expression(node.condition);
      const taken =
        node.kind === "if"
          ? value !== 0n
          : value === wrap(promoted(type), BigInt(node.label)).value;
      if (taken) this.block(node.body);
      if (!taken || node.falls) this.block(node.otherwise);
    }
  }

  /** Both arms of `?:` are evaluated, since the type of the result depends on both. */
  expression(node) {
    const of = (part) => this.expression(node[part]);
    switch (node.kind) {
      case "variable":
        return this.variables[node.name];
      case "literal":
        return this.literal(node);
      case "cast":
        return wrap(this.typeOf(node.type), of("operand").value);
      case "call":
        return wrap(
          this.typeOf(node.type),
          wrap(this.typeOf(node.parameter), of("operand").value).value,
        );
      case "conditional": {
        const [yes, no] = [of("yes"), of("no")];
        return wrap(common(yes.type, no.type), (of("condition").value ? yes : no).value);
      }
      case "unary": {
        const { type, value } = of("operand");
        if (node.operator === "!") return truth(value === 0n);
        return exact(promoted(type), { "-": -value, "+": value, "~": ~value }[node.operator]);
      }
      default: {
        const left = of("left");
        if (node.operator === ",") return of("right");
        if (node.operator === "&&") return truth(left.value !== 0n && of("right").value !== 0n);
        if (node.operator === "||") return truth(left.value !== 0n || of("right").value !== 0n);
        return binary(node.operator, left, of("right"));
      }
    }
  }

  /** It has the first type that it fits. Only a hexadecimal one can become unsigned that way. */
  literal({ type: name, value: text, hexadecimal }) {
    const [least, value] = [TYPES[name], BigInt(text)];
    const type = Object.keys(TYPES)
      .map(this.typeOf)
      .filter(
        ({ rank, signed }) =>
          rank >= least.rank && (signed === least.signed || (hexadecimal && !signed)),
      )
      .find((each) => wrap(each, value).value === value);
    return { type, value };
  }
}

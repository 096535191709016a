/**
 * From the S-expression of a term to a formula or a linear sum. The work waits on a stack of its
 * own, so nesting is limited by memory alone. An Int is accepted wherever a Real is expected.
 */

import type { Formulas } from "../../logic/builder.js";
import { FALSE, type Formula, type Sort, type Term, TRUE } from "../../logic/formula.js";
import type { Budget } from "../../lp/budget.js";
import { parseDecimal } from "../../lp/decimal.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { type Expression, fail, headOf, itemsOf, operandsOf, symbolOf } from "./expression.js";
import { anyValue, divisibleBy, OPERATORS, type Operator, type Value } from "./operators.js";

export interface Parameter {
  readonly name: string;
  readonly sort: Sort;
}

export interface Macro {
  readonly kind: "macro";
  readonly parameters: readonly Parameter[];
  readonly sort: Sort;
  readonly body: Expression;
  /** What the names in the body meant where it was defined. */
  readonly visible: ReadonlyMap<string, Meaning | undefined>;
}

export type Meaning =
  | { readonly kind: "value"; readonly value: Value }
  | Macro
  /** Declared beyond linear arithmetic, which does no harm until a term uses it. */
  | { readonly kind: "unsupported"; readonly reason: string }
  /** An unknown relation of Horn clauses. `call` gives the formula that stands for one use. */
  | {
      readonly kind: "relation";
      readonly parameters: readonly Parameter[];
      call(operands: readonly Term[]): Formula;
    };

type Supported = Exclude<Meaning, { kind: "unsupported" }>;

export interface Context {
  readonly formulas: Formulas;
  readonly budget: Budget;
  lookUp(name: string): Meaning | undefined;
  /** A context without this knows no sort by name. */
  sortOf?(sort: Expression): Sort;
  /** Is told of each `(! term :named name)`. */
  name?(name: Expression, value: Value): void;
  /** Checks only names and sorts, as for a body whose parameters may turn out to be constants. */
  readonly sortsOnly?: boolean;
}

export type Bindings = Iterable<readonly [string, Value]>;

export function readTerm(expression: Expression, context: Context, bindings: Bindings = []): Value {
  return new TermReader(context, new Map(bindings)).read(expression);
}

export function readFormula(
  expression: Expression,
  context: Context,
  bindings?: Bindings,
): Formula {
  return expectSort(readTerm(expression, context, bindings), "Bool", expression).term as Formula;
}

export function expectSort(value: Value, sort: Sort, where: Expression): Value {
  if (value.sort === sort) return value;
  if (value.sort === "Int" && sort === "Real") return { sort, term: value.term };
  return fail(where, `expected a term of sort ${sort}, found one of sort ${value.sort}`);
}

const SHORT_NUMERAL = /^\d{1,15}$/;
const NEGATIVE_NUMBER = /^[-−]\d+(?:\.\d*)?$/;

class TermReader {
  /** An expression pushes its value. A function finishes one whose operands have been pushed. */
  private readonly work: (Expression | (() => void))[] = [];
  private readonly values: Value[] = [];
  private readonly expansions = new Map<string, Value>();
  private expanding: Macro | undefined = undefined;

  constructor(
    private readonly context: Context,
    private locals: Map<string, Value | undefined>,
  ) {}

  read(expression: Expression): Value {
    const { work, values } = this;
    work.push(expression);
    for (let next = work.pop(); next; next = work.pop()) {
      if (typeof next === "function") next();
      else if (next.kind === "list") this.open(next);
      else values.push(this.leaf(next));
    }
    return values[0];
  }

  private lookUp(name: string, where: Expression): Supported | undefined {
    const meaning = this.expanding ? this.expanding.visible.get(name) : this.context.lookUp(name);
    return meaning?.kind === "unsupported" ? fail(where, meaning.reason) : meaning;
  }

  private after(operands: readonly Expression[], finish: (values: Value[]) => void): void {
    const start = this.values.length;
    this.work.push(() => finish(this.values.splice(start)));
    for (let at = operands.length - 1; at >= 0; at--) this.work.push(operands[at]);
  }

  private leaf(expression: Expression): Value {
    const { kind, text } = expression;
    if (kind === "number") return numberOf(text, expression);
    if (kind !== "symbol") return fail(expression, `expected a term, found a ${kind}`);
    const local = this.locals.get(text);
    if (local) return local;
    const meaning = this.lookUp(text, expression);
    if (meaning?.kind === "value") return meaning.value;
    if (meaning?.kind === "relation" && meaning.parameters.length === 0) {
      return { sort: "Bool", term: meaning.call([]) };
    }
    if (text === "true" || text === "false")
      return { sort: "Bool", term: text === "true" ? TRUE : FALSE };
    if (meaning || OPERATORS.has(text)) return fail(expression, `\`${text}\` needs arguments`);
    if (NEGATIVE_NUMBER.test(text)) return numberOf(`-${text.slice(1)}`, expression);
    return fail(expression, `\`${text}\` is not declared`);
  }

  private open(list: Expression): void {
    this.context.budget.check();
    const head = headOf(list);
    if (head === "let") this.bind(list);
    else if (head === "!") this.annotate(list);
    else if (head === "as") this.qualify(list, operandsOf(list, 2, "(as name sort)"));
    else if (list.items.length > 1 && headOf(list.items[0]) === "as") {
      const [name, sort] = operandsOf(list.items[0], 2, "(as name sort)");
      this.qualify(list, [{ ...list, items: [name, ...list.items.slice(1)] }, sort]);
    } else if (head === "forall" || head === "exists") {
      fail(list, "a quantifier is supported only around a whole clause, in the logic HORN");
    } else {
      const meaning = this.lookUp(head, list);
      const callee = meaning && meaning.kind !== "value" ? meaning : operatorOf(list, meaning);
      this.after(list.items.slice(1), (operands) => {
        if ("apply" in callee) this.values.push(this.apply(callee, operands, list));
        else this.call(callee, operands, list);
      });
    }
  }

  // (let ((name term) …) term)
  private bind(list: Expression): void {
    const [bindings, body] = operandsOf(list, 2, "(let ((name term) …) term)");
    const terms = itemsOf(bindings).map((binding) => operandsOf(binding, 1, "(name term)")[0]);
    const names = bindings.items.map(({ items }) => symbolOf(items[0]));
    if (new Set(names).size < names.length) fail(bindings, "a name is bound twice");
    this.after(terms, (values) => {
      const { locals } = this;
      const shadowed = names.map((name) => locals.get(name));
      for (const [at, name] of names.entries()) locals.set(name, values[at]);
      this.work.push(() => {
        for (const [at, name] of names.entries()) locals.set(name, shadowed[at]);
      }, body);
    });
  }

  // (as name sort), or ((as name sort) term …)
  private qualify(list: Expression, [term, sort]: readonly Expression[]): void {
    const expected = this.context.sortOf?.(sort) ?? fail(sort, "a sort cannot be named here");
    this.after([term], ([value]) => this.values.push(expectSort(value, expected, list)));
  }

  // (! term :keyword value …)
  private annotate(list: Expression): void {
    if (list.items.length < 3) fail(list, "expected (! term :keyword value)");
    this.after([list.items[1]], ([value]) => {
      const name = nameOf(list);
      if (name) this.context.name?.(name, value);
      this.values.push(value);
    });
  }

  private apply(operator: Operator, operands: Value[], list: Expression): Value {
    const { takes, gives, fewest, most } = operator;
    if (operands.length < fewest || operands.length > most) {
      failArity(list, fewest === most ? `${fewest}` : `at least ${fewest}`);
    }
    let widest: Sort = "Int";
    const terms = operands.map((operand, at) => {
      expectSort(operand, sortAt(takes, operands, at), list.items[at + 1]);
      if (widest !== "Real") widest = operand.sort;
      return operand.term;
    });
    const sort = gives === "widest" ? widest : gives;
    if (this.context.sortsOnly) return anyValue(sort);
    const term = operator.apply(this.context.formulas, terms as never[]);
    return typeof term === "string" ? fail(list, term) : { sort, term };
  }

  private call(
    callee: Exclude<Supported, { kind: "value" }>,
    given: Value[],
    list: Expression,
  ): void {
    const { parameters } = callee;
    if (given.length !== parameters.length) failArity(list, `${parameters.length}`);
    const operands = given.map((each, at) =>
      expectSort(each, parameters[at].sort, list.items[at + 1]),
    );
    if (callee.kind === "relation") {
      this.values.push({ sort: "Bool", term: callee.call(operands.map(({ term }) => term)) });
    } else if (this.context.sortsOnly) {
      this.values.push(anyValue(callee.sort));
    } else {
      this.expand(callee, operands, headOf(list));
    }
  }

  /** The body sees its parameters and no other local name. Each distinct use is expanded once. */
  private expand(macro: Macro, operands: Value[], name: string): void {
    const { parameters, sort, body } = macro;
    const keys = operands.map(({ term }) => (typeof term === "number" ? term : term.key()));
    const key = `${name}|${keys.join()}`;
    const known = this.expansions.get(key);
    if (known) {
      this.values.push(known);
      return;
    }
    const { locals, expanding } = this;
    this.expanding = macro;
    this.locals = new Map(parameters.map((parameter, at) => [parameter.name, operands[at]]));
    this.after([body], ([{ term }]) => {
      this.locals = locals;
      this.expanding = expanding;
      this.expansions.set(key, { sort, term });
      this.values.push({ sort, term });
    });
  }
}

/** The name in `(! term :named name)`. */
export function nameOf(expression: Expression): Expression | undefined {
  if (headOf(expression) !== "!") return undefined;
  const at = expression.items.findIndex(
    ({ kind, text }) => kind === "keyword" && text === ":named",
  );
  return at < 0 ? undefined : (expression.items[at + 1] ?? fail(expression, "expected a name"));
}

function operatorOf(list: Expression, meaning: Meaning | undefined): Operator {
  const [head] = list.items;
  if (!head) return fail(list, "expected a term, found ()");
  if (meaning) return fail(head, `\`${head.text}\` takes no arguments`);
  if (headOf(head) === "_" && head.items[1]?.text === "divisible") {
    const [, index] = operandsOf(head, 2, "(_ divisible n)");
    if (index.kind !== "number" || !/^[1-9]\d*$/.test(index.text))
      fail(index, "expected a positive integer");
    return divisibleBy((numberOf(index.text, index).term as Linear).constant);
  }
  return (
    OPERATORS.get(symbolOf(head)) ??
    fail(head, `\`${head.text}\` is not declared, and is no function of linear arithmetic`)
  );
}

function sortAt(takes: Operator["takes"], operands: readonly Value[], at: number): Sort {
  if (takes === "ite" && at === 0) return "Bool";
  if (takes !== "same" && takes !== "ite") return takes;
  return operands[takes === "ite" ? 1 : 0].sort === "Bool" ? "Bool" : "Real";
}

function failArity(list: Expression, expected: string): never {
  const name = headOf(list) || "divisible";
  const noun = /\b1$/.test(expected) ? "argument" : "arguments";
  return fail(list, `\`${name}\` takes ${expected} ${noun}, not ${list.items.length - 1}`);
}

function numberOf(text: string, where: Expression): Value {
  const value = SHORT_NUMERAL.test(text) ? Rational.of(Number(text)) : parseDecimal(text);
  if (typeof value === "string") return fail(where, value);
  return { sort: text.includes(".") ? "Real" : "Int", term: Linear.constant(value) };
}

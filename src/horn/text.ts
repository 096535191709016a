/**
 * Horn clauses as text, one on a line: `p(x), y = x + 1 -> q(y)`. This file finds the commas, the
 * arrow and the calls. Everything between them is the text form of `heddle/lp`.
 */

import { Formulas } from "../logic/builder.js";
import {
  type Call,
  FALSE,
  type Formula,
  not,
  type Rule,
  type Sort,
  TRUE,
} from "../logic/formula.js";
import { substitute } from "../lp/constraint.js";
import { InputError } from "../lp/input-error.js";
import { TEXT } from "../lp/library/expression.js";
import type { Linear } from "../lp/linear.js";
import { Names } from "../lp/problem.js";
import { parseConstraints, parseTerm } from "../lp/text.js";
import { plainLines } from "../lp/tokens.js";
import type { Relation, RuleSystem } from "./system.js";

export interface TextRule extends Rule {
  readonly variables: ReadonlyMap<string, Linear>;
}

export interface TextRelation extends Relation {
  /** The arguments of its first use if they are distinct variables, else `x1`, `x2`, … */
  readonly parameterNames: readonly string[];
}

export interface TextSystem extends RuleSystem {
  readonly relations: readonly TextRelation[];
  readonly rules: readonly TextRule[];
}

/** A part of a line, and how many characters come before it. */
interface Piece {
  readonly text: string;
  readonly offset: number;
}

const NAME = /^[\p{L}_][\p{L}\p{N}_.]*['′’]*$/u;
const CALL = /^([\p{L}_][\p{L}\p{N}_.]*)\s*(?:\(([^<>=≤≥]*)\))?$/u;
const CALL_START = /(?<![\p{L}\p{N}_.])[\p{L}_][\p{L}\p{N}_.]*['′’]*\s*\(/u;
const ARROW = /->|→/;

export function parseClauses(text: string, sort: Sort): TextSystem {
  const reader = new ClauseReader(sort);
  const rules = plainLines(text)
    .split("\n")
    .flatMap((whole, index) => {
      const line = whole.replace(/(?:#|\/\/).*/, "");
      return line.trim() === "" ? [] : reader.rule(line, index + 1);
    });
  return { formulas: reader.formulas, relations: reader.relations, rules };
}

class ClauseReader {
  readonly formulas = new Formulas();
  readonly relations: TextRelation[] = [];
  private readonly relationNames = new Names();
  private variables = new Map<string, Linear>();
  private line = 0;

  constructor(private readonly sort: Sort) {}

  // rule = [item ("," item)* "->"] item
  rule(text: string, line: number): TextRule {
    this.line = line;
    this.variables = new Map();
    const arrow = ARROW.exec(text);
    const start = arrow ? arrow.index + arrow[0].length : 0;
    const premises = split({ text: text.slice(0, arrow?.index ?? 0), offset: 0 });
    const conclusions = split({ text: text.slice(start), offset: start });
    if (conclusions.length !== 1) this.fail(start, "a clause has one head, which may be `false`");
    const items = [...premises, ...conclusions].map((piece) => this.item(piece));
    const last = items.pop() as Call | Formula;
    const conjuncts = items.filter((item) => typeof item === "number");
    return {
      head: typeof last === "number" ? undefined : last,
      body: items.filter((item) => typeof item !== "number"),
      constraint: this.formulas.and(
        typeof last === "number" ? [...conjuncts, not(last)] : conjuncts,
      ),
      variables: this.variables,
    };
  }

  // item = "true" | "false" | name ["(" term ("," term)* ")"] | constraint
  private item(piece: Piece): Call | Formula {
    const { text, offset } = piece;
    if (text === "") this.fail(offset, "expected a relation or a constraint");
    if (text === "true" || text === "false") return text === "true" ? TRUE : FALSE;
    // Taken for a relation, `False` would turn a query into a clause that always has a solution.
    if (/^(true|false)$/i.test(text)) this.fail(offset, `write \`${text.toLowerCase()}\``);
    const [, name, list = ""] = CALL.exec(text) ?? [];
    if (CALL_START.test(name === undefined ? text : list)) {
      this.fail(offset, "each relation is an item of its own, as in `p(x), q(y), x < y -> r(y)`");
    }
    if (name === undefined) {
      const [constraints, term] = this.parse(piece, parseConstraints);
      return this.formulas.and(
        constraints.map((each) => this.formulas.compare(substitute(each, term))),
      );
    }
    const pieces = split({ text: list, offset: offset + text.indexOf("(") + 1 });
    const relation = this.relationNames.variable(name);
    this.relations[relation] ??= this.declare(
      name,
      pieces.map((each) => each.text),
    );
    const { length } = this.relations[relation].parameters;
    if (length !== pieces.length) {
      const noun = length === 1 ? "argument" : "arguments";
      this.fail(offset, `\`${name}\` was first used with ${length} ${noun}`);
    }
    const terms = pieces.map((each) => {
      const [parsed, term] = this.parse(each, parseTerm);
      const argument = parsed.substitute(term);
      if (this.sort === "Int" && !this.formulas.isInteger(argument)) {
        this.fail(each.offset, "over the integers, an argument cannot have fractions");
      }
      return argument;
    });
    return { relation, arguments: terms };
  }

  private declare(name: string, given: readonly string[]): TextRelation {
    const plain = given.every((each) => NAME.test(each)) && new Set(given).size === given.length;
    return {
      name,
      parameters: given.map(() => this.formulas.variable(this.sort)),
      parameterNames: plain ? given : given.map((_, at) => `x${at + 1}`),
    };
  }

  /** What the parser reads, and the clause's variable for each of the parser's. */
  private parse<Result>(
    { text, offset }: Piece,
    parser: (text: string, file: string, names: Names) => Result,
  ): [Result, (variable: number) => Linear] {
    const names = new Names();
    try {
      return [parser(text, TEXT, names), (variable) => this.variable(names.list[variable])];
    } catch (error) {
      if (error instanceof InputError) this.fail(offset + error.position.column - 1, error.reason);
      throw error;
    }
  }

  private variable(name: string): Linear {
    const variable = this.variables.get(name) ?? (this.formulas.variable(this.sort) as Linear);
    this.variables.set(name, variable);
    return variable;
  }

  private fail(offset: number, reason: string): never {
    throw new InputError({ file: TEXT, line: this.line, column: offset + 1 }, reason);
  }
}

/** The trimmed parts between the commas and `∧` signs that are outside all brackets. */
function split({ text, offset }: Piece): Piece[] {
  if (text.trim() === "") return [];
  const pieces: Piece[] = [];
  let [start, depth] = [0, 0];
  for (let at = 0; at <= text.length; at++) {
    if (at === text.length || (depth === 0 && ",∧".includes(text[at]))) {
      const rest = text.slice(start, at).trimStart();
      pieces.push({ text: rest.trimEnd(), offset: offset + at - rest.length });
      start = at + 1;
    } else if ("([".includes(text[at])) depth++;
    else if (")]".includes(text[at])) depth--;
  }
  return pieces;
}

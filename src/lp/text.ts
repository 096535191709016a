/**
 * Our text form, by recursive descent. Statements end at a line end, `,`, `;`, `&&` or `and`:
 *
 *     maximize 3x + 2y
 *     wood: 2x + y <= 3/4
 *     0 <= x < 5, y' = (y - 1)/2
 *     integer x
 */
import { type Budget, UNLIMITED } from "./budget.js";
import { atLeast, atMost, type Constraint, equal, lessThan } from "./constraint.js";
import { Linear, type Variable } from "./linear.js";
import { between, type NamedConstraint, Names, type Objective, type Problem } from "./problem.js";
import { Rational } from "./rational.js";
import { type Lexicon, type Token, Tokens } from "./tokens.js";

const MAX_NESTING = 200;

const LEXICON: Lexicon = {
  blank: /[^\S\n]+|(?:#|\/\/)[^\n]*/y,
  // A power such as `x²` is no name.
  name: /[\p{L}_][\p{L}\p{Nd}₀-₉_.]*(?:\[[\p{L}\p{N}_,]+\])*['′’]*/uy,
};

const COMPARISONS = new Map<string, (left: Linear, right: Linear) => Constraint>([
  ["<=", atMost],
  [">=", atLeast],
  ["=>", atLeast],
  ["=", equal],
  ["<", lessThan],
  [">", (left, right) => lessThan(right, left)],
]);

const SEPARATORS = new Set(["\n", ",", ";", "&&", "and"]);

/** Reads a whole problem. Variables are numbered by `names`, in order of first use. */
export function parseProblem(
  text: string,
  file: string,
  names: Names = new Names(),
  budget: Budget = UNLIMITED,
): Problem {
  return new Parser(new Tokens(text, file, LEXICON, budget), names).problem();
}

/** Reads constraints where an objective or a declaration would have no meaning. */
export function parseConstraints(
  text: string,
  file: string,
  names: Names,
): readonly NamedConstraint[] {
  const tokens = new Tokens(text, file, LEXICON, UNLIMITED);
  return new Parser(tokens, names, true).problem().constraints;
}

/** Reads one term, such as `2x + y - 1`. */
export function parseTerm(text: string, file: string, names: Names): Linear {
  const tokens = new Tokens(text.trimEnd(), file, LEXICON, UNLIMITED);
  const term = new Parser(tokens, names).sum(0);
  return tokens.peek().kind === "end" ? term : tokens.expected("the end of the term");
}

class Parser {
  private readonly constraints: NamedConstraint[] = [];
  private readonly integers = new Set<Variable>();
  private objective: Objective | undefined;
  /** How often a variable has been read. Values would not tell: `0 x` is a constant. */
  private mentions = 0;
  /** Blanks in the latest side of a comparison after which another constraint could begin. */
  private seams: { factor?: Token; sign?: Token } = {};

  constructor(
    private readonly tokens: Tokens,
    private readonly names: Names,
    private readonly constraintsOnly = false,
  ) {}

  // problem = statement (separator statement)*
  problem(): Problem {
    const { tokens, constraints, integers } = this;
    for (;;) {
      while (SEPARATORS.has(tokens.peek().text)) tokens.next();
      if (tokens.peek().kind === "end") break;
      this.statement();
      const { kind, text } = tokens.peek();
      if (kind !== "end" && !SEPARATORS.has(text)) tokens.expected("the end of the statement");
    }
    return { names: this.names.list, integers, constraints, objective: this.objective };
  }

  // statement = objective | declaration | ["subject to"] [name ":"] comparison
  private statement(): void {
    const { tokens } = this;
    const word = tokens.peek().text.toLowerCase();
    const after = tokens.peek(1);
    // These words are keywords only where a variable of that name could not stand.
    const keyword = after.kind === "name" || after.kind === "number" || after.text === ":";
    if (/^(min|max)(imi[sz]e)?$/.test(word) && (keyword || !this.compares())) {
      this.goal(word.startsWith("min") ? "minimize" : "maximize");
    } else if (/^(int|integers?|bin|binary)$/.test(word) && keyword) {
      this.declaration(word.startsWith("bin"));
    } else if (word === "s.t." || (word === "subject" && after.text.toLowerCase() === "to")) {
      if (word === "subject") tokens.next();
      tokens.next();
      tokens.accept(":");
      this.skipLineEnds();
      this.comparison(tokens.label());
    } else {
      this.comparison(tokens.label());
    }
  }

  /** Whether the statement that starts here has a relation in it. */
  private compares(): boolean {
    for (let distance = 1; ; distance++) {
      const { kind, text } = this.tokens.peek(distance);
      if (kind === "end" || SEPARATORS.has(text)) return false;
      if (COMPARISONS.has(text)) return true;
    }
  }

  // objective = ("minimize" | "maximize") [":"] sum
  private goal(sense: Objective["sense"]): void {
    if (this.constraintsOnly) this.tokens.fail("expected a constraint, found an objective");
    if (this.objective !== undefined) this.tokens.fail("there is an objective already");
    this.tokens.next();
    this.tokens.accept(":");
    this.objective = { sense, term: this.sum(0) };
  }

  // declaration = ("integer" | "binary") [":"] name ([","] name)*
  private declaration(binary: boolean): void {
    const { tokens } = this;
    if (this.constraintsOnly) tokens.fail("expected a constraint, found a declaration");
    tokens.next();
    tokens.accept(":");
    do {
      tokens.accept(",");
      const variable = this.variable();
      this.integers.add(variable);
      const term = Linear.variable(variable);
      if (binary) this.constraints.push(...between(Rational.ZERO, term, Rational.ONE));
    } while (this.declaresAnother());
  }

  /** After a comma, a name belongs to the declaration unless a constraint begins with it. */
  private declaresAnother(): boolean {
    const { tokens } = this;
    if (tokens.peek().text !== ",") return isVariable(tokens.peek());
    const [name, after] = [tokens.peek(1), tokens.peek(2)];
    if (!isVariable(name)) return false;
    if (COMPARISONS.has(after.text) && !this.integers.has(this.names.find(name.text) ?? -1)) {
      tokens.fail("this may belong to the declaration or not: end the declaration with `;`", name);
    }
    return after.kind === "end" || SEPARATORS.has(after.text);
  }

  // comparison = sum (relation sum)+
  private comparison(name: string | undefined): void {
    const { tokens } = this;
    const start = this.mentions;
    let left = this.sum(0);
    let direction = 0;
    for (let link = 0; link === 0 || COMPARISONS.has(tokens.peek().text); link++) {
      const relation = tokens.peek();
      if (relation.text === "!=") {
        tokens.fail("`!=` is not a linear constraint: solve with `<` and with `>` in turn");
      }
      const compare = COMPARISONS.get(relation.text) ?? tokens.expected("<=, <, =, > or >=");
      if (direction * directionOf(relation) < 0) {
        tokens.fail("a chain of comparisons must go one way: put a comma between constraints");
      }
      direction ||= directionOf(relation);
      tokens.next();
      const afterVariable = this.mentions > start;
      this.seams = {};
      const right = this.sum(0);
      if (COMPARISONS.has(tokens.peek().text)) this.checkMiddle(relation, afterVariable);
      // In `0 <= x`, the constant is the right-hand side all the same.
      const reversed = directionOf(relation) < 0 !== left.isConstant();
      this.constraints.push({ ...compare(left, right), name, reversed });
      left = right;
    }
  }

  /**
   * Refuses a chain that may be meant as two statements, such as `x >= 0 y >= 0`, `x <= 1 -y <= 1`
   * or `x > 0 => y > 0`. In `0 <= 2 x <= 5` there is no doubt, as `0 <= 2` has no variable.
   */
  private checkMiddle(relation: Token, afterVariable: boolean): void {
    const { tokens, seams } = this;
    const seam = (afterVariable ? seams.factor : undefined) ?? seams.sign;
    if (seam !== undefined) {
      const cure = seam === seams.sign ? "a blank after the sign" : "`*` for a product";
      tokens.fail(`this may begin a second constraint: put a comma before it, or ${cure}`, seam);
    }
    const arrow = [relation, tokens.peek()].find(({ text }) => text === "=>");
    if (arrow !== undefined) tokens.fail("there are no implications: write `>=` in a chain", arrow);
  }

  // sum = product (("+" | "-") product)*
  sum(depth: number): Linear {
    const products: [Variable, Rational][] = [];
    let constant = Rational.ZERO;
    do {
      const term = this.product(depth);
      term.variables.forEach((variable, index) => {
        products.push([variable, term.coefficients[index]]);
      });
      constant = constant.add(term.constant);
      if (depth > 0) this.skipLineEnds();
    } while (this.goesOn(depth));
    return Linear.of(products, constant);
  }

  /** Whether a sign comes next. */
  private goesOn(depth: number): boolean {
    const { tokens } = this;
    const sign = tokens.peek();
    if (sign.text !== "+" && sign.text !== "-") return false;
    if (depth === 0 && tokens.followsBlank(sign) && !tokens.followsBlank(tokens.peek(1))) {
      this.seams.sign ??= sign;
    }
    return true;
  }

  // product = factor (["*" | "/"] factor)*
  private product(depth: number): Linear {
    const { tokens } = this;
    const start = this.mentions;
    let term = this.factor(depth);
    for (;;) {
      const operator = tokens.peek();
      const before = this.mentions;
      if (tokens.accept("/")) {
        const divisor = this.factor(depth);
        if (!divisor.isConstant()) tokens.fail("division by a variable is not linear", operator);
        if (divisor.constant.isZero()) tokens.fail("division by zero", operator);
        term = term.scale(divisor.constant.invert());
      } else if (tokens.accept("*") || isVariable(operator) || operator.text === "(") {
        if (depth === 0 && operator.text !== "*" && tokens.followsBlank(operator)) {
          this.seams.factor ??= operator;
        }
        const other = this.factor(depth);
        if (before > start && this.mentions > before) {
          tokens.fail("a product of variables is not linear", operator);
        }
        term = term.isConstant() ? other.scale(term.constant) : term.scale(other.constant);
      } else {
        return term;
      }
    }
  }

  // factor = ("+" | "-")* (number | name | "(" sum ")")
  private factor(depth: number): Linear {
    let negative = false;
    for (this.skipLineEnds(); ; this.skipLineEnds()) {
      if (this.tokens.accept("-")) negative = !negative;
      else if (!this.tokens.accept("+")) break;
    }
    const term = this.operand(depth);
    return negative ? term.negate() : term;
  }

  private operand(depth: number): Linear {
    const { tokens } = this;
    if (tokens.peek().kind === "number") return Linear.constant(tokens.number());
    if (isVariable(tokens.peek())) {
      if (tokens.peek(1).text === "(") {
        tokens.fail("there are no functions: write an index as x[1], and a product with `*`");
      }
      return Linear.variable(this.variable());
    }
    if (depth >= MAX_NESTING) tokens.fail(`parentheses nest beyond the limit of ${MAX_NESTING}`);
    if (!tokens.accept("(")) tokens.expected("a number or a variable");
    const term = this.sum(depth + 1);
    return tokens.accept(")") ? term : tokens.expected("`)`");
  }

  private variable(): Variable {
    const { tokens } = this;
    const { text } = tokens.peek();
    if (text === "or") tokens.fail("`or` is not a linear constraint: solve each case in turn");
    if (text.endsWith(".")) tokens.fail("a name cannot end in a dot");
    this.mentions++;
    return this.names.variable(tokens.name().replace(/[′’]/g, "'"));
  }

  private skipLineEnds(): void {
    while (this.tokens.peek().kind === "newline") this.tokens.next();
  }
}

/** 1 for `<` and `<=`, -1 for `>` and `>=`, and 0 for `=`. */
function directionOf({ text }: Token): number {
  return Number(text.includes("<")) - Number(text.includes(">"));
}

function isVariable({ kind, text }: Token): boolean {
  return kind === "name" && text !== "and";
}

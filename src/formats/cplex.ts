/** The CPLEX LP format, by recursive descent. A section's keyword stands at the start of a line. */
import { type Budget, UNLIMITED } from "../lp/budget.js";
import { isInfinity } from "../lp/decimal.js";
import { Linear, type Variable } from "../lp/linear.js";
import { between, type NamedConstraint, Names, type Problem } from "../lp/problem.js";
import { Rational } from "../lp/rational.js";
import { type Lexicon, type Token, Tokens } from "../lp/tokens.js";

const LEXICON: Lexicon = {
  blank: /\s+|\\[^\n]*/y,
  name: /[\p{L}_!"#$%&()/,;?@`'{}|~][\p{L}\p{N}_!"#$%&()/,.;?@`'{}|~[\]]*/uy,
};

const KEYWORDS = {
  minimize: /^min(imi[sz]e|imum)?$/,
  maximize: /^max(imi[sz]e|imum)?$/,
  constraints: /^(subject to|such that|s\.?t\.?|lazy constraints)$/,
  bounds: /^bounds?$/,
  integers: /^(gen|generals?|integers?)$/,
  binaries: /^(bin|binary|binaries)$/,
  unsupported: /^(semis?|semi - continuous|sos|user cuts|general constraints|pwl)$/,
  end: /^end$/,
} as const;

type Section = keyof typeof KEYWORDS;

const SIDES: ReadonlyMap<string, number> = new Map([
  ["<", 1],
  ["<=", 1],
  ["=", 0],
  [">=", -1],
  ["=>", -1],
  [">", -1],
]);

/** A number, or the sign of an infinity. */
type Limit = Rational | 1 | -1;

interface Range {
  lower: Rational | undefined;
  upper: Rational | undefined;
}

export function parseCplex(text: string, file: string, budget: Budget = UNLIMITED): Problem {
  return new Parser(new Tokens(text, file, LEXICON, budget)).problem();
}

class Parser {
  private readonly names = new Names();
  private readonly integers = new Set<Variable>();
  private readonly constraints: NamedConstraint[] = [];
  private readonly ranges: Range[] = [];
  /** How far the first keyword is indented. */
  private readonly margin: number;
  private constraintsBegun = false;

  constructor(private readonly tokens: Tokens) {
    this.margin = tokens.indentation(tokens.peek());
  }

  // problem = ("Minimize" | "Maximize") [name ":"] sum section* "End"
  problem(): Problem {
    const { tokens, constraints, integers } = this;
    const sense = this.keyword()?.section;
    if (sense !== "minimize" && sense !== "maximize")
      return tokens.expected("Minimize or Maximize");
    tokens.next();
    tokens.label();
    const objective = { sense, term: this.keyword() ? Linear.ZERO : this.sum() };
    while (this.section());
    this.ranges.forEach(({ lower, upper }, variable) => {
      constraints.push(...between(lower, Linear.variable(variable), upper));
    });
    return { names: this.names.list, integers, constraints, objective };
  }

  /** Reads one section, or returns false at `End`. */
  private section(): boolean {
    const { tokens } = this;
    if (tokens.peek().kind === "end") tokens.fail("the file ends without End: it may be cut short");
    const { section, words } = this.keyword() ?? tokens.expected("a section such as Subject To");
    const heading = tokens.peek();
    if (section === "minimize" || section === "maximize")
      tokens.fail("there is an objective already");
    for (const _ of words) tokens.next();
    this.constraintsBegun ||= section === "constraints";
    tokens.accept(":");
    // Some writers put out the heading of every section, even of an empty one.
    if (section === "unsupported" && this.keyword() === undefined) {
      const title = words.join(" ").replace(" - ", "-");
      tokens.fail(`the section \`${title}\` is not supported`, heading);
    }
    if (section === "end" && tokens.peek().kind !== "end") tokens.expected("nothing after End");
    while (tokens.peek().kind !== "end" && this.keyword() === undefined) {
      if (section === "constraints") this.constraint();
      else if (section === "bounds") this.bound();
      else this.declaration(section === "binaries");
    }
    const { text } = tokens.peek();
    const isList = section === "integers" || section === "binaries";
    if (isList && this.names.find(text) !== undefined && tokens.peek(1).kind !== "end")
      tokens.fail(`\`${text}\` may be a keyword or a variable: indent it or spell out the keyword`);
    return section !== "end";
  }

  /** The keyword that comes next, if any. A name that is compared or labels a row is not one. */
  private keyword(): { section: Section; words: string[] } | undefined {
    const { tokens } = this;
    const [first, second] = [tokens.peek(), tokens.peek(1)];
    if (first.kind !== "name" || !tokens.startsLine(first) || SIDES.has(second.text))
      return undefined;
    if (this.isVariable(first, second)) return undefined;
    if (second.text === ":" && !tokens.startsLine(tokens.peek(2))) return undefined;
    const three = [first.text, second.text, tokens.peek(2).text];
    for (const words of [three, three.slice(0, 2), three.slice(0, 1)]) {
      const phrase = words.join(" ").toLowerCase();
      const entry = Object.entries(KEYWORDS).find(([, pattern]) => pattern.test(phrase));
      if (entry !== undefined) return { section: entry[0] as Section, words };
    }
    return undefined;
  }

  /** Whether a word that starts a line is a variable, even if it is spelt like `gen` or `st`. */
  private isVariable(word: Token, next: Token): boolean {
    const { tokens } = this;
    if (this.constraintsBegun && /^s\.?t\.?$/i.test(word.text)) return true;
    if (next.text.toLowerCase() === "free" && !tokens.startsLine(next)) return true;
    return this.names.find(word.text) !== undefined && tokens.indentation(word) > this.margin;
  }

  // constraint = [name ":"] [limit relation] [sum] relation limit
  private constraint(): void {
    const name = this.tokens.label();
    const range: Range = { lower: undefined, upper: undefined };
    const leading = this.leadingLimit(range);
    const isEmpty = name !== undefined && SIDES.has(this.tokens.peek().text);
    const term = isEmpty ? Linear.ZERO : this.sum();
    this.trailingLimit(range, leading);
    if (this.tokens.peek().text === "->")
      this.tokens.fail("indicator constraints are not supported");
    this.constraints.push(...between(range.lower, term, range.upper, name));
  }

  // bound = name "free" | [limit relation] name [relation limit]
  private bound(): void {
    const { tokens } = this;
    const leading: Partial<Range> = {};
    const side = this.leadingLimit(leading);
    const started = side !== undefined;
    const range = Object.assign(this.ranges[this.variable()], leading);
    if (!started && tokens.peek().text.toLowerCase() === "free") {
      tokens.next();
      Object.assign(range, { lower: undefined, upper: undefined });
    } else if (!started || SIDES.has(tokens.peek().text)) {
      this.trailingLimit(range, side);
    }
  }

  /** A binary variable keeps a tighter bound that it has been given. */
  private declaration(binary: boolean): void {
    const variable = this.variable();
    const range = this.ranges[variable];
    this.integers.add(variable);
    if (!binary) return;
    if (range.lower === undefined || range.lower.sign < 0) range.lower = Rational.ZERO;
    if (range.upper === undefined || range.upper.compare(Rational.ONE) > 0)
      range.upper = Rational.ONE;
  }

  // sum = ["+" | "-"] product (("+" | "-") product)*, product = number [["*"] name] | name
  private sum(): Linear {
    const { tokens } = this;
    const products: [Variable, Rational][] = [];
    let constant = Rational.ZERO;
    do {
      const sign = this.sign();
      if (tokens.peek().text === "[") tokens.fail("quadratic terms are not supported");
      const size = tokens.peek().kind === "number" ? tokens.number() : undefined;
      const alone =
        size && !tokens.accept("*") && (tokens.peek().kind !== "name" || this.keyword());
      if (alone) constant = constant.add(size.multiply(sign));
      else products.push([this.variable(), sign.multiply(size ?? Rational.ONE)]);
    } while (tokens.peek().text === "+" || tokens.peek().text === "-");
    return Linear.of(products, constant);
  }

  private sign(): Rational {
    for (let sign = Rational.ONE; ; ) {
      if (this.tokens.accept("-")) sign = sign.negate();
      else if (!this.tokens.accept("+")) return sign;
    }
  }

  /** Returns the relation, if there is such a limit. */
  private leadingLimit(range: Partial<Range>): number | undefined {
    const { tokens } = this;
    const at = tokens.peek().text === "+" || tokens.peek().text === "-" ? 1 : 0;
    const numeric = tokens.peek(at).kind === "number" || isInfinity(tokens.peek(at).text);
    if (!numeric || !SIDES.has(tokens.peek(at + 1).text)) return undefined;
    const limit = this.limit();
    const side = this.relation();
    this.restrict(range, -side, limit);
    return side;
  }

  /** In `5 <= x >= 3` the second limit would replace the first. */
  private trailingLimit(range: Range, leading: number | undefined): void {
    const token = this.tokens.peek();
    const side = this.relation();
    if (leading !== undefined && side * leading !== 1)
      this.tokens.fail("a range needs <= twice or >= twice", token);
    this.restrict(range, side, this.limit());
  }

  /** 1 if an upper limit follows, -1 for a lower one and 0 for both. Here `<` means `<=`. */
  private relation(): number {
    const side = SIDES.get(this.tokens.peek().text) ?? this.tokens.expected("<=, = or >=");
    this.tokens.next();
    return side;
  }

  private limit(): Limit {
    const sign = this.sign();
    if (!isInfinity(this.tokens.peek().text)) return this.tokens.number().multiply(sign);
    this.tokens.next();
    return sign.sign > 0 ? 1 : -1;
  }

  private restrict(range: Partial<Range>, side: number, limit: Limit): void {
    const finite = limit instanceof Rational;
    if (!finite && limit !== side)
      this.tokens.fail("the bound before this is an infinity that nothing can meet");
    if (side >= 0) range.upper = finite ? limit : undefined;
    if (side <= 0) range.lower = finite ? limit : undefined;
  }

  private variable(): Variable {
    const variable = this.names.variable(this.tokens.name());
    this.ranges[variable] ??= { lower: Rational.ZERO, upper: undefined };
    return variable;
  }
}

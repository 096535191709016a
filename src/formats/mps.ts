/** MPS files, free or fixed. A file is read by words, and by fixed columns if that fails. */
import { type Budget, UNLIMITED } from "../lp/budget.js";
import { isInfinity, parseDecimal } from "../lp/decimal.js";
import { InputError } from "../lp/input-error.js";
import { Linear, type Variable } from "../lp/linear.js";
import {
  between,
  type NamedConstraint,
  Names,
  type Objective,
  type Problem,
} from "../lp/problem.js";
import { Rational } from "../lp/rational.js";
import { plainLines } from "../lp/tokens.js";

interface Row {
  readonly kind: string;
  readonly products: Map<Variable, Rational>;
  right?: Rational;
  range?: Rational;
}

interface Range {
  lower: Rational | undefined;
  upper: Rational | undefined;
  lowerGiven: boolean;
}

const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
];
/** Nothing may run over the last field. From column 73 on, cards carry their serial number. */
const FIXED_LAYOUT = /^ .{2} .{8} {2}.{8} {2}.{12} {3}.{8} {2}.{12} {11}/;
/** An indented `*x` is the name of a column. */
const BLANK_OR_COMMENT = /^(\*|\s*$|\s+\*+(\s|$))/;
/** What follows ENDATA is taken for notes, unless it is more of a problem, such as its quadratic part. */
const FURTHER_SECTION =
  /^(ROWS|COLUMNS|RHS|RANGES|BOUNDS|OBJSENSE|SOS|INDICATORS|QUADOBJ|QC?MATRIX|[QC]SECTION)(\s+\S+)?\s*$/i;
const BOUNDS_WITH_VALUE = ["UP", "LO", "FX", "LI", "UI"];
const BOUNDS_WITHOUT_VALUE = ["FR", "MI", "PL", "BV"];

export function parseMps(text: string, file: string, budget: Budget = UNLIMITED): Problem {
  // DOS ends a file with Ctrl-Z.
  const lines = plainLines(text).replaceAll("−", "-").replaceAll("\x1a", " ").split("\n");
  try {
    return new Reader(file, words, budget).read(lines);
  } catch (byWords) {
    if (!(byWords instanceof InputError)) throw byWords;
    try {
      return new Reader(file, fixedFields, budget).read(lines);
    } catch (byColumns) {
      // The reading that got further is the one that the author meant.
      const further =
        byColumns instanceof InputError && byColumns.position.line > byWords.position.line;
      throw further ? byColumns : byWords;
    }
  }
}

function words(line: string): string[] {
  return line.trim().split(/\s+/);
}

/** Names may hold spaces here. */
function fixedFields(line: string): string[] {
  if (!FIXED_LAYOUT.test(line.padEnd(72))) return words(line);
  return FIXED_FIELDS.map(([from, to]) => line.slice(from, to).trim()).filter((field) => field);
}

class Reader {
  private readonly names = new Names();
  private readonly integers = new Set<Variable>();
  private readonly rows = new Map<string, Row>();
  private readonly ranges: Range[] = [];
  private readonly numbers = new Map<string, Rational>();
  /** The name of the first set of right-hand sides, of ranges and of bounds. */
  private readonly sets = new Map<string, string>();
  private sense: Objective["sense"] = "minimize";
  private objectiveName: string | undefined;
  private betweenMarkers = false;
  private hasDollarNames = false;
  private section = "";
  private line = "";
  private lineNumber = 0;

  private readonly sections = new Map<string, (fields: string[]) => void>([
    ["NAME", (fields) => this.fail("expected a section such as ROWS", fields[0])],
    ["OBJSENSE", (fields) => this.readSense(fields)],
    ["OBJNAME", (fields) => this.readObjectiveName(fields)],
    ["ROWS", (fields) => this.readRow(fields)],
    ["COLUMNS", (fields) => this.readColumn(fields)],
    ["RHS", (fields) => this.readRowValues(fields, "right")],
    ["RANGES", (fields) => this.readRowValues(fields, "range")],
    ["BOUNDS", (fields) => this.readBound(fields)],
  ]);

  constructor(
    private readonly file: string,
    private readonly fieldsOf: (line: string) => string[],
    private readonly budget: Budget,
  ) {}

  read(lines: readonly string[]): Problem {
    let problem: Problem | undefined;
    for (const line of lines) {
      this.budget.check();
      this.line = line;
      this.lineNumber++;
      if (BLANK_OR_COMMENT.test(line)) continue;
      const header = /^\S/.test(line) ? words(line) : [];
      const keyword = header[0]?.toUpperCase();
      if (problem !== undefined) {
        if (FURTHER_SECTION.test(line)) this.fail(`the section ${keyword} comes after ENDATA`);
      } else if (keyword === "ENDATA") {
        problem = this.problem();
      } else if (this.startsSection(keyword, header.length)) {
        this.section = keyword;
        if (keyword.startsWith("OBJ") && header.length > 1) this.readData(header.slice(1));
      } else if (header.length === 1 && !this.section.startsWith("OBJ")) {
        this.fail(`the section ${keyword.slice(0, 40)} is not supported`);
      } else {
        this.readData(this.fieldsOf(this.withoutComment(line)));
      }
    }
    return problem ?? this.fail("the file ends without ENDATA: it may be cut short");
  }

  /** In free files data may start in the first column too, with a set that is named `RHS`. */
  private startsSection(keyword: string, length: number): boolean {
    if (keyword === "NAME") return this.rows.size === 0;
    return this.sections.has(keyword) && length <= (keyword.startsWith("OBJ") ? 2 : 1);
  }

  /**
   * A field that starts with `$` begins a comment, except where a name is declared. In a file with
   * such names, only a `$` on its own does.
   */
  private withoutComment(line: string): string {
    if (!line.includes("$")) return line;
    const rest = line.replace(/\s\$(\s.*|$)/, "");
    const declaring = this.section === "ROWS" || this.section === "BOUNDS" ? 2 : 1;
    const at = words(rest).findIndex((word) => word.startsWith("$"));
    this.hasDollarNames ||= at >= 0 && at < declaring;
    return this.hasDollarNames ? rest : rest.replace(/\s\$.*/, "");
  }

  private readData(fields: string[]): void {
    const read = this.sections.get(this.section) ?? this.fail("expected NAME or ROWS", fields[0]);
    read(fields);
  }

  private readSense([word, extra]: string[]): void {
    if (extra !== undefined) this.fail("expected the end of the line", extra);
    if (!/^(min|max)(imi[sz]e)?$/i.test(word)) this.fail("expected MIN or MAX", word);
    this.sense = /^min/i.test(word) ? "minimize" : "maximize";
  }

  private readObjectiveName([name]: string[]): void {
    this.objectiveName = name;
  }

  private readRow(fields: string[]): void {
    const [kind, name] = [fields[0].toUpperCase(), fields[1]];
    if (fields.length !== 2 || !/^[NLGE]$/.test(kind)) {
      this.fail("expected N, L, G or E and the name of a row", fields[0]);
    }
    if (this.rows.has(name)) this.fail(`the row ${name} is declared twice`, name);
    if (kind === "N") this.objectiveName ??= name;
    this.rows.set(name, { kind, products: new Map() });
  }

  private readColumn(fields: string[]): void {
    if (/^'MARKER'$/i.test(fields[1])) {
      if (!/^'INT(ORG|END)'$/i.test(fields[2]))
        this.fail("expected 'INTORG' or 'INTEND'", fields[2]);
      this.betweenMarkers = /ORG/i.test(fields[2]);
      return;
    }
    const variable = this.names.variable(fields[0]);
    this.ranges[variable] ??= { lower: Rational.ZERO, upper: undefined, lowerGiven: false };
    if (this.betweenMarkers) this.integers.add(variable);
    this.eachPair(fields, 1, (row, value, name) => {
      if (row.products.has(variable)) this.fail(`${fields[0]} has a second entry in ${name}`, name);
      row.products.set(variable, value);
    });
  }

  private readRowValues(fields: string[], part: "right" | "range"): void {
    const named = fields.length % 2 === 1;
    const counts = !named || this.isFirstSet(fields[0]);
    this.eachPair(fields, Number(named), (row, value, name) => {
      if (!counts) return;
      if (row[part] !== undefined) this.fail(`${name} has a second entry in ${this.section}`, name);
      row[part] = value;
    });
  }

  private eachPair(
    fields: string[],
    first: number,
    use: (row: Row, value: Rational, name: string) => void,
  ): void {
    if (fields.length !== first + 2 && fields.length !== first + 4) {
      this.fail("expected one or two pairs of a row and a number", fields.at(-1));
    }
    for (let at = first; at < fields.length; at += 2) {
      const name = fields[at];
      const row = this.rows.get(name) ?? this.fail(`the row ${name} is not declared in ROWS`, name);
      use(row, this.number(fields[at + 1]), name);
    }
  }

  private readBound([word, ...rest]: string[]): void {
    const kind = word.toUpperCase();
    const needsValue = BOUNDS_WITH_VALUE.includes(kind);
    if (kind === "SC") this.fail("semi-continuous variables (SC) are not supported", word);
    if (!needsValue && !BOUNDS_WITHOUT_VALUE.includes(kind)) {
      this.fail(`unknown kind of bound ${word}`, word);
    }
    // The name of the set may be left out, and some writers put a value where none is needed.
    const idleValue =
      rest.length === 2 && this.names.find(rest[1]) === undefined && /^[-+.\d]/.test(rest[1]);
    const text = needsValue || idleValue || rest.length === 3 ? (rest.pop() ?? "") : "";
    if (rest.length !== 1 && rest.length !== 2) this.fail("expected a column and its bound", word);
    const name = rest[rest.length - 1];
    const variable =
      this.names.find(name) ?? this.fail(`the column ${name} is not in COLUMNS`, name);
    if (rest.length === 2 && !this.isFirstSet(rest[0])) return;
    if (["BV", "LI", "UI"].includes(kind)) this.integers.add(variable);
    this.applyBound(this.ranges[variable], kind, text);
  }

  private applyBound(range: Range, kind: string, text: string): void {
    const setLower = (value: Rational | undefined): void => {
      range.lower = value;
      range.lowerGiven = true;
    };
    const limit = (open: boolean): Rational | undefined =>
      open && isInfinity(text.replace(/^[-+]/, "")) ? undefined : this.number(text);
    if (kind === "LO" || kind === "LI") setLower(limit(text[0] === "-"));
    if (kind === "MI" || kind === "FR") setLower(undefined);
    if (kind === "PL" || kind === "FR") range.upper = undefined;
    if (kind === "UP" || kind === "UI") {
      range.upper = limit(text[0] !== "-");
      // By the usual convention, a negative upper bound lifts the default lower bound of zero.
      if (range.upper?.sign === -1 && !range.lowerGiven) range.lower = undefined;
    }
    if (kind === "FX" || kind === "BV") {
      range.upper = kind === "BV" ? Rational.ONE : this.number(text);
      setLower(kind === "BV" ? Rational.ZERO : range.upper);
    }
  }

  /** A file can offer several sets to choose from, and the first one counts. */
  private isFirstSet(name: string): boolean {
    if (!this.sets.has(this.section)) this.sets.set(this.section, name);
    return this.sets.get(this.section) === name;
  }

  private number(text: string): Rational {
    let value: Rational | string | undefined = this.numbers.get(text);
    if (value === undefined) {
      // Fortran writes the exponent of a double after a D.
      value = parseDecimal(text.replace(/(?<=[\d.])d(?=[-+]?\d+$)/i, "e"));
      if (typeof value === "string") this.fail(value, text);
      this.numbers.set(text, value);
    }
    return value;
  }

  private fail(reason: string, field = ""): never {
    const column =
      field === "" ? 1 : ` ${this.line} `.replace(/\s/g, " ").indexOf(` ${field} `) + 1;
    throw new InputError({ file: this.file, line: this.lineNumber, column: column || 1 }, reason);
  }

  private problem(): Problem {
    const { objectiveName, integers, sense } = this;
    const constraints: NamedConstraint[] = [];
    for (const [name, row] of this.rows) {
      this.budget.check();
      if (row.kind === "N") continue;
      const [lower, upper] = limitsOf(row);
      constraints.push(...between(lower, Linear.of(row.products), upper, name));
    }
    this.ranges.forEach(({ lower, upper }, variable) => {
      constraints.push(...between(lower, Linear.variable(variable), upper));
    });
    let term = Linear.ZERO;
    if (objectiveName !== undefined) {
      const row = this.rows.get(objectiveName) ?? this.fail(`there is no row ${objectiveName}`);
      term = Linear.of(row.products, row.right?.negate());
    }
    return { names: this.names.list, integers, constraints, objective: { sense, term } };
  }
}

function limitsOf({ kind, right = Rational.ZERO, range }: Row): (Rational | undefined)[] {
  if (kind === "L") return [range && right.subtract(range.abs()), right];
  if (kind === "G") return [right, range && right.add(range.abs())];
  const other = right.add(range ?? Rational.ZERO);
  return other.compare(right) < 0 ? [other, right] : [right, other];
}

/** The JSON model of javascript-lp-solver, in which each variable lists its part in each row. */
import { Linear, type Variable } from "./linear.js";
import { exactValue } from "./numeric.js";
import { between, type NamedConstraint, type Objective, type Problem } from "./problem.js";
import { Rational } from "./rational.js";

type Fields = Readonly<Record<string, unknown>>;

/** Throws for what is wrong with the field `key` of the object `holder`. */
export type Refuse = (reason: string, holder: unknown, key: string) => never;

const MODEL_FIELDS =
  "name optimize opType constraints variables ints binaries unrestricted tolerance timeout options".split(
    " ",
  );
/** These tune a search or allow it to stop early. An exact optimum satisfies any of them. */
const OPTION_FIELDS =
  "tolerance timeout useMIRCuts exitOnCycles nodeSelection branching presolve useIncremental".split(
    " ",
  );
const LIMIT_FIELDS = ["min", "max", "equal"];

export function modelToProblem(model: unknown, refuse: Refuse): Problem {
  return new Reader(refuse).problem(model);
}

class Reader {
  /** For each attribute, what each variable contributes to it. */
  private readonly attributes = new Map<string, [Variable, Rational][]>();

  constructor(private readonly refuse: Refuse) {}

  problem(json: unknown): Problem {
    const model = this.fields({ model: json }, "model", MODEL_FIELDS);
    if (model.options !== undefined) this.fields(model, "options", OPTION_FIELDS);
    const variables = this.fields(model, "variables");
    const names = Object.keys(variables);
    names.forEach((name, variable) => {
      this.readVariable(this.fields(variables, name), variable);
    });
    const rows = this.fields(model, "constraints");
    this.checkSpelling(rows, [...this.attributes.keys()]);
    const constraints = Object.keys(rows).flatMap((name) => this.row(rows, name));
    const [ints, binaries, unrestricted] = ["ints", "binaries", "unrestricted"].map((key) => {
      const flags = model[key] === undefined ? {} : this.fields(model, key);
      this.checkSpelling(flags, names);
      return new Set(Object.keys(flags).filter((name) => isSet(flags[name])));
    });
    const integers = new Set<Variable>();
    names.forEach((name, variable) => {
      if (ints.has(name) || binaries.has(name)) integers.add(variable);
      const lower = unrestricted.has(name) && !binaries.has(name) ? undefined : Rational.ZERO;
      const upper = binaries.has(name) ? Rational.ONE : undefined;
      constraints.push(...between(lower, Linear.variable(variable), upper));
    });
    return { names, integers, constraints, objective: this.objective(model, names, rows) };
  }

  private readVariable(parts: Fields, variable: Variable): void {
    for (const attribute of Object.keys(parts)) {
      const products = this.attributes.get(attribute) ?? [];
      products.push([variable, this.number(parts, attribute)]);
      this.attributes.set(attribute, products);
    }
  }

  private row(rows: Fields, name: string): NamedConstraint[] {
    const limits = this.fields(rows, name, LIMIT_FIELDS);
    const limit = (key: string, none?: number): Rational | undefined =>
      limits[key] === undefined || limits[key] === none ? undefined : this.number(limits, key);
    const equal = limit("equal");
    const lower = equal ?? limit("min", Number.NEGATIVE_INFINITY);
    const upper = equal ?? limit("max", Number.POSITIVE_INFINITY);
    return between(lower, Linear.of(this.attributes.get(name) ?? []), upper, name);
  }

  /** The objective is an attribute, or else a variable. Without either it is zero. */
  private objective(model: Fields, names: readonly string[], rows: Fields): Objective {
    let goals: [unknown, unknown][] = [[model.optimize ?? "", model.opType ?? "min"]];
    if (typeof goals[0][0] !== "string") goals = Object.entries(this.fields(model, "optimize"));
    if (goals.length !== 1) {
      this.refuse("`optimize` with other than one objective is not supported", model, "optimize");
    }
    const [[name, direction]] = goals as [string, unknown][];
    if (direction !== "min" && direction !== "max") {
      this.refuse('the direction (`opType`) must be "min" or "max"', model, "opType");
    }
    const sense = direction === "min" ? "minimize" : "maximize";
    const products = this.attributes.get(name);
    if (products !== undefined) return { sense, term: Linear.of(products) };
    if (names.includes(name)) return { sense, term: Linear.variable(names.indexOf(name)) };
    // An attribute that no constraint uses was most likely meant.
    const idle = [...this.attributes.keys()].find((each) => !Object.hasOwn(rows, each));
    if (name !== "" && idle !== undefined) {
      this.refuse(`no variable has \`${name}\`: did you mean \`${idle}\`?`, model, "optimize");
    }
    return { sense, term: Linear.ZERO };
  }

  /** A key that names nothing has no effect, unless only case or blanks keep it from a match. */
  private checkSpelling(holder: Fields, known: readonly string[]): void {
    const plain = (name: string): string => name.trim().toLowerCase();
    const exact = new Set(known);
    const unclaimed = known.filter((name) => !Object.hasOwn(holder, name));
    const similar = new Map(unclaimed.map((name) => [plain(name), name]));
    for (const key of Object.keys(holder)) {
      const meant = exact.has(key) ? undefined : similar.get(plain(key));
      if (meant !== undefined)
        this.refuse(`\`${key}\` names nothing: did you mean \`${meant}\`?`, holder, key);
    }
  }

  private fields(holder: Fields, key: string, supported?: readonly string[]): Fields {
    const value = holder[key];
    if (typeof value !== "object" || !value || Array.isArray(value) || value instanceof Rational) {
      this.refuse(`\`${key}\` must be an object`, holder, key);
    }
    for (const [field, given] of supported ? Object.entries(value) : []) {
      if (supported?.includes(field) || given === undefined || given === false) continue;
      this.refuse(`the field \`${field}\` of \`${key}\` is not supported`, value, field);
    }
    return value as Fields;
  }

  private number(holder: Fields, key: string): Rational {
    const value = exactValue(holder[key]);
    return typeof value === "string" ? this.refuse(`\`${key}\`: ${value}`, holder, key) : value;
  }
}

function isSet(flag: unknown): boolean {
  return flag instanceof Rational ? !flag.isZero() : Boolean(flag);
}

/** The JSON model of javascript-lp-solver, in which each variable lists its part in each row. */
import { Linear, type Variable } from "./linear.js";
import { exactValue } from "./numeric.js";
import { between, type NamedConstraint, type Objective, type Problem } from "./problem.js";
import { Rational } from "./rational.js";

type Fields = Readonly<Record<string, unknown>>;

/** Throws for what is wrong with the field `key` of the object `holder`. */
export type Refuse = (reason: string, holder: unknown, key: string) => never;

const MODEL_FIELDS = "optimize opType constraints variables ints binaries unrestricted".split(" ");
const LIMIT_FIELDS = ["min", "max", "equal", "weight", "priority"];
const PRIORITIES: readonly unknown[] = ["required", "strong", "medium", "weak"];

export interface ReadModel {
  readonly problem: Problem;
  /** The weighted misses of soft constraints: one sum for each priority, the most urgent first. */
  readonly penalties: readonly Linear[];
}

export function readModel(model: unknown, refuse: Refuse): ReadModel {
  return new Reader(refuse).model(model);
}

class Reader {
  /** For each attribute, what each variable contributes to it. */
  private readonly attributes = new Map<string, [Variable, Rational][]>();
  private readonly names: string[] = [];
  /** How many of `names` are the model's own. The rest say by how much a soft constraint is missed. */
  private ownCount = 0;
  private readonly penalties = new Map<number, Linear>();

  constructor(private readonly refuse: Refuse) {}

  model(json: unknown): ReadModel {
    const { names } = this;
    const model = this.fields({ model: json }, "model", MODEL_FIELDS);
    this.refuseIfSet(model, "external");
    if (model.options) this.refuseIfSet(this.fields(model, "options"), "keep_solutions");
    const variables = this.fields(model, "variables");
    for (const name of Object.keys(variables)) {
      this.readVariable(this.fields(variables, name), names.push(name) - 1);
    }
    this.ownCount = names.length;
    const rows = this.fields(model, "constraints");
    this.checkSpelling(rows, [...this.attributes.keys()]);
    const constraints = Object.keys(rows).flatMap((name) => this.row(rows, name));
    const [ints, binaries, unrestricted] = ["ints", "binaries", "unrestricted"].map((key) => {
      const flags = model[key] ? this.fields(model, key) : {};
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
    const problem = { names, integers, constraints, objective: this.objective(model, rows) };
    const penalties = [...this.penalties].sort(([a], [b]) => a - b).map(([, sum]) => sum);
    return { problem, penalties };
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
    const term = Linear.of(this.attributes.get(name) ?? []);
    const priority = this.priority(limits);
    if (priority === 0) return between(lower, term, upper, name);
    const weight = limit("weight") ?? Rational.ONE;
    if (weight.sign < 0) this.refuse("a `weight` cannot be negative", limits, "weight");
    const miss = (): Linear => this.miss(priority, weight, limits);
    const shared = equal && miss();
    return [
      ...(lower ? between(lower, term.add(shared ?? miss()), undefined, name) : []),
      ...(upper ? between(undefined, term.subtract(shared ?? miss()), upper, name) : []),
    ];
  }

  /** Zero for a constraint that must hold. */
  private priority(limits: Fields): number {
    const { weight, priority } = limits;
    if (priority === undefined) return Number(weight !== undefined);
    const named = PRIORITIES.indexOf(priority);
    return named >= 0 ? named : this.number(limits, "priority").toNumber();
  }

  /** A new variable, named `r1`, `r2`, … as javascript-lp-solver names it. */
  private miss(priority: number, weight: Rational, limits: Fields): Linear {
    const { names, penalties } = this;
    const name = `r${names.length - this.ownCount + 1}`;
    if (names.includes(name)) {
      this.refuse(`a soft constraint needs the name of the variable \`${name}\``, limits, "weight");
    }
    const miss = Linear.variable(names.push(name) - 1);
    penalties.set(priority, (penalties.get(priority) ?? Linear.ZERO).add(miss, weight));
    return miss;
  }

  /** The objective is an attribute, or else a variable. Without either it is zero. */
  private objective(model: Fields, rows: Fields): Objective {
    const { names } = this;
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

  /** A key that names nothing has no effect, unless its plain form shows what was meant. */
  private checkSpelling(holder: Fields, known: readonly string[], plain = plainName): void {
    const exact = new Set(known);
    const unclaimed = known.filter((name) => !Object.hasOwn(holder, name));
    const similar = new Map(unclaimed.map((name) => [plain(name), name]));
    for (const key of Object.keys(holder)) {
      const meant = exact.has(key) ? undefined : similar.get(plain(key));
      if (meant !== undefined)
        this.refuse(`\`${key}\` names nothing: did you mean \`${meant}\`?`, holder, key);
    }
  }

  private refuseIfSet(holder: Fields, key: string): void {
    if (holder[key]) this.refuse(`the field \`${key}\` is not supported`, holder, key);
  }

  /** Fields other than the `known` ones are ignored, as javascript-lp-solver ignores them. */
  private fields(holder: Fields, key: string, known: readonly string[] = []): Fields {
    const value = holder[key];
    if (typeof value !== "object" || !value || Array.isArray(value) || value instanceof Rational) {
      this.refuse(`\`${key}\` must be an object`, holder, key);
    }
    if (known.length > 0) this.checkSpelling(value as Fields, known, plainField);
    return value as Fields;
  }

  private number(holder: Fields, key: string): Rational {
    const value = exactValue(holder[key]);
    return typeof value === "string" ? this.refuse(`\`${key}\`: ${value}`, holder, key) : value;
  }
}

function plainName(name: string): string {
  return name.trim().toLowerCase();
}

/** To ignore `optimise` or `int` would be to answer another question. */
function plainField(name: string): string {
  return plainName(name).replace(/ise$/, "ize").replace(/s$/, "");
}

function isSet(flag: unknown): boolean {
  return flag instanceof Rational ? !flag.isZero() : Boolean(flag);
}

/**
 * What a script has declared and asserted so far. Both solving and checking a certificate read the
 * input through this class, which builds the same graph from the same commands.
 */

import type { Relation } from "../../horn/system.js";
import { Formulas } from "../../logic/builder.js";
import { type Call, type Formula, nodeOf, type Sort, type Term } from "../../logic/formula.js";
import type { Budget } from "../../lp/budget.js";
import { type Expression, fail, headOf, itemsOf, operandsOf, symbolOf } from "./expression.js";
import { anyValue, OPERATORS, type Value } from "./operators.js";
import { type NamedRule, readRule } from "./rule.js";
import {
  type Context,
  expectSort,
  type Meaning,
  nameOf,
  type Parameter,
  readFormula,
  readTerm,
} from "./terms.js";

export interface Assertion {
  readonly formula: Formula;
  readonly name: string | undefined;
}

export interface Constant extends Value {
  readonly name: string;
}

/** How long each list of the script was at a `push`, and how many levels that opened. */
interface Scope {
  readonly lengths: readonly number[];
  levels: number;
}

const BUILT_IN_SORTS: readonly Sort[] = ["Bool", "Int", "Real"];
const ONLY_THREE_SORTS = "only the sorts Bool, Int and Real are supported";
/** Not every logic has these, so a script may have its own. */
const REDEFINABLE = new Set("abs div mod to_real to_int is_int implies iff".split(" "));

export class Script {
  readonly formulas = new Formulas();
  readonly constants: Constant[] = [];
  readonly assertions: Assertion[] = [];
  readonly relations: Relation[] = [];
  readonly rules: NamedRule[] = [];
  readonly context: Context;
  isHorn = false;
  private readonly meanings = new Map<string, Meaning>();
  private readonly sorts = new Map<string, Sort | "other">(
    BUILT_IN_SORTS.map((sort) => [sort, sort]),
  );
  /** For each declaration and definition, what takes it back. */
  private readonly retractions: (() => void)[] = [];
  /** The use of a relation that each placeholder variable stands for. */
  private readonly calls = new Map<number, Call>();
  private readonly scopes: Scope[] = [];
  private globalDeclarations = false;

  constructor(budget: Budget) {
    this.context = {
      formulas: this.formulas,
      budget,
      lookUp: (name) => this.meanings.get(name),
      sortOf: (sort) => this.sortOf(sort),
      name: (name, value) => this.introduce(name, { kind: "value", value }),
    };
  }

  /** Carries out a command that declares or asserts. Returns false for any other. */
  execute(command: Expression): boolean {
    switch (headOf(command)) {
      case "set-logic":
        this.setLogic(command);
        break;
      case "declare-const": {
        const [name, sort] = operandsOf(command, 2, "(declare-const name sort)");
        this.declare(name, [], sort);
        break;
      }
      case "declare-fun": {
        const [name, sorts, sort] = operandsOf(command, 3, "(declare-fun name (sort …) sort)");
        this.declare(name, itemsOf(sorts), sort);
        break;
      }
      case "define-const": {
        const [name, sort, body] = operandsOf(command, 3, "(define-const name sort term)");
        this.define(name, [], this.sortOf(sort), body);
        break;
      }
      case "define-fun": {
        const [name, list, sort, body] = operandsOf(
          command,
          4,
          "(define-fun name ((name sort) …) sort term)",
        );
        this.define(name, this.parametersOf(list), this.sortOf(sort), body);
        break;
      }
      case "declare-sort":
        this.introduceSort(command.items[1] ?? command, "other");
        break;
      case "define-sort":
        this.defineSort(command);
        break;
      case "assert":
        this.assert(operandsOf(command, 1, "(assert term)")[0]);
        break;
      case "push":
        this.scopes.push({ lengths: this.lengths(), levels: levelsOf(command) });
        break;
      case "pop":
        this.pop(command);
        break;
      case "reset-assertions":
        this.scopes.length = 0;
        this.cutBack([0, 0, 0]);
        break;
      case "set-option":
        if (command.items[1]?.text === ":global-declarations") {
          this.globalDeclarations = command.items[2]?.text === "true";
        }
        return false;
      default:
        return false;
    }
    return true;
  }

  /** The formulas that a `check-sat` or `check-sat-assuming` asks about. Assumptions come last. */
  question(command: Expression): Formula[] {
    const assumptions = assumptionsOf(command);
    if (this.isHorn && assumptions.length > 0) fail(command, "the logic HORN takes no assumptions");
    const assumed = assumptions.map((each) => readFormula(each, this.context));
    return [...this.assertions.map(({ formula }) => formula), ...assumed];
  }

  get levels(): number {
    return this.scopes.reduce((sum, { levels }) => sum + levels, 0);
  }

  private setLogic(command: Expression): void {
    const isHorn = symbolOf(operandsOf(command, 1, "(set-logic name)")[0]) === "HORN";
    if (isHorn !== this.isHorn && this.lengths().some((length) => length > 0)) {
      fail(command, "the logic must be set before any declaration or assertion");
    }
    this.isHorn = isHorn;
  }

  private declare(name: Expression, domain: readonly Expression[], range: Expression): void {
    if (this.isHorn) {
      if (this.sortOf(range) !== "Bool")
        fail(range, "in the logic HORN, only relations can be declared");
      this.declareRelation(
        name,
        domain.map((each) => this.sortOf(each)),
      );
      return;
    }
    const sort = this.anySortOf(range);
    if (domain.length > 0 || sort === "other") {
      const reason =
        domain.length > 0
          ? "uninterpreted functions are not supported; for Horn clauses, use (set-logic HORN)"
          : ONLY_THREE_SORTS;
      this.introduce(name, { kind: "unsupported", reason });
      return;
    }
    const value = { sort, term: this.formulas.variable(sort) };
    this.introduce(name, { kind: "value", value }, this.constants);
    this.constants.push({ name: name.text, sort, term: value.term });
  }

  private declareRelation(name: Expression, sorts: readonly Sort[]): void {
    const relation = this.relations.length;
    const call = (operands: readonly Term[]): Formula => {
      const placeholder = this.formulas.variable("Bool") as Formula;
      this.calls.set(nodeOf(placeholder), { relation, arguments: operands });
      return placeholder;
    };
    const parameters = sorts.map((sort) => ({ name: "", sort }));
    this.introduce(name, { kind: "relation", parameters, call }, this.relations);
    this.relations.push({
      name: name.text,
      parameters: sorts.map((sort) => this.formulas.variable(sort)),
    });
  }

  private define(name: Expression, parameters: Parameter[], sort: Sort, body: Expression): void {
    if (parameters.length === 0) {
      const value = expectSort(readTerm(body, this.context), sort, body);
      this.introduce(name, { kind: "value", value });
      return;
    }
    const visible = new Map<string, Meaning | undefined>();
    const context: Context = {
      ...this.context,
      sortsOnly: true,
      lookUp: (used) => visible.set(used, this.meanings.get(used)).get(used),
      name: (at) => fail(at, "a term with parameters cannot be named"),
    };
    const bindings = parameters.map((each) => [each.name, anyValue(each.sort)] as const);
    expectSort(readTerm(body, context, bindings), sort, body);
    this.introduce(name, { kind: "macro", parameters, sort, body, visible });
  }

  private defineSort(command: Expression): void {
    const [name, parameters, body] = operandsOf(command, 3, "(define-sort name (name …) sort)");
    this.introduceSort(name, itemsOf(parameters).length > 0 ? "other" : this.anySortOf(body));
  }

  private introduceSort(name: Expression, sort: Sort | "other"): void {
    if (this.sorts.has(symbolOf(name))) fail(name, `the sort \`${name.text}\` is already defined`);
    this.sorts.set(name.text, sort);
    this.retractions.push(() => this.sorts.delete(name.text));
  }

  private assert(term: Expression): void {
    if (this.isHorn) {
      this.rules.push(readRule(term, this.context, this.calls, (list) => this.parametersOf(list)));
    } else {
      this.assertions.push({ formula: readFormula(term, this.context), name: nameOf(term)?.text });
    }
  }

  /** `list` is where the caller is about to record the declaration. */
  private introduce(name: Expression, meaning: Meaning, list?: unknown[]): void {
    const text = symbolOf(name);
    const builtIn = OPERATORS.has(text) || text === "true" || text === "false";
    if (builtIn && !REDEFINABLE.has(text)) fail(name, `\`${text}\` is built in`);
    if (this.meanings.has(text)) fail(name, `\`${text}\` is already declared`);
    this.meanings.set(text, meaning);
    this.retractions.push(() => {
      this.meanings.delete(text);
      list?.pop();
    });
  }

  private pop(command: Expression): void {
    for (let left = levelsOf(command); left > 0; ) {
      const scope = this.scopes.at(-1) ?? fail(command, "there are not that many levels to pop");
      const taken = Math.min(left, scope.levels);
      left -= taken;
      scope.levels -= taken;
      if (scope.levels === 0) this.scopes.pop();
      this.cutBack(scope.lengths);
    }
  }

  private lengths(): number[] {
    return [this.assertions.length, this.rules.length, this.retractions.length];
  }

  private cutBack([assertions, rules, declarations]: readonly number[]): void {
    this.assertions.length = assertions;
    this.rules.length = rules;
    if (this.globalDeclarations) return;
    for (const retract of this.retractions.splice(declarations).reverse()) retract();
  }

  // ((name sort) …)
  private parametersOf(list: Expression): Parameter[] {
    const parameters = itemsOf(list).map((pair) => {
      const [sort] = operandsOf(pair, 1, "(name sort)");
      return { name: symbolOf(pair.items[0]), sort: this.sortOf(sort) };
    });
    const names = new Set(parameters.map(({ name }) => name));
    return names.size < parameters.length ? fail(list, "a name is bound twice") : parameters;
  }

  private sortOf(sort: Expression): Sort {
    const found = this.anySortOf(sort);
    return found === "other" ? fail(sort, ONLY_THREE_SORTS) : found;
  }

  /** A sort of the script's own, or a compound one such as `(Array Int Int)`, is `other`. */
  private anySortOf(sort: Expression): Sort | "other" {
    if (sort.kind === "list") return "other";
    return this.sorts.get(sort.text) ?? fail(sort, ONLY_THREE_SORTS);
  }
}

export function isQuestion(command: Expression): boolean {
  return headOf(command) === "check-sat" || headOf(command) === "check-sat-assuming";
}

export function refuseCommand(command: Expression): never {
  const name = headOf(command);
  if (name === "") fail(command, "expected a command, such as (assert term)");
  return fail(command, `the command \`${name}\` is not supported`);
}

/** z3 also takes assumptions directly after `check-sat`. */
export function assumptionsOf(command: Expression): readonly Expression[] {
  if (headOf(command) === "check-sat") return command.items.slice(1);
  return itemsOf(operandsOf(command, 1, "(check-sat-assuming (term …))")[0]);
}

function levelsOf(command: Expression): number {
  if (command.items.length === 1) return 1;
  const [count] = operandsOf(command, 1, `(${headOf(command)} levels)`);
  const valid = count.kind === "number" && /^\d{1,9}$/.test(count.text);
  return valid ? Number(count.text) : fail(count, "expected a number of levels");
}

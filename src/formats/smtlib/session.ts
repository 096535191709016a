/**
 * Runs a script command by command. A command that cannot be read throws an `InputError`, because
 * going on without an assertion would answer another question. Only a `get-…` command that fails
 * gets an `(error …)` instead.
 */

import type { JsonObject } from "../../certificate/json.js";
import { interpolationSystem } from "../../horn/interpolate.js";
import { Formulas } from "../../logic/builder.js";
import { Valuation } from "../../logic/formula.js";
import { variableOf } from "../../logic/substitute.js";
import { type Budget, Exhausted, timeLimit } from "../../lp/budget.js";
import type { Model } from "../../lp/constraint.js";
import { InputError, type Position } from "../../lp/input-error.js";
import { type Answer, answerHorn, answerQuestion, unknown } from "./answer.js";
import {
  type Expression,
  type ExpressionReader,
  fail,
  headOf,
  itemsOf,
  operandsOf,
  quoteString,
  quoteSymbol,
  showExpression,
} from "./expression.js";
import { showFormula, showValue } from "./print.js";
import { showDerivation, showModel, showSolution } from "./responses.js";
import { assumptionsOf, isQuestion, refuseCommand, Script } from "./script.js";
import { type Context, readFormula, readTerm } from "./terms.js";

/** The standard's options, with the values that they have at the start and after `reset`. */
const DEFAULT_OPTIONS: readonly (readonly [string, string])[] = [
  [":diagnostic-output-channel", '"stderr"'],
  [":regular-output-channel", '"stdout"'],
  ...[":random-seed", ":reproducible-resource-limit", ":verbosity"].map(
    (key) => [key, "0"] as const,
  ),
  ...`:global-declarations :interactive-mode :print-success :produce-assertions :produce-assignments
    :produce-models :produce-proofs :produce-unsat-assumptions :produce-unsat-cores`
    .split(/\s+/)
    .map((key) => [key, "false"] as const),
];

export class Session {
  /** What the certificate says of each `check-sat` so far. */
  readonly certificates: JsonObject[] = [];
  private script: Script;
  private options = new Map(DEFAULT_OPTIONS);
  /** The last answer, until the assertions change. */
  private answer: Answer | undefined = undefined;
  private assumptions: readonly Expression[] = [];
  private scratch: Context | undefined = undefined;

  /** `onAnswer` is told of each `check-sat` while the script is still as it was asked. */
  constructor(
    private readonly budget: Budget,
    private readonly onAnswer: (answer: Answer, script: Script) => void = () => {},
    private readonly version?: string,
  ) {
    this.script = new Script(budget);
  }

  /** A search that runs out of budget answers `unknown`. Elsewhere `Exhausted` is passed on. */
  run(reader: ExpressionReader, emit: (response: string) => void): void {
    for (let command = reader.next(); command; command = reader.next()) {
      const response = this.execute(command) ?? this.acknowledgement();
      if (response !== undefined) emit(response);
      if (headOf(command) === "exit") return;
    }
  }

  private acknowledgement(): string | undefined {
    return this.options.get(":print-success") === "true" ? "success" : undefined;
  }

  private execute(command: Expression): string | undefined {
    const name = headOf(command);
    if (this.script.execute(command)) {
      this.scratch = undefined;
      if (this.script.isHorn || !/^de(?:clare|fine)-/.test(name)) this.answer = undefined;
      return undefined;
    }
    if (isQuestion(command)) return this.checkSat(command);
    switch (name) {
      case "exit":
      case "set-info":
        return undefined;
      case "reset": {
        // A driver that asked for `success` is waiting for it once more.
        const response = this.acknowledgement();
        this.script = new Script(this.budget);
        this.options = new Map(DEFAULT_OPTIONS);
        this.answer = this.scratch = undefined;
        return response;
      }
      case "set-option": {
        const [option, value] = operandsOf(command, 2, "(set-option :keyword value)");
        if (option.text === ":regular-output-channel" && value.text !== "stdout")
          return "unsupported";
        this.options.set(option.text, showExpression(value));
        return undefined;
      }
      case "echo":
        return operandsOf(command, 1, '(echo "text")')[0].text;
      default:
        if (name.startsWith("get-")) return this.request(command);
        return refuseCommand(command);
    }
  }

  /** A command that only asks changes nothing, so the script can go on after an error in it. */
  private request(command: Expression): string {
    try {
      return this.retrieve(command);
    } catch (error) {
      if (error instanceof InputError) return errorAt(error.position, error.reason);
      throw error;
    }
  }

  private retrieve(command: Expression): string {
    const { answer, script } = this;
    const name = headOf(command);
    const missing = (what: string): string => errorAt(command, `${what} is not available`);
    switch (name) {
      case "get-model":
        if (answer && "texts" in answer) return showSolution(script, answer.texts);
        return answer && "model" in answer ? showModel(script, answer.model) : missing("model");
      case "get-value":
        return answer && "model" in answer ? this.values(command, answer.model) : missing("model");
      case "get-unsat-core":
      case "get-unsat-assumptions":
        return answer && "core" in answer
          ? this.core(answer.core, name === "get-unsat-core")
          : missing("unsat core");
      case "get-proof":
        if (answer && "derivation" in answer) return showDerivation(script, answer.derivation);
        return script.isHorn
          ? missing("derivation")
          : errorAt(command, "--certificate writes the proof");
      case "get-interpolant":
      case "get-interpolants":
        return script.isHorn ? missing("interpolant") : this.interpolants(command);
      case "get-info":
        return this.information(operandsOf(command, 1, "(get-info :keyword)")[0].text);
      case "get-option":
        return (
          this.options.get(operandsOf(command, 1, "(get-option :keyword)")[0].text) ?? "unsupported"
        );
      default:
        return "unsupported";
    }
  }

  private checkSat(command: Expression): string {
    const { script } = this;
    const question = script.question(command);
    this.assumptions = assumptionsOf(command);
    this.scratch = undefined;
    this.answer = this.limited((budget) =>
      script.isHorn
        ? answerHorn(script, budget)
        : answerQuestion(script.formulas, question, budget),
    );
    this.certificates.push(this.answer.certificate);
    this.onAnswer(this.answer, script);
    return this.answer.status;
  }

  /** z3's option `:timeout` is in milliseconds, and holds for each search. */
  private limited(search: (budget: Budget) => Answer): Answer {
    const milliseconds = Number(this.options.get(":timeout"));
    try {
      return search(milliseconds > 0 ? timeLimit(milliseconds / 1000, this.budget) : this.budget);
    } catch (error) {
      if (error instanceof Exhausted) return unknown(error.message);
      throw error;
    }
  }

  /** Terms that are only asked about go in a copy of the graph, which the checker never sees. */
  private context(): Context {
    const { context, formulas } = this.script;
    this.scratch ??= { ...context, formulas: new Formulas(formulas), name: undefined };
    return this.scratch;
  }

  private values(command: Expression, model: Model): string {
    const context = this.context();
    const pairs = itemsOf(operandsOf(command, 1, "(get-value (term …))")[0]).map((expression) => {
      const { sort, term } = readTerm(expression, context);
      const value = new Valuation(context.formulas, model, [term]).of(term);
      return `(${showExpression(expression)} ${showValue(value, sort)})`;
    });
    return `(${pairs.join("\n ")})`;
  }

  private core(core: readonly number[], withAssertions: boolean): string {
    const { assertions } = this.script;
    const names = core.flatMap((index) => {
      if (index >= assertions.length)
        return showExpression(this.assumptions[index - assertions.length]);
      const { name } = assertions[index];
      return withAssertions && name !== undefined ? quoteSymbol(name) : [];
    });
    return `(${names.join(" ")})`;
  }

  private interpolants(command: Expression): string {
    const single = headOf(command) === "get-interpolant";
    if (single) operandsOf(command, 2, "(get-interpolant term term)");
    if (command.items.length < 3) fail(command, "expected (get-interpolants term term …)");
    const context = this.context();
    const parts = command.items.slice(1).map((part) => readFormula(part, context));
    const answer = this.limited((budget) =>
      answerHorn(interpolationSystem(context.formulas, parts), budget),
    );
    if (!("solution" in answer)) {
      return errorAt(
        command,
        "reason" in answer ? answer.reason : "the formulas do not contradict each other",
      );
    }
    const names = new Map(this.script.constants.map(({ name, term }) => [variableOf(term), name]));
    const shown = answer.solution.map((formula) =>
      showFormula(answer.graph, formula, (variable) => quoteSymbol(names.get(variable) as string)),
    );
    return single ? shown[0] : `(${shown.join("\n ")})`;
  }

  private information(keyword: string): string {
    const { answer } = this;
    if (keyword === ":all-statistics") return `(:checks ${this.certificates.length})`;
    const value = new Map([
      [":name", '"Heddle"'],
      [":version", this.version && quoteString(this.version)],
      [":authors", '"The Heddle authors"'],
      [":error-behavior", "immediate-exit"],
      [":assertion-stack-levels", `${this.script.levels}`],
      [":reason-unknown", quoteString(answer && "reason" in answer ? answer.reason : "")],
    ]).get(keyword);
    return value === undefined ? "unsupported" : `(${keyword} ${value})`;
  }
}

export function errorAt({ line, column }: Position, reason: string): string {
  return `(error ${quoteString(`line ${line} column ${column}: ${reason}`)})`;
}

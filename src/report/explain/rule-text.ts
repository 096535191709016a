/** A script's Horn clauses, and formulas about its relations, as a person would write them. */

import type { Script } from "../../formats/smtlib/script.js";
import {
  type Call,
  type Formula,
  formulaOf,
  type Graph,
  inequalityOf,
  isNegated,
  nodeOf,
  not,
  type Term,
} from "../../logic/formula.js";
import { variableOf } from "../../logic/substitute.js";
import { formatLinear, type Naming } from "../../lp/format.js";
import { Linear } from "../../lp/linear.js";
import { subscripted } from "./document.js";
import { readable } from "./formula.js";

export class RuleText {
  private readonly names = new Map<number, string>();

  /** `graph` has the script's formulas, and perhaps more. */
  constructor(
    private readonly script: Script,
    private readonly graph: Graph,
  ) {
    const { rules, relations } = script;
    for (const { variables } of rules) {
      for (const [name, { term }] of variables) this.names.set(variableOf(term), name);
    }
    // A parameter is named after the variable that some clause puts in its place.
    const calls = rules.flatMap(({ head, body }) => (head ? [...body, head] : body));
    for (const [relation, { parameters }] of relations.entries()) {
      const names = calls
        .filter((call) => call.relation === relation)
        .map((call) => call.arguments.flatMap((term) => this.nameIfVariable(term) ?? []))
        .find((list) => new Set(list).size === parameters.length);
      for (const [at, parameter] of parameters.entries()) {
        this.names.set(variableOf(parameter), names?.[at] ?? subscripted("x", at + 1));
      }
    }
  }

  /** Of a variable, a rounding or a choice. */
  readonly nameOf: Naming = (index) => {
    const node = this.graph.nodes[index];
    if (node.kind === "floor") return `floor(${this.term(node.term)})`;
    if (node.kind === "choice") {
      return `(if ${this.formula(node.condition)} then ${this.term(node.ifTrue)} else ${this.term(node.ifFalse)})`;
    }
    if (!this.names.has(index)) this.names.set(index, subscripted("t", this.names.size));
    return this.names.get(index) as string;
  };

  /** Applied to its own parameters. Undefined is `false`. */
  relation(relation: number | undefined): string {
    if (relation === undefined) return "false";
    return this.call({ relation, arguments: this.script.relations[relation].parameters });
  }

  rule(index: number): string {
    const { head, body, constraint } = this.script.rules[index];
    const premises = [...body.map((call) => this.call(call)), ...this.conjuncts([constraint])];
    return `${premises.join(" ∧ ") || "true"} → ${head ? this.call(head) : "false"}`;
  }

  all(formulas: readonly Formula[]): string {
    return formulas.length === 1
      ? this.formula(formulas[0])
      : this.conjuncts(formulas).join(" ∧ ") || "true";
  }

  formula(formula: Formula): string {
    const node = this.graph.nodes[nodeOf(formula)];
    const signed = (operand: Formula): Formula => (isNegated(formula) ? not(operand) : operand);
    if (node.kind === "atom") return readable(inequalityOf(node, formula), this.nameOf);
    if (node.kind === "and" && !isNegated(formula))
      return this.conjuncts([formula]).join(" ∧ ") || "true";
    if (node.kind === "and")
      return node.operands.map((each) => this.operand(not(each))).join(" ∨ ") || "false";
    if (node.kind === "iff")
      return `${this.operand(node.operands[0])} = ${this.operand(signed(node.operands[1]))}`;
    if (node.kind !== "ite")
      return `${isNegated(formula) ? "not " : ""}${this.nameOf(nodeOf(formula))}`;
    const [condition, ...cases] = node.operands;
    return `if ${this.operand(condition)} then ${cases.map((each) => this.operand(signed(each))).join(" else ")}`;
  }

  private operand(formula: Formula): string {
    const text = this.formula(formula);
    return / [∧∨] |^if |\) = /.test(text) || this.graph.nodes[nodeOf(formula)].kind === "iff"
      ? `(${text})`
      : text;
  }

  /** Two opposite inequalities are shown as the equation that they were. */
  private conjuncts(formulas: readonly Formula[]): string[] {
    const parts = formulas.flatMap((formula) => {
      const node = this.graph.nodes[nodeOf(formula)];
      return node.kind === "and" && !isNegated(formula) ? node.operands : formula;
    });
    const inequalities = parts.map((part) => {
      const node = this.graph.nodes[nodeOf(part)];
      return node.kind === "atom" ? inequalityOf(node, part) : undefined;
    });
    return inequalities.flatMap((inequality, at) => {
      if (inequality?.relation !== "<=") return this.operand(parts[at]);
      const { term } = inequality;
      const opposite = inequalities.findIndex(
        (other) => other?.relation === "<=" && other.term.equals(term.negate()),
      );
      if (opposite < 0) return this.operand(parts[at]);
      return opposite > at ? readable({ term, relation: "=" }, this.nameOf) : [];
    });
  }

  private call(call: Call): string {
    const given = call.arguments.map((term) => this.term(term)).join(", ");
    return this.script.relations[call.relation].name + (given && `(${given})`);
  }

  private term(term: Term): string {
    return typeof term === "number" ? this.formula(term) : formatLinear(term, this.nameOf);
  }

  private nameIfVariable(term: Term): string | undefined {
    const index = variableOf(term);
    const isPlain =
      typeof term === "number" ? term === formulaOf(index) : term.equals(Linear.variable(index));
    return isPlain ? this.names.get(index) : undefined;
  }
}

/**
 * The premises S1 to S4 and S6 as Horn clauses, with two unknown relations for each procedure.
 * What is known already goes into their bodies, so the solver has only to find what is missing.
 */

import { type Condition, formulaFor } from "../../certificate/recursion/condition.js";
import { constraintOf, type Goal, isForbidden } from "../../certificate/recursion/premises.js";
import {
  inputCount,
  outputCount,
  type Path,
  type Procedure,
} from "../../certificate/recursion/procedure.js";
import { type Summaries, type Summary, UNCALLED } from "../../certificate/recursion/summary.js";
import type { Relation, RuleSystem } from "../../horn/system.js";
import { Formulas } from "../../logic/builder.js";
import {
  type Call,
  type Formula,
  inequalityOf,
  isGate,
  isNegated,
  type Node,
  nodeOf,
  nodesBeneath,
  not,
  type Rule,
  TRUE,
} from "../../logic/formula.js";
import type { Linear } from "../../lp/linear.js";
import { at, replacing } from "../../rank/transition.js";

/** Inputs of a procedure that are to be reached, in place of the goal's forbidden paths. */
export interface Target {
  readonly procedure: Procedure;
  readonly inputs: Condition;
}

/** A product is exact in the clauses if a factor is at most this. Each value is a case for the solver. */
export const FACTORS = 16;

type Side = "requires" | "ensures";

export class Clauses implements RuleSystem {
  readonly formulas = new Formulas();
  readonly relations: Relation[] = [];
  readonly rules: Rule[] = [];
  /** For each rule that follows a path, that path. Its body has `requires` first, if at all, and then its calls. */
  readonly paths = new Map<Rule, Path>();
  /** The symbols of every path. */
  readonly symbols: Linear[];

  constructor(
    private readonly goal: Required<Goal>,
    private readonly known: Summaries,
    target?: Target,
  ) {
    const { procedures, start, claim } = goal;
    const sizes = procedures.flatMap((procedure) => {
      const inputs = inputCount(procedure);
      const all = inputs + outputCount(procedure);
      this.relations.push(
        { name: `${procedure.name} requires`, parameters: this.fresh(inputs) },
        { name: `${procedure.name} ensures`, parameters: this.fresh(all) },
      );
      return [all, ...procedure.paths.map(({ symbols }) => symbols)];
    });
    this.symbols = this.fresh(Math.max(...sizes));
    this.rules.push({
      head: this.call("requires", start.procedure, start.values),
      body: [],
      constraint: TRUE,
    });
    for (const procedure of procedures) {
      for (const path of procedure.paths)
        this.addPath(procedure, path, !target && isForbidden(goal, path));
    }
    if (target) {
      const inputs = this.symbols.slice(0, inputCount(target.procedure));
      const constraint = formulaFor(this.formulas, target.inputs, inputs);
      this.add(undefined, [["requires", target.procedure, inputs]], constraint);
    } else if (claim === "diverges") {
      const outputs = this.symbols.slice(0, outputCount(start.procedure));
      this.add(undefined, [["ensures", start.procedure, [...start.values, ...outputs]]], TRUE);
    }
  }

  /** What was known, and a solution. */
  summaries(solution: readonly Formula[]): Summaries {
    return new Map(
      this.goal.procedures.map((procedure): [Procedure, Summary] => {
        const both = (side: Side): Condition => {
          const { relation } = this.call(side, procedure, []);
          const found = conditionOf(this.formulas, solution[relation], this.relations[relation]);
          return { all: [(this.known.get(procedure) ?? UNCALLED)[side], found] };
        };
        return [procedure, { requires: both("requires"), ensures: both("ensures") }];
      }),
    );
  }

  private addPath(procedure: Procedure, path: Path, isQuery: boolean): void {
    const { end, steps } = path;
    const own = (terms: readonly Linear[]): Linear[] => terms.map((term) => at(term, this.symbols));
    const inputs = this.symbols.slice(0, inputCount(procedure));
    const calls = steps.flatMap((step) =>
      step.kind === "call" ? [["ensures", step.callee, own(step.terms)] as const] : [],
    );
    const reached = [["requires", procedure, inputs] as const, ...calls];
    const add = (head: Call | undefined, body: typeof reached): void => {
      this.paths.set(
        this.add(head, body, constraintOf(this.formulas, path, this.symbols, FACTORS)),
        path,
      );
    };
    if (isQuery) add(undefined, reached);
    if (end.kind === "return")
      add(this.call("ensures", procedure, [...inputs, ...own(end.terms)]), calls);
    if ("callee" in end) add(this.call("requires", end.callee, own(end.terms)), reached);
  }

  private add(
    head: Call | undefined,
    body: readonly (readonly [Side, Procedure, readonly Linear[]])[],
    facts: Formula,
  ): Rule {
    const known = body.map(([side, procedure, terms]) =>
      formulaFor(this.formulas, (this.known.get(procedure) ?? UNCALLED)[side], terms),
    );
    const rule = {
      head,
      body: body.map((each) => this.call(...each)),
      constraint: this.formulas.and([facts, ...known]),
    };
    this.rules.push(rule);
    return rule;
  }

  private call(side: Side, procedure: Procedure, terms: readonly Linear[]): Call {
    return {
      relation: 2 * this.goal.procedures.indexOf(procedure) + Number(side === "ensures"),
      arguments: terms,
    };
  }

  private fresh(count: number): Linear[] {
    return Array.from({ length: count }, () => this.formulas.variable("Int") as Linear);
  }
}

/** A formula over the relation's parameters as a condition. Each rounding in it becomes a further variable. */
function conditionOf(formulas: Formulas, whole: Formula, { parameters }: Relation): Condition {
  const { nodes } = formulas;
  const floors = [...nodesBeneath(formulas, [whole])].flatMap((index) => {
    const node = nodes[index];
    return node.kind === "floor" ? { index, term: node.term } : [];
  });
  const variables = [
    ...parameters.map((each) => (each as Linear).variables[0]),
    ...floors.map(({ index }) => index),
  ];
  const renamed = (term: Linear): Linear => term.rename((index) => variables.indexOf(index));
  const convert = (formula: Formula): Condition => {
    const node = nodes[nodeOf(formula)];
    if (node.kind === "atom") {
      const { term, relation } = inequalityOf(node, formula);
      const chosen = term.variables.find((index) => nodes[index].kind === "choice");
      if (chosen === undefined) return { term: renamed(term), relation };
      const { condition, ifTrue, ifFalse } = nodes[chosen] as Node & { kind: "choice" };
      const [yes, no] = [ifTrue, ifFalse].map((value) =>
        formulas.compare({ term: term.substitute(replacing(chosen, value)), relation }),
      );
      return convert(formulas.ite(condition, yes, no));
    }
    if (!isGate(node)) throw new Error("a solution has a variable that is no parameter");
    const signed = (operand: Formula): Condition =>
      convert(isNegated(formula) ? not(operand) : operand);
    if (node.kind === "and") {
      return isNegated(formula)
        ? { any: node.operands.map(signed) }
        : { all: node.operands.map(signed) };
    }
    const [condition, yes, no = not(yes)] = node.operands;
    return {
      any: [
        { all: [convert(condition), signed(yes)] },
        { all: [convert(not(condition)), signed(no)] },
      ],
    };
  };
  return floors.reduceRight<Condition>(
    (within, { term }) => ({ floor: renamed(term), within }),
    convert(whole),
  );
}

/** A rule as the searches see it: a solver for its constraint, and the way to and from its calls. */

import type { Formulas } from "../../logic/builder.js";
import {
  type Call,
  childrenOf,
  type Formula,
  formulaOf,
  nodeOf,
  not,
  type Term,
  Valuation,
} from "../../logic/formula.js";
import { project } from "../../logic/project.js";
import { Solver } from "../../logic/solver.js";
import { Substitution, variableOf } from "../../logic/substitute.js";
import type { Budget, Task } from "../../lp/budget.js";
import { atMost, type Model } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import type { Rational } from "../../lp/rational.js";
import { isVariable, type RuleSystem, sortOfVariable } from "../system.js";

/** A solver is replaced when earlier queries have left it with this many variables. */
const MOST_STALE_VARIABLES = 1500;

/** A call, in the head or the body of a rule. `false` is the relation after the last. */
export class Site {
  readonly relation: number;
  readonly arguments: readonly Term[];
  /** From the parameters to the arguments. */
  readonly instance: Substitution;
  /** Distinct variables, which `links` makes equal to the arguments. */
  private readonly variables: readonly Term[];
  private readonly links: Formula[] = [];
  private readonly generic: Substitution;

  constructor(
    private readonly formulas: Formulas,
    call: Call,
    private readonly parameters: readonly Term[],
  ) {
    this.relation = call.relation;
    this.arguments = call.arguments;
    this.instance = Substitution.of(formulas, parameters, call.arguments);
    const taken = new Set<number>();
    this.variables = call.arguments.map((term, at) => {
      const sort = sortOfVariable(formulas, parameters[at]);
      if (isVariable(formulas, term, sort) && !taken.has(variableOf(term))) {
        taken.add(variableOf(term));
        return term;
      }
      const variable = formulas.variable(sort);
      this.links.push(formulas.equal(variable, term));
      return variable;
    });
    this.generic = Substitution.of(formulas, this.variables, parameters);
  }

  /** The values of the parameters in an instance of the rule. */
  tuple(valuation: Valuation): Model {
    return new Map(
      this.parameters.map((each, at) => [variableOf(each), valuation.of(this.arguments[at])]),
    );
  }

  /** Says that the arguments have these values. */
  having(tuple: readonly Rational[]): Formula[] {
    return this.arguments.map((term, at) => {
      if (typeof term === "number") return tuple[at].isZero() ? not(term) : term;
      return this.formulas.equal(term, Linear.constant(tuple[at]));
    });
  }

  /**
   * Of the nodes, which are in order, the atoms that speak of the call alone, over its parameters.
   * A quotient stands for the atom that it has no remainder.
   */
  atomsAmong(nodes: readonly number[]): Map<number, Formula> {
    const own = new Set(this.variables.map(variableOf));
    const atoms = new Map<number, Formula>();
    for (const index of nodes) {
      const node = this.formulas.nodes[index];
      if (node.kind !== "atom" && node.kind !== "floor") continue;
      if (!childrenOf(node).every((child) => own.has(child))) continue;
      own.add(index);
      const atom =
        node.kind === "atom"
          ? formulaOf(index)
          : this.formulas.compare(atMost(node.term, Linear.variable(index)));
      atoms.set(index, formulaOf(nodeOf(this.generic.formula(atom))));
    }
    return atoms;
  }

  /** A region around the model's tuple, in which each tuple extends to a model of the parts. */
  project(parts: readonly Formula[], model: Model): Formula[] {
    const { formulas, variables } = this;
    const valuation = new Valuation(formulas, model, this.arguments);
    const extended = new Map(model);
    for (const [at, variable] of variables.entries())
      extended.set(variableOf(variable), valuation.of(this.arguments[at]));
    const whole = formulas.and([...parts, ...this.links]);
    return project(formulas, whole, extended, variables, ({ kind }) => kind === "floor").map(
      (conjunct) => this.generic.formula(conjunct),
    );
  }
}

export class Step {
  readonly head: Site;
  readonly body: readonly Site[];
  readonly constraint: Formula;
  private current: Solver | undefined = undefined;
  private sizeLimit = 0;

  constructor(
    private readonly system: RuleSystem,
    readonly rule: number,
    private readonly budget: Budget,
  ) {
    const { formulas, relations, rules } = system;
    const { head, body, constraint } = rules[rule];
    const siteOf = (call: Call): Site =>
      new Site(formulas, call, relations.at(call.relation)?.parameters ?? []);
    this.head = siteOf(head ?? { relation: relations.length, arguments: [] });
    this.body = body.map(siteOf);
    this.constraint = constraint;
  }

  /** The solver that answered the last query. */
  get solver(): Solver {
    return this.current as Solver;
  }

  /** Whether the constraint and the assumptions can all hold. */
  *check(assumptions: readonly Formula[]): Task<boolean> {
    yield;
    if (this.current && this.current.size <= this.sizeLimit) {
      return yield* this.current.check(assumptions);
    }
    this.current = new Solver(this.system.formulas, [this.constraint], this.budget);
    const answer = yield* this.current.check(assumptions);
    this.sizeLimit = 2 * this.current.size + MOST_STALE_VARIABLES;
    return answer;
  }
}

/** For each relation and then `false`, the rules with that head. */
export function stepsByHead(system: RuleSystem, budget: Budget): Step[][] {
  const steps = Array.from({ length: system.relations.length + 1 }, (): Step[] => []);
  for (const rule of system.rules.keys()) {
    const step = new Step(system, rule, budget);
    steps[step.head.relation].push(step);
  }
  return steps;
}

/**
 * Builds formulas. Equal formulas get one node, constants are folded, and every comparison becomes
 * inequalities in one normal form, so `x < 3` over the integers and `not (2x >= 6)` are one atom.
 * Each rewrite keeps the meaning exactly: the checker sees the input only through this file.
 */

import { type Constraint, constraintKey, relates, tighten } from "../lp/constraint.js";
import { Linear, type Variable } from "../lp/linear.js";
import { Rational } from "../lp/rational.js";
import {
  FALSE,
  type Formula,
  formulaOf,
  type Gate,
  type Graph,
  isNegated,
  type Node,
  nodeOf,
  not,
  opposite,
  overIntegers,
  type Sort,
  type Term,
  TRUE,
} from "./formula.js";

/** A longer conjunction stays a node of its own inside another, or chains would be quadratic. */
const LONGEST_MERGED = 16;
/** A comparison is pushed into a choice among at most this many sums. */
const MOST_LIFTED_CASES = 8;
/** Or among constants, at up to this depth, because most of those cases fold away. */
const DEEPEST_LIFTED_CONSTANTS = 400;

/** What is known of a choice with the choices nested in it. */
interface Cases {
  readonly count: number;
  readonly depth: number;
  /** The least and the greatest case, if all are constants. */
  readonly range: readonly [Rational, Rational] | undefined;
}

export class Formulas implements Graph {
  readonly nodes: Node[];
  readonly definitions: Map<Variable, Formula>;
  private readonly known: Map<string, number>;
  private readonly cases: Map<Variable, Cases>;

  /** With `original`, a copy that grows on its own. */
  constructor(original?: Formulas) {
    this.nodes = original?.nodes.slice() ?? [{ kind: "and", operands: [] }];
    this.definitions = new Map(original?.definitions);
    this.known = new Map(original?.known);
    this.cases = new Map(original?.cases);
  }

  variable(sort: Sort): Term {
    const index = this.nodes.push({ kind: "variable", sort }) - 1;
    return sort === "Bool" ? formulaOf(index) : Linear.variable(index);
  }

  and(parts: readonly Formula[]): Formula {
    const kept = new Set<Formula>();
    for (const part of parts) {
      if (part === FALSE) return FALSE;
      const node = this.nodes[nodeOf(part)];
      if (node.kind === "and" && !isNegated(part) && node.operands.length <= LONGEST_MERGED) {
        for (const operand of node.operands) kept.add(operand);
      } else {
        kept.add(part);
      }
    }
    const operands = [...kept];
    if (operands.length <= 1) return operands[0] ?? TRUE;
    if (operands.some((operand) => kept.has(not(operand)))) return FALSE;
    return this.gate("and", operands.sort(ascending));
  }

  or(parts: readonly Formula[]): Formula {
    return not(this.and(parts.map(not)));
  }

  iff(left: Formula, right: Formula): Formula {
    if (left > right) return this.iff(right, left);
    if (isNegated(left)) return this.iff(not(left), not(right));
    if (isNegated(right)) return not(this.iff(left, not(right)));
    if (left === TRUE) return right;
    return left === right ? TRUE : this.gate("iff", [left, right]);
  }

  ite(condition: Formula, ifTrue: Formula, ifFalse: Formula): Formula {
    if (isNegated(condition)) return this.ite(not(condition), ifFalse, ifTrue);
    if (condition === TRUE || ifTrue === ifFalse) return ifTrue;
    if (ifTrue === TRUE || ifTrue === condition) return this.or([condition, ifFalse]);
    if (ifTrue === FALSE || ifTrue === not(condition)) return this.and([not(condition), ifFalse]);
    if (ifFalse === TRUE || ifFalse === not(condition)) return this.or([not(condition), ifTrue]);
    if (ifFalse === FALSE || ifFalse === condition) return this.and([condition, ifTrue]);
    return this.gate("ite", [condition, ifTrue, ifFalse]);
  }

  /** Both terms are Boolean, or both are numeric. */
  equal(left: Term, right: Term): Formula {
    if (typeof left === "number") return this.iff(left, right as Formula);
    return this.compare({ term: left.subtract(right as Linear), relation: "=" });
  }

  compare(constraint: Constraint): Formula {
    const { term, relation } = constraint;
    if (term.isConstant()) return relates(term.constant, relation) ? TRUE : FALSE;
    const lifted = this.liftChoice(constraint);
    if (lifted !== undefined) return lifted;
    if (relation !== "=") return this.inequality(constraint);
    return this.and(
      [term, term.negate()].map((side) => this.inequality({ term: side, relation: "<=" })),
    );
  }

  /** The number `ifTrue` where the condition holds and `ifFalse` elsewhere. */
  choice(condition: Formula, ifTrue: Linear, ifFalse: Linear): Linear {
    if (isNegated(condition)) return this.choice(not(condition), ifFalse, ifTrue);
    if (condition === TRUE || ifTrue.equals(ifFalse)) return ifTrue;
    const sort = this.isInteger(ifTrue) && this.isInteger(ifFalse) ? "Int" : "Real";
    const key = `choice ${condition} ${ifTrue.key()},${ifFalse.key()}`;
    const index = this.intern(key, { kind: "choice", sort, condition, ifTrue, ifFalse });
    const self = Linear.variable(index);
    if (!this.definitions.has(index)) {
      // Its cases are recorded last, or the definition would be lifted to `true`.
      const definition = this.ite(condition, this.equal(self, ifTrue), this.equal(self, ifFalse));
      this.definitions.set(index, definition);
      this.cases.set(index, joinCases(this.casesBeneath(ifTrue), this.casesBeneath(ifFalse)));
    }
    return self;
  }

  floor(term: Linear): Linear {
    if (term.isConstant()) return Linear.constant(term.constant.floor());
    if (this.isInteger(term)) return term;
    const index = this.intern(`floor ${term.key()}`, { kind: "floor", sort: "Int", term });
    const self = Linear.variable(index);
    if (!this.definitions.has(index)) {
      const low = this.compare({ term: self.subtract(term), relation: "<=" });
      const fraction = term.subtract(self).shift(Rational.MINUS_ONE);
      this.definitions.set(index, this.and([low, this.compare({ term: fraction, relation: "<" })]));
    }
    return self;
  }

  /** The parts of a formula that are not themselves conjunctions. */
  conjuncts(formula: Formula): Formula[] {
    const found: Formula[] = [];
    // The set grows while it is visited.
    const parts = new Set([formula]);
    for (const part of parts) {
      const node = this.nodes[nodeOf(part)];
      if (node.kind !== "and" || isNegated(part)) found.push(part);
      else for (const operand of node.operands) parts.add(operand);
    }
    return found;
  }

  /** Whether the sum is an integer by its form alone. */
  isInteger(term: Linear): boolean {
    return term.constant.isInteger() && term.content().isInteger() && overIntegers(this, term);
  }

  /** An atom has coprime integer coefficients, of which the first is positive. */
  private inequality(given: Constraint): Formula {
    const integer = overIntegers(this, given.term);
    const negated = given.term.coefficients[0].sign < 0;
    const { term, relation } = negated ? opposite(given, false) : given;
    const scaled = { term: term.scale(term.content().invert()), relation };
    const constraint = integer ? tighten(scaled) : scaled;
    const index = this.intern(constraintKey(constraint), { kind: "atom", constraint, integer });
    return negated ? not(formulaOf(index)) : formulaOf(index);
  }

  /** Turns `x = ite(c, a, b)` into `ite(c, x = a, x = b)`, which needs no variable for the choice. */
  protected liftChoice(constraint: Constraint): Formula | undefined {
    if (this.cases.size === 0) return undefined;
    const { term, relation } = constraint;
    const choices = term.variables.filter((variable) => this.cases.has(variable));
    if (choices.length !== 1) return undefined;
    const { count, depth, range } = this.casesOf(term);
    if (range && range[0].sign > 0) return FALSE;
    if (range && range[1].sign < 0) return relation === "=" ? FALSE : TRUE;
    if (range ? depth > DEEPEST_LIFTED_CONSTANTS : count > MOST_LIFTED_CASES) return undefined;
    const key = `lifted ${constraintKey(constraint)}`;
    let lifted = this.known.get(key);
    if (lifted === undefined) {
      const { condition, ifTrue, ifFalse } = this.nodes[choices[0]] as Node & { kind: "choice" };
      const factor = term.coefficient(choices[0]);
      const rest = term.subtract(Linear.variable(choices[0], factor));
      const first = this.compare({ term: rest.add(ifTrue, factor), relation });
      const second = this.compare({ term: rest.add(ifFalse, factor), relation });
      lifted = this.ite(condition, first, second);
      this.known.set(key, lifted);
    }
    return lifted;
  }

  private casesOf({ variables, coefficients, constant }: Linear): Cases {
    if (variables.length === 0) return { count: 1, depth: 0, range: [constant, constant] };
    const inner = variables.flatMap((variable) => this.cases.get(variable) ?? []);
    if (inner.length !== 1) return { count: 1, depth: 0, range: undefined };
    const ends = variables.length === 1 ? inner[0].range : undefined;
    const [a, b] = ends?.map((end) => end.multiply(coefficients[0]).add(constant)) ?? [];
    return { ...inner[0], range: ends && (a.compare(b) <= 0 ? [a, b] : [b, a]) };
  }

  /** A nested choice that is shifted could give exponentially many constants, so it has no range. */
  private casesBeneath(term: Linear): Cases {
    const cases = this.casesOf(term);
    const plain = term.isConstant() || term.equals(Linear.variable(term.variables[0]));
    return plain ? cases : { ...cases, range: undefined };
  }

  private gate(kind: Gate["kind"], operands: Formula[]): Formula {
    return formulaOf(this.intern(kind + operands.join(), { kind, operands }));
  }

  private intern(key: string, node: Node): number {
    let index = this.known.get(key);
    if (index === undefined) {
      index = this.nodes.push(node) - 1;
      this.known.set(key, index);
    }
    return index;
  }
}

function ascending(a: number, b: number): number {
  return a - b;
}

function joinCases(first: Cases, second: Cases): Cases {
  const ends = first.range && second.range && [...first.range, ...second.range];
  ends?.sort((a, b) => a.compare(b));
  return {
    count: first.count + second.count,
    depth: Math.max(first.depth, second.depth) + 1,
    range: ends && [ends[0], ends[3]],
  };
}

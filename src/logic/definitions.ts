/**
 * Substitutes away the variables that a formula defines: by an equation, by an equivalence, or by
 * cases, as in `(c → x = 0) ∧ (¬c → x = y + 1)`. A step of a program then becomes a function of its
 * inputs, and a question about one output involves only what that output depends on.
 */

import type { Budget } from "../lp/budget.js";
import { Linear, type Variable } from "../lp/linear.js";
import type { Formulas } from "./builder.js";
import {
  FALSE,
  type Formula,
  formulaOf,
  isNegated,
  nodeOf,
  not,
  sortOf,
  type Term,
  TRUE,
  variablesBeneath,
} from "./formula.js";
import { inequalityIn } from "./generalise.js";
import { Substitution } from "./substitute.js";
import { Support } from "./support.js";

/** Bounds the recursion through nested cases. */
const DEEPEST_CASES = 100;

/** Terms, for the values of their variables at which the constraint holds. */
export interface Constrained {
  readonly constraint: Formula;
  readonly terms: readonly Term[];
}

export interface Removal {
  /** The variables that must stay. */
  readonly kept: ReadonlySet<Variable>;
  /** Whether definitions by cases count. */
  readonly cases: boolean;
}

/** The result's terms take exactly the values that the given ones do. */
export function removeDefined(
  formulas: Formulas,
  given: Constrained,
  removal: Removal,
  budget: Budget,
): Constrained {
  for (let state = given; ; ) {
    budget.check();
    // The first is far cheaper, and often leaves little for the second.
    const next =
      withLiteralsKnown(formulas, state, removal) ??
      new Round(formulas, state, removal, budget).define();
    if (next === undefined) return state;
    state = next;
  }
}

/** Takes the literals among the conjuncts to be true everywhere else, if that changes anything. */
function withLiteralsKnown(
  formulas: Formulas,
  { constraint, terms }: Constrained,
  { kept }: Removal,
): Constrained | undefined {
  const conjuncts = formulas.conjuncts(constraint);
  const all = new Set(conjuncts);
  const known = new Substitution(formulas);
  for (const conjunct of conjuncts) {
    const { kind } = formulas.nodes[nodeOf(conjunct)];
    if (kind !== "atom" && kind !== "variable") continue;
    if (all.has(not(conjunct))) return { constraint: FALSE, terms };
    known.set(nodeOf(conjunct), isNegated(conjunct) ? FALSE : TRUE);
  }
  const simpler = conjuncts.map((conjunct) => {
    const bound = inequalityIn(formulas, conjunct);
    if (!bound) return kept.has(nodeOf(conjunct)) ? conjunct : known.formula(conjunct);
    // An atom stays, but the choices within it may depend on a variable that goes.
    if (!bound.term.variables.some((each) => formulas.definitions.has(each))) return conjunct;
    return formulas.compare({ ...bound, term: known.term(bound.term) as Linear });
  });
  if (simpler.every((each, at) => each === conjuncts[at])) return undefined;
  return { constraint: formulas.and(simpler), terms: terms.map((term) => known.term(term)) };
}

/** The conjuncts in `used` say exactly that the variable has the value and that `rest` holds. */
interface Definition {
  readonly value: Term;
  readonly used: readonly Formula[];
  readonly rest: Formula;
}

/** `guard → body`, where only the body mentions the variable. */
interface Implication {
  readonly conjunct: Formula;
  readonly body: Formula;
}

class Round {
  private readonly conjuncts: Set<Formula>;
  private readonly support: Support;
  /** `reach` holds all that the value depends on, also through other definitions. */
  private readonly definitions: { variable: Variable; value: Term; reach: bigint }[] = [];

  constructor(
    private readonly formulas: Formulas,
    private readonly given: Constrained,
    private readonly removal: Removal,
    private readonly budget: Budget,
  ) {
    this.conjuncts = new Set(formulas.conjuncts(given.constraint));
    this.support = new Support(formulas);
  }

  /** Takes definitions out of the conjuncts. Returns nothing if there are none. */
  define(): Constrained | undefined {
    const { formulas, definitions } = this;
    const open = new Set(
      variablesBeneath(formulas, [this.given.constraint]).filter(
        (each) => !this.removal.kept.has(each),
      ),
    );
    // An equation can be solved for an input as well as for its output. Peeling off the variables
    // that nothing else mentions finds the direction in which all definitions can be used.
    for (let before = Infinity; open.size < before; ) {
      before = open.size;
      for (const variable of open) if (this.take(variable, true)) open.delete(variable);
    }
    for (const variable of open) this.take(variable, false);
    if (definitions.length === 0) return undefined;
    // A value reaches more than each value that it depends on.
    definitions.sort((a, b) => Number(a.reach > b.reach) - Number(a.reach < b.reach));
    const substitution = new Substitution(formulas);
    for (const { variable, value } of definitions) {
      substitution.set(variable, substitution.term(value));
    }
    return {
      constraint: substitution.formula(formulas.and([...this.conjuncts])),
      terms: this.given.terms.map((term) => substitution.term(term)),
    };
  }

  private take(variable: Variable, onlyIfSole: boolean): boolean {
    this.budget.check();
    const { support, conjuncts, definitions } = this;
    const own = support.ofVariable(variable);
    const mentions: Formula[] = [];
    for (const conjunct of conjuncts) if (support.of(conjunct) & own) mentions.push(conjunct);
    if (onlyIfSole && mentions.length > 2) return false;
    const found = this.find(variable, mentions, 0);
    if (!found || (onlyIfSole && found.used.length < mentions.length)) return false;
    const direct = support.of(found.value);
    let reach = direct;
    for (const other of definitions) {
      if (direct & support.ofVariable(other.variable)) reach |= other.reach;
    }
    if (reach & own) return false;
    for (const other of definitions) if (other.reach & own) other.reach |= reach;
    definitions.push({ variable, value: found.value, reach });
    for (const conjunct of found.used) conjuncts.delete(conjunct);
    for (const conjunct of this.formulas.conjuncts(found.rest)) conjuncts.add(conjunct);
    return true;
  }

  /** Each of the conjuncts mentions the variable. */
  private find(
    variable: Variable,
    conjuncts: readonly Formula[],
    depth: number,
  ): Definition | undefined {
    const isBoolean = sortOf(this.formulas.nodes[variable]) === "Bool";
    const plain = isBoolean
      ? this.equivalence(variable, conjuncts)
      : this.equation(variable, conjuncts);
    if (plain || !this.removal.cases || depth > DEEPEST_CASES) return plain;
    const guarded = new Map<Formula, Implication>();
    for (const conjunct of conjuncts) {
      for (const [guard, body] of this.implications(variable, conjunct)) {
        const other = guarded.get(not(guard));
        const found = other && this.byCases(variable, guard, { conjunct, body }, other, depth);
        if (found) return found;
        guarded.set(guard, { conjunct, body });
      }
    }
    return undefined;
  }

  private equivalence(variable: Variable, conjuncts: readonly Formula[]): Definition | undefined {
    const self = formulaOf(variable);
    for (const conjunct of conjuncts) {
      const node = this.formulas.nodes[nodeOf(conjunct)];
      let value: Formula | undefined;
      if (nodeOf(conjunct) === variable) value = TRUE;
      else if (node.kind === "iff" && node.operands.includes(self))
        value = node.operands.find((operand) => operand !== self);
      if (value === undefined || this.mentions(value, variable)) continue;
      return { value: isNegated(conjunct) ? not(value) : value, used: [conjunct], rest: TRUE };
    }
    return undefined;
  }

  private equation(variable: Variable, conjuncts: readonly Formula[]): Definition | undefined {
    const { formulas } = this;
    const halves = new Map<string, Formula>();
    for (const conjunct of conjuncts) {
      const bound = inequalityIn(formulas, conjunct);
      if (!bound) continue;
      const { term, relation } = bound;
      const factor = term.coefficient(variable);
      if (relation !== "<=" || factor.isZero()) continue;
      const other = halves.get(term.negate().key());
      halves.set(term.key(), conjunct);
      if (other === undefined) continue;
      const value = Linear.variable(variable).add(term, factor.invert().negate());
      const fits = sortOf(formulas.nodes[variable]) === "Real" || formulas.isInteger(value);
      if (fits && !this.mentions(value, variable))
        return { value, used: [conjunct, other], rest: TRUE };
    }
    return undefined;
  }

  /** The conjunct as implications whose guards do not mention the variable. */
  private implications(variable: Variable, conjunct: Formula): [guard: Formula, body: Formula][] {
    const node = this.formulas.nodes[nodeOf(conjunct)];
    if (node.kind === "ite" && !this.mentions(node.operands[0], variable)) {
      const [guard, ...bodies] = node.operands;
      const [ifTrue, ifFalse] = isNegated(conjunct) ? bodies.map(not) : bodies;
      return [
        [guard, ifTrue],
        [not(guard), ifFalse],
      ];
    }
    if (node.kind !== "and") return [];
    const [body, ...more] = node.operands.filter((operand) => this.mentions(operand, variable));
    if (more.length > 0) return [];
    return [[this.formulas.and(node.operands.filter((operand) => operand !== body)), not(body)]];
  }

  private byCases(
    variable: Variable,
    guard: Formula,
    ifTrue: Implication,
    ifFalse: Implication,
    depth: number,
  ): Definition | undefined {
    const { formulas } = this;
    const first = this.withinCase(variable, ifTrue.body, depth);
    const second = first && this.withinCase(variable, ifFalse.body, depth);
    if (!first || !second) return undefined;
    const value =
      typeof first.value === "number"
        ? formulas.ite(guard, first.value, second.value as Formula)
        : formulas.choice(guard, first.value, second.value as Linear);
    const used = [...new Set([ifTrue.conjunct, ifFalse.conjunct])];
    return { value, used, rest: formulas.ite(guard, first.rest, second.rest) };
  }

  private withinCase(variable: Variable, body: Formula, depth: number): Definition | undefined {
    this.budget.check();
    const conjuncts = this.formulas.conjuncts(body);
    const mentions = conjuncts.filter((conjunct) => this.mentions(conjunct, variable));
    const found = this.find(variable, mentions, depth + 1);
    if (!found) return undefined;
    const others = conjuncts.filter((conjunct) => !found.used.includes(conjunct));
    return { ...found, rest: this.formulas.and([found.rest, ...others]) };
  }

  private mentions(term: Term, variable: Variable): boolean {
    return (this.support.of(term) & this.support.ofVariable(variable)) !== 0n;
  }
}

/**
 * Finds invariants forwards, without looking at the queries. The tuples of each relation are sorted
 * into cells by the truth of some predicates, and each cell has a hull. While a rule leads from the
 * hulls to a tuple outside them, that tuple is added (Reps, Sagiv and Yorsh, VMCAI 2004). This finds
 * what a search backwards from a query is worst at: equations, remainders and the phases of a loop.
 */

import { type Formula, not, Valuation } from "../../logic/formula.js";
import { Solver } from "../../logic/solver.js";
import type { Budget, Task } from "../../lp/budget.js";
import type { RuleSystem } from "../system.js";
import { Hull } from "./hull.js";
import { Regions } from "./regions.js";
import { type Site, type Step, stepsByHead } from "./step.js";
import { atomsByRelation, type Template, templatesFor } from "./templates.js";

/** A guess that needs more cells for one relation is given up. */
const MOST_CELLS = 128;

/** No tuple of the relation lies in the region. */
export interface Invariant {
  readonly relation: number;
  readonly region: readonly Formula[];
}

interface Cell {
  readonly relation: number;
  /** Each predicate or its negation. */
  readonly guard: readonly Formula[];
  readonly hull: Hull;
}

/** Searches with ever finer cells. Each gives invariants that together are inductive, or none. */
export function guesses(system: RuleSystem, budget: Budget): Task<Invariant[]>[] {
  const { formulas, relations } = system;
  const steps = stepsByHead(system, budget);
  const atoms = atomsByRelation(formulas, steps);
  const templates = relations.map(({ parameters }, relation) =>
    templatesFor(formulas, parameters, steps[relation], atoms[relation].all),
  );
  const booleans = relations.map(({ parameters }) =>
    parameters.filter((parameter) => typeof parameter === "number"),
  );
  const partitions = [
    relations.map((): Formula[] => []),
    booleans.map((own, relation) => [...own, ...atoms[relation].branching]),
    booleans.map((own, relation) => [...own, ...atoms[relation].all]),
  ];
  const rules = steps.slice(0, -1).flat();
  return partitions
    .filter((each, at) => at === 0 || each.flat().length > partitions[at - 1].flat().length)
    .map((predicates) => new Guess(system, rules, templates, predicates, budget).run());
}

class Guess {
  private readonly regions: Regions;
  /** By relation, and by the conjunction of the guard. */
  private readonly cells: Map<Formula, Cell>[];
  /** The cells that have grown since the rules were last applied to them. */
  private readonly pending = new Set<Cell>();

  constructor(
    private readonly system: RuleSystem,
    private readonly steps: readonly Step[],
    private readonly templates: readonly Template[][],
    private readonly predicates: readonly Formula[][],
    private readonly budget: Budget,
  ) {
    this.regions = new Regions(system.formulas);
    this.cells = system.relations.map(() => new Map());
  }

  *run(): Task<Invariant[]> {
    const { steps, pending } = this;
    for (const step of steps) {
      if (step.body.length === 0 && !(yield* this.apply(step, () => []))) return [];
    }
    for (const cell of pending) {
      pending.delete(cell);
      for (const step of steps) {
        for (const site of step.body.filter(({ relation }) => relation === cell.relation)) {
          const premises = (): Formula[] =>
            step.body.flatMap((other) =>
              other === site ? said(site, contentOf(cell)) : this.anyCell(other),
            );
          if (!(yield* this.apply(step, premises))) return [];
        }
      }
    }
    return yield* this.invariants();
  }

  /** Grows the head's cells until they hold all that the step derives. False if they are too many. */
  private *apply(step: Step, premises: () => Formula[]): Task<boolean> {
    const { formulas } = this.system;
    const { head } = step;
    const settled: Formula[] = [];
    while (yield* step.check([...premises(), ...settled])) {
      const cell = this.include(step);
      if (this.cells[head.relation].size > MOST_CELLS) return false;
      const guard = said(head, cell.guard);
      const beyond = (): Formula => not(formulas.and(said(head, cell.hull.conjuncts())));
      while (yield* step.check([...premises(), ...guard, beyond()])) this.include(step);
      settled.push(not(formulas.and(guard)));
    }
    return true;
  }

  /** Adds the head of the step's model to its cell. */
  private include({ head, solver }: Step): Cell {
    const { formulas } = this.system;
    const { relation } = head;
    const tuple = head.tuple(new Valuation(formulas, solver.model()));
    const valuation = new Valuation(formulas, tuple);
    const guard = this.predicates[relation].map((each) =>
      valuation.holds(each) ? each : not(each),
    );
    const key = formulas.and(guard);
    let cell = this.cells[relation].get(key);
    if (cell?.hull.conjuncts().every((conjunct) => valuation.holds(conjunct))) return cell;
    cell?.hull.add(tuple);
    cell ??= {
      relation,
      guard: this.regions.tidy(guard),
      hull: new Hull(formulas, this.regions, this.templates[relation], tuple),
    };
    this.cells[relation].set(key, cell);
    this.pending.add(cell);
    return cell;
  }

  private anyCell(site: Site): Formula {
    const { formulas } = this.system;
    const cells = [...this.cells[site.relation].values()];
    return formulas.or(cells.map((cell) => formulas.and(said(site, contentOf(cell)))));
  }

  private *invariants(): Task<Invariant[]> {
    const { formulas } = this.system;
    const invariants: Invariant[] = [];
    for (const [relation, cells] of this.cells.entries()) {
      const guards = [...cells.values()].map(({ guard }) => formulas.and(guard));
      invariants.push({ relation, region: [not(formulas.or(guards))] });
      for (const cell of cells.values()) {
        for (const conjunct of yield* this.essential(cell))
          invariants.push({ relation, region: [...cell.guard, not(conjunct)] });
      }
    }
    return invariants;
  }

  /** The conjuncts of the hull without those that follow from the others and the guard. */
  private *essential({ guard, hull }: Cell): Task<Set<Formula>> {
    const solver = new Solver(this.system.formulas, guard, this.budget);
    const kept = new Set(hull.conjuncts());
    for (const conjunct of hull.conjuncts().toReversed()) {
      kept.delete(conjunct);
      if (yield* solver.check([not(conjunct), ...kept])) kept.add(conjunct);
      yield;
    }
    return kept;
  }
}

function contentOf({ guard, hull }: Cell): Formula[] {
  return [...guard, ...hull.conjuncts()];
}

function said({ instance }: Site, conjuncts: readonly Formula[]): Formula[] {
  return conjuncts.map((conjunct) => instance.formula(conjunct));
}

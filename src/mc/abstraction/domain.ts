/**
 * Cartesian predicate abstraction: α(S) is the conjunction of the predicates that S implies.
 *
 * The thresholds of a family cut the integers into regions 0, 1, …, and the predicates that hold
 * amount to a lowest and a highest region. So an abstract state is two small integers a family, and
 * subsumption compares those.
 */

import { linkedVariables } from "../../lp/connected.js";
import { atLeast, atMost, type Constraint, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { SymbolicState } from "../../program/symbolic.js";
import type { Family } from "./predicates.js";
import type { RegionFinder } from "./regions.js";

/** For family `f`, entry `2f` is the lowest region and entry `2f + 1` is the highest. */
export type Box = readonly number[];

/** What a box says: the variables that it fixes, and the rest. */
export interface Conjunction {
  readonly values: ReadonlyMap<Variable, Rational>;
  readonly constraints: readonly Constraint[];
}

/** Whether the first box holds every state of the second. */
export function subsumes(outer: Box, inner: Box): boolean {
  for (let index = 0; index < outer.length; index += 2) {
    if (outer[index] > inner[index] || outer[index + 1] < inner[index + 1]) return false;
  }
  return true;
}

/** The least box that holds both. */
export function hull(first: Box, second: Box): Box {
  return first.map((end, index) => (index % 2 === 0 ? Math.min : Math.max)(end, second[index]));
}

/** The predicates at one moment. A box has meaning only with the domain that made it. */
export class Domain {
  private readonly parts = new Map<string, Part>();
  private readonly meanings: Map<number, readonly Constraint[]>[];

  constructor(private readonly families: readonly Family[]) {
    this.meanings = this.families.map(() => new Map());
  }

  /** α. `symbolic` gives a family's term over symbols, or nothing to keep what `previous` says. */
  abstract(
    finder: RegionFinder,
    symbolic: (term: Linear) => Linear | undefined,
    previous: Box = [],
  ): Box {
    const box: number[] = [];
    for (let index = 0; index < this.families.length; index++) {
      const { term, thresholds } = this.families[index];
      const value = symbolic(term);
      if (value) finder.find(value, thresholds, box);
      else box.push(previous[2 * index], previous[2 * index + 1]);
    }
    return box;
  }

  /** For each family in which the box leaves a predicate open, the lowest such. */
  undecided(box: Box): { term: Linear; threshold: Rational }[] {
    return this.families.flatMap(({ term, thresholds }, index) =>
      box[2 * index] < box[2 * index + 1] ? [{ term, threshold: thresholds[box[2 * index]] }] : [],
    );
  }

  /** The families that can say anything about the variables. */
  partAbout(variables: readonly Variable[]): Part {
    const linked = linkedVariables(this.families, variables);
    return this.partWhere(({ term }) => linked.has(term.variables[0]));
  }

  partWhere(belongs: (family: Family) => boolean): Part {
    const indices = [...this.families.keys()].filter((index) => belongs(this.families[index]));
    const key = indices.join();
    const part = this.parts.get(key) ?? new Part(indices, this.families);
    this.parts.set(key, part);
    return part;
  }

  /** γ, as constraints. Equal parts of two boxes give the very same objects. */
  constraints(box: Box): Constraint[] {
    const constraints: Constraint[] = [];
    for (let index = 0; index < this.families.length; index++) {
      for (const constraint of this.meaning(index, box)) constraints.push(constraint);
    }
    return constraints;
  }

  /** γ, without the constraints that the fixed values settle. */
  conjunction(box: Box): Conjunction {
    const all = this.constraints(box);
    const values = new Map<Variable, Rational>();
    for (const { term, relation } of all) {
      if (relation === "=" && term.variables.length === 1) {
        values.set(term.variables[0], term.constant.negate());
      }
    }
    const isOpen = (variable: Variable): boolean => !values.has(variable);
    return { values, constraints: all.filter(({ term }) => term.variables.some(isOpen)) };
  }

  private meaning(index: number, box: Box): readonly Constraint[] {
    const { term, thresholds } = this.families[index];
    const lowest = box[2 * index];
    const highest = box[2 * index + 1];
    const key = lowest * (thresholds.length + 1) + highest;
    let meaning = this.meanings[index].get(key);
    if (!meaning) {
      const min = lowest > 0 ? thresholds[lowest - 1].add(Rational.ONE) : undefined;
      meaning = between(term, min, thresholds.at(highest));
      this.meanings[index].set(key, meaning);
    }
    return meaning;
  }
}

/** Some of a domain's families, as a domain of their own. */
export class Part {
  readonly domain: Domain;
  /** The same for the same terms and thresholds, in any thread and round. */
  readonly signature: string;
  /** The regions that say nothing. */
  readonly open: Box;

  constructor(
    private readonly indices: readonly number[],
    all: readonly Family[],
  ) {
    const families = indices.map((index) => all[index]);
    this.domain = new Domain(families);
    this.signature = families.map(({ term, thresholds }) => `${term.key()}≤${thresholds}`).join();
    this.open = families.flatMap(({ thresholds }) => [0, thresholds.length]);
  }

  regionsOf(box: Box): Box {
    return this.indices.flatMap((index) => [box[2 * index], box[2 * index + 1]]);
  }

  keyOf(box: Box): string {
    let key = "";
    for (const index of this.indices)
      key += String.fromCharCode(box[2 * index], box[2 * index + 1]);
    return key;
  }

  /** Puts the part's regions into a box of the whole domain. */
  write(regions: Box, box: number[]): void {
    for (let at = 0; at < this.indices.length; at++) {
      box[2 * this.indices[at]] = regions[2 * at];
      box[2 * this.indices[at] + 1] = regions[2 * at + 1];
    }
  }
}

function between(term: Linear, min: Rational | undefined, max: Rational | undefined): Constraint[] {
  if (min && max?.equals(min)) return [equal(term, Linear.constant(min))];
  return [
    ...(min ? [atLeast(term, Linear.constant(min))] : []),
    ...(max ? [atMost(term, Linear.constant(max))] : []),
  ];
}

/** Makes an unconstrained state stand for the conjunction. False if that is plainly empty. */
export function assumeConjunction(state: SymbolicState, conjunction: Conjunction): boolean {
  for (const [variable, value] of conjunction.values) state.set(variable, value);
  return state.assumeAll(conjunction.constraints);
}

/**
 * A path in the making. Its arithmetic is the interpreter's own, on symbols. Where an instruction
 * can go several ways, it is run again on a fresh copy for each.
 */

import type { Source } from "../../ir/module.js";
import { type Facts, Path as Knowledge, withFact } from "../../ir/path.js";
import type { Symbols } from "../../ir/symbols.js";
import { fromTerm, type Type, termOf, type Value } from "../../ir/value.js";
import { atMost, tighten, variablesOf } from "../../lp/constraint.js";
import type { Linear } from "../../lp/linear.js";
import type { Cell } from "./cells.js";
import { type Caveat, type End, mapTerms, type Path, type Step } from "./procedure.js";

export class Trace {
  readonly knowledge: Knowledge;
  readonly registers: Map<number, Value>;
  private readonly cells: Map<Cell, Value>;
  readonly steps: Step[];
  readonly caveats: Set<Caveat>;
  /** The symbols of the procedure's inputs. */
  readonly inputs: Linear[];
  /** Which way to go at each choice, and how many ways there are. Later choices go the first way. */
  private choices: { way: number; count: number }[] = [];
  private chosen = 0;

  constructor(symbols: Symbols, from?: Trace) {
    const oracle = { input: () => undefined, decide: () => this.choose(2) === 0 };
    this.knowledge = new Knowledge(symbols, oracle);
    this.knowledge.facts = from?.knowledge.facts ?? [];
    this.knowledge.serial = from?.knowledge.serial ?? 0;
    this.registers = new Map(from?.registers);
    this.cells = new Map(from?.cells);
    this.steps = [...(from?.steps ?? [])];
    this.caveats = new Set(from?.caveats);
    this.inputs = from?.inputs ?? [];
  }

  /** Calls `attempt` with a copy for each sequence of choices that it can make. */
  eachWay(attempt: (copy: Trace) => void): void {
    const choices: Trace["choices"] = [];
    for (;;) {
      const copy = new Trace(this.knowledge.symbols, this);
      copy.choices = choices;
      attempt(copy);
      let last = choices.at(-1);
      for (; last && last.way === last.count - 1; last = choices.at(-1)) choices.pop();
      if (!last) return;
      last.way++;
    }
  }

  /** A number below `count`, which is at least 1. */
  choose(count: number): number {
    if (this.chosen === this.choices.length) this.choices.push({ way: 0, count });
    return this.choices[this.chosen++].way;
  }

  /** Any value of the type. */
  any({ unbounded, min, max }: Type): Linear {
    return this.knowledge.fresh(unbounded ? {} : { min, max });
  }

  /** A cell that nothing writes has its initial value. */
  valueIn(cell: Cell): Value {
    return this.cells.get(cell) ?? fromTerm(termOf(cell.initial));
  }

  write(cell: Cell, value: Value): void {
    this.cells.set(cell, value);
  }

  /** Adds the fact `low ≤ high`. False if that plainly cannot hold. */
  assume(low: Value, high: Value): boolean {
    const fact = tighten(atMost(termOf(low), termOf(high)));
    const { min, max } = this.knowledge.bounds(fromTerm(fact.term));
    if (min !== undefined && min > 0) return false;
    if (max === undefined || max > 0) this.knowledge.facts = withFact(this.knowledge.facts, fact);
    return true;
  }

  /** The path so far, with this end and with its symbols numbered from 0. */
  toPath(end: End, source: Source): Path {
    const { facts, symbols: sorts } = this.knowledge;
    const terms = [...this.inputs, ...[...this.steps, end].flatMap((part) => part.terms)];
    const symbols = [...variablesOf([...terms.map((term) => ({ term })), ...facts])];
    const numbers = new Map(symbols.map((symbol, index) => [symbol, index]));
    const rename = (term: Linear): Linear => term.rename((symbol) => numbers.get(symbol) as number);
    const all: Facts = symbols
      .flatMap((symbol) => sorts.constraintsOn(symbol))
      .reduce(withFact, facts);
    return {
      symbols: symbols.length,
      facts: all.map(({ term }) => atMost(rename(term))),
      steps: this.steps.map((step) => mapTerms(step, rename)),
      caveats: [...this.caveats],
      end: mapTerms(end, rename),
      source,
    };
  }
}

/**
 * The premises of the rule ReachEnv (POPL 2011, Figure 5) as Horn clauses in CHC-COMP format. The
 * unknowns are R_i and E_i, and `sat` means that they exist.
 *
 * A thread's location is one more variable, numbered on from the program's. A replicated thread
 * keeps its own variables out of everybody else's relations, and is part of its own environment.
 */

import type { Variable } from "../../lp/linear.js";
import { initialValue } from "../../program/counters.js";
import type { Exit, Program } from "../../program/program.js";
import { instructionsFrom } from "../../program/rewrite.js";
import { applied, clause, comment, declaration, FAILURE, script, symbol } from "./script.js";
import { encodeStep, type StepFormula } from "./step.js";
import { numeral } from "./terms.js";

/** With `relations`, each location of thread i has an R_i of its own. */
export type LocationEncoding = "integers" | "relations";

/** `summarised` says that the program has more runs than its source. */
export function writePremises(
  { program, summarised }: { program: Program; summarised: boolean },
  encoding: LocationEncoding,
): string {
  const clauses = new Clauses(program, encoding);
  for (const thread of program.threads.keys()) clauses.addThread(thread);
  const meaning =
    clauses.exact && !summarised
      ? "unsat: it is violated."
      : "unsat: no conclusion, because the clauses allow more runs than the program has.";
  const comments = [
    "The premises CS1 to CS5 of the rely-guarantee rule ReachEnv.",
    `sat: the property holds. ${meaning}`,
    ...program.assumptions.map((assumption) => `Assumed: ${assumption}`),
  ];
  return script(comments, clauses.declarations.values(), clauses.lines);
}

class Clauses {
  readonly declarations = new Map<string, string>();
  readonly lines: string[] = [];
  exact = true;
  private readonly names: readonly string[];
  private readonly owners: readonly (number | undefined)[];

  constructor(
    private readonly program: Program,
    private readonly encoding: LocationEncoding,
  ) {
    const { variables, threads } = program;
    const names = [
      ...variables.map(({ name }) => name),
      ...threads.map(({ name }) => `pc_${name}`),
    ];
    this.names = names.map(symbol);
    this.owners = [...variables.map(({ owner }) => owner), ...threads.keys()];
  }

  addThread(i: number): void {
    const { threads } = this.program;
    const { name, locations } = threads[i];
    const initially = this.visible(i).map((variable) => {
      return `(= ${this.names[variable]} ${numeral(initialValue(this.program, variable))})`;
    });
    this.comment(`CS1 for ${name}`);
    this.add(this.declared(this.visible(i)), initially, this.reach(i, 0));
    for (const location of locations.keys()) this.addStep(i, location);
    if (threads.length === 1) return;
    this.comment(`CS3 for ${name}`);
    const places = this.encoding === "relations" ? [...locations.keys()] : [undefined];
    for (const location of places) this.addInterference(i, location);
  }

  private addStep(i: number, from: number): void {
    const { name, locations } = this.program.threads[i];
    const { step, source } = locations[from];
    const order = instructionsFrom([step]).reverse();
    const moves = new Map<number, Exit[]>();
    const failures: Exit[] = [];
    for (const at of order) {
      if (at.kind === "move") moves.set(at.location, [...(moves.get(at.location) ?? []), at]);
      if (at.kind === "fail" || at.kind === "unmodelled") failures.push(at);
      if (at.kind === "unmodelled") this.exact = false;
      if (at.kind === "undefined") this.comment(`Assumed: no run ${at.reason}`);
    }
    const place = `${name} at line ${source.line}: ${source.text}`;
    for (const [to, exits] of moves) {
      this.comment(`CS2 and CS4 for ${place}`);
      this.addMove(i, from, to, encodeStep(order, exits, this.names));
    }
    if (failures.length === 0) return;
    this.comment(`CS5 for ${place}`);
    const { symbols, conjuncts, exact } = encodeStep(order, failures, this.names);
    this.exact &&= exact;
    const body = [this.reach(i, from), this.at(i, from), ...conjuncts];
    this.add([...this.declared(this.visible(i)), ...symbols], body, FAILURE);
  }

  private addMove(i: number, from: number, to: number, formula: StepFormula): void {
    const { threads } = this.program;
    this.exact &&= formula.exact;
    const updates = new Map(formula.updates).set(this.locationOf(i), `${to}`);
    const add = (primed: readonly Variable[], head: string): void => {
      const effect = primed.map((variable) => {
        return `(= ${this.next(variable)} ${updates.get(variable) ?? this.names[variable]})`;
      });
      const body = [this.reach(i, from), this.at(i, from), ...formula.conjuncts, ...effect];
      this.add([...this.declared(this.visible(i), primed), ...formula.symbols], body, head);
    };
    const changed = this.visible(i).filter((variable) => updates.has(variable));
    add(changed, this.reach(i, to, changed));
    for (const j of threads.keys()) {
      if (j !== i || threads[i].replicated) add(this.changeable(j), this.environment(j));
    }
  }

  private addInterference(i: number, location: number | undefined): void {
    const changed = this.changeable(i);
    const here = location === undefined ? "true" : this.at(i, location);
    const body = [this.reach(i, location), this.environment(i), here];
    this.add(this.declared(this.visible(i), changed), body, this.reach(i, location, changed));
  }

  /** R_i, on the primed copies of `changed` and on the other variables as they are. */
  private reach(i: number, location?: number, changed: readonly Variable[] = []): string {
    const split = this.encoding === "relations";
    const primed = new Set(changed);
    const values = this.visible(i)
      .filter((variable) => !split || variable !== this.locationOf(i))
      .map((variable) => (primed.has(variable) ? this.next(variable) : this.names[variable]));
    const name = `R_${symbol(this.program.threads[i].name, i)}`;
    return this.apply(split ? `${name}@${location}` : name, values);
  }

  /** E_i has no primed copy of thread i's own variables, since no other thread writes them. */
  private environment(i: number): string {
    return this.apply(`E_${symbol(this.program.threads[i].name, i)}`, [
      ...this.visible().map((variable) => this.names[variable]),
      ...this.changeable(i).map((variable) => this.next(variable)),
    ]);
  }

  /** The variables that every relation has, and those of thread `i`. */
  private visible(i?: number): Variable[] {
    return [...this.owners.keys()].filter((variable) => {
      const owner = this.owners[variable];
      return owner === undefined || owner === i || !this.program.threads[owner].replicated;
    });
  }

  private changeable(i: number): Variable[] {
    return this.visible().filter((variable) => this.owners[variable] !== i);
  }

  private locationOf(thread: number): Variable {
    return this.program.variables.length + thread;
  }

  private at(thread: number, location: number): string {
    return `(= ${this.names[this.locationOf(thread)]} ${location})`;
  }

  private next(variable: Variable): string {
    return `${this.names[variable]}.next`;
  }

  private declared(plain: readonly Variable[], primed: readonly Variable[] = []): string[] {
    return [
      ...plain.map((variable) => `(${this.names[variable]} Int)`),
      ...primed.map((variable) => `(${this.next(variable)} Int)`),
    ];
  }

  private apply(relation: string, values: readonly string[]): string {
    this.declarations.set(relation, declaration(relation, values.length));
    return applied(relation, values);
  }

  private add(symbols: readonly string[], body: readonly string[], head: string): void {
    this.lines.push(clause(symbols, body, head));
  }

  private comment(text: string): void {
    this.lines.push(comment(text));
  }
}

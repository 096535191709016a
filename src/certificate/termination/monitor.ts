/**
 * The rules ThreadTerm and ProgTerm (TACAS 2012, Figures 1 and 3), as a safety question. A counted
 * thread may save the state once, as it steps from a cutpoint. R_i then relates the saved state to
 * the present one, and is the transition invariant T_i: CS1 to CS4 of the monitored program are C1
 * to C5 and C1′ to C3′. A later step from that cutpoint fails unless some ranking function was at
 * least 0 and has fallen since, which is C6′. By Ramsey's theorem, no thread passes that for ever.
 *
 * C6 of ProgTerm may draw on every T_j. So a function of thread j's local state alone is kept by j,
 * which says in one shared bit whether it has fallen.
 *
 * Under fairness, saving also makes every other thread owe a turn: a step, or a moment in which it
 * is blocked. A pair of states is tested only if all have had theirs.
 */

import { atLeast, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program, Thread, VariableInfo } from "../../program/program.js";
import {
  type Assignment,
  assignAll,
  ifAll,
  instructionsFrom,
  rewrite,
  withSteps,
} from "../../program/rewrite.js";
import { reject } from "../json.js";
import { countedThreads, type TerminationQuestion } from "./question.js";

/** The relation `term ≥ 0 ∧ term′ ≤ term − 1`. After the program's variables come the locations. */
export interface WellFounded {
  readonly thread: number;
  readonly cutpoint: number;
  readonly term: Linear;
}

/** What thread `keeper` remembers of the state that `saver` saved. */
interface Memory {
  readonly saver: number;
  readonly keeper: number;
  readonly relations: WellFounded[];
  readonly copies: Map<Variable, Variable>;
  /** If the two threads differ: whether one of the relations holds. */
  readonly fallen: Variable | undefined;
}

/**
 * Every cycle has a move that does not go to a later location, and its target is a cutpoint. Each
 * comes with the locations from which the thread can get back to it.
 */
function cutpointsOf({ locations }: Thread): Map<number, Set<number>> {
  const sources = locations.map((): number[] => []);
  for (const [from, { step }] of locations.entries()) {
    for (const at of instructionsFrom([step])) {
      if (at.kind === "move") sources[at.location].push(from);
    }
  }
  const found = new Map<number, Set<number>>();
  for (const location of locations.keys()) {
    if (sources[location].every((from) => from < location)) continue;
    const returning = new Set([location]);
    for (const each of returning) for (const from of sources[each]) returning.add(from);
    found.set(location, returning);
  }
  return found;
}

const ONE = Linear.constant(1);

export class Monitor {
  /** A step begins with a choice to be blocked (if fair), then with one to save (at a cutpoint). */
  readonly program: Program;
  /** For each thread, its cutpoints if it is counted. */
  readonly cutpoints: readonly ReadonlyMap<number, ReadonlySet<number>>[];
  readonly memories: Memory[] = [];
  /** Whether no thread has to read the local state of another. */
  modular = true;
  private readonly variables: VariableInfo[];
  /** For each thread: its location, whether it owes a turn, and 1 + the cutpoint where it saved. */
  private readonly places: Variable[];
  private readonly owes: Variable[];
  private readonly markers: Variable[];

  constructor(
    private readonly original: Program,
    private readonly question: TerminationQuestion,
    relations: readonly WellFounded[],
  ) {
    const { threads } = original;
    const counted = countedThreads(original, question);
    if (counted.some((i) => threads[i].replicated)) reject("a counted thread is replicated");
    this.variables = [...original.variables];
    this.places = threads.map((_, i) => this.ghost("pc", i));
    this.owes = threads.map(({ name }) => this.ghost(`owes(${name})`, undefined));
    this.markers = threads.map((_, i) => this.ghost("saved", i));
    const owners = this.variables.map(({ owner }) => owner);
    for (const relation of relations) this.remember(relation, owners);
    this.cutpoints = threads.map((it, i) => (counted.includes(i) ? cutpointsOf(it) : new Map()));
    const watched = withSteps(original, (step, thread, location) => {
      const plain = rewrite(step, (at) => (at.kind === "move" ? this.report(at, thread) : at));
      const no = this.cutpoints[thread].has(location) ? this.watch(plain, thread, location) : plain;
      if (!question.fair) return no;
      const yes = this.blocked(step, thread, location);
      const turn: Instruction = { kind: "either", source: step.source, yes, no };
      return assignAll([[this.owes[thread], Linear.ZERO]], turn);
    });
    this.program = { ...watched, variables: this.variables };
  }

  private ghost(name: string, owner: number | undefined, initial = Rational.ZERO): Variable {
    return this.variables.push({ name, owner, range: {}, initial, role: "internal" }) - 1;
  }

  private share(variable: Variable): void {
    const { name, owner } = this.variables[variable];
    if (owner === undefined) return;
    const qualified = `${this.original.threads[owner].name}::${name}`;
    this.variables[variable] = { ...this.variables[variable], name: qualified, owner: undefined };
  }

  /** Files a relation with its keeper: under ProgTerm, the one thread whose locals it reads. */
  private remember(relation: WellFounded, owners: readonly (number | undefined)[]): void {
    const { threads } = this.original;
    const { thread: saver, term } = relation;
    const [sole = saver, ...more] = new Set(term.variables.map((each) => owners[each] ?? saver));
    if ([sole, ...more].some((i) => threads[i].replicated)) {
      reject("a relation is on a replicated thread");
    }
    const keeper = more.length === 0 && this.question.thread === undefined ? sole : saver;
    let memory = this.memories.find((each) => each.saver === saver && each.keeper === keeper);
    if (!memory) {
      const fallen =
        keeper === saver ? undefined : this.ghost(`fallen(${threads[keeper].name})`, undefined);
      memory = { saver, keeper, relations: [], copies: new Map(), fallen };
      this.memories.push(memory);
    }
    memory.relations.push(relation);
    if (keeper !== saver) this.share(this.markers[saver]);
    for (const variable of term.variables.filter((each) => !memory.copies.has(each))) {
      if ((owners[variable] ?? keeper) !== keeper) {
        this.share(variable);
        this.modular = false;
      }
      const { name, initial } = this.variables[variable];
      memory.copies.set(variable, this.ghost(`old(${name})`, keeper, initial));
    }
  }

  /** A keeper's copies follow its variables until the state is saved, and then its bit does. */
  private report(move: Instruction & { kind: "move" }, thread: number): Instruction {
    let next: Instruction = move;
    for (const memory of this.memories) {
      const { saver, keeper, fallen } = memory;
      if (keeper !== thread || fallen === undefined) continue;
      const [yes, no] = [ONE, Linear.ZERO].map((bit) => assignAll([[fallen, bit]], next));
      const unsaved = [equal(Linear.variable(this.markers[saver]))];
      const follow = assignAll(copying(memory), next);
      next = ifAll(unsaved, follow, ifFallen(memory, memory.relations, yes, no));
    }
    const tracked = this.memories.some(({ copies }) => copies.has(this.places[thread]));
    return assignAll(tracked ? [[this.places[thread], Linear.constant(move.location)]] : [], next);
  }

  /** The step from a cutpoint may save the state. If it was saved here, the step is tested. */
  private watch(plain: Instruction, thread: number, cutpoint: number): Instruction {
    const { source } = plain;
    const { threads } = this.original;
    const [marker, here] = [Linear.variable(this.markers[thread]), Linear.constant(cutpoint + 1)];
    const owing = this.owes.filter(
      (_, i) => this.question.fair && i !== thread && !threads[i].replicated,
    );
    const saving: Assignment[] = [
      [this.markers[thread], here],
      ...owing.map((it): Assignment => [it, ONE]),
      ...this.memories.filter((it) => it.saver === thread && it.keeper === thread).flatMap(copying),
    ];
    const due = [equal(marker, here), ...owing.map((it) => equal(Linear.variable(it)))];
    return {
      kind: "either",
      source,
      yes: ifAll([equal(marker)], assignAll(saving, plain), { kind: "block", source }),
      no: ifAll(due, this.test(plain, thread, cutpoint), plain),
    };
  }

  /** C6: some function has fallen. A step that leaves the loop for good needs none. */
  private test(plain: Instruction, thread: number, cutpoint: number): Instruction {
    const failure = { kind: "assertion", message: "no ranking function has fallen" } as const;
    const fail: Instruction = { kind: "fail", source: plain.source, failure };
    const loop = this.cutpoints[thread].get(cutpoint);
    let test = rewrite(plain, (at) => (at.kind === "move" && loop?.has(at.location) ? fail : at));
    for (const memory of this.memories.filter(({ saver }) => saver === thread)) {
      const relations = memory.relations.filter((it) => it.cutpoint === cutpoint);
      test =
        memory.fallen === undefined
          ? ifFallen(memory, relations, plain, test)
          : ifAll([equal(Linear.variable(memory.fallen), ONE)], plain, test);
    }
    return test;
  }

  /** A step in which the thread finds itself blocked, and so undoes what it wrote. */
  private blocked(step: Instruction, thread: number, location: number): Instruction {
    const { source } = step;
    const all = instructionsFrom([step]);
    if (all.every(({ kind }) => kind !== "block")) return { kind: "block", source };
    const targets = [...new Set(all.flatMap((at) => ("target" in at ? [at.target] : [])))];
    const backups = targets.map((it) => this.ghost(`backup(${this.variables[it].name})`, thread));
    const copy = (to: Variable[], from: Variable[], next: Instruction): Instruction =>
      assignAll(
        to.map((target, index) => [target, Linear.variable(from[index])]),
        next,
      );
    const stay = copy(targets, backups, { kind: "move", source, location });
    const attempt = rewrite(step, (at) => {
      if ("next" in at || "yes" in at) return at;
      return at.kind === "block" ? stay : { kind: "block", source };
    });
    return copy(backups, targets, attempt);
  }
}

function copying({ copies }: Memory): Assignment[] {
  return [...copies].map(([variable, copy]) => [copy, Linear.variable(variable)]);
}

function ifFallen(
  { copies }: Memory,
  relations: readonly WellFounded[],
  yes: Instruction,
  no: Instruction,
): Instruction {
  return relations.reduce((otherwise, { term }) => {
    const old = term.rename((variable) => copies.get(variable) as Variable);
    return ifAll([atLeast(old), atLeast(old.subtract(term), ONE)], yes, otherwise);
  }, no);
}

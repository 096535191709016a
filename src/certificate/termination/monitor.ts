/**
 * The rules ThreadTerm and ProgTerm (TACAS 2012, Figures 1 and 3), as a safety question. A counted
 * thread may save the state once, as it steps from a cutpoint. Its R_i then relates the saved state
 * to the present one, and is the transition invariant: CS1 to CS4 of the monitored program are C1
 * to C5 and C1′ to C3′. A later step from that cutpoint fails unless some ranking function was at
 * least 0 and has fallen since, which is C6′. By Ramsey's theorem, no thread passes it for ever.
 *
 * Under fairness, saving also makes every other thread owe a turn: a step, or a moment in which it
 * is blocked. A pair of states is tested only if all have had theirs.
 */

import { atLeast, equal } from "../../lp/constraint.js";
import { Linear, type Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import type { Instruction, Program, Source, Thread, VariableInfo } from "../../program/program.js";
import { ifAll, instructionsFrom, rewrite, withSteps } from "../../program/rewrite.js";
import { reject } from "../json.js";
import { countedThreads, type TerminationQuestion } from "./question.js";

/** The relation `term ≥ 0 ∧ term′ ≤ term − 1`. After the program's variables come the locations. */
export interface WellFounded {
  readonly thread: number;
  readonly cutpoint: number;
  readonly term: Linear;
}

export interface Monitored {
  /** A step begins with a choice to show that it is blocked (if fair), then to save (at a cutpoint). */
  readonly program: Program;
  /** For each thread, the copy that it saves of a variable. */
  readonly copies: readonly ReadonlyMap<Variable, Variable>[];
  /** Whether no relation mentions the local state of another thread. */
  readonly modular: boolean;
}

/** Every cycle has a move that does not go to a later location. */
export function cutpoints({ locations }: Thread): Set<number> {
  const targets = locations.flatMap(({ step }, from) =>
    instructionsFrom([step]).flatMap((at) =>
      at.kind === "move" && at.location <= from ? [at.location] : [],
    ),
  );
  return new Set(targets);
}

type Assignment = readonly [target: Variable, value: Linear];

const ONE = Linear.constant(1);

export function monitor(
  original: Program,
  question: TerminationQuestion,
  relations: readonly WellFounded[],
): Monitored {
  const { threads } = original;
  const variables = [...original.variables];
  const ghost = (name: string, owner: number | undefined, range: VariableInfo["range"]): Variable =>
    variables.push({ name, owner, range, initial: Rational.ZERO, role: "internal" }) - 1;
  const upTo = (max: number): VariableInfo["range"] => ({
    min: Rational.ZERO,
    max: Rational.of(max),
  });
  const places = threads.map(({ name, locations }, i) =>
    ghost(`pc(${name})`, i, upTo(locations.length)),
  );
  const owes = threads.map(({ name }) => ghost(`owes(${name})`, undefined, upTo(1)));
  const markers = threads.map(({ name, locations }, i) =>
    ghost(`saved(${name})`, i, upTo(locations.length)),
  );
  const counted = countedThreads(original, question);
  if (counted.some((i) => threads[i].replicated))
    reject("the rule needs a fixed number of threads");
  const cuts = threads.map((thread, i) => (counted.includes(i) ? cutpoints(thread) : undefined));
  const copies = threads.map(() => new Map<Variable, Variable>());
  const exposed = new Set<Variable>();
  for (const { thread, term } of relations) {
    for (const variable of term.variables.filter((each) => !copies[thread].has(each))) {
      const { name, owner = thread } = variables[variable];
      if (threads[owner].replicated) reject("a relation speaks of one copy of a replicated thread");
      if (owner !== thread) exposed.add(variable);
      copies[thread].set(variable, ghost(`old(${name})`, thread, {}));
    }
  }
  for (const variable of exposed)
    variables[variable] = { ...variables[variable], owner: undefined };

  const watch = (step: Instruction, thread: number, location: number): Instruction => {
    const { source } = step;
    const others = owes.filter((_, i) => question.fair && i !== thread && !threads[i].replicated);
    const marker = Linear.variable(markers[thread]);
    const here = Linear.constant(location + 1);
    const plain = rewrite(step, (at) => {
      const tracked = at.kind === "move" && copies.some((copy) => copy.has(places[thread]));
      return tracked ? assign(source, [[places[thread], Linear.constant(at.location)]], at) : at;
    });
    if (!cuts[thread]?.has(location)) return plain;
    const failure = { kind: "assertion", message: "no ranking function has fallen" } as const;
    let test = rewrite(step, (at) => (at.kind === "move" ? { kind: "fail", source, failure } : at));
    for (const { term } of relations.filter(
      (it) => it.thread === thread && it.cutpoint === location,
    )) {
      const old = term.rename((variable) => copies[thread].get(variable) as Variable);
      test = ifAll(source, [atLeast(old), atLeast(old.subtract(term), ONE)], plain, test);
    }
    const due = [equal(marker, here), ...others.map((owed) => equal(Linear.variable(owed)))];
    const saving: Assignment[] = [
      [markers[thread], here],
      ...others.map((owed): Assignment => [owed, ONE]),
      ...[...copies[thread]].map(
        ([variable, copy]): Assignment => [copy, Linear.variable(variable)],
      ),
    ];
    const yes = ifAll(source, [equal(marker)], assign(source, saving, plain), {
      kind: "block",
      source,
    });
    return { kind: "either", source, yes, no: ifAll(source, due, test, plain) };
  };

  /** A step in which the thread finds itself blocked, and so changes nothing. */
  const blocked = (step: Instruction, thread: number, location: number): Instruction => {
    const { source } = step;
    const all = instructionsFrom([step]);
    if (all.every(({ kind }) => kind !== "block")) return { kind: "block", source };
    const targets = [...new Set(all.flatMap((at) => ("target" in at ? [at.target] : [])))];
    const backups = targets.map((target) => ghost(`backup(${variables[target].name})`, thread, {}));
    const copy = (to: Variable[], from: Variable[], next: Instruction): Instruction =>
      assign(
        source,
        to.map((target, index) => [target, Linear.variable(from[index])]),
        next,
      );
    const stay = copy(targets, backups, { kind: "move", source, location });
    const attempt = rewrite(step, (at) => {
      if ("next" in at || "yes" in at) return at;
      return at.kind === "block" ? stay : { kind: "block", source };
    });
    return copy(backups, targets, attempt);
  };

  const program = withSteps(original, (step, thread, location) => {
    const { source } = step;
    const no = watch(step, thread, location);
    if (!question.fair) return no;
    const turn: Instruction = { kind: "either", source, yes: blocked(step, thread, location), no };
    return assign(source, [[owes[thread], Linear.ZERO]], turn);
  });
  return { program: { ...program, variables }, copies, modular: exposed.size === 0 };
}

function assign(
  source: Source,
  assignments: readonly Assignment[],
  last: Instruction,
): Instruction {
  return assignments.reduceRight<Instruction>(
    (next, [target, value]) => ({ kind: "assign", source, target, value, next }),
    last,
  );
}

/** Listens to the rely-guarantee engine, and keeps of each round what a reader needs. */

import type { Budget } from "../../lp/budget.js";
import { formatLinear } from "../../lp/format.js";
import type { RelyGuaranteeEvent } from "../../mc/safety/events.js";
import type { Phase } from "../../mc/safety/phases.js";
import type { Edge } from "../../mc/safety/trees.js";
import type { TerminationEvent } from "../../mc/termination/answer.js";
import type { Program } from "../../program/program.js";
import { type Block, heading, listed, math, paragraph } from "./document.js";
import { moveOf, pathNaming, RoundNames, type Stage, threadNames } from "./program-names.js";
import { describeTrees } from "./reachability.js";
import {
  describeClauses,
  describeControl,
  describeCounterexample,
  describePredicates,
  describeRefutation,
  formatPredicate,
  placeOfError,
  summariseControl,
} from "./refinement.js";

/** `brief` has the counterexamples, clauses and predicates. `full` adds the trees and the sums. */
export type Detail = "none" | "brief" | "full";

export interface Round {
  readonly phase: Phase;
  readonly states: number;
  readonly transitions: number;
  /** Where each error is. */
  readonly errors: readonly string[];
  readonly learned: string[];
  /** Why the search starts afresh with this round, if it does. */
  readonly opening: readonly Block[];
  /** For each thread. */
  readonly trees: readonly Block[][];
  /** For each error, its counterexample and what became of it. */
  readonly refinements: Block[][];
  /** What follows from the round as a whole. */
  readonly closing: Block[];
}

const PHASES: Readonly<Record<Phase, string>> = {
  modular:
    "The search for a modular proof starts: what is said of a thread may mention only the shared " +
    "variables and its own.",
  counting: "The search starts with counters that say how many threads are at each place.",
  "non-modular":
    "The search starts without restrictions: what is said of a thread may mention any variable, " +
    "and where the other threads are.",
};

/** The round that events are about. */
interface Present {
  readonly round: Round;
  readonly detail: Detail;
  readonly names: RoundNames;
  readonly errors: readonly Edge[];
  readonly refined: Set<Edge>;
}

export class Recorder {
  readonly rounds: Round[] = [];
  private stage: Stage | undefined;
  /** Under a monitor for termination, the program without it. */
  private original: Stage | undefined;
  private phase: Phase = "modular";
  private opening: Block[] = [];
  private present: Present | undefined;
  private rankingFunctions = 0;

  constructor(
    private readonly file: string,
    private readonly detailOf: (round: number) => Detail,
    private readonly budget: Budget,
  ) {}

  /** An engine starts on a model of the source. */
  start(program: Program): void {
    if (this.original) {
      this.opening.push(
        paragraph`That model gave no answer, so the next has more threads or memory.`,
      );
    }
    this.stage = this.original = { file: this.file, program };
  }

  observe(event: RelyGuaranteeEvent | TerminationEvent): void {
    const stage = this.stage as Stage;
    if (event.kind === "safety") {
      this.observe(event.event);
    } else if (event.kind === "monitor") {
      this.stage = { file: this.file, program: event.program };
      this.opening.push(this.describeMonitor(event));
    } else if (event.kind === "phase") {
      this.phase = event.phase;
      this.stage = { ...stage, counters: event.counters };
      this.opening.push(paragraph`${PHASES[event.phase]}`);
    } else if (event.kind === "round") {
      if (this.present) this.finish(this.present);
      this.open(new RoundNames(stage, event.trees), event.errors);
    } else if (event.kind === "lasso") {
      this.addLasso(event);
    } else if (event.kind === "refinement" || event.kind === "control-refinement") {
      this.addRefinement(event);
    }
  }

  /** Says what became of the errors that no event has spoken of. */
  private finish({ round, errors, refined }: Present): void {
    const startsAfresh = this.opening.length > 0;
    const modular = round.phase === "non-modular" ? "" : " and keeps the proof modular";
    const instead =
      refined.size > 0
        ? ""
        : " Instead, the engine tracks the exact values on this run, or splits states into cases.";
    const fate = startsAfresh
      ? paragraph`No predicate was found that rules it out${modular}.`
      : paragraph`No new predicate comes from clauses for it.${instead}`;
    for (const [index, error] of errors.entries()) {
      if (!refined.has(error)) round.refinements[index]?.push(fate);
    }
  }

  private open(names: RoundNames, errors: readonly Edge[]): void {
    const { stage, trees } = names;
    const detail = this.detailOf(this.rounds.length + 1);
    const round: Round = {
      phase: this.phase,
      states: trees.reduce((count, { states }) => count + states.length, 0),
      transitions: trees.reduce((count, { environment }) => count + environment.length, 0),
      errors: errors.map((error) => placeOfError(stage, error)),
      learned: [],
      opening: this.opening,
      trees: detail === "full" ? describeTrees(names, errors) : [],
      refinements: (detail === "none" ? [] : errors).map((error) => [
        heading(`The error of ${placeOfError(stage, error)}`, 2),
        describeCounterexample(names, error),
      ]),
      closing: [],
    };
    this.opening = [];
    this.rounds.push(round);
    this.present = { round, detail, names, errors, refined: new Set() };
  }

  private addRefinement(event: Extract<RelyGuaranteeEvent, { error: Edge }>): void {
    const { round, detail, names, errors, refined } = this.present as Present;
    const blocks: Block[] | undefined = round.refinements[errors.indexOf(event.error)];
    refined.add(event.error);
    if (event.kind === "control-refinement") {
      round.learned.push(...summariseControl(names.stage, event));
      blocks?.push(...describeControl(names, event));
      return;
    }
    const solved = event.predicates.filter(({ source }) => source === "solution");
    round.learned.push(...solved.map((predicate) => formatPredicate(names.stage, predicate)));
    blocks?.push(
      ...describeClauses(names, event),
      ...(detail === "full" ? describeRefutation(names, event, this.budget) : []),
      ...describePredicates(names.stage, event.predicates),
    );
  }

  /** The monitor changes when the last round's lasso has been ranked. */
  private describeMonitor({ relations }: TerminationEvent & { kind: "monitor" }): Block {
    const original = this.original as Stage;
    const { variables, threads } = original.program;
    const functions = relations.map(({ thread, term }) => {
      const nameOf = pathNaming(original, thread);
      return formatLinear(term, (each) =>
        each < variables.length ? nameOf(each) : `pc(${threads[each - variables.length].name})`,
      );
    });
    const added = functions.slice(this.rankingFunctions);
    this.rankingFunctions = functions.length;
    if (added.length > 0) {
      this.present?.round.learned.push(...added.map((each) => `rank ${each}`));
      this.present?.round.closing.push(paragraph`It is ranked by ${listed(added.map(math))}.`);
    }
    const known = functions.length > 0 ? listed([...new Set(functions)].map(math)) : "none";
    return paragraph`Termination is asked as a question of safety. At the head of a loop, a thread
      may note the place in ${math("saved")} and the values in ${math("old")}. It is an error to come
      back unless a ranking function has fallen since. Ranking functions so far: ${known}.`;
  }

  /** The engine may try one lasso several times, with more and more variables. */
  private addLasso({ lasso }: TerminationEvent & { kind: "lasso" }): void {
    const { round, names, errors, refined } = this.present as Present;
    if (round.closing.length > 0) return;
    for (const error of errors) refined.add(error);
    const moves = lasso.cycle.map((path) => moveOf(this.original as Stage, path, ""));
    round.closing.push(
      heading("The lasso", 2),
      paragraph`This error is real: a run comes back to the head of the loop, by this cycle.`,
      { kind: "interleaving", threads: threadNames(names.stage), moves, notes: "", fails: false },
    );
  }
}

/** From a lasso that may recur to one that the checker accepts. */

import { Rejection } from "../../certificate/json.js";
import { type Lasso, LONGEST_CYCLE } from "../../certificate/termination/lasso.js";
import type { Budget } from "../../lp/budget.js";
import { valueIn } from "../../lp/constraint.js";
import { located } from "../../lp/input-error.js";
import type { Program } from "../../program/program.js";
import { findRecurrentSet } from "../../rank/recurrent.js";
import { targetOf } from "../abstraction/paths.js";
import { certifyTermination, type TerminationEvidence } from "../certify/termination.js";
import type { TerminationAnswer } from "./answer.js";
import { type Candidate, compose, endOfStem, illustrate, labelOf, moves } from "./candidate.js";
import type { Model } from "./model.js";
import { lassosOf, type Sample, sampleRun } from "./sample.js";

export class Witnesses {
  /** A lasso that would recur if `int` had no limits. If there is one, no proof will be found. */
  overflowing: Candidate | undefined;
  private readonly tried = new Set<string>();
  private seed = 0;

  constructor(
    private readonly model: Model,
    private readonly budget: Budget,
  ) {}

  /** A value that alternates comes back only after two rounds, so the cycle is also tried twice. */
  find({ stem, run, cycle }: Candidate): TerminationEvidence | undefined {
    const { given, program, question, canOverflow } = this.model;
    const key = `${stem.map(labelOf)} ${run?.map((move) => move.inputs)} ${cycle.map(labelOf)}`;
    if (this.tried.has(key)) return undefined;
    this.tried.add(key);
    const once = question.fair ? cycle : cycle.filter(moves);
    for (const rounds of [once, [...once, ...once]].filter((it) => it.length <= LONGEST_CYCLE)) {
      const candidate = { stem, run, cycle: rounds };
      const lasso = this.recurring(given, candidate);
      const evidence = lasso && this.accepted(lasso);
      if (evidence) return evidence;
      if (lasso || this.overflowing || !canOverflow) continue;
      if (this.recurring(program, candidate)) this.overflowing = candidate;
    }
    return undefined;
  }

  /** Samples so many runs that it has not tried yet, each of so many steps. */
  inNewSamples(runs: number, steps: number): TerminationEvidence | undefined {
    for (let run = 0; run < runs; run++) {
      const sample = this.newSample(steps);
      const found = sample && this.inSample(sample);
      if (found) return found;
    }
    return undefined;
  }

  newSample(steps: number): Sample | undefined {
    return sampleRun(this.model, this.seed++, steps, this.budget);
  }

  inSample(sample: Sample): TerminationEvidence | undefined {
    for (const lasso of lassosOf(this.model, sample)) {
      const found = this.find(lasso);
      if (found) return found;
    }
    return undefined;
  }

  /** The search for a recurrent set follows one path, so it is the checker that has the last word. */
  accepted(lasso: Lasso): TerminationEvidence | undefined {
    const evidence = { verdict: "violated", lasso } as const;
    try {
      certifyTermination(this.model.given, this.model.question, evidence, this.budget);
      return evidence;
    } catch (error) {
      if (error instanceof Rejection) return undefined;
      throw error;
    }
  }

  /** What to say when the search ends at this lasso. */
  undecided(candidate: Candidate): TerminationAnswer {
    const shown = this.overflowing ?? candidate;
    const [{ thread, from }] = shown.cycle;
    const { source } = this.model.given.threads[thread].locations[from];
    const outcome = this.overflowing
      ? "may go on until signed arithmetic overflows"
      : "could be neither ranked nor shown to recur";
    const reason = located(source, `this cycle ${outcome}`);
    return { verdict: "unknown", reason, lasso: illustrate(this.model.given, shown, this.budget) };
  }

  private recurring(program: Program, candidate: Candidate): Lasso | undefined {
    const cycle = compose(program, candidate.cycle);
    const entry = cycle && endOfStem(program, candidate, cycle.symbolCount);
    const found = entry && findRecurrentSet(cycle, entry, this.budget);
    if (!found) return undefined;
    const locations = program.threads.map(() => 0);
    for (const path of candidate.stem) locations[path.thread] = targetOf(path);
    const stem = entry.turns.map(({ thread, inputs = [] }) => ({
      thread,
      inputs: inputs.map((input) => valueIn(found.entry, input)),
    }));
    const turns = cycle.turns.map(({ thread, inputs }) => ({
      thread,
      inputs: inputs?.map((it) =>
        it.substitute((each) => found.choices[cycle.inputs.indexOf(each)]),
      ),
    }));
    const cube = { locations, values: [], constraints: found.constraints };
    return { stem, recurrent: { variables: [], cubes: [cube] }, cycles: [turns] };
  }
}

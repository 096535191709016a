/**
 * The rely-guarantee engine for termination (TACAS 2012, Section 4). Transition invariants and
 * environment transitions are the R_i and E_i of the monitored program, so AbstTransEnv is the safety
 * engine's fixpoint, and that engine refines away pairs of states that no run connects. A pair that
 * a run does connect, and that no well-founded relation holds, is a lasso for TermRefine.
 */

import { cutpoints, Monitor, type WellFounded } from "../../certificate/termination/monitor.js";
import type { TerminationQuestion } from "../../certificate/termination/question.js";
import { atLeast, type Constraint } from "../../lp/constraint.js";
import { Rational } from "../../lp/rational.js";
import type { Run, State } from "../../program/interpret.js";
import type { Instruction, Program } from "../../program/program.js";
import { rewrite, withSteps } from "../../program/rewrite.js";
import type { Engine } from "../engine.js";
import type { RelyGuaranteeEvent } from "../safety/events.js";
import { relyGuarantee } from "../safety/index.js";
import type { TerminationAnswer, TerminationEvent } from "./answer.js";
import { type Candidate, moves } from "./candidate.js";
import { type Model, modelOf } from "./model.js";
import { type Counterexample, type Refinement, TermRefiner } from "./refine.js";
import { Runner, type Taken } from "./runner.js";
import { sampleRun } from "./sample.js";
import { Witnesses } from "./witness.js";

export interface TransitionInvariantOptions extends TerminationQuestion {
  readonly modularBias: boolean;
}

/** A loop that needs ever more functions is being unrolled, and will not be proved. */
const MOST_RELATIONS_AT_A_CUTPOINT = 24;
const SAMPLES_IN_A_ROUND = 12;
const SAMPLE_STEPS = 200;

export const transitionInvariants: Engine<
  TransitionInvariantOptions,
  TerminationEvent,
  TerminationAnswer
> = function* (program, { modularBias, ...question }, { budget, statistics, observer }) {
  const model = modelOf(withoutApproximation(program), question);
  if (model.counted.some((thread) => program.threads[thread].replicated)) {
    return { verdict: "unknown", reason: "the rule needs a fixed number of threads" };
  }
  const exact = modelOf(program, question);
  const witnesses = new Witnesses(exact, budget);
  const refinements: Refinement[] = [];
  const session = {
    budget,
    statistics,
    ...(observer && {
      observer: (event: RelyGuaranteeEvent) => observer({ kind: "safety", event }),
    }),
  };
  for (;;) {
    const relations = refinements.flatMap((refinement) => refinement.relations);
    statistics.rankingFunctions = relations.length;
    const monitored = new Monitor(model.program, question, relations);
    observer?.({ kind: "monitor", program: monitored.program, relations });
    const predicates = refinements.flatMap((each) => predicatesOf(each, monitored));
    const answer = yield* relyGuarantee(monitored.program, { modularBias, predicates }, session);
    if (answer.verdict === "unknown") {
      const leavesModel = answer.boundReached !== undefined;
      return leavesModel ? answer : { ...answer, reason: "no transition invariant was found" };
    }
    if (answer.verdict === "holds") {
      const rule = question.thread === undefined ? "ProgTerm" : "ThreadTerm";
      return { ...answer, rule, relations };
    }
    const lasso = lassoOf(model, answer.run);
    if (!lasso) return { verdict: "unknown", reason: "a run fails before it could end" };
    const refiner = new TermRefiner(model, lasso, modularBias, budget, observer);
    let refinement = refiner.inGeneral();
    if (!refinement) {
      const found = witnesses.find({ ...lasso, run: undefined }) ?? witnesses.find(lasso);
      if (found) return found;
      refinement = witnesses.overflowing ? undefined : refiner.afterThisStem();
    }
    if (!refinement || isCrowded(relations, lasso)) return witnesses.undecided(lasso);
    // Many lassos may be ranked before one that recurs turns up, and each costs a fixpoint.
    for (let run = 0; run < SAMPLES_IN_A_ROUND; run++) {
      const sample = sampleRun(
        exact,
        refinements.length * SAMPLES_IN_A_ROUND + run,
        SAMPLE_STEPS,
        budget,
      );
      const found = sample && witnesses.inSample(sample);
      if (found) return found;
    }
    refinements.push(refinement);
    yield;
  }
};

/**
 * A lasso is worth ranking whether or not a run takes it. So each value that the model cannot work
 * out becomes an input, and the safety engine hands over every lasso that it cannot rule out.
 */
function withoutApproximation(program: Program): Program {
  const loosen = (at: Instruction): Instruction => {
    if (at.kind === "approximate") return { ...at, kind: "input" };
    const isLinear = at.kind !== "compute" || (at.operator === "quotient" && at.right.isConstant());
    return isLinear ? at : { ...at, kind: "input", range: {} };
  };
  return withSteps(program, (step) => rewrite(step, loosen));
}

function isCrowded(relations: readonly WellFounded[], { cycle: [first] }: Candidate): boolean {
  const here = relations.filter((it) => it.thread === first.thread && it.cutpoint === first.from);
  return here.length >= MOST_RELATIONS_AT_A_CUTPOINT;
}

/** The cycle runs from where the failing thread saved the state, up to its failing step. */
function lassoOf(model: Model, run: Run): Counterexample | undefined {
  const runner = new Runner(model);
  const cuts = model.program.threads.map((each, thread) =>
    model.counted.includes(thread) ? cutpoints(each) : undefined,
  );
  const steps: Taken[] = [];
  let saved: { step: number; state: State } | undefined;
  for (const { thread, inputs } of run.slice(0, -1)) {
    let used = 0;
    const next = (): Rational => inputs[used++];
    const waits = model.question.fair && !next().isZero();
    const saves = !waits && cuts[thread]?.has(runner.locations[thread]) && !next().isZero();
    if (saves && thread === run[run.length - 1].thread) {
      saved = { step: steps.length, state: runner.snapshot() };
    }
    steps.push(runner.step(thread, next) as Taken);
  }
  if (!saved) return undefined;
  const stem = steps.slice(0, saved.step).filter(({ path }) => moves(path));
  const cycle = steps.slice(saved.step).map(({ path }) => path);
  return {
    stem: stem.map(({ path }) => path),
    run: stem,
    cycle,
    start: saved.state,
    end: runner.snapshot(),
  };
}

/** TermRefine, line 6: the atoms of the solution, and that no function has risen since the save. */
function predicatesOf({ relations, atoms }: Refinement, { memories }: Monitor): Constraint[] {
  const kept = memories.filter((memory) => relations.some((it) => memory.relations.includes(it)));
  const copy = new Map(kept.flatMap(({ copies }) => [...copies]));
  const own = relations.flatMap(({ term }) => {
    const old = term.rename((variable) => copy.get(variable) as number);
    return [atLeast(old), atLeast(old, term), atLeast(old, term.shift(Rational.ONE))];
  });
  const solved = atoms
    .filter(({ saved }) => saved.variables.every((variable) => copy.has(variable)))
    .map(({ saved, present, relation }) => ({
      term: present.add(saved.rename((variable) => copy.get(variable) as number)),
      relation,
    }));
  return [...own, ...solved];
}

/**
 * The rely-guarantee engine for termination (TACAS 2012, Section 4). Transition invariants and
 * environment transitions are the R_i and E_i of the monitored program, so AbstTransEnv is the safety
 * engine's fixpoint, and that engine refines away pairs of states that no run connects. A pair that
 * a run does connect, and that no well-founded relation holds, is a lasso for TermRefine.
 */

import { Monitor } from "../../certificate/termination/monitor.js";
import { ruleFor, type TerminationQuestion } from "../../certificate/termination/question.js";
import type { Task } from "../../lp/budget.js";
import { atLeast, type Constraint } from "../../lp/constraint.js";
import { Rational } from "../../lp/rational.js";
import type { Run, State } from "../../program/interpret.js";
import type { Instruction, Program } from "../../program/program.js";
import { rewrite, withSteps } from "../../program/rewrite.js";
import type { Engine, Session } from "../engine.js";
import { relyGuarantee } from "../safety/index.js";
import type { TerminationAnswer, TerminationEvent } from "./answer.js";
import { type Candidate, moves } from "./candidate.js";
import { type Model, modelOf } from "./model.js";
import { type Counterexample, type Refinement, TermRefiner } from "./refine.js";
import { Runner, type Taken } from "./runner.js";
import { Witnesses } from "./witness.js";

export interface TransitionInvariantOptions extends TerminationQuestion {
  readonly modularBias: boolean;
}

/** A loop that needs ever more functions is being unrolled, and will not be proved. */
const MOST_RELATIONS_AT_A_CUTPOINT = 24;
const SAMPLES_IN_A_ROUND = 12;
const SAMPLE_STEPS = 200;

/** The main loop of Section 4. */
export const transitionInvariants: Engine<
  TransitionInvariantOptions,
  TerminationEvent,
  TerminationAnswer
> = function* (program, { modularBias, ...question }, session) {
  const model = modelOf(withoutApproximation(program), question);
  if (model.counted.some((thread) => program.threads[thread].replicated)) {
    return { verdict: "unknown", reason: "the rule needs a fixed number of threads" };
  }
  const witnesses = new Witnesses(modelOf(program, question), session.budget);
  const refinements: Refinement[] = [];
  for (;;) {
    // Figure 4, AbstTransEnv: the fixpoint, and with it the test of C6.
    const lasso = yield* abstractTransitions(model, refinements, modularBias, session);
    if ("verdict" in lasso) return lasso;
    const { file, line } = lasso.cycle[lasso.cycle.length - 1].exit.source;
    if (session.progress)
      session.progress.text = `the proof has yet to rank the loop at ${file}:${line}`;
    // Figure 5, TermRefine. Where the paper throws UNSATISFIABLE, a recurrent set is still needed.
    const refiner = new TermRefiner(model, lasso, modularBias, session);
    let refinement = refiner.inGeneral();
    if (!refinement) {
      const recurring = witnesses.find({ ...lasso, run: undefined }) ?? witnesses.find(lasso);
      if (recurring) return recurring;
      if (!witnesses.overflowing) refinement = refiner.afterThisStem();
    }
    // Many lassos may be ranked before one that recurs turns up, and each costs a fixpoint.
    const sampled = witnesses.inNewSamples(SAMPLES_IN_A_ROUND, SAMPLE_STEPS);
    if (sampled) return sampled;
    if (!refinement || isCrowded(refinements, lasso)) return witnesses.undecided(lasso);
    refinements.push(refinement);
    yield;
  }
};

/** Either T_i and E_i that meet all premises, or a lasso that none of the relations covers. */
function* abstractTransitions(
  model: Model,
  refinements: readonly Refinement[],
  modularBias: boolean,
  { budget, statistics, observer }: Session<TerminationEvent>,
): Task<TerminationAnswer | Counterexample> {
  const relations = refinements.flatMap((refinement) => refinement.relations);
  statistics.rankingFunctions = relations.length;
  const monitor = new Monitor(model.program, model.question, relations);
  observer?.({ kind: "monitor", program: monitor.program, relations });
  const predicates = refinements.flatMap((refinement) => predicatesOf(refinement, monitor));
  const answer = yield* relyGuarantee(
    monitor.program,
    { modularBias, predicates },
    { budget, statistics, observer: observer && ((event) => observer({ kind: "safety", event })) },
  );
  if (answer.verdict === "holds") return { ...answer, rule: ruleFor(model.question), relations };
  if (answer.verdict === "violated") {
    const lasso = lassoOf(model, monitor, answer.run);
    return lasso ?? { verdict: "unknown", reason: "a run fails before it could end" };
  }
  const isPastModel = answer.boundReached !== undefined;
  return isPastModel ? answer : { ...answer, reason: "no transition invariant was found" };
}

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

function isCrowded(refinements: readonly Refinement[], { cycle: [first] }: Candidate): boolean {
  const relations = refinements.flatMap((refinement) => refinement.relations);
  const here = relations.filter((it) => it.thread === first.thread && it.cutpoint === first.from);
  return here.length >= MOST_RELATIONS_AT_A_CUTPOINT;
}

/** The cycle runs from where the failing thread saved the state, up to its failing step. */
function lassoOf(model: Model, { cutpoints }: Monitor, run: Run): Counterexample | undefined {
  const runner = new Runner(model);
  const steps: Taken[] = [];
  let saved: { step: number; state: State } | undefined;
  for (const { thread, inputs } of run.slice(0, -1)) {
    let used = 0;
    const next = (): Rational => inputs[used++];
    const waits = model.question.fair && !next().isZero();
    const saves = !waits && cutpoints[thread].has(runner.locations[thread]) && !next().isZero();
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

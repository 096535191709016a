/** A C program: the rounds of refinement, then the checked verdict. */

import type { Claim, SourceFile } from "../../certificate/program/claim.js";
import { type Budget, complete } from "../../lp/budget.js";
import type { RelyGuaranteeEvent } from "../../mc/safety/events.js";
import type { TerminationEvent } from "../../mc/termination/answer.js";
import { attempt, type Method } from "../../mc/verify/attempt.js";
import { byOrders } from "../../mc/verify/by-orders.js";
import { byRelyGuarantee } from "../../mc/verify/by-rely-guarantee.js";
import { forTermination } from "../../mc/verify/for-termination.js";
import { Models } from "../../mc/verify/models.js";
import type { Settings } from "../../mc/verify/settings.js";
import { resultOf } from "../outcome.js";
import { counted } from "../table.js";
import { describeSite, describeValues } from "../trace-text.js";
import type { TraceStep, VerifyResult } from "../verify-result.js";
import { describeViolation, statementOf } from "../verify-text.js";
import {
  type Block,
  code,
  heading,
  type Interleaving,
  math,
  paragraph,
  row,
  type Text,
  text,
} from "./document.js";
import { type Detail, Recorder, type Round } from "./rounds.js";

/** A run with more rounds, or with more rows in their tables, is only summarised. */
export const MOST_ROUNDS = 8;
const MOST_ROWS = 160;
const MOST_LEARNED = 4;

export interface ProgramRun {
  readonly rounds: readonly Round[];
  readonly claim: Claim;
  readonly result: VerifyResult;
}

/**
 * Verifies as `heddle verify --engine rely-guarantee` does, checker included, and listens. A program
 * that needs a weak memory model is searched instead, and has no rounds.
 */
export function runProgram(
  source: SourceFile,
  settings: Settings,
  detailOf: (round: number) => Detail,
  budget: Budget,
): ProgramRun {
  const { claim, modularBias } = settings;
  const recorder = new Recorder(source.file, detailOf, budget);
  const method =
    claim.property === "termination"
      ? forTermination("rely-guarantee", settings)
      : byRelyGuarantee(modularBias);
  const watched: Method = {
    ...method,
    run(lowered, session) {
      recorder.start(lowered.program);
      return method.run(lowered, session);
    },
  };
  const observer = (event: unknown): void =>
    recorder.observe(event as RelyGuaranteeEvent | TerminationEvent);
  const session = { budget, statistics: {}, observer };
  const models = new Models(source, claim);
  const outcome = complete(
    models.module.isWeak ? byOrders(models, session, settings) : attempt(watched, models, session),
  );
  const result = resultOf({ file: source.file, settings, showProof: true }, outcome);
  const last = recorder.rounds.at(-1);
  if (last?.errors.length && result.verdict === "violated" && !result.cycle) {
    last.closing.push(
      paragraph`This time an error is real: the interpreter has replayed a run to it.`,
    );
  }
  return { rounds: recorder.rounds, claim, result };
}

/** The notation of a round. */
export const KEY: Block = paragraph`Each thread has a tree of abstract states, such as ${math("m₁")}
  and ${math("m₂")}. The steps of other threads appear in it as environment transitions, such as
  ${math("e₁")}. In a clause these names are unknown conditions, and a prime means after the step. A
  thread's ${math("status")} is 0 before it is created, 1 while it runs and 2 when it has ended.`;

/** Every round in brief, or one line a round if that would be long. */
export function describeRun(run: ProgramRun): Block[] {
  const { rounds } = run;
  const rows = rounds
    .flatMap(({ refinements }) => refinements.flat())
    .reduce((count, block) => count + (block.kind === "table" ? block.rows.length : 0), 0);
  const isShort = rounds.length <= MOST_ROUNDS && rows <= MOST_ROWS;
  const story = isShort
    ? [KEY, ...rounds.flatMap((round, at) => [heading(`Round ${at + 1}`), ...describeRound(round)])]
    : [heading(counted(rounds.length, "round")), summary(rounds)];
  const more = paragraph`${code("--round N")} shows one round in full, with its trees and its Farkas
    sums.`;
  return [...story, heading("The verdict"), ...describeVerdict(run), ...(rounds[0] ? [more] : [])];
}

export function describeRound(round: Round): Block[] {
  const { trees, refinements, closing } = round;
  return [...introduce(round), ...trees.flat(), ...refinements.flat(), ...closing];
}

export function introduce({ opening, states, transitions, errors }: Round): Block[] {
  const size = `${counted(states, "state")} and ${counted(transitions, "environment transition")}`;
  const finding =
    errors.length === 0
      ? paragraph`The trees have ${size}. They are closed under all steps and hold no error, so they
          are the proof.`
      : paragraph`The trees have ${size} when they reach ${counted(errors.length, "error")}.`;
  return [...opening, finding];
}

export function summary(rounds: readonly Round[]): Block {
  const rows = rounds.map(({ phase, states, errors, learned }, index) => {
    const news = [...new Set(learned)];
    const shown = news.length > MOST_LEARNED ? [...news.slice(0, MOST_LEARNED), "…"] : news;
    const where = errors.length > 1 ? `${errors[0]}; ${errors.length - 1} more` : errors[0];
    return row(`${index + 1}`, phase, `${states}`, where ?? "none", math(shown.join(", ")));
  });
  const header = ["round", "proof", "states", "error", "learned"];
  return { kind: "table", align: "rlrll", header, rows };
}

export function headline({ claim, result }: ProgramRun): Text {
  const { verdict, violation, reason, modular } = result;
  if (verdict === "unknown") return text`Unknown: ${reason ?? ""}.`;
  if (violation) return text`Violated: ${describeViolation(violation)}.`;
  return text`Holds: ${statementOf(claim)}. The proof is ${modular ? "modular" : "not modular"}, and
    the checker has accepted it.`;
}

export function describeVerdict(run: ProgramRun): Block[] {
  return [paragraph`${headline(run)}`, ...describeEvidence(run)];
}

/** The run or the ranking functions, and what was assumed. */
export function describeEvidence(run: ProgramRun): Block[] {
  const { result } = run;
  const { verdict, trace, cycle, violation, ranking = [], recurrentSet = [] } = result;
  const blocks: Block[] = [];
  const list = (title: string, items: readonly Text[]): void => {
    if (items.length > 0) blocks.push(paragraph`${title}`, { kind: "list", items });
  };
  if (trace?.length) blocks.push(interleavingOf(run, trace, !cycle));
  if (cycle) {
    const repeats = verdict === "violated" ? "Then, for ever:" : "Then, perhaps for ever:";
    blocks.push(paragraph`${repeats}`, interleavingOf(run, cycle, false));
  }
  if (violation) {
    const sites = [...violation.sites, ...(violation.related ?? [])].map(
      (at) => text`Line ${at.line}: ${describeSite(violation, at)}.`,
    );
    blocks.push({ kind: "list", items: sites });
  }
  const formulas = (lines: readonly string[]): Text[] => lines.map((line) => [math(line)]);
  list("Each cycle starts and ends in one of these states:", formulas(recurrentSet));
  list("Ranking functions:", formulas(ranking));
  list(
    "Assumed:",
    result.assumptions.map((assumption) => [assumption]),
  );
  return blocks;
}

function interleavingOf(
  { result: { file, trace = [], cycle = [] } }: ProgramRun,
  steps: readonly TraceStep[],
  fails: boolean,
): Interleaving {
  const moves = steps.map((step) => {
    const { thread, line, statement } = step;
    return { thread, line, included: step.file !== file, statement, note: describeValues(step) };
  });
  // The stem and the cycle have the same lanes: `main`, and then the others by name.
  const others = [...trace, ...cycle].map(({ thread }) => thread).sort();
  const threads = [...new Set(["main", ...others])];
  return { kind: "interleaving", threads, moves, notes: "values", fails };
}

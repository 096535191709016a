/** What a reader calls the steps of a program, and the states and transitions of one round. */

import type { Naming } from "../../lp/format.js";
import type { Path } from "../../mc/abstraction/paths.js";
import type { AbstractState, AbstractTransition, Tree } from "../../mc/safety/trees.js";
import type { Counters } from "../../program/assertion.js";
import type { Instruction, Program, Source } from "../../program/program.js";
import { AssertionWriter, namingOf } from "../assertion.js";
import { type Move, subscripted } from "./document.js";

/** A program that an engine is working on. */
export interface Stage {
  readonly file: string;
  readonly program: Program;
  readonly counters?: Counters;
}

/** After `main`, the threads' states are called m and n, as in the paper. */
const LETTERS = "kmnpqrsuvw";

const LONGEST_STATEMENT = 48;

export class RoundNames {
  private readonly names = new Map<AbstractState | AbstractTransition, string>();
  private readonly writers: AssertionWriter[] = [];

  constructor(
    readonly stage: Stage,
    readonly trees: readonly Tree[],
  ) {
    let transitions = 0;
    for (const { thread, states, environment } of trees) {
      const letter = LETTERS[thread] ?? `t${thread}`;
      for (const [index, state] of states.entries()) {
        this.names.set(state, subscripted(letter, index + 1));
      }
      for (const each of environment) this.names.set(each, subscripted("e", ++transitions));
    }
  }

  of(named: AbstractState | AbstractTransition | undefined): string {
    return (named && this.names.get(named)) ?? "e";
  }

  writerFor(thread: number): AssertionWriter {
    this.writers[thread] ??= new AssertionWriter(this.stage.program, thread, this.stage.counters);
    return this.writers[thread];
  }
}

/** As `namingOf`, with names for the symbols of a path too: its inputs and intermediate results. */
export function pathNaming({ program, counters }: Stage, viewer?: number): Naming {
  const nameOf = namingOf(program, viewer, counters);
  const firstSymbol = 2 * (program.variables.length + (counters?.count ?? 0));
  return (variable) =>
    variable < firstSymbol ? nameOf(variable) : `some${variable - firstSymbol + 1}`;
}

/** The statements on a path, in order. */
function sourcesOn({ threads }: Program, { thread, from, ways }: Path): Source[] {
  const location = threads[thread].locations[from];
  const sources = new Map<string, Source>();
  let forks = 0;
  for (let at: Instruction = location.step; "next" in at || "yes" in at; ) {
    sources.set(`${at.source.line} ${at.source.text}`, at.source);
    at = "next" in at ? at.next : ways[forks++] === 0 ? at.yes : at.no;
  }
  // A thread's first step begins by waiting to be created, which is no statement.
  const all = [...sources.values()];
  const statements = from === 0 ? all.filter(({ text }) => text !== location.source.text) : all;
  return statements.length > 0 ? statements : [location.source];
}

export function threadNames({ program }: Stage): string[] {
  return program.threads.map(({ name }) => name);
}

export function moveOf({ file, program }: Stage, path: Path, note: string): Move {
  const isFailure = path.exit.kind === "fail" || path.exit.kind === "unmodelled";
  const sources = isFailure ? [path.exit.source] : sourcesOn(program, path);
  const statement = sources.map(({ text }) => text).join(" ");
  return {
    thread: program.threads[path.thread].name,
    line: sources[0].line,
    included: sources[0].file !== file,
    statement:
      statement.length > LONGEST_STATEMENT && sources[1] ? `${sources[0].text} …` : statement,
    note,
  };
}

/** A violating run as the edges of a witness: who runs which statement, with which inputs. */

import { checksOf } from "../../ir/checks.js";
import { Image } from "../../ir/image.js";
import type { Instruction, Scalar, Source } from "../../ir/module.js";
import type { Frame } from "../../ir/state.js";
import type { Value } from "../../ir/value.js";
import type { Decision } from "../../mc/verify/decide.js";
import { isAboutModule } from "../../mc/verify/outcome.js";
import { follow } from "../execution.js";
import { Tracer } from "../tracer.js";
import type { Site } from "../verify-result.js";

export interface Edge {
  readonly site: Site;
  /** Threads are numbered as they are created, and `main` is 0. */
  readonly thread: number;
  readonly creates?: { readonly thread: number; readonly routine: string | undefined };
  /** What a `__VERIFIER_nondet_` function returns here, as a constant of C. */
  readonly input?: { readonly call: string; readonly value: string };
}

const NONDETERMINISTIC = /\b__VERIFIER_nondet_\w+/g;

/** Undefined unless the decision is a violation by a finite run. */
export function edgesOf({ group, outcome: { module, finding } }: Decision): Edge[] | undefined {
  if (finding.verdict !== "violated" || !isAboutModule(finding)) return undefined;
  const image = new Image(module);
  const tracer = new EdgeTracer(image);
  follow(image, tracer, checksOf(group), finding.run);
  return tracer.edges();
}

/** Notes the threads and inputs that the rows of a trace do not have. */
class EdgeTracer extends Tracer {
  /** By the row in which they happen. */
  private readonly events = new Map<Site | undefined, Edge[]>();
  private readonly calls = new Map<Instruction, string | undefined>();
  /** Runs once the running instruction has its result. */
  private noteInput: (() => void) | undefined;

  override before(thread: number): void {
    this.noteInput?.();
    this.noteInput = undefined;
    super.before(thread);
    const at = this.next(thread);
    if (at.kind !== "input") return;
    const { code } = this.machine.threads[thread].frame as Frame;
    if (!this.calls.has(at)) this.calls.set(at, callBehind(at.source, code));
    const call = this.calls.get(at);
    const type = code.types[at.target].scalar;
    if (call === undefined || type.kind === "float" || type.kind === "pointer") return;
    this.noteInput = () => {
      const held = this.machine.threads[thread].frame?.registers[at.target];
      const value = held === undefined ? "?" : this.names.value(this.machine, held, type);
      if (value === "?") return;
      const input = { call, value: constantOf(BigInt(value), type) };
      this.note({ site: this.site(thread, at.source), thread, input });
    };
  }

  override spawned(thread: number, routine: Value): void {
    super.spawned(thread, routine);
    const { image, index } = this.machine;
    const name = typeof routine === "number" ? image.codeAt(routine)?.routine.name : undefined;
    const site = this.site(index, this.machine.source());
    this.note({ site, thread: index, creates: { thread, routine: name } });
  }

  private note(edge: Edge): void {
    const row = this.rows.at(-1);
    this.events.set(row, [...(this.events.get(row) ?? []), edge]);
  }

  edges(): Edge[] {
    const { threads, image } = this.machine;
    const numbers = new Map(threads.map((_, thread) => [this.names.thread(thread), thread]));
    const plain = (site: Site): Edge => ({ site, thread: numbers.get(site.thread) ?? 0 });
    // With rounds of a loop missing, a validator would take inputs for those of other rounds.
    if (this.rows.some(({ omitted }) => omitted)) {
      const creations = [...this.events.values()].flat().filter(({ creates }) => creates);
      return [...creations, ...this.rows.slice(-1).map(plain)];
    }
    // A function's heading and its closing brace can have rows, but a validator sees no statements.
    const placeOf = ({ file, line, column }: Source | Site): string => `${line}:${column}:${file}`;
    const headings = new Set([...image.module.functions.values()].map((it) => placeOf(it.source)));
    const isStatement = (row: Site): boolean =>
      row.statement !== "}" && !headings.has(placeOf(row));
    return this.rows.flatMap((row) => this.events.get(row) ?? (isStatement(row) ? plain(row) : []));
  }
}

/**
 * The function whose result an input of this statement is. An uninitialised variable is an input
 * too, so there is one only if the statement's text accounts for all of its inputs.
 */
function callBehind({ file, line, column, text }: Source, code: Frame["code"]): string | undefined {
  const calls = text.match(NONDETERMINISTIC) ?? [];
  const inputs = code.ops.filter(
    ({ instruction: { kind, source } }) =>
      kind === "input" && source.line === line && source.column === column && source.file === file,
  );
  const isCertain = inputs.length === calls.length && new Set(calls).size === 1;
  return isCertain && !code.routine.library ? calls[0] : undefined;
}

/** C has no negative constants, and the least value of a type has no positive counterpart. */
function constantOf(value: bigint, { kind, size }: Scalar): string {
  const suffix = (kind === "unsigned" && size >= 4 ? "U" : "") + (size > 4 ? "LL" : "");
  const isLeast = size >= 4 && value === -(1n << BigInt(8 * size - 1));
  return isLeast ? `(${value + 1n}${suffix} - 1)` : `${value}${suffix}`;
}

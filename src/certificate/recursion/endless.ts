/** The concrete half of a proof that a call never ends: a run of the interpreter into that call. */

import { readScalar } from "../../ir/bytes.js";
import { nearestToZero } from "../../ir/execute.js";
import type { Machine } from "../../ir/machine.js";
import type { Module } from "../../ir/module.js";
import { follow, type Run, Runner } from "../../ir/run.js";
import type { MemoryObject } from "../../ir/state.js";
import { termOf, type Value } from "../../ir/value.js";
import type { Budget } from "../../lp/budget.js";
import { Linear } from "../../lp/linear.js";
import { readRun } from "../execution/check.js";
import { type JsonObject, readIndex, readList, readRational, reject } from "../json.js";
import type { Claim } from "../program/claim.js";
import { type Cell, SECTIONS } from "./outline.js";
import type { Procedure, Start } from "./procedure.js";
import { Translation } from "./translate.js";

export interface EndlessCall {
  /** With the inputs that `choices` fixes. */
  readonly start: Start;
  /** The stem, and then the thread's steps until it is at the same instruction again. */
  readonly run: Run;
  readonly stem: number;
  readonly assumptions: readonly string[];
}

/** A longer round is shown only in part. */
const LONGEST_ROUND = 10_000;

/** The thread of the stem's last turn goes on alone, so that is a fair run only if no other is left. */
export function enterCall(
  module: Module,
  { thread: asked, fair }: Pick<Claim, "thread" | "fair">,
  proof: JsonObject,
  budget: Budget,
): EndlessCall {
  const choices = readChoices(proof.choices);
  const translation = new Translation(module, { choices }, budget);
  const runner = new Runner(translation.image, "termination");
  follow(runner, readRun(proof.stem), budget);
  const { machine } = runner;
  const { index, thread, frame } = machine;
  if (runner.ending || thread.status !== "running") reject("the stem does not lead into a call");
  const { code, position } = frame;
  const [name] =
    [...module.functions].find(([, each]) => each === code.routine) ?? reject("no function runs");
  const spawns = translation.outline.instructionsFrom(name).some(({ kind }) => kind === "spawn");
  if ((fair && machine.running > 1) || spawns) reject("other threads run beside the endless call");
  if (asked !== undefined && asked !== entryOf(runner, index)) {
    reject(`the endless call is not in a thread that started in ${asked}`);
  }
  const procedure = translation.completed(name, position);
  const values = inputsOf(machine, procedure);
  if (values.some((value) => value instanceof Linear))
    reject("the call starts on approximate values");
  const assumptions = [...machine.assumptions];
  const stem = runner.run.reduce((total, { steps }) => total + steps, 0);
  for (let steps = 0; steps < LONGEST_ROUND && !runner.ending; steps++) {
    runner.step(index, (request) => choices.get(machine.op.id) ?? nearestToZero(request));
    if (machine.frame.code === code && machine.frame.position === position) break;
  }
  return { start: { procedure, values: values.map(termOf) }, run: runner.run, stem, assumptions };
}

/** Each is `[instruction, value]`. */
function readChoices(json: unknown): Map<number, bigint> {
  return new Map(
    readList(json).map((entry) => {
      const [id, value] = readList(entry, 2);
      return [readIndex(id, Infinity), readRational(value).floor().numerator];
    }),
  );
}

/** The function that `--thread` knows a thread by. */
function entryOf(runner: Runner, thread: number): string | undefined {
  return thread === 0 ? "main" : runner.stack(thread)[1]?.routine.name;
}

/** For a machine that is at the start of the procedure. */
export function inputsOf(machine: Machine, { registers, cells }: Procedure): Value[] {
  return [
    ...registers.map((register) => machine.registers[register]),
    ...cells.map((cell) => valueIn(machine, cell)),
  ];
}

function valueIn({ image, memory, path, thread }: Machine, cell: Cell): Value {
  if (cell === SECTIONS) return thread.atomic;
  const local = image.threadLocals.findIndex(([name]) => name === cell.symbol);
  const address = local < 0 ? image.addressOf(cell.symbol) : thread.objects[local];
  return readScalar(memory, path, memory.find(address) as MemoryObject, 0, image.type(cell.type));
}

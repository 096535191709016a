/** The concrete half of a proof that a call never ends: a run of the interpreter into that call. */

import { readPlain } from "../../ir/bytes.js";
import { nearestToZero } from "../../ir/execute.js";
import type { Machine } from "../../ir/machine.js";
import type { Module } from "../../ir/module.js";
import { follow, type Run, Runner } from "../../ir/run.js";
import { termOf, type Value } from "../../ir/value.js";
import type { Budget } from "../../lp/budget.js";
import { Linear } from "../../lp/linear.js";
import { readRun } from "../execution/check.js";
import { type JsonObject, readIndex, readList, readRational, reject } from "../json.js";
import type { Claim } from "../program/claim.js";
import type { Origin } from "./addresses.js";
import { type Cell, SECTIONS } from "./cells.js";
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
  const values =
    inputsOf(machine, procedure) ?? reject("the call starts on values that are not known");
  const assumptions = [...machine.assumptions];
  const stem = runner.run.reduce((total, { steps }) => total + steps, 0);
  for (let steps = 0; steps < LONGEST_ROUND && !runner.ending; steps++) {
    runner.step(index, (request) => choices.get(machine.op.id) ?? nearestToZero(request));
    if (machine.frame.code === code && machine.frame.position === position) break;
  }
  return { start: { procedure, values }, run: runner.run, stem, assumptions };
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

/** For a machine that is at the start of the procedure. Undefined unless each is a known number. */
export function inputsOf(machine: Machine, { registers, cells }: Procedure): Linear[] | undefined {
  const values = [
    ...registers.map((register) => machine.registers[register]),
    ...cells.map((cell) => valueIn(machine, cell)),
  ];
  const numbers = values.flatMap((value) =>
    value === undefined || value instanceof Linear ? [] : termOf(value),
  );
  return numbers.length === values.length ? numbers : undefined;
}

function valueIn(machine: Machine, cell: Cell): Value | undefined {
  if (cell === SECTIONS) return machine.thread.atomic;
  const address = addressOf(machine, cell.origin);
  const object = typeof address === "number" ? machine.memory.find(address) : undefined;
  return object && readPlain(machine.memory, object, cell.offset, machine.image.type(cell.type));
}

function addressOf({ image, thread }: Machine, origin: Origin): Value | undefined {
  if (typeof origin === "string") {
    const local = image.threadLocals.findIndex(([name]) => name === origin);
    return local < 0 ? image.addressOf(origin) : thread.objects[local];
  }
  let { frame } = thread;
  while (frame && !frame.code.ops.some(({ instruction }) => instruction === origin))
    frame = frame.caller;
  return frame?.registers[origin.target];
}

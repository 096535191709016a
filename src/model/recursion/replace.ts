/**
 * For the summary model: replaces calls of recursive functions that only compute with integers. Each
 * call gets a stand-in without recursion, which may do whatever the function's summary allows. It
 * does not keep infinite recursion, so it is no use for termination.
 */

import type { Checks } from "../../ir/checks.js";
import type { Instruction, Module, Operand, RegisterInfo, Routine } from "../../ir/module.js";
import type { Budget, Task } from "../../lp/budget.js";
import { components } from "../../rank/components.js";
import { anyIn, between, encloses } from "../domain/numbers.js";
import { limits } from "../domain/types.js";
import { type Call, evaluate, type Request, type Summary } from "./evaluate.js";
import { MOST_EVALUATIONS, Summaries } from "./summaries.js";
import { fitted } from "./terms.js";

type Callees = (call: Call) => Routine | undefined;

/** Returns the module itself if there is nothing to replace. */
export function* replaceRecursion(module: Module, checks: Checks, budget: Budget): Task<Module> {
  const calleeOf: Callees = ({ callee }) =>
    callee.kind === "symbol" && callee.offset === 0 ? module.functions.get(callee.name) : undefined;
  const recursive = module.unbounded ? new Set<Routine>() : pureRecursive(module, calleeOf);
  if (recursive.size === 0) return module;
  const recursiveCallee: Callees = (call) => {
    const callee = calleeOf(call);
    return callee && recursive.has(callee) ? callee : undefined;
  };
  const hasty = new Summaries(calleeOf, 1);
  const patient = new Summaries(calleeOf, Number.POSITIVE_INFINITY);
  function* summaryOf(request: Request): Task<Summary | undefined> {
    const summary = yield* hasty.find(request, budget);
    // Widening can invent an overflow, which following the recursion to its end may rule out.
    const isDoubtful = [...(summary?.effects ?? [])].some(({ kind }) => kind === "arithmetic");
    const mayEnd = request.box.some((each) =>
      encloses(between(-MOST_EVALUATIONS, MOST_EVALUATIONS), each),
    );
    if (!isDoubtful || !mayEnd || !checks.failures.includes("overflow")) return summary;
    return (yield* patient.find(request, budget)) ?? summary;
  }
  const functions = new Map(module.functions);
  for (const [name, routine] of module.functions) {
    if (recursive.has(routine) || !callsOf(routine).some(recursiveCallee)) continue;
    const box = routine.registers
      .slice(0, routine.parameters)
      .map(({ type }) => anyIn(limits(type)));
    const replaced = new Map<Instruction, Call>();
    const walk = evaluate({ routine, box }, recursiveCallee, 1);
    for (let next = walk.next(); !next.done; ) {
      const { call, routine: callee } = next.value;
      const summary = yield* summaryOf(next.value);
      if (summary) {
        const standIn = `${callee.name} in ${name}#${replaced.size + 1}`;
        functions.set(standIn, standInFor(module, callee, call, routine, summary));
        replaced.set(call, {
          ...call,
          callee: { kind: "symbol", name: standIn, offset: 0 },
          arguments: [],
        });
      }
      next = walk.next(summary);
    }
    functions.set(name, {
      ...routine,
      blocks: routine.blocks.map((block) => block.map((at) => replaced.get(at) ?? at)),
    });
  }
  return functions.size > module.functions.size ? { ...module, functions } : module;
}

function callsOf({ blocks }: Routine): Call[] {
  return blocks.flat().filter((at) => at.kind === "call");
}

const PURE = new Set(
  "move convert arithmetic input call note jump branch return fail halt".split(" "),
);

/** The functions on a cycle of calls that, like all that they call, have only integers in registers. */
function pureRecursive(module: Module, calleeOf: Callees): Set<Routine> {
  const isPure = (at: Instruction): boolean =>
    PURE.has(at.kind) && (at.kind !== "halt" || at.status.kind === "constant");
  let pure = [...module.functions.values()].filter(
    ({ registers, blocks }) =>
      registers.every(({ type }) => type.kind === "signed" || type.kind === "unsigned") &&
      blocks.every((block) => block.every(isPure)),
  );
  for (;;) {
    const numbers = new Map<Routine | undefined, number>(
      pure.map((routine, index) => [routine, index]),
    );
    const arcs = pure.flatMap((routine, from) =>
      callsOf(routine).map((call) => ({ from, to: numbers.get(calleeOf(call)) ?? -1 })),
    );
    const impure = new Set(arcs.filter(({ to }) => to < 0).map(({ from }) => from));
    if (impure.size === 0) {
      const loops = new Set(arcs.filter(({ from, to }) => from === to).map(({ from }) => from));
      const cycles = components([...pure.keys()], arcs).filter(
        (part) => part.length > 1 || loops.has(part[0]),
      );
      return new Set(cycles.flat().map((index) => pure[index]));
    }
    pure = pure.filter((_, index) => !impure.has(index));
  }
}

const CHOICE = { kind: "unsigned", size: 1, bits: 1 } as const;

/** Each effect may happen or not. An operation that can fail is done on any operands. */
function standInFor(
  module: Module,
  callee: Routine,
  call: Call,
  caller: Routine,
  { result, effects }: Summary,
): Routine {
  const { name, source } = callee;
  const approximate = `the recursion of ${name} is summarised`;
  const registers: RegisterInfo[] = [];
  const blocks: Instruction[][] = [];
  const unknown = (block: Instruction[], type: RegisterInfo["type"], range = {}): Operand => {
    const target = registers.push({ type }) - 1;
    block.push({ kind: "input", target, approximate, source, ...range });
    return { kind: "register", register: target };
  };
  for (const effect of effects) {
    const [choice, body]: Instruction[][] = [[], []];
    const [yes, no] = [blocks.length + 1, blocks.length + 2];
    const left = unknown(choice, CHOICE);
    choice.push({
      kind: "branch",
      comparison: "==",
      type: CHOICE,
      left,
      right: { kind: "constant", value: 0n },
      yes,
      no,
      source,
    });
    if (effect.kind === "arithmetic") {
      const own = ownerOf(module, effect).registers;
      const any = (operand: Operand): Operand =>
        operand.kind === "register" ? unknown(body, own[operand.register].type) : operand;
      const operands = { left: any(effect.left), right: any(effect.right) };
      body.push({
        ...effect,
        ...operands,
        target: registers.push({ type: own[effect.target].type }) - 1,
      });
    } else body.push(effect);
    if (effect.kind === "arithmetic" || effect.kind === "note")
      body.push({ kind: "jump", block: no, source });
    blocks.push(choice, body);
  }
  const last: Instruction[] = [];
  if (!result) last.push({ kind: "block", source });
  else if (call.target === undefined) last.push({ kind: "return", value: undefined, source });
  else {
    const { type } = caller.registers[call.target];
    const { min, max } = fitted(result, type).numbers;
    const value = unknown(last, type, { min: min?.numerator, max: max?.numerator });
    last.push({ kind: "return", value, source });
  }
  return { ...callee, parameters: 0, registers, blocks: [...blocks, last] };
}

function ownerOf({ functions }: Module, instruction: Instruction): Routine {
  const owner = [...functions.values()].find(({ blocks }) =>
    blocks.some((block) => block.includes(instruction)),
  );
  if (!owner) throw new Error("an instruction belongs to no function");
  return owner;
}

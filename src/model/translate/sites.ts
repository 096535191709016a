/** The nodes for one site. */

import { checksOf } from "../../ir/checks.js";
import { equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { handleOf } from "../analyse/facts.js";
import { between } from "../domain/numbers.js";
import { constantIn, plainConstant, type Value } from "../domain/values.js";
import { wrap } from "./arithmetic.js";
import { copy, fill } from "./blocks.js";
import { compare, compute, pass } from "./computations.js";
import type { Context } from "./context.js";
import type { Flow } from "./emitter.js";
import { checkHazards } from "./hazards.js";
import { allocate, free, sizeOfAllocation } from "./heap.js";
import { load, store } from "./memory.js";
import { eachFunction, finish, hasFinished, join, spawn, start } from "./threads.js";
import { block, parked, wait, wake } from "./waiting.js";

/** Returns the flow along each edge of the site. */
export function translateSite(context: Context): (Flow | undefined)[] {
  const { emit, known, site } = context;
  const { operation: at, target } = site;
  checkHazards(context);
  if (at.kind === "branch") {
    if (!known.taken.every(Boolean))
      return known.taken.map((isTaken) => (isTaken ? emit.flow : undefined));
    const no = compare(context, at);
    return [emit.flow, no];
  }
  if (at.kind === "call") return call(context);
  const value = act(context);
  if (value && target !== undefined) set(context, target, value, known.result);
  return [emit.flow];
}

function set(
  { emit, variables }: Context,
  register: number,
  value: Linear,
  known: Value = [],
): void {
  const [source] = value.variables;
  const name = source === undefined ? "value" : emit.drafts[source].name.replace(/@\d+$/, "");
  const variable = variables.register(register, `${name}@${emit.source.line}`);
  variables.admit(variable, known);
  emit.assign(variable, value);
}

function call(context: Context): (Flow | undefined)[] {
  const { emit, known, site } = context;
  const flows: (Flow | undefined)[] = [];
  const callees = (site.callees ?? [])
    .map((callee, edge) => ({ ...callee, edge }))
    .filter(({ edge }) => known.taken[edge]);
  eachFunction(context, callees, ({ parameters, edge }) => {
    for (const [index, register] of parameters.entries()) {
      set(context, register, pass(context, index + 1, register), known.operands[index + 1]);
    }
    flows[edge] = emit.swap(undefined);
    return Linear.ZERO;
  });
  return flows;
}

/** Returns what the target gets, if there is one. */
function act(context: Context): Linear | undefined {
  const { emit, facts, known, options, site, terms, thread, variables, assumptions } = context;
  const { operation: at, target } = site;
  const { registers } = facts.unfolded;
  switch (at.kind) {
    case "move":
    case "convert":
    case "arithmetic":
    case "offset":
    case "float":
    case "input": {
      // The remainder of the least number by -1 has a value, and yet overflows.
      const isFolded =
        at.kind !== "input" &&
        plainConstant(known.operands[1] ?? [])?.numerator !== -1n &&
        known.operands.every((value) => plainConstant(value));
      const constant = isFolded ? constantIn(known.result ?? []) : undefined;
      return constant
        ? Linear.constant(constant)
        : compute(context, at, registers[target as number].type);
    }
    case "return":
      return target === undefined ? undefined : pass(context, 0, target);
    case "note":
      if (at.failure && at.failure !== "assertion" && emit.forbids(at.failure)) {
        return emit.fail(at.failure, at.assumption.replace("no run ", ""));
      }
      assumptions.add(
        at.failure ? `${at.assumption} (${site.source.file}:${site.source.line})` : at.assumption,
      );
      return;
    case "load":
      return load(context, at, registers[target as number].type);
    case "store":
      store(context, at);
      return;
    case "copy":
      copy(context);
      return;
    case "fill":
      fill(context);
      return;
    case "allocate":
      return allocate(context);
    case "free":
      free(context);
      return;
    case "size":
      return sizeOfAllocation(context);
    case "spawn":
      return spawn(context);
    case "start":
      start(context);
      return;
    case "join":
      return join(context);
    case "finished":
      return hasFinished(context);
    case "self":
      return Linear.constant(handleOf(thread));
    case "begin":
    case "end":
      if (!emit.isTrial && site.atomic === (at.kind === "begin" ? 0 : 1))
        emit.append({ kind: at.kind });
      return;
    case "park":
      emit.assign(variables.pointer(thread, "waiting"), terms[0]);
      return;
    case "parked":
      return parked(context);
    case "wake":
      return wake(context, at.all);
    case "wait": {
      const name = variables.describeAddress(emit.constant(terms[0]) ?? Rational.MINUS_ONE);
      wait(context, name ? `${at.what} ${name.replace(/^&/, "")}` : `a ${at.what}`, terms[1]);
      return;
    }
    case "block":
      block(context, "an assumption");
      return;
    case "finish":
      finish(context);
      return;
    case "halt":
      if (checksOf(options.property).aborts) {
        const failure = { kind: "abort", message: "the exit status is not 0" } as const;
        emit.unless(equal(wrap(emit, terms[0], between(0, 255))), () =>
          emit.end({ kind: "fail", failure }),
        );
      }
      return emit.end({ kind: "halt" });
    case "fail":
      if (at.failure !== "assertion") return emit.fail(at.failure, at.message);
      // Where it is no violation, a failing assertion just ends the run.
      if (!emit.forbids("assertion")) return emit.end({ kind: "halt" });
      return emit.end({ kind: "fail", failure: { kind: "assertion", message: at.message } });
    case "unsupported":
      return emit.unmodelled(at.reason);
    case "limit":
      return emit.unmodelled(at.reason, at.bounded);
    default:
      return;
  }
}

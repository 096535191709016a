/** How a trace leaves its procedure, and so becomes a path: by a call, a spawn, a return or a stop. */

import type { Code } from "../../ir/code.js";
import { type Cause, fail, unsupported } from "../../ir/ending.js";
import type { Of } from "../../ir/machine.js";
import type { Instruction, Operand, Source } from "../../ir/module.js";
import { fromTerm, termOf, type Value } from "../../ir/value.js";
import type { Linear } from "../../lp/linear.js";
import type { Context, Operands } from "./operands.js";
import { type End, mapTerms, type Procedure } from "./procedure.js";
import type { Trace } from "./trace.js";

export class Exits {
  /** Of the instruction that is running. */
  source: Source;

  constructor(
    private readonly context: Context,
    private readonly code: Code,
    private readonly operands: Operands,
    private readonly procedure: Procedure,
  ) {
    this.source = procedure.source;
  }

  stop(trace: Trace, cause: Cause): void {
    this.end(trace, { kind: "stop", cause, terms: [] });
  }

  /** Leaves the rest of the function to another procedure. */
  continueIn(trace: Trace, rest: Procedure): void {
    const values = rest.registers.map((register) => trace.registers.get(register) ?? 0);
    this.return(trace, this.invoke(trace, rest, values, trace.knowledge.fresh({})));
  }

  spawn(trace: Trace, at: Of<"spawn">): void {
    const callee = this.context.procedureAt(this.context.image.module.threadEntry as string, 0);
    const values = [
      ...this.argumentsFor(trace, callee, [at.routine, at.argument]),
      ...callee.cells.map(({ initial }) => initial),
    ];
    this.end(trace, { kind: "spawn", callee, terms: values.map(termOf) });
    trace.steps.push({ kind: "spawn", terms: [] });
  }

  /** Whether the trace goes on. */
  call(trace: Trace, at: Of<"call">): boolean {
    const name = this.calleeOf(trace, at.callee);
    const callee = this.context.procedureAt(name, 0);
    const values = this.argumentsFor(trace, callee, at.arguments);
    const type = at.target === undefined ? undefined : this.code.types[at.target];
    const fits = (last: Instruction): boolean =>
      last.kind !== "return" ||
      !last.value ||
      !type ||
      this.operands.alwaysFits(callee.routine, last.value, type);
    const isKept = callee.routine.blocks.flat().every(fits);
    const symbol =
      at.target !== undefined && isKept
        ? this.operands.any(trace, at.target)
        : trace.knowledge.fresh({});
    const result = this.context.isInlined(name)
      ? this.inline(trace, callee, values)
      : this.invoke(trace, callee, values, symbol);
    if (result === undefined) return false;
    if (at.target !== undefined)
      trace.registers.set(at.target, isKept ? result : this.operands.any(trace, at.target));
    return true;
  }

  private calleeOf(trace: Trace, operand: Operand): string {
    const { image, outline } = this.context;
    if (
      operand.kind === "symbol" &&
      operand.offset === 0 &&
      image.module.functions.has(operand.name)
    ) {
      return operand.name;
    }
    if (operand.kind === "symbol") unsupported("a call goes to an address that is no function's");
    const pointer = this.operands.read(trace, operand);
    const isAt = (name: string): boolean => trace.knowledge.isEqual(pointer, image.addressOf(name));
    return (
      outline.pointedTo.find(isAt) ?? fail("memory", "calls a null or invalid function pointer")
    );
  }

  private argumentsFor(trace: Trace, { routine }: Procedure, given: readonly Operand[]): Value[] {
    return routine.registers
      .slice(0, routine.parameters)
      .map(({ type }, index) =>
        index < given.length
          ? this.operands.converted(trace, given[index], type, routine.library)
          : trace.any(this.context.symbolic(type)),
      );
  }

  /** One path ends where the callee starts. The trace goes on from where it has returned `result`. */
  private invoke(trace: Trace, callee: Procedure, values: readonly Value[], result: Linear): Value {
    const inputs = [...values, ...callee.cells.map((cell) => trace.valueIn(cell))].map(termOf);
    this.end(trace, { kind: "call", callee, terms: inputs });
    const changed = callee.changes.map(({ type }) => trace.any(this.context.symbolic(type)));
    trace.steps.push({ kind: "call", callee, terms: [...inputs, result, ...changed] });
    for (const [index, cell] of callee.changes.entries()) trace.write(cell, changed[index]);
    return result;
  }

  /** Goes along one of the callee's paths. Gives the result if that returns. */
  private inline(trace: Trace, callee: Procedure, values: readonly Value[]): Value | undefined {
    const path = callee.paths[trace.choose(callee.paths.length)];
    const symbols = [...values, ...callee.cells.map((cell) => trace.valueIn(cell))].map(termOf);
    while (symbols.length < path.symbols) symbols.push(trace.knowledge.fresh({}));
    const own = (term: Linear): Linear => term.substitute((symbol) => symbols[symbol]);
    if (!path.facts.every(({ term }) => trace.assume(fromTerm(own(term)), 0))) return undefined;
    trace.steps.push(...path.steps.map((step) => mapTerms(step, own)));
    for (const caveat of path.caveats) trace.caveats.add(caveat);
    const end = mapTerms(path.end, own);
    if (end.kind !== "return") {
      // What the library does is shown as its caller's statement.
      const isHidden = !this.code.routine.library && path.source.file.startsWith("<");
      this.end(trace, end, isHidden ? this.source : path.source);
      return undefined;
    }
    const [result, ...changed] = end.terms.map(fromTerm);
    for (const [index, cell] of callee.changes.entries()) trace.write(cell, changed[index]);
    return result;
  }

  return(trace: Trace, result: Value): void {
    const outputs = [result, ...this.procedure.changes.map((cell) => trace.valueIn(cell))];
    this.end(trace, { kind: "return", terms: outputs.map(termOf) });
  }

  private end(trace: Trace, end: End, source = this.source): void {
    this.procedure.paths.push(trace.toPath(end, source));
  }
}

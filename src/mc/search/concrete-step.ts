/** The fast way through a step: on safe integers, giving up at the first value that is not one. */

import type { Variable } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { compute } from "../../program/interpret.js";
import type { Action, Exit, Instruction, Operator } from "../../program/program.js";
import type { Route } from "../realise.js";
import { Compiler, evaluate, isSafe, type Node } from "./compile.js";
import { type Layout, OPEN, type Row } from "./layout.js";
import { type Sampler, Samplers } from "./sampling.js";
import type { SearchState, StepOptions, Successor } from "./state.js";

/** An input with at most this many values is tried with each of them. */
const FEW_VALUES = 3;
/** Beyond this many paths, a symbol for each input is likely to be cheaper. */
const MAX_PATHS = 256;

export class ConcreteStep {
  private readonly compiler: Compiler;
  private readonly entries: Node[][];
  /** The row, then a slot for each variable that is only ever live inside a step. */
  private readonly values: number[];
  private readonly written: Variable[] = [];
  private readonly overwritten: number[] = [];
  private readonly slotOf: number[];
  private readonly ways: number[] = [];
  private readonly inputs: [Instruction, number][] = [];
  private loaded: Row | undefined;
  private request!: { state: SearchState; thread: number };
  private options: StepOptions = {};
  private readonly samplers: Samplers;
  private sampler: Sampler | undefined;
  private found: Successor[] = [];

  constructor(private readonly layout: Layout) {
    let slots = layout.width;
    this.slotOf = Array.from(layout.cellOf, (cell) => (cell < 0 ? slots++ : cell));
    this.values = Array.from({ length: slots }, () => OPEN);
    this.compiler = new Compiler(layout.needed, (variable) => this.slotOf[variable]);
    this.samplers = new Samplers(layout.program);
    this.entries = layout.program.threads.map(() => []);
  }

  /** The paths that do not block, with the zone left as it was. Undefined if numbers do not do. */
  successors(state: SearchState, thread: number, options: StepOptions): Successor[] | undefined {
    const { row } = state;
    if (this.loaded !== row) {
      for (let cell = 0; cell < row.length; cell++) this.values[cell] = row[cell];
      this.loaded = row;
    }
    const { step } = this.layout.program.threads[thread].locations[row[thread]];
    this.entries[thread][row[thread]] ??= this.compiler.compile(step);
    this.request = { state, thread };
    this.options = options;
    this.sampler = undefined;
    this.found = [];
    return this.branchOff(this.entries[thread][row[thread]], false) ? this.found : undefined;
  }

  /** Follows all paths from a node, and puts everything back as it was. */
  private branchOff(node: Node, approximate: boolean): boolean {
    const { written, ways, inputs, values } = this;
    const writes = written.length;
    const forks = ways.length;
    const chosen = inputs.length;
    const succeeded = this.follow(node, approximate) && this.found.length <= MAX_PATHS;
    while (written.length > writes) {
      values[this.slotOf[written.pop() as Variable]] = this.overwritten.pop() as number;
    }
    while (ways.length > forks) ways.pop();
    while (inputs.length > chosen) inputs.pop();
    return succeeded;
  }

  private follow(start: Node, approximateSoFar: boolean): boolean {
    const { values } = this;
    const { routes, watcher } = this.options;
    let approximate = approximateSoFar;
    for (let node = start; ; node = node.next as Node) {
      while (node.kind === "branch") {
        const value = evaluate(node.term, values);
        if (Number.isNaN(value)) return false;
        const holds = node.min <= value && value <= node.max;
        watcher?.tested(node.instruction, holds);
        if (routes) this.ways.push(holds ? 0 : node.min === 0 && value > 0 ? 2 : 1);
        node = (holds ? node.next : node.no) as Node;
      }
      switch (node.kind) {
        case "assign":
          if (!this.write(node, evaluate(node.term, values))) return false;
          break;
        case "compute":
          if (!this.write(node, this.computed(node))) return false;
          break;
        case "within": {
          const value = evaluate(node.term, values);
          if (!isSafe(value)) return false;
          const holds = node.min <= value && value <= node.max;
          watcher?.tested(node.instruction, holds);
          if (!holds) return true;
          break;
        }
        case "approximate":
          if (node.target >= 0) return false;
          approximate = true;
          break;
        case "input":
          if (node.max - node.min < FEW_VALUES) return this.tryEachInput(node, approximate);
          if (!this.input(node, this.guess(node))) return false;
          break;
        case "either":
          return [node.next, node.no].every((next, way) => {
            this.ways.push(way);
            const succeeded = this.branchOff(next as Node, approximate);
            this.ways.pop();
            return succeeded;
          });
        case "block":
          return true;
        default:
          this.exit(node.instruction as Exit, approximate);
          return true;
      }
    }
  }

  private write({ instruction, target }: Node, value: number): boolean {
    this.written.push((instruction as Action & { target: Variable }).target);
    this.overwritten.push(this.values[target]);
    this.values[target] = value;
    return isSafe(value);
  }

  private computed(node: Node): number {
    // The checker reads an input as a symbol, so a proof may not lean on exact products of one.
    if (this.inputs.length > 0 && this.options.seed === undefined) return OPEN;
    const { operator } = node.instruction as Action & { kind: "compute" };
    const left = evaluate(node.term, this.values);
    const right = evaluate(node.right, this.values);
    return isSafe(left) && isSafe(right) ? computeSafely(operator, left, right) : OPEN;
  }

  private input(node: Node, value: number): boolean {
    this.inputs.push([node.instruction, value]);
    return this.write(node, value);
  }

  private guess({ instruction }: Node): number {
    if (this.options.seed === undefined) return OPEN;
    this.sampler ??= this.samplers.seeded(this.options.seed);
    return this.sampler((instruction as Action & { kind: "input" }).range);
  }

  private tryEachInput(node: Node, approximate: boolean): boolean {
    for (let value = node.min; value <= node.max; value++) {
      if (!this.input(node, value) || !this.branchOff(node.next as Node, approximate)) return false;
      this.inputs.pop();
    }
    return true;
  }

  private exit(exit: Exit, approximate: boolean): void {
    const { state, thread } = this.request;
    const route: Route | undefined = this.options.routes
      ? { thread, ways: [...this.ways], inputs: new Map(this.inputs) }
      : undefined;
    let { row } = state;
    if (exit.kind === "move") {
      row = this.values.slice(0, row.length);
      this.layout.move(row, thread, exit.location, this.written);
    }
    this.found.push({ row, zone: state.zone, exit, approximate, route });
  }
}

function computeSafely(operator: Operator, left: number, right: number): number {
  if (operator === "quotient" && right <= 0) return OPEN;
  return compute(operator, Rational.of(left), Rational.of(right)).toSafeInteger() ?? OPEN;
}

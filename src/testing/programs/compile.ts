/** A tree as instructions of the machine. Operands are evaluated from left to right. */

import {
  apply,
  atomically,
  branch,
  type Code,
  constant,
  counting,
  FINISH,
  get,
  LARGEST,
  local,
  loop,
  NOT,
  RETURN,
  set,
  shared,
  withReturns,
} from "./code.js";
import * as library from "./library.js";
import { addressOf, FINISHED, type Instruction, type Step } from "./machine.js";
import {
  type Block,
  type Check,
  type Expression,
  type Lock,
  NARROW,
  type Operator,
  type Place,
  type Pointer,
  type ProgramTree,
  ROW_LENGTH,
  type Spawn,
  type Statement,
  type Swap,
} from "./syntax.js";

/** The values that are tried for an input that can be any `int`. */
export const SAMPLES = [0, 1, 2, -1, 7];
/** The most threads that are tried where a loop starts any number. */
const MOST_COPIES = 3;

const INPUTS = { "0 to 1": [0, 1], "0 to 2": [0, 1, 2], any: SAMPLES };
const COPIES = { one: [1], two: [2], "up to three": [1, 2, 3], "any number": [0, 1, 2, 3] };

const SWAPS = {
  add: (found: number, operand: number) => found + operand,
  sub: (found: number, operand: number) => found - operand,
  or: (found: number, operand: number) => found | operand,
  xor: (found: number, operand: number) => found ^ operand,
  exchange: (_found: number, operand: number) => operand,
  replace: (found: number, operand: number) => (found === 0 ? operand : undefined),
};

const ONE: Expression = { kind: "constant", value: 1 };
const HALT = shared(() => "halted");
/** What `main` and a `once` routine start with in `a` and `p`. */
const NO_ARGUMENTS = [constant(0), constant(addressOf("x"))];
/** The slot of the thread-local variable. */
const OWN = 0;

/** The slots of a function's variables among its thread's locals. */
type Frame = Readonly<Record<"a" | "b" | "p", number>>;

/** `locate` works out where a place is, once for any number of accesses. */
interface Accessor {
  readonly locate: Code;
  readonly load: Instruction;
  readonly store: Instruction;
}

export function compile(tree: ProgramTree): Code {
  return [...NO_ARGUMENTS, ...new Compiler(tree.companions).function(tree.body), HALT];
}

function inMemory(address: (step: Step) => number, locate: Code = []): Accessor {
  return {
    locate,
    load: shared((step) => step.push(step.load(address(step)))),
    store: shared((step) => step.store(address(step), step.pop())),
  };
}

const LINK = inMemory(() => addressOf("link"));

function oneOf(values: readonly number[], areSamples: boolean): Instruction {
  return local((step) => {
    step.sampled ||= areSamples;
    return step.push(values[step.choose(values.length)]);
  });
}

function locked(lock: Lock, tries: boolean, body: Code): Code {
  const take = shared((step) => {
    const stop = library.acquire(step, lock);
    return stop && !tries ? stop : step.push(Number(!stop));
  });
  return branch([take], [...body, shared((step) => library.release(step, lock))]);
}

function conversion(place: Place): Code {
  if (place.kind !== "variable" || !(place.name in NARROW)) return [];
  return [constant(2 ** NARROW[place.name as keyof typeof NARROW] - 1), apply("&")];
}

/** Inputs and atomic operations are written as calls too. */
function hasCall(node: unknown): boolean {
  if (typeof node === "object" && node !== null) return Object.values(node).some(hasCall);
  return node === "call" || node === "swap" || node === "input";
}

/** Whether a condition always reads a global variable, and tests its value. */
function polls(node: Expression): boolean {
  if (node.kind === "not") return polls(node.operand);
  if (node.kind === "binary")
    return ["<", "<=", "==", "!="].includes(node.operator) && [node.left, node.right].some(polls);
  if (node.kind !== "read") return node.kind === "swap" && node.operation === "load";
  return node.place.kind === "variable" && ["x", "y", "z", "counter"].includes(node.place.name);
}

class Compiler {
  private slots = OWN + 1;
  private frame: Frame = { a: OWN, b: OWN, p: OWN };

  constructor(private readonly companions: number) {}

  /** Takes `a` and `p` from the stack, and leaves the result there. */
  function(body: Block): Code {
    const outer = this.frame;
    const [a, b, p] = [this.slots++, this.slots++, this.slots++];
    this.frame = { a, b, p };
    const code = withReturns(this.block(body));
    this.frame = outer;
    return [set(p), set(a), constant(0), set(b), ...code, get(a)];
  }

  private block(block: Block): Code {
    return block.flatMap((statement) => this.statement(statement));
  }

  private statement(node: Statement): Code {
    const { a, b, p } = this.frame;
    const keep = [set(b), get(b)];
    switch (node.kind) {
      case "assign":
        return this.assign(node.place, node.operator, node.value, { after: node.used ? keep : [] });
      case "increment":
        return this.assign(node.place, "+", ONE, { before: keep });
      case "compare-exchange":
        return this.compareExchange(node.value, node.weak);
      case "point":
        return [...this.pointer(node.pointer), node.name === "p" ? set(p) : LINK.store];
      case "allocate":
        return [get(a), local((step) => step.push(step.state.memory.push(step.pop()) - 1)), set(p)];
      case "if":
      case "switch":
      case "goto":
        return branch(
          this.expression(node.condition),
          this.block(node.body),
          this.block(node.otherwise),
        );
      case "repeat":
        return counting(this.slots++, constant(node.times), this.block(node.body));
      case "while":
      case "goto-loop":
        // A step must end, even in a loop that touches nothing shared.
        return loop(this.expression(node.condition), [
          ...this.block(node.body),
          shared((step) => {
            step.round = polls(node.condition) ? "polls" : "other";
          }),
        ]);
      case "atomic":
        return atomically(this.block(node.body));
      case "once": {
        const routine = [
          ...NO_ARGUMENTS,
          ...this.function(node.body),
          local((step) => void step.pop()),
        ];
        return branch([shared(library.enterOnce)], [...routine, shared(library.leaveOnce)]);
      }
      case "locked":
        return locked(node.lock, node.tries, this.block(node.body));
      case "await": {
        const unmet = [...this.expression(node.condition), NOT];
        const sleep = library.conditionWait(node.timed === true).map(shared);
        const wait = (node.rechecks ? loop : branch)(unmet, sleep);
        return locked("mutex", false, [...wait, ...this.block(node.body)]);
      }
      case "signal":
        return [shared(library.signal)];
      case "broadcast":
        return [shared(library.broadcast)];
      case "post":
        return [shared(library.post)];
      case "wait":
        return [shared(library.takePermit)];
      case "try-wait":
        return [shared((step) => step.push(Number(!library.takePermit(step)))), set(b)];
      case "barrier":
        return library.barrierWait(this.companions).map(shared);
      case "assert":
        return branch(this.expression(node.condition), [], [shared(() => "failed")]);
      case "assume":
        return branch(this.expression(node.condition), [], [shared(() => "assumed")]);
      case "abort":
        return [HALT];
      case "return":
        return [RETURN];
      case "exit-thread":
        return [get(a), FINISH];
      case "spawn":
        return this.spawn(node);
      case "check":
        return this.check(node);
    }
  }

  /** `before` sees the value that an update finds, and `after` the one that is stored. */
  private assign(
    place: Place,
    operator: Operator | "",
    right: Expression,
    { before = [], after = [] }: { before?: Code; after?: Code },
  ): Code {
    const { locate, load, store } = this.accessor(place);
    const value = this.expression(right);
    const write = [...conversion(place), ...after, store];
    if (!operator) return [...locate, ...value, ...write];
    const update = (operand: Code): Code => [
      load,
      ...before,
      ...operand,
      apply(operator),
      ...write,
    ];
    const isAtomic = place.kind === "variable" && place.name === "counter";
    if (!isAtomic && !hasCall(right)) return [...locate, ...update(value)];
    // An atomic update is one step. No call may come inside any other (C11 6.5.16.2p3).
    const operand = this.slots++;
    const rest = update([get(operand)]);
    return [...locate, ...value, set(operand), ...(isAtomic ? atomically(rest) : rest)];
  }

  private accessor(place: Place): Accessor {
    if (place.kind !== "variable") {
      const pointer = this.pointer(
        place.kind === "target" ? place.pointer : { kind: "offset", index: place.index },
      );
      const slot = this.slots++;
      return inMemory(({ self }) => self.locals[slot], [...pointer, set(slot)]);
    }
    const { name } = place;
    if (name !== "a" && name !== "b" && name !== "own") return inMemory(() => addressOf(name));
    const slot = name === "own" ? OWN : this.frame[name];
    return { locate: [], load: get(slot), store: set(slot) };
  }

  private compareExchange(value: Expression, weak: boolean): Code {
    const { a, b } = this.frame;
    const attempt = shared((step) => {
      const { locals } = step.self;
      const [desired, found] = [step.pop(), step.load(addressOf("counter"))];
      locals[b] = Number(found === locals[a] && step.choose(weak ? 2 : 1) === 0);
      if (locals[b]) step.store(addressOf("counter"), desired);
      locals[a] = found;
    });
    return [...this.expression(value), attempt];
  }

  private check(check: Check): Code {
    const observe = local(({ self: { stack }, observations }) => {
      observations.push({ check, values: stack.splice(stack.length - check.places.length) });
    });
    return [...check.places.flatMap((place) => this.expression({ kind: "read", place })), observe];
  }

  private spawn({ copies, pointer, body, meanwhile, joins }: Spawn): Code {
    const [count, index, ids] = [this.slots++, this.slots++, this.slots];
    this.slots += MOST_COPIES;
    const thread = [...this.function(body), FINISH];
    // The new thread's code comes right after the instruction that starts it.
    const create = shared((step) => {
      const { self, state } = step;
      self.locals[ids + self.locals[index]] = state.threads.length;
      state.threads.push({
        counter: self.counter,
        stack: [0, step.pop()],
        locals: [],
        waitsFor: "nothing",
      });
      self.counter += thread.length;
    });
    const join = shared((step) => {
      const { locals } = step.self;
      const number = locals[ids + locals[index]];
      const joined = step.state.threads[number];
      return joined.counter === FINISHED ? step.push(joined.stack[0]) : step.waitFor([number]);
    });
    const isEndless = copies === "any number";
    return [
      oneOf(COPIES[copies], isEndless),
      set(count),
      ...counting(index, get(count), [...this.pointer(pointer), create, ...thread]),
      ...this.block(meanwhile),
      ...(joins && !isEndless ? counting(index, get(count), [join, set(this.frame.b)]) : []),
    ];
  }

  private expression(node: Expression): Code {
    switch (node.kind) {
      case "constant":
        return [constant(node.value)];
      case "read": {
        const { locate, load } = this.accessor(node.place);
        return [...locate, load];
      }
      case "not":
        return [...this.expression(node.operand), NOT];
      case "divide": {
        const divide = (value: number): number =>
          (node.operator === "/ 2" ? value / 2 : value % 3) | 0;
        return [...this.expression(node.operand), local((step) => step.push(divide(step.pop())))];
      }
      case "binary": {
        const [left, right] = [this.expression(node.left), this.expression(node.right)];
        if (node.operator === "&&") return branch(left, [...right, NOT, NOT], [constant(0)]);
        if (node.operator === "||") return branch(left, [constant(1)], [...right, NOT, NOT]);
        return [...left, ...right, apply(node.operator)];
      }
      case "conditional":
        return branch(
          this.expression(node.condition),
          this.expression(node.yes),
          this.expression(node.no),
        );
      case "same":
        return [...this.pointer(node.left), ...this.pointer(node.right), apply("==")];
      case "input":
        return [oneOf(INPUTS[node.values], node.values === "any")];
      case "swap":
        return this.swap(node);
      case "call": {
        const body = this.function(node.body);
        return [
          ...this.expression(node.argument),
          ...this.pointer(node.pointer),
          ...(node.atomic ? atomically(body) : body),
        ];
      }
    }
  }

  private swap({ operation, pointer, operand }: Swap): Code {
    const locate = pointer ? this.pointer(pointer) : [constant(addressOf("counter"))];
    if (operation === "load")
      return [...locate, shared((step) => step.push(step.load(step.pop(), true)))];
    const swap = shared((step) => {
      const [value, address] = [step.pop(), step.pop()];
      const found = step.load(address, true);
      const stored = SWAPS[operation](found, value);
      if (stored !== undefined) step.store(address, stored, true);
      return Math.abs(found) > LARGEST ? "undefined" : step.push(found);
    });
    return [...locate, ...this.expression(operand), swap];
  }

  private pointer(node: Pointer): Code {
    if (node.kind === "address") return [constant(addressOf(node.name))];
    if (node.kind === "pointer") return [node.name === "p" ? get(this.frame.p) : LINK.load];
    const cell = local((step) => step.push(addressOf("row") + ((step.pop() >>> 0) % ROW_LENGTH)));
    return [...this.expression(node.index), cell];
  }
}

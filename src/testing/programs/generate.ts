/** Draws a program. Each uses a few variables only, so that its threads meet often. */

import type { Dice } from "../trees.js";
import type { Feature } from "./features.js";
import {
  type Block,
  type Expression,
  INTEGERS,
  type Lock,
  type Name,
  type Place,
  type Pointer,
  type ProgramTree,
  type Spawn,
  type Statement,
} from "./syntax.js";

/** Where a statement stands. */
interface Context {
  readonly depth: number;
  /** Inside an atomic block or a `once` routine, nothing waits, starts a thread or leaves early. */
  readonly confined: boolean;
  readonly held: readonly Lock[];
}

const OUTERMOST: Context = { depth: 0, confined: false, held: [] };
const MAX_DEPTH = 2;

/** With `unbounded`, a program may take any `int` as input or start any number of threads. */
export function drawProgram(
  dice: Dice,
  features: ReadonlySet<Feature>,
  unbounded: boolean,
): ProgramTree {
  const body = new Author(dice, features, unbounded).main();
  return { permits: dice.between(0, 2), companions: dice.pick([1, 1, 1, 2]), body };
}

class Author {
  private readonly names: Name[];
  /** The chance that a statement of a thread is protected. Near 100, a race hangs on one access. */
  private readonly care: number;
  private readonly handsOver: boolean;

  constructor(
    private readonly dice: Dice,
    private readonly features: ReadonlySet<Feature>,
    private readonly unbounded: boolean,
  ) {
    this.names = ["x", dice.pick<Name>(["x", "y", "y"])];
    if (features.has("structs")) this.names.push(dice.pick(INTEGERS), dice.pick(INTEGERS));
    if (features.has("malloc")) this.names.push("heap->first");
    if (features.has("arithmetic")) this.names.push("byte");
    if (features.has("bit-fields")) this.names.push("flags.low", "flags.high");
    if (features.has("atomics")) this.names.push("counter", "counter");
    if (features.has("thread-local variables")) this.names.push("own");
    this.care = dice.pick([0, 0, 50, 85, 100]);
    this.handsOver = features.has("condition variables") && dice.chance(50);
  }

  main(): Block {
    const { dice } = this;
    let body = this.handsOver || dice.chance(40) ? this.threadBody(1) : [];
    const spawns = this.features.has("creation in loops") ? [1, 1, 2] : [1, 2, 2, 2, 2, 3];
    for (let count = dice.pick(spawns); count > 0; count--) body = [this.spawn(body)];
    const start = dice.several(0, 1, () => this.assignment(OUTERMOST));
    return [...start, ...body, this.check()];
  }

  /** The weight of an option that needs a feature. */
  private with(feature: Feature, weight: number): number {
    return this.features.has(feature) ? weight : 0;
  }

  /** A variation that needs a feature. */
  private maybe(feature: Feature): boolean {
    return this.features.has(feature) && this.dice.chance(50);
  }

  private spawn(meanwhile: Block): Spawn {
    const { dice } = this;
    const copies = dice.weighted<Spawn["copies"]>([
      [1, () => "one"],
      [this.with("creation in loops", 3), () => dice.pick(["two", "two", "up to three"] as const)],
      [this.with("creation in loops", this.unbounded ? 12 : 0), () => "any number"],
    ]);
    const body = dice.chance(4)
      ? [this.spawn(this.threadBody(1))]
      : this.threadBody(copies === "one" ? 3 : 2);
    const pointer = this.pointer(MAX_DEPTH);
    return { kind: "spawn", copies, pointer, body, meanwhile, joins: dice.chance(85) };
  }

  private threadBody(most: number): Block {
    const { dice } = this;
    if (this.handsOver)
      return [this.handover(), ...dice.several(0, 1, () => this.statement(OUTERMOST))];
    const next = (): Block =>
      dice.chance(this.care) ? this.guarded(OUTERMOST) : [this.statement(OUTERMOST)];
    return dice.several(1, most, next).flat();
  }

  /** One side of the usual protocol: wait until `z` is positive, or raise it and say so. */
  private handover(): Statement {
    const { dice } = this;
    const place: Place = { kind: "variable", name: "z" };
    const change = (operator: "+" | "-"): Statement => ({
      kind: "assign",
      place,
      operator,
      value: { kind: "constant", value: 1 },
      used: false,
    });
    if (dice.chance(45)) {
      const body = [change("+"), { kind: dice.pick(["signal", "signal", "broadcast"] as const) }];
      return { kind: "locked", lock: "mutex", tries: false, body };
    }
    const body = dice.chance(30) ? [change("-")] : [];
    const [rechecks, timed] = [dice.chance(80), this.maybe("timed waits")];
    return { kind: "await", condition: { kind: "read", place }, rechecks, timed, body };
  }

  private guarded(context: Context): Block {
    const { dice } = this;
    return dice.weighted<Block>([
      [1, () => [this.statement(context)]],
      [this.with("mutexes", 30), () => [this.locked(context, ["mutex"])]],
      [this.with("condition variables", 30), () => [this.locked(context, ["mutex"])]],
      [this.with("spin locks", 30), () => [this.locked(context, ["spin"])]],
      [this.with("read-write locks", 30), () => [this.locked(context, ["read", "write", "write"])]],
      [this.with("atomic blocks", 30), () => [this.confined("atomic", context)]],
      [
        this.with("semaphores", 20),
        () => [{ kind: "wait" }, ...this.block(context), { kind: "post" }],
      ],
    ]);
  }

  private block(context: Context, least = 1): Block {
    const inner = { ...context, depth: context.depth + 1 };
    return this.dice.several(least, 2, () => this.statement(inner));
  }

  private statement(context: Context): Statement {
    const { dice } = this;
    const { depth, confined } = context;
    const nests = depth < MAX_DEPTH ? 1 : 0;
    const free = confined ? 0 : 1;
    const condition = (): Expression => this.condition(context);
    return dice.weighted<Statement>([
      [12, () => this.assignment(context)],
      [2, () => ({ kind: "increment", place: this.place(depth) })],
      [2, () => this.check()],
      [
        (3 + this.with("jumps", 6)) * nests,
        () => ({
          kind: this.maybe("jumps") ? dice.pick(["switch", "goto"] as const) : "if",
          condition: condition(),
          body: this.block(context),
          otherwise: this.block(context, 0),
        }),
      ],
      [
        this.with("atomics", 2),
        () => ({ kind: "compare-exchange", weak: dice.chance(30), value: this.constant() }),
      ],
      [
        this.with("pointers", 4) + this.with("malloc", 3),
        () => ({
          kind: "point",
          name: dice.pick(["p", "link"] as const),
          pointer: this.pointer(depth),
        }),
      ],
      [this.with("malloc", 4), () => ({ kind: "allocate" })],
      [
        this.with("counting loops", 3 * nests),
        () => ({ kind: "repeat", times: 2, body: this.block(context) }),
      ],
      [
        this.with("while loops", 7 * nests * free),
        () => ({
          kind: this.maybe("jumps") ? "goto-loop" : "while",
          condition: condition(),
          body: this.block(context, 0),
        }),
      ],
      [this.with("atomic blocks", 4 * nests * free), () => this.confined("atomic", context)],
      [this.with("once", 6 * nests * free), () => this.confined("once", context)],
      [
        this.with("mutexes", 6 * nests * free),
        () => this.locked(context, ["mutex", "other", "recursive"]),
      ],
      [this.with("spin locks", 4 * nests * free), () => this.locked(context, ["spin"])],
      [
        this.with("read-write locks", 4 * nests * free),
        () => this.locked(context, ["read", "write"]),
      ],
      [this.with("condition variables", 8 * nests * free), () => this.await(context)],
      [
        this.with("condition variables", 8 * free),
        () => ({ kind: dice.pick(["signal", "broadcast"] as const) }),
      ],
      [
        this.with("semaphores", 8 * free),
        () => ({ kind: dice.pick(["post", "post", "wait", "try-wait"] as const) }),
      ],
      [this.with("barriers", 8 * free), () => ({ kind: "barrier" })],
      [
        this.with("early exits", 3),
        () => ({
          kind: dice.pick(["assume", "assume", "assert"] as const),
          condition: condition(),
        }),
      ],
      [
        this.with("early exits", 3 * free * Math.sign(depth)),
        () => ({ kind: dice.pick(["abort", "return", "exit-thread"] as const) }),
      ],
    ]);
  }

  private assignment(context: Context): Statement {
    const { dice } = this;
    const operator = dice.pick(["", "", "", "", "+", "+", "-", "|"] as const);
    const isLocal = dice.chance(20);
    const place = isLocal ? this.local() : this.place(context.depth);
    const used = !isLocal && dice.chance(15);
    return { kind: "assign", place, operator, value: this.expression(context, 2), used };
  }

  private check(): Statement {
    const shared = this.dice.several(1, 3, () => this.place(MAX_DEPTH));
    return { kind: "check", places: [...shared, ...this.dice.several(0, 1, () => this.local())] };
  }

  private confined(kind: "atomic" | "once", context: Context): Statement {
    return { kind, body: this.block({ ...context, confined: true }) };
  }

  private locked(context: Context, locks: readonly Lock[]): Statement {
    const lock = this.dice.pick(locks);
    const timed = ["mutex", "other", "recursive"].includes(lock) && this.maybe("timed waits");
    const tries =
      timed || this.dice.chance(20) || (lock !== "recursive" && context.held.includes(lock));
    const body = this.block({ ...context, held: [...context.held, lock] });
    return { kind: "locked", lock, tries, timed, body };
  }

  private await(context: Context): Statement {
    if (context.held.includes("mutex")) return { kind: "signal" };
    const inner = { ...context, held: [...context.held, "mutex" as const] };
    const condition = this.condition(inner);
    const [rechecks, timed] = [this.dice.chance(70), this.maybe("timed waits")];
    return { kind: "await", condition, rechecks, timed, body: this.block(inner, 0) };
  }

  private condition(context: Context): Expression {
    const { dice } = this;
    if (dice.chance(35)) return this.expression(context, 2);
    const left: Expression = { kind: "read", place: this.place(context.depth) };
    const operator = dice.pick(["==", "!=", "<", "<="] as const);
    return { kind: "binary", operator, left, right: this.expression(context, 0) };
  }

  private expression(context: Context, height: number): Expression {
    const { dice } = this;
    const grows = height > 0 ? 1 : 0;
    const operand = (): Expression => this.expression(context, height - 1);
    const binary = (operator: Extract<Expression, { kind: "binary" }>["operator"]): Expression => ({
      kind: "binary",
      operator,
      left: operand(),
      right: operand(),
    });
    const depth = grows ? context.depth : MAX_DEPTH;
    return dice.weighted<Expression>([
      [10, () => this.constant()],
      [6, () => ({ kind: "read", place: this.place(depth) })],
      [2, () => ({ kind: "read", place: this.local() })],
      [5 * grows, () => binary(dice.pick(["+", "+", "+", "-", "==", "<", "&&", "||"] as const))],
      [grows, () => ({ kind: "not", operand: operand() })],
      [grows, () => ({ kind: "conditional", condition: operand(), yes: operand(), no: operand() })],
      [
        this.with("arithmetic", 4 * grows),
        () => binary(dice.pick(["*", "&", "|", "^", "-"] as const)),
      ],
      [
        this.with("arithmetic", 3 * grows),
        () => ({
          kind: "divide",
          operator: dice.pick(["/ 2", "% 3"] as const),
          operand: operand(),
        }),
      ],
      [
        this.with("pointers", grows),
        () => ({ kind: "same", left: this.pointer(depth), right: this.pointer(depth) }),
      ],
      [
        this.with("inputs", 3),
        () => ({ kind: "input", values: dice.pick(["0 to 1", "0 to 2"] as const) }),
      ],
      [this.with("inputs", this.unbounded ? 4 : 0), () => ({ kind: "input", values: "any" })],
      [this.with("atomics", 6 * grows), () => this.swap(depth, operand())],
      [
        this.with("calls", context.depth < MAX_DEPTH ? 5 * grows : 0),
        () => this.call(context, operand()),
      ],
    ]);
  }

  private swap(depth: number, operand: Expression): Expression {
    const update = this.maybe("arithmetic") ? this.dice.pick(["or", "xor"] as const) : "sub";
    const operation = this.dice.pick(["load", "add", update, "exchange", "replace"] as const);
    const isPlain = operation === "replace" || this.dice.chance(50);
    return { kind: "swap", operation, operand, ...(isPlain && { pointer: this.pointer(depth) }) };
  }

  private call(context: Context, argument: Expression): Expression {
    const atomic = this.maybe("atomic blocks");
    const indirect = this.maybe("pointers");
    const body = this.block({ ...context, confined: context.confined || atomic });
    return { kind: "call", atomic, indirect, argument, pointer: this.pointer(context.depth), body };
  }

  private constant(): Expression {
    return { kind: "constant", value: this.dice.pick([0, 1, 1, 1, 2, 2, 3, -1]) };
  }

  private local(): Place {
    return { kind: "variable", name: this.dice.pick(["a", "b"] as const) };
  }

  private place(depth: number): Place {
    return this.dice.weighted<Place>([
      [5, () => ({ kind: "variable", name: this.dice.pick(this.names) })],
      [this.with("arrays", 4), () => ({ kind: "element", index: this.index(depth) })],
      [
        this.with("pointers", 4) + this.with("malloc", 3) + this.with("calls", 1),
        () => ({
          kind: "target",
          pointer: { kind: "pointer", name: this.dice.pick(["p", "link"] as const) },
        }),
      ],
    ]);
  }

  private pointer(depth: number): Pointer {
    const drawn = this.dice.pick(this.names);
    const name = INTEGERS.find((each) => each === drawn) ?? "x";
    return this.dice.weighted<Pointer>([
      [4, () => ({ kind: "address", name })],
      [this.with("arrays", 3), () => ({ kind: "offset", index: this.index(depth) })],
      [
        this.with("pointers", 3) + this.with("malloc", 8),
        () => ({ kind: "pointer", name: this.dice.pick(["p", "p", "link"] as const) }),
      ],
    ]);
  }

  private index(depth: number): Expression {
    if (this.dice.chance(40)) return this.constant();
    return { kind: "read", place: depth < MAX_DEPTH ? this.place(MAX_DEPTH) : this.local() };
  }
}

/** The site for an instruction other than a call or a jump, and the guesses after it. */

import type { Instruction } from "../../ir/module.js";
import { evaluate } from "../domain/evaluate.js";
import { isOrderedUnsigned, restrict } from "../domain/operators.js";
import { derived, PLAIN } from "../domain/values.js";
import { after, type Flow, type Frame, RETURNED } from "./builder.js";
import { asGuess, type Guess, type Guesses, guessOf } from "./guesses.js";
import { targetOf } from "./operands.js";
import type { Loop } from "./structure.js";
import type { Site, Term } from "./unfolded.js";
import type { Place, Workshop } from "./workshop.js";

/** A round of a loop that is being unrolled. */
export interface Round {
  readonly frame: Frame;
  readonly loop: Loop;
  /** A branch that can leave the loop had a guess. If none has, the count is not known. */
  isDecided: boolean;
  /** The least doubt with which a flow has left. */
  leaves: number;
}

interface Position extends Place {
  readonly shop: Workshop;
  readonly rounds: readonly Round[];
}

/** Returns the flow to the next instruction of the block. */
export function addInstruction(
  place: Position,
  flow: Flow,
  at: Instruction,
  operands: Term[],
): Flow | undefined {
  const { shop, builder, frame } = place;
  const { guesses, atomic } = flow;
  const given = operands.map((term) => guessOf(guesses, term));
  const own = targetOf(at);
  const target = own === undefined ? undefined : frame.base + own;
  const add = (exits: number, details?: Partial<Site>): Site =>
    builder.add(flow, at, exits, { target, operands, ...details });
  const give = (guess: Guess | undefined, details?: Partial<Site>): Flow =>
    after(add(1, details), 0, shop.assign(guesses, target, guess));
  switch (at.kind) {
    case "move":
    case "convert":
    case "arithmetic":
    case "offset":
    case "float": {
      if (!given.every((guess) => guess !== undefined)) return give(undefined);
      const { type } = frame.routine.registers[at.target];
      const value = evaluate(
        shop.module,
        at,
        type,
        given.map((guess) => guess.value),
      );
      const isPlain = at.kind !== "arithmetic" || value[0]?.target === PLAIN;
      return give(asGuess(value, isPlain && given.every(({ isSure }) => isSure)));
    }
    case "load":
      return give(
        shop.memory.load(guesses, given[0], at.offset, frame.routine.registers[at.target].type),
      );
    case "store":
      return after(
        add(1),
        0,
        shop.memory.store(guesses, given[0], at.offset, at.type.size, given[1]),
      );
    case "copy":
    case "fill":
      return after(add(1), 0, shop.memory[at.kind](guesses, given));
    case "allocate": {
      const pool = shop.allocate(place, at, given[0]);
      const [[object]] = pool.turns;
      const { address, lives } = shop.table.objects[object];
      if (at.storage === "stack") frame.stack.push(...pool.turns.flat());
      return give(
        pool.isCounted ? undefined : { value: derived(object, address), isSure: lives !== "many" },
        { pool },
      );
    }
    case "spawn": {
      const routines = shop.candidates(frame.routine, at.routine, given[0], 1);
      const pool = shop.spawn(place, routines, given[1], guesses);
      return Array.isArray(pool) ? builder.limit(flow, ...pool) : give(undefined, { pool });
    }
    case "begin":
      return after(add(1), 0, guesses, atomic + 1);
    case "end":
      if (atomic === 0) return builder.limit(flow, "an atomic block ends that has not begun");
      return after(add(1), 0, guesses, atomic - 1);
    case "branch":
      return branch(place, add(2), at, guesses, given);
    case "return": {
      const site = add(1, { target: frame.result, ends: [...frame.stack] });
      builder.send(
        frame,
        RETURNED,
        after(site, 0, shop.assign(guesses, frame.result, given[0], true)),
      );
      return undefined;
    }
    case "wait":
    case "block":
    case "finish":
    case "halt":
    case "fail":
    case "unsupported":
      add(0);
      return undefined;
    default:
      return give(undefined);
  }
}

function branch(
  { builder, frame, rounds }: Position,
  site: Site,
  { comparison, type, yes, no }: Instruction & { kind: "branch" },
  guesses: Guesses,
  [left, right]: readonly (Guess | undefined)[],
): undefined {
  const isGuessed =
    left && right && !isOrderedUnsigned(comparison, type, [left.value, right.value]);
  const expected = isGuessed
    ? Number(restrict(left.value, comparison, right.value).length === 0)
    : undefined;
  const isSure = left?.isSure && right?.isSure;
  for (const [index, block] of [yes, no].entries()) {
    const isAgainst = expected === 1 - index;
    const doubt = guesses.doubt + Number(isAgainst);
    for (const round of rounds) {
      if (round.frame !== frame || round.loop.blocks.has(block) || !isGuessed) continue;
      round.isDecided = true;
      if (!isAgainst) round.leaves = Math.min(round.leaves, doubt);
    }
    if (!(isAgainst && isSure))
      builder.send(frame, block, after(site, index, { ...guesses, doubt }));
  }
}

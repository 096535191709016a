/** The beginning and the end of objects. */

import { atLeast, atMost, equal } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { Rational } from "../../lp/rational.js";
import { isMany } from "../analyse/facts.js";
import { between, constantOf } from "../domain/numbers.js";
import { inputRange } from "../domain/types.js";
import { constantIn, objectsIn } from "../domain/values.js";
import { boundOf } from "../options.js";
import type { Pool } from "../unfold/unfolded.js";
import { ONE } from "./arithmetic.js";
import { watch } from "./cells.js";
import { type Context, stray, suspect } from "./context.js";
import { dispatch } from "./dispatch.js";
import { checkAlive, endOf, everyAccess } from "./memory.js";

const NOT_ALLOCATED = "frees what was not allocated";

/** Emits `use` for the members of the pool whose turn it is. */
export function takeTurn(
  context: Context,
  what: string,
  use: (members: readonly number[]) => Linear,
): Linear {
  const { emit, site, variables, options } = context;
  const { turns, isCounted } = site.pool as Pool;
  if (!isCounted) return use(turns[0]);
  const { line } = site.source;
  const taken = variables.named(site.pool, `${what}@${line}`, between(0, turns.length));
  return dispatch(
    emit,
    emit.read(taken),
    turns.map((members, turn) => ({ members, address: Rational.of(turn) })),
    ({ members, address }) => {
      emit.assign(taken, ONE.shift(address));
      return use(members);
    },
    () =>
      emit.unmodelled(
        `line ${line} makes more than ${turns.length} ${what}`,
        turns.length === boundOf(options.model),
      ),
  );
}

export function allocate(context: Context): Linear {
  const { emit, facts, variables, terms } = context;
  if (emit.forbids("undefined")) {
    const fails = (): Linear =>
      emit.fail("undefined", "uses a size that is negative or that no object can have");
    emit.arms(
      emit.all(atLeast(terms[0]), atMost(terms[0], Linear.constant(2 ** 48))),
      () => {},
      fails,
    );
  }
  return takeTurn(context, "allocations", ([object]) => {
    if (!constantOf(facts.sizeOf(object)) && !isMany(facts, object))
      emit.assign(variables.size(object), terms[0]);
    initialise(context, object);
    return Linear.constant(facts.unfolded.objects[object].address);
  });
}

/** Gives the cells of an object the values that they start with, where their variables do not. */
export function initialise(
  { emit, facts, layout, variables }: Pick<Context, "emit" | "facts" | "layout" | "variables">,
  object: number,
): void {
  const { module, objects } = facts.unfolded;
  const { lives, contents } = objects[object];
  for (const cell of layout.get(object)?.cells ?? []) {
    const { type, offset, size } = cell;
    if (type && cell.isUnset) {
      const meaning = { kind: "memory", object, offset, size } as const;
      emit.append({
        kind: "input",
        target: variables.cell(cell, type),
        range: inputRange(module, type),
        meaning,
      });
    } else if (type && lives === "again" && contents.kind === "zero")
      emit.assign(variables.cell(cell, type), Linear.ZERO);
  }
}

/** Emits `hit` for each object on the heap that the operand can be the start of. */
function eachAllocation(context: Context, hit: (object: number) => Linear): Linear {
  const { emit, facts, known, terms } = context;
  const { objects } = facts.unfolded;
  const [pointer] = known.operands;
  const cases = objectsIn(pointer).flatMap((object) =>
    objects[object].storage === "heap" ? [{ object, address: objects[object].address }] : [],
  );
  const isSure =
    cases.length === pointer.length &&
    cases.every(({ address }, index) => constantIn([pointer[index]])?.equals(address));
  const miss = isSure ? undefined : () => stray(context, pointer, NOT_ALLOCATED);
  return emit.atomically(() => dispatch(emit, terms[0], cases, ({ object }) => hit(object), miss));
}

export function free(context: Context): void {
  const { emit, facts, known, layout, site, variables } = context;
  eachAllocation(context, (object) => {
    const { name, lives } = facts.unfolded.objects[object];
    if (known.freed?.includes(object)) {
      if (lives === "many") suspect(context, "memory", everyAccess(name));
      else
        emit.unless(equal(emit.read(variables.freed(object))), () =>
          emit.fail("memory", "frees memory twice"),
        );
    }
    // Freeing conflicts with every access to the object.
    const { cells = [], summaries = [] } = layout.get(object) ?? {};
    for (const part of [...cells, ...summaries]) watch(context, part, true, site.atomic > 0);
    if (lives !== "many") emit.assign(variables.freed(object), ONE);
    return Linear.ZERO;
  });
}

export function sizeOfAllocation(context: Context): Linear {
  const { emit, facts } = context;
  return eachAllocation(context, (object) => {
    const { name, address, lives } = facts.unfolded.objects[object];
    checkAlive(context, object);
    if (lives === "many")
      return emit.approximate(
        facts.sizeOf(object),
        `any number of objects are summarised as ${name}`,
      );
    return endOf(context, object).shift(address.negate());
  });
}

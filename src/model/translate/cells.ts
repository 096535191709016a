/** Reading and writing at a place that an access has reached: a row of cells, or a summary. */

import type { Scalar } from "../../ir/module.js";
import { integerType } from "../../ir/scalar.js";
import { atLeast, atMost, lessThan } from "../../lp/constraint.js";
import { Linear } from "../../lp/linear.js";
import { isPerCopy } from "../analyse/facts.js";
import { anyIn, constantOf, encloses, exactly, type Numbers, power } from "../domain/numbers.js";
import { isBeyond } from "../domain/operators.js";
import { limits, typeRange } from "../domain/types.js";
import { hull, type Value } from "../domain/values.js";
import type { Cell, Summary } from "../layout.js";
import { quotient, sum, wrap } from "./arithmetic.js";
import { type Context, convert } from "./context.js";
import { type Flow, joined } from "./emitter.js";

export type Place = readonly Cell[] | Summary;

export function isSummary(place: Place): place is Summary {
  return "patterns" in place;
}

/** A summarised pointer is confined to its targets if it has at most this many. */
const MOST_ALTERNATIVES = 8;
const IN_PIECES = "an unbounded integer is accessed in pieces";

/** Notes an access for `races.ts`. It belongs in the same atomic region as the access itself. */
export function watch(
  context: Context,
  part: Cell | Summary,
  writes: boolean,
  isAtomic: boolean,
  isExact = true,
): void {
  if (!isWatched(context, part.object)) return;
  const name = context.variables.nameOf(part);
  context.emit.append({
    kind: "watch",
    place: part,
    name,
    writes,
    isAtomic,
    isExact: isExact && "offset" in part,
  });
}

export function isWatched({ options, known, facts }: Context, object: number): boolean {
  if (options.property !== "no-data-race" || known.running.length === 0) return false;
  return !isPerCopy(facts, object) && facts.unfolded.objects[object].storage !== "constant";
}

/** What becomes of an address beyond 32 bits in a value of which only the type is known. */
function beyondIn({ facts }: Context, from: Scalar): "refused" | undefined {
  const { module, objects } = facts.unfolded;
  const isPossible =
    from.kind === "pointer" && objects.some(({ address }) => isBeyond(module, exactly(address)));
  return isPossible ? "refused" : undefined;
}

function retype(context: Context, value: Linear, from: Scalar, to: Scalar, known?: Value): Linear {
  if (from.kind === to.kind && from.size === to.size) return value;
  const beyond = known
    ? context.variables.isBeyond(known)
      ? "kept"
      : undefined
    : beyondIn(context, from);
  return convert(context, value, to, beyond);
}

/** `known` is what the analysis says of the result, if anything. `isUnset`: it may never have been written. */
export function readPlace(
  context: Context,
  place: Place,
  type: Scalar,
  known: Value | undefined,
  isUnset: boolean,
): Linear {
  const { emit, facts } = context;
  const numbers = known && hull(known);
  const constant = numbers && constantOf(numbers);
  if (constant) return Linear.constant(constant);
  if (isSummary(place)) return readSummary(context, place, type, known, isUnset);
  if (place.length === 1) {
    const own = place[0].type as Scalar;
    return retype(
      context,
      readCell(context, place[0], own.kind === type.kind ? numbers : undefined),
      own,
      type,
      known,
    );
  }
  if (facts.unfolded.module.unbounded) return emit.unmodelled(IN_PIECES);
  let total = Linear.ZERO;
  for (const cell of place) {
    const piece = retype(
      context,
      readCell(context, cell),
      cell.type as Scalar,
      integerType(cell.size, false),
    );
    total = sum(total, piece, power(8 * (cell.offset - place[0].offset)));
  }
  return wrap(emit, total, limits(type));
}

function readCell({ emit, variables }: Context, cell: Cell, known?: Numbers): Linear {
  const type = cell.type as Scalar;
  if (!cell.isWritten && !cell.isUnset) return Linear.constant(variables.initial(cell, type));
  const variable = variables.cell(cell, type);
  const { range } = emit.drafts[variable];
  return emit.read(variable, known && encloses(range, known) ? known : anyIn(range));
}

function readSummary(
  context: Context,
  summary: Summary,
  type: Scalar,
  known: Value | undefined,
  isUnset: boolean,
): Linear {
  const { emit, variables, facts } = context;
  const range = known ? hull(known) : typeRange(facts.unfolded.module, type);
  const value = emit.approximate(
    range,
    `the elements of ${variables.nameOf(summary)} are summarised`,
  );
  const block = (): unknown => emit.end({ kind: "block" });
  if (known && known.length > 1 && known.length <= MOST_ALTERNATIVES) {
    let found: Flow | undefined;
    for (const { numbers } of known) {
      const [min, max] = [numbers.min, numbers.max].map((end) =>
        end ? Linear.constant(end) : value,
      );
      found = joined(found, emit.swap(emit.all(atLeast(value, min), atMost(value, max))));
    }
    block();
    emit.swap(found);
  }
  if (summary.type && !isUnset) {
    const [least, greatest] = variables.ends(summary, summary.type);
    emit.unless(atLeast(value, emit.read(least)), block);
    emit.unless(atMost(value, emit.read(greatest)), block);
  }
  return value;
}

/** The value is in the range of `type`. */
export function writePlace(context: Context, place: Place, value: Linear, type: Scalar): void {
  const { emit, variables, facts } = context;
  if (isSummary(place)) {
    if (!place.type) return;
    const [least, greatest] = variables.ends(place, place.type);
    emit.when(lessThan(value, emit.read(least)), () => emit.assign(least, value));
    emit.when(lessThan(emit.read(greatest), value), () => emit.assign(greatest, value));
    return;
  }
  if (place.length > 1 && facts.unfolded.module.unbounded && !emit.constant(value)?.isZero()) {
    emit.unmodelled(IN_PIECES);
  }
  const whole =
    place.length > 1 ? retype(context, value, type, integerType(type.size, false)) : value;
  for (const cell of place) {
    const own = cell.type as Scalar;
    const piece =
      place.length > 1
        ? wrap(emit, quotient(emit, whole, power(8 * (cell.offset - place[0].offset))), limits(own))
        : retype(context, value, type, own);
    emit.assign(variables.cell(cell, own), piece);
  }
}

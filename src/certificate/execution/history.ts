/** The path to a visited state. A state names its symbols afresh, and a path gives each one name. */

import type { Variable } from "../../lp/linear.js";
import type { Moves, Way } from "./moves.js";
import type { Options } from "./options.js";
import { type Rename, renamedFact, renamedValue } from "./rename.js";
import type { History } from "./transaction.js";
import { FIRST_STATE, type Visited } from "./visited.js";

/** A visited state, and perhaps one more transaction from there. */
export interface Spot {
  readonly position: number;
  readonly way: Way | undefined;
}

interface Walk {
  readonly visited: Visited;
  readonly moves: Moves;
  readonly options: Options;
}

export function historyOf(walk: Walk, { position, way: last }: Spot): History | undefined {
  const ways = last ? [last] : [];
  for (let state = position; state !== FIRST_STATE; state = walk.visited.parentOf(state)) {
    const way = wayTo(walk, state);
    if (!way) return undefined;
    ways.push(way);
  }
  const { symbols } = walk.moves.machine.path;
  let names = new Map<Variable, Variable>();
  let serial = 0;
  const rename: Rename = (symbol) => {
    if (symbols.sortOf(symbol).isBase) return symbol;
    if (!names.has(symbol)) names.set(symbol, symbols.withSerial(symbol, ++serial));
    return names.get(symbol) as Variable;
  };
  let history: History = { earlier: undefined, thread: 0, steps: 0, inputs: [], facts: [] };
  for (const { turn, renaming } of ways.reverse()) {
    const inputs = turn.inputs.map((input) => renamedValue(input, rename));
    const facts = turn.facts.map((fact) => renamedFact(fact, rename));
    history = { ...turn, earlier: history, inputs, facts };
    if (renaming) names = new Map([...renaming].map(([old, next]) => [next, rename(old)]));
  }
  return history;
}

function wayTo({ visited, moves: { cells }, options }: Walk, state: number): Way | undefined {
  visited.load(visited.parentOf(state));
  options.survey();
  return options.of(visited.threadBefore(state)).steps.find((step) => {
    cells.apply(step);
    const arrives = visited.isAt(state);
    cells.apply(step);
    return arrives;
  });
}
